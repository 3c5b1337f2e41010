"""Writing a log's instants for people and for JSON."""

from datetime import UTC, datetime, timedelta

from analysis.log import Log
from analysis.time_zones import named_zone
from plans.text import localised

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# A day inside the calendar's ends, so that every time zone can show them.
EARLIEST = (datetime(1, 1, 2, tzinfo=UTC) - EPOCH).total_seconds()
LATEST = (datetime(9999, 12, 30, tzinfo=UTC) - EPOCH).total_seconds()


def to_datetime(instant: float, time_zone: str = "UTC") -> datetime:
    return (EPOCH + timedelta(seconds=instant)).astimezone(named_zone(time_zone))


def to_iso(instant: float | None, time_zone: str) -> str | None:
    """ISO 8601 with the zone's offset, to the nearest second."""
    return None if instant is None else to_datetime(round(instant), time_zone).isoformat()


def describe(log: Log, instant: float) -> str:
    """An instant as a message names it: a local time, or a running time in an undated log."""
    if not log.dated:
        return f"{instant:.10g} {log.unit}"
    return local_text(instant, log.time_zone)


def local_text(instant: float, time_zone: str) -> str:
    return localised(to_datetime(round(instant), time_zone).isoformat(" ", "minutes")[:16])

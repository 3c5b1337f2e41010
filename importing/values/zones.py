"""Local times as instants, through clock changes."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from analysis.log import Flags, Floats
from analysis.time_zones import listed_spelling
from importing.values.date_fields import DAY
from plans.text import InputError
from plans.text import gettext as _

_LOCAL_EPOCH = datetime(1970, 1, 1, tzinfo=UTC).replace(tzinfo=None)
_OFFSET = re.compile(r"(?:utc|gmt)? ?([-+])(0?\d|1[0-4])(?::?([0-5]\d))?", re.IGNORECASE)


def zone_name(name: str) -> str:
    """The name as the time zone database spells it."""
    if found := listed_spelling(name):
        return found
    message = _("There is no time zone called %(name)s. Use a name such as Europe/Paris or UTC.")
    raise InputError(message % {"name": name}, field="time_zone")


def zone_or_offset(name: str) -> tzinfo:
    if offset := _OFFSET.fullmatch(name):
        distance = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(distance if offset[1] == "+" else -distance)
    return ZoneInfo(zone_name(name))


def offsets(local: Floats, zone: tzinfo) -> tuple[Floats, Flags, Flags]:
    """Each local time's offset from UTC, and whether a clock change repeats it or skips it.

    Either way it takes the offset from before the change, so a repeated time is its first.
    """
    days, day_of = np.unique(local // DAY, return_inverse=True)
    dawn = np.array([_offset(day * DAY, zone, 0) for day in days.tolist()], np.float64)
    dusk = np.array([_offset(day * DAY + DAY, zone, 1) for day in days.tolist()], np.float64)
    before = dawn[day_of]
    after = before.copy()
    for row in np.flatnonzero((dawn != dusk)[day_of]).tolist():
        before[row], after[row] = _offset(local[row], zone, 0), _offset(local[row], zone, 1)
    return before, before > after, before < after


def _offset(local: float, zone: tzinfo, fold: int) -> float:
    offset = zone.utcoffset((_LOCAL_EPOCH + timedelta(seconds=local)).replace(fold=fold))
    return offset.total_seconds() if offset else 0.0

"""The calendar months over which a condition is judged."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from analysis.history import History, logged_through
from analysis.months import month_number
from analysis.outlook import DAY
from plans.simulation.typed import ObjectReader, malformed
from plans.text import InputError
from plans.text import gettext as _
from plans.window_risks import MAX_MONTHS

_YEARS = range(1900, 2200)


@dataclass(frozen=True)
class MonthSpan:
    """By default it begins with the log's first whole month, and ends with the log."""

    first: date | None = None  # any day of its first month
    months: int | None = None

    def __post_init__(self) -> None:
        if self.first and self.first.year not in _YEARS:
            raise InputError(_("Give a month between 1900 and 2199."), field="first_month")
        if self.months is not None and not 1 <= self.months <= MAX_MONTHS:
            message = _("Give the span as a whole number of months, from 1 to 360.")
            raise InputError(message, field="span_months")

    def to_json(self) -> dict[str, Any]:
        return {"first_month": self.first and f"{self.first:%Y-%m}", "span_months": self.months}

    @classmethod
    def from_json(cls, stored: ObjectReader) -> "MonthSpan":
        text = stored.optional("first_month", str | None, None)
        try:
            first = None if text is None else date.fromisoformat(f"{text}-01")
        except ValueError:
            raise malformed("first_month") from None
        return cls(first, stored.optional("span_months", int | None, None))


class PlacedSpan(NamedTuple):
    """A span on one log's calendar. Months are numbered as `analysis.months` does."""

    first: int
    whole_until: int  # the month after the last that is over, and whose time is logged
    stated_end: float  # infinity if the span has no stated length
    is_over: bool


def place(span: MonthSpan, history: History, *, running: bool) -> PlacedSpan:
    """A month is whole if the log begins on its first day, or a finished log ends on its last."""
    log, zone = history.log, history.log.time_zone
    # While a campaign runs, failures are typed at once but a month's time may come in later.
    end = logged_through(history) if running else history.as_of + DAY
    if span.first:
        first = 12 * span.first.year + span.first.month - 1
    else:
        counted = log.periods.start[log.periods.relevant].min(initial=np.inf)
        began = min(counted, log.readings.at.min(initial=np.inf), history.as_of)
        first = month_number(began - DAY, zone) + 1
    whole_until = month_number(end, zone)
    if span.months is None:
        return PlacedSpan(first, whole_until, np.inf, not running)
    last = first + span.months
    return PlacedSpan(first, min(whole_until, last), month_start(last, zone), whole_until >= last)


def month_start(number: int, zone: str) -> float:
    year = min(max(number // 12, 2), 9998)
    return datetime(year, number % 12 + 1, 1, tzinfo=ZoneInfo(zone)).timestamp()


def first_day(number: int) -> date:
    return date(number // 12, number % 12 + 1, 1)

"""The calendar months over which a condition is judged."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple

import numpy as np

from analysis.history import History, logged_through
from analysis.months import Month, first_day, last_day, month_number, number_of
from analysis.outlook import DAY
from analysis.reservations import Reservation
from analysis.time_zones import named_zone
from plans.figures import first_few
from plans.simulation.typed import ObjectReader, malformed
from plans.text import InputError, localised
from plans.text import gettext as _
from plans.window_risks import MAX_MONTHS

_YEARS = range(1900, 2200)
THIN_SHARE = 0.1  # of a usual month's time
MAX_MONTHS_NAMED = 4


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

    def beside(self, clause: str) -> str:
        """The words of a clause, followed by the days that it covers if they are stated."""
        if self.first is None:
            return clause
        first = number_of(self.first)
        values = {"clause": clause, "first": localised(first_day(first).isoformat())}
        if self.months is None:
            return _("%(clause)s, from %(first)s") % values
        values["last"] = localised(last_day(first + self.months - 1).isoformat())
        return _("%(clause)s, from %(first)s to %(last)s") % values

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
    end = logged_through(history)
    if not running:
        # Stated months end with the calendar. Otherwise a late closing would add empty ones.
        end = (end if span.months is None else history.as_of) + DAY
    if span.first:
        first = number_of(span.first)
    else:
        counted = log.periods.start[log.periods.relevant].min(initial=np.inf)
        began = min(counted, log.readings.at.min(initial=np.inf), history.as_of)
        first = month_number(began - DAY, zone) + 1
    whole_until = month_number(end, zone)
    if span.months is None:
        return PlacedSpan(first, whole_until, np.inf, not running)
    last = first + span.months
    return PlacedSpan(first, min(whole_until, last), month_start(last, zone), whole_until >= last)


def thin_months(
    months: Sequence[Month], numbers: range, usual: float | None = None
) -> tuple[int, ...]:
    """Those of `numbers` with little or no time, beside `usual` or else the log's busiest month."""
    times = {number_of(each.first_day): each.time for each in months}
    least = THIN_SHARE * (usual or max(times.values(), default=0))
    return tuple(number for number in numbers if times.get(number, 0) < least)


def of_thin_months(numbers: Sequence[int]) -> Iterator[Reservation]:
    if numbers:
        message = _(
            "The verdict rests on months with little or no time logged: %(months)s. Check that "
            "their logs are complete."
        )
        named = first_few([f"{first_day(number):%Y-%m}" for number in numbers], MAX_MONTHS_NAMED)
        yield Reservation("months_without_time", message % {"months": named})


def unfinished_span(*, running: bool) -> str:
    if running:
        return _("It is decided when its months are over.")
    return _("The log ends before the clause's months do, so it stays undecided.")


def month_start(number: int, zone: str) -> float:
    year = min(max(number // 12, 2), 9998)
    return datetime(year, number % 12 + 1, 1, tzinfo=named_zone(zone)).timestamp()

"""A target on T/r over each run of so many whole months (ours)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import Any, NamedTuple

from analysis.history import History
from analysis.judging import Judging
from analysis.kinds.base import Words
from analysis.kinds.condition import Condition, ConditionResult, sentence
from analysis.log import Flags
from analysis.month_span import (
    MonthSpan,
    PlacedSpan,
    month_start,
    of_thin_months,
    place,
    thin_months,
    unfinished_span,
)
from analysis.months import Month, by_month, first_day, last_day, month_number, number_of
from analysis.reservations import Reservation
from plans.checks import require_amount
from plans.decision import Outcome
from plans.figures import NO_VALUE, amount, number
from plans.plan import TOLERANCE
from plans.simulation.typed import ObjectReader
from plans.text import InputError, localised
from plans.text import gettext as _
from plans.window_risks import MAX_MONTHS
from plans.wording import Fact


class WindowRule(StrEnum):
    EVERY = "every"  # The first window that misses rejects, and the span's end accepts.
    ANY = "any"  # The first that passes accepts, and the span's end rejects.


@dataclass(frozen=True)
class WindowTarget:
    mtbf: float  # in the log's unit
    months: int
    rule: WindowRule = WindowRule.EVERY
    span: MonthSpan = field(default_factory=MonthSpan)
    monthly_time: float | None = None  # what the fleet is expected to run; not for the verdict

    def __post_init__(self) -> None:
        require_amount(self.mtbf, "mtbf")
        if self.monthly_time is not None:
            require_amount(self.monthly_time, "monthly_time")
        if not 1 <= self.months <= MAX_MONTHS:
            message = _("Give the window's length as a whole number of months, from 1 to 360.")
            raise InputError(message, field="months")
        if self.span.months is not None and self.span.months < self.months:
            message = _("The span is shorter than one window. Lengthen it, or shorten the window.")
            raise InputError(message, field="span_months")


class Window(NamedTuple):
    first_day: date
    last_day: date
    time: float
    failures: int
    passes: bool

    @property
    def mtbf(self) -> float | None:
        return self.time / self.failures if self.failures else None


@dataclass(frozen=True, kw_only=True)
class WindowsResult(ConditionResult):
    target: WindowTarget
    windows: tuple[Window, ...]  # all that are whole, and have time or a failure
    deciding: Window | None  # None unless one window settled it
    thin_months: tuple[int, ...]  # among those that the verdict rests on
    missed_in_part: Window | None  # would have rejected, but for a month that is not whole

    @property
    def worst(self) -> float | None:
        """The lowest MTBF of a window; None if none has a failure."""
        return min((each.mtbf for each in self.windows if each.mtbf is not None), default=None)

    @property
    def passed(self) -> int:
        return sum(each.passes for each in self.windows)


class Windows(Condition[WindowTarget, WindowsResult]):
    name = "windows"
    criterion_type = WindowTarget
    result_type = WindowsResult
    essential_keys = ("outcome", "worst", "windows.time", "windows.failures")

    def values(self, target: WindowTarget) -> dict[str, Any]:
        stated = {"mtbf": target.mtbf, "months": target.months, "rule": str(target.rule)}
        return stated | target.span.to_json() | {"monthly_time": target.monthly_time}

    def read(self, stored: ObjectReader) -> WindowTarget:
        return WindowTarget(
            stored.required("mtbf", float),
            stored.required("months", int),
            stored.required("rule", WindowRule),
            MonthSpan.from_json(stored),
            stored.optional("monthly_time", float | None, None),
        )

    def measure(
        self, target: WindowTarget, history: History, counted: Flags, judging: Judging
    ) -> WindowsResult:
        if not history.log.dated:
            message = _("A target over calendar months needs a log with dates.")
            raise InputError(message, field="months")
        running, zone = judging.case.running, history.log.time_zone
        span = place(target.span, history, running=running)
        months = by_month(history, counted)
        windows = _windows(target, span, months)
        needs_one = target.rule is WindowRule.ANY
        deciding = next((each for each in windows if each.passes == needs_one), None)
        outcome, decided_at, relied_on, missed = Outcome.CONTINUE, None, range(0), None
        if deciding:
            outcome = Outcome.ACCEPT if needs_one else Outcome.REJECT
            relied_on = range(number_of(deciding.first_day), number_of(deciding.last_day) + 1)
            decided_at = month_start(relied_on.stop, zone)
        elif span.is_over and windows:
            outcome = Outcome.REJECT if needs_one else Outcome.ACCEPT
            decided_at = span.stated_end if target.span.months else None
            relied_on = range(span.first, span.whole_until)
            missed = None if needs_one else _missed_in_part(target, span, months)
        provisional = (
            not (deciding or span.is_over or needs_one) and running and history.total_time > 0
        )
        is_open = running and outcome is Outcome.CONTINUE
        return WindowsResult(
            outcome=Outcome.ACCEPT if provisional else outcome,
            provisional=provisional,
            decided_at=decided_at,
            changes_at=month_start(month_number(history.as_of, zone) + 1, zone)
            if is_open
            else None,
            target=target,
            windows=windows,
            deciding=deciding,
            thin_months=thin_months(months, relied_on, target.monthly_time),
            missed_in_part=missed,
        )

    def has_fixed_end(self, target: WindowTarget) -> bool:
        return target.span.months is not None

    def words(self, target: WindowTarget, result: WindowsResult) -> Words:
        unit, window = result.figures.unit, result.deciding
        values = {
            "target": amount(target.mtbf, unit),
            "months": target.months,
            "passed": number(result.passed),
            "count": number(len(result.windows)),
            "worst": amount(result.worst, unit),
        }
        if window:
            values |= _in_words(window, unit)
            grounds = _(
                "From %(first)s to %(last)s the MTBF was %(mtbf)s, against a target of %(target)s."
            )
            if not window.failures:
                grounds = _("From %(first)s to %(last)s nothing failed, which meets the target.")
        elif result.windows:
            grounds = _("Windows that reached the target of %(target)s: %(passed)s of %(count)s.")
            if result.outcome is Outcome.CONTINUE:
                grounds += " " + unfinished_span(running=result.running)
        else:
            grounds = _("The log does not yet cover a whole %(months)d-month window.")
        specified = _("MTBF of %(target)s in every %(months)d-month window")
        if target.rule is WindowRule.ANY:
            specified = _("MTBF of %(target)s in at least one %(months)d-month window")
        return Words(
            specified=target.span.beside(specified % values),
            found=NO_VALUE if result.worst is None else _("Lowest MTBF %(worst)s") % values,
            method=_("Field data, moving windows"),
            sentence=sentence(result, grounds % values),
        )

    def working(self, result: WindowsResult) -> list[Fact]:
        return [
            (_("Whole windows so far"), number(len(result.windows))),
            (_("Windows that reached the target"), number(result.passed)),
            (_("Lowest MTBF of a window"), amount(result.worst, result.figures.unit)),
        ]

    def doubts(self, result: WindowsResult) -> Iterator[Reservation]:
        yield from of_thin_months(result.thin_months)
        if window := result.missed_in_part:
            message = _(
                "From %(first)s to %(last)s the MTBF was only %(mtbf)s. That window is not judged, "
                "since the log does not cover all of it."
            )
            yield Reservation("partial_window", message % _in_words(window, result.figures.unit))

    def details(self, result: WindowsResult) -> dict[str, Any]:
        windows = [
            {
                "first_month": each.first_day.isoformat()[:7],
                "last_month": each.last_day.isoformat()[:7],
                "time": each.time,
                "failures": each.failures,
                "mtbf": each.mtbf,
                "passes": each.passes,
            }
            for each in result.windows
        ]
        return {
            "target": result.target.mtbf,
            "rule": str(result.target.rule),
            "worst": result.worst,
            "windows": windows,
        }

    def signed_figures(self, result: WindowsResult) -> tuple[float | None, ...]:
        return tuple(figure for each in result.windows for figure in (each.time, each.failures))


def _windows(target: WindowTarget, span: PlacedSpan, logged: Sequence[Month]) -> tuple[Window, ...]:
    months = {number_of(each.first_day): each for each in logged}
    begins = max(span.first, min(months, default=span.first) - target.months + 1)
    ends = min(span.whole_until - target.months, max(months, default=0))
    windows = []
    for first in range(begins, ends + 1):
        numbers = range(first, first + target.months)
        own = [months[n] for n in numbers if n in months]
        time, failures = sum(each.time for each in own), sum(each.failures for each in own)
        if time or failures:
            passes = time >= failures * target.mtbf * (1 - TOLERANCE)
            windows.append(Window(first_day(first), last_day(numbers[-1]), time, failures, passes))
    return tuple(windows)


def _missed_in_part(
    target: WindowTarget, span: PlacedSpan, months: Sequence[Month]
) -> Window | None:
    """The first window to miss if the log's first and last months counted, whole or not."""
    if target.span.first is None:
        span = span._replace(first=number_of(months[0].first_day))
    if target.span.months is None:
        span = span._replace(whole_until=number_of(months[-1].first_day) + 1)
    return next((each for each in _windows(target, span, months) if not each.passes), None)


def _in_words(window: Window, unit: str) -> dict[str, str]:
    return {
        "first": localised(window.first_day.isoformat()),
        "last": localised(window.last_day.isoformat()),
        "mtbf": amount(window.mtbf, unit),
    }

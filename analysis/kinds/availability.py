"""A least measured availability over a span, and perhaps a longest outage (ours)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from analysis.availability import (
    Availability,
    Outages,
    availability_between,
    has_availability,
    outages_between,
    outages_of,
)
from analysis.history import History
from analysis.instants import local_text
from analysis.judging import Judging
from analysis.kinds.base import Words
from analysis.kinds.condition import Condition, ConditionResult, sentence
from analysis.log import Flags
from analysis.month_span import (
    MonthSpan,
    month_start,
    of_thin_months,
    place,
    thin_months,
    unfinished_span,
)
from analysis.months import by_month
from analysis.reservations import Reservation
from analysis.sentences import availability_facts, fine_percent
from plans.checks import require_amount
from plans.decision import Outcome
from plans.figures import amount, number
from plans.plan import TOLERANCE
from plans.simulation.typed import ObjectReader
from plans.text import InputError
from plans.text import gettext as _
from plans.units import seconds_per
from plans.wording import Fact

MAX_OUTAGES_LISTED = 20


@dataclass(frozen=True)
class AvailabilityTarget:
    minimum: float
    longest_outage: float | None = None  # in the log's unit
    span: MonthSpan = field(default_factory=MonthSpan)

    def __post_init__(self) -> None:
        if not 0 < self.minimum <= 1:
            message = _(
                "The least availability must lie above 0 and at most at 100 %%, not at %(value)g. "
                "Write it like 0.995 or 99.5 %%."
            )
            raise InputError(message % {"value": self.minimum}, field="minimum")
        if self.longest_outage is not None:
            require_amount(self.longest_outage, "longest_outage")


class Outage(NamedTuple):
    row: int  # of its failure, in Log.failures
    item: str
    at: float
    length: float  # within the span, in the log's unit


@dataclass(frozen=True, kw_only=True)
class AvailabilityResult(ConditionResult):
    target: AvailabilityTarget
    measured: Availability
    longest: tuple[Outage, ...]  # the longest first
    has_long_outage: bool
    starts_at: float | None  # None: with the log, like `ends_at`
    ends_at: float | None
    thin_months: tuple[int, ...]


class MeasuredAvailability(Condition[AvailabilityTarget, AvailabilityResult]):
    name = "availability"
    criterion_type = AvailabilityTarget
    result_type = AvailabilityResult
    essential_keys = ("outcome", "value", "up_time", "down_time", "longest_down_time")

    def values(self, target: AvailabilityTarget) -> dict[str, Any]:
        stated = {"minimum": target.minimum, "longest_outage": target.longest_outage}
        return stated | target.span.to_json()

    def read(self, stored: ObjectReader) -> AvailabilityTarget:
        longest = stored.optional("longest_outage", float | None, None)
        return AvailabilityTarget(
            stored.required("minimum", float), longest, MonthSpan.from_json(stored)
        )

    def measure(
        self, target: AvailabilityTarget, history: History, counted: Flags, judging: Judging
    ) -> AvailabilityResult:
        if not has_availability(history):
            message = _(
                "Availability needs a log with dates, counted in a unit of time such as hours."
            )
            raise InputError(message, field="minimum")
        log, running = history.log, judging.case.running
        span = place(target.span, history, running=running)
        start = month_start(span.first, log.time_zone) if target.span.first else -np.inf
        outages = outages_between(outages_of(history, counted), start, span.stated_end)
        measured = availability_between(
            history, outages, judging.case.confidence, start, span.stated_end
        )
        limit = (target.longest_outage or np.inf) * (seconds_per(log.unit) or 1) * (1 + TOLERANCE)
        too_long = outages.end - outages.start > limit
        value = measured.value
        is_met = value is not None and value >= target.minimum * (1 - TOLERANCE)
        outcome, decided_at = Outcome.CONTINUE, None
        thin: tuple[int, ...] = ()
        if too_long.any():
            outcome, decided_at = Outcome.REJECT, float(outages.start[too_long].min() + limit)
        elif span.is_over and value is not None:
            outcome, decided_at = (
                Outcome.ACCEPT if is_met else Outcome.REJECT,
                _finite(span.stated_end),
            )
            if target.span != MonthSpan():
                thin = thin_months(by_month(history, counted), range(span.first, span.whole_until))
        elif running and is_met:
            outcome = Outcome.ACCEPT
        still_down = outages.start[outages.end == history.as_of]
        upcoming = [at for at in (span.stated_end, *(still_down + limit)) if at > history.as_of]
        return AvailabilityResult(
            outcome=outcome,
            provisional=outcome is Outcome.ACCEPT and not span.is_over,
            decided_at=decided_at,
            changes_at=_finite(min(upcoming, default=np.inf)) if running else None,
            target=target,
            measured=measured,
            longest=_longest(history, outages),
            has_long_outage=bool(too_long.any()),
            starts_at=_finite(start),
            ends_at=_finite(span.stated_end),
            thin_months=thin,
        )

    def has_fixed_end(self, target: AvailabilityTarget) -> bool:
        return target.span.months is not None

    def words(self, target: AvailabilityTarget, result: AvailabilityResult) -> Words:
        measured, unit = result.measured, result.figures.unit
        values = {
            "minimum": f"{number(100 * target.minimum, 10)} %",
            "value": fine_percent(measured.value, beside=target.minimum),
            "limit": amount(target.longest_outage, unit),
            "longest": amount(measured.longest_down_time, unit),
        }
        if result.has_long_outage:
            grounds = _("One outage lasted %(longest)s, and the longest allowed is %(limit)s.")
        elif measured.value is None:
            grounds = _("No time is logged within the span, so there is no availability yet.")
        else:
            grounds = _("The availability is %(value)s, and at least %(minimum)s is required.")
            if result.outcome is Outcome.CONTINUE:
                grounds += " " + unfinished_span(running=result.running)
        specified = _("Availability of at least %(minimum)s")
        if target.longest_outage:
            specified = _("Availability of at least %(minimum)s, and no outage over %(limit)s")
        return Words(
            specified=target.span.beside(specified % values),
            found=values["value"],
            method=_("Field data, measured availability"),
            sentence=sentence(result, grounds % values),
        )

    def working(self, result: AvailabilityResult) -> list[Fact]:
        return availability_facts(result.measured, result.figures.unit)

    def reservations(self, result: AvailabilityResult) -> tuple[Reservation, ...]:
        return (*of_thin_months(result.thin_months), *super().reservations(result))

    def doubts(self, result: AvailabilityResult) -> Iterator[Reservation]:
        if result.outcome is Outcome.ACCEPT:
            yield from _of_unrecorded_downtime(result)
            yield from _of_idle_time(result)

    def details(self, result: AvailabilityResult) -> dict[str, Any]:
        return {
            "minimum": result.target.minimum,
            **result.measured.to_json(),
            "starts_at": result.iso(result.starts_at),
            "ends_at": result.iso(result.ends_at),
            "longest_outages": [
                {"row": row, "item": item, "at": result.iso(at), "length": length}
                for row, item, at, length in result.longest
            ],
        }

    def signed_figures(self, result: AvailabilityResult) -> tuple[float | None, ...]:
        return result.measured.up_time, result.measured.down_time, result.measured.outages


def _of_unrecorded_downtime(result: AvailabilityResult) -> Iterator[Reservation]:
    """It matters if outages of the usual length would break the target."""
    count, mean = result.measured.unrecorded, result.measured.mean_down_time
    if count and (mean is None or _is_broken_by(result, count * mean)):
        message = _(
            "Failures that count with no downtime, as the log does not show that they stopped "
            "their item: %(count)s. The availability may be too high. Say when each item was "
            "restored."
        )
        yield Reservation("downtime_unrecorded", message % {"count": number(count)})


def _of_idle_time(result: AvailabilityResult) -> Iterator[Reservation]:
    """It matters if, as downtime, it would break the clause."""
    spells, unit = result.measured.idle, result.figures.unit
    # A log that ends early may yet be brought up to date, or has its own reservation.
    idle = spells.between_runs if result.provisional or result.thin_months else spells.with_last
    allowed = (result.target.longest_outage or np.inf) * (1 + TOLERANCE)
    if idle and (idle.longest > allowed or _is_broken_by(result, idle.time)):
        message = _(
            "Items stood idle for %(time)s that no failure accounts for. That is not counted as "
            "downtime, and if it were, the clause would not be met. The longest spell is "
            "%(longest)s, of %(item)s from %(since)s. If a failure caused it, log that failure "
            "with the time at which the item was restored."
        )
        values = {
            "time": amount(idle.time, unit),
            "longest": amount(idle.longest, unit),
            "item": idle.item,
            "since": local_text(idle.since, result.figures.time_zone),
        }
        yield Reservation("idle_time", message % values)


def _is_broken_by(result: AvailabilityResult, more_downtime: float) -> bool:
    up, down = result.measured.up_time, result.measured.down_time + more_downtime
    return up < (up + down) * result.target.minimum * (1 - TOLERANCE)


def _finite(instant: float) -> float | None:
    return float(instant) if np.isfinite(instant) else None


def _longest(history: History, outages: Outages) -> tuple[Outage, ...]:
    log = history.log
    lengths = (outages.end - outages.start) / (seconds_per(log.unit) or 1)
    order = np.argsort(-lengths, kind="stable")[:MAX_OUTAGES_LISTED].tolist()
    rows = outages.row.tolist()
    return tuple(
        Outage(
            rows[i],
            log.items[log.failures.item[rows[i]]],
            float(outages.start[i]),
            float(lengths[i]),
        )
        for i in order
    )

"""From a log and a plan to everything that can be said about them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.attrition import batch_sizes
from analysis.availability import Availability, availability_between, has_availability, outages_of
from analysis.cautions import broken_rules, lag_cautions, log_cautions
from analysis.crossing import DatedDecision, first_crossing
from analysis.diagnosis import Diagnosis, laplace, pareto, pareto_ignoring_case, power_law
from analysis.estimate import estimate_at, estimate_from_totals
from analysis.history import History, accumulate, running_rate
from analysis.instants import describe
from analysis.item_totals import item_times, units_run
from analysis.log import Flags, Floats, Log, Standing
from analysis.log_figures import LogFigures
from analysis.months import by_month
from analysis.outlook import instant_after, outlook
from analysis.pace import pace_of
from analysis.per_item import apply_item_end, projected_end
from analysis.result import CountedFailure, Evaluation
from analysis.validity import RateTrend, Validity, ValidityTest, check_constant_rate, untested
from plans.decision import Needed, Outcome, still_needed
from plans.mil781 import origin_notices
from plans.plan import Plan
from plans.text import InputError, Notice, gettext_noop
from plans.text import gettext as _

DEFAULT_CONFIDENCE = 0.8

_NO_CONSEQUENCE = gettext_noop(
    "Relevant failures with no consequence stated: %(count)s. They do not count towards this "
    "functional failure rate; check that none belongs to it."
)
_AT_ZERO = gettext_noop(
    "The failure of item %(item)s at %(at)s came before any time was accumulated, so the "
    "preferred test of a constant failure rate cannot be computed."
)


def evaluate(
    log: Log,
    plan: Plan,
    *,
    confidence: float = DEFAULT_CONFIDENCE,
    validity_test: str = ValidityTest.PREFERRED,
    consequences: Sequence[str] = (),
) -> Evaluation:
    """Judge a log by a plan.

    Parameters
    ----------
    log : Log
        As `importing.read_logs` gives it, or built from arrays.
    plan : Plan
        It is converted to the log's unit.
    confidence : float, default 0.8
        The two-sided level of the limits on the MTBF.
    validity_test : {"preferred", "intervals"}
        Which test of a constant failure rate governs, from 30 failures on.
    consequences : sequence of str, optional
        Count only the failures that had one of these, which gives a functional failure rate.

    Returns
    -------
    Evaluation
        The decision, the breakdown of T*, the test of a constant rate, the estimate and warnings.

    Raises
    ------
    InputError
        If records contradict one another.

    References
    ----------
    IEC 605-7, 3.3 and 6.9; IS 8161-6, 2.6; T/N 45-01, 4.1.2.

    Examples
    --------
    In this made-up log an item runs for 3000 h and fails once. Plan 4:2 accepts at 2.89 m0.

    >>> from importing import Options, Source, read_logs
    >>> from plans.catalogue import catalogue_plan
    >>> text = b"item,time,event\\nA,700,failure\\nA,3000,end"
    >>> log = read_logs([Source("log.csv", text)], Options()).log
    >>> decision = evaluate(log, catalogue_plan("4:2", m0=1000)).decision
    >>> print(decision.outcome, decision.time, decision.failures)
    accept 2890.0 1
    """
    return Judge(accumulate(log), confidence, validity_test).evaluate(plan, consequences)


def decision_of(history: History, plan: Plan, consequences: Sequence[str] = ()) -> DatedDecision:
    """The decision of `evaluate` alone, for those who need many and none of the statistics."""
    plan = plan.in_unit(history.log.unit)
    history, item_end, _notices = apply_item_end(plan, history)
    counted = counted_failures(history, consequences)
    return first_crossing(plan, history, counted, item_end.ended_at if item_end else None)


def counted_failures(history: History, consequences: Sequence[str] = ()) -> Flags:
    """Which of `history.rows` count towards the failure rate of these consequences, or of all."""
    relevant = history.log.failures.standing[history.rows] != Standing.EXCLUDED
    return _with_consequences(history, consequences) & relevant


class Judge:
    """Judges one accumulated history by any number of plans."""

    def __init__(self, history: History, confidence: float, validity_test: str) -> None:
        if validity_test not in tuple(ValidityTest):
            message = _("The test of a constant rate is either preferred or intervals.")
            raise InputError(message, field="validity_test")
        self._history = history
        self._confidence = confidence
        self._validity_test = ValidityTest(validity_test)
        self._cautions = tuple(log_cautions(history))
        self._broken_rules = tuple(broken_rules(history.log))
        self._running_rate = running_rate(history)
        self._units_run = int(units_run(history).sum())
        self._figures: dict[tuple[str, ...], LogFigures] = {}

    def figures(self, consequences: Sequence[str] = ()) -> LogFigures:
        """All that needs no plan. It is worked out once for each selection of consequences."""
        selection = tuple(consequences)
        if selection not in self._figures:
            self._figures[selection] = self._figures_of(self._history, selection)
        return self._figures[selection]

    def evaluate(self, plan: Plan, consequences: Sequence[str] = ()) -> Evaluation:
        log, confidence = self._history.log, self._confidence
        plan = plan.in_unit(log.unit)
        history, item_end, item_notices = apply_item_end(plan, self._history)
        if history is self._history:
            figures = self.figures(consequences)
        else:
            figures = self._figures_of(history, tuple(consequences))
        standing = log.failures.standing[history.rows]
        concerned = _with_consequences(history, consequences)
        counted = concerned & (standing != Standing.EXCLUDED)
        uncontested = concerned & (standing == Standing.RELEVANT)
        decision, if_approved, without_exclusions = _decisions(
            plan,
            history,
            (counted, uncontested, concerned),
            item_end.ended_at if item_end else None,
        )
        breakdown, decisive = figures.breakdown, history.times[counted][: decision.failures]
        estimated = log.failures.estimated_among(history.rows[counted][: decision.failures])
        running = decision.outcome is Outcome.CONTINUE
        needed = still_needed(plan, decision.time, decision.failures) if running else None
        warnings = (
            *self._cautions,
            *origin_notices(plan),
            *item_notices,
            *_unstated_consequences(history, consequences),
            *_failure_cautions(history, breakdown, decision, figures.validity_all_data),
        )
        return Evaluation(
            **vars(replace(figures, warnings=warnings)),
            plan=plan,
            decision=decision,
            decision_if_approved=if_approved,
            decision_without_exclusions=without_exclusions,
            needed=needed,
            outlook=outlook(plan, decision, history, self._running_rate) if running else None,
            accepts_at=self._accepts_at(plan, needed, per_item=bool(item_end)),
            item_end=item_end,
            validity=self._validity(decisive, decision.time, estimated),
            estimate=estimate_at(plan, decision, decisive, confidence),
            diagnosis=self._diagnose(breakdown[: decision.failures], decision.time),
            pace=pace_of(history, self._running_rate) if running and log.dated else None,
        )

    def _figures_of(self, history: History, consequences: tuple[str, ...]) -> LogFigures:
        log, total = history.log, history.total_time
        standing = log.failures.standing[history.rows]
        concerned = _with_consequences(history, consequences)
        counted = concerned & (standing != Standing.EXCLUDED)
        breakdown = _breakdown(history, counted)
        times, rows = history.times[counted], history.rows[counted]
        estimated = log.failures.estimated_among(rows)
        validity = self._validity(times, total, estimated)
        so_far = DatedDecision(Outcome.CONTINUE, total, len(breakdown), None)
        return LogFigures(
            unit=log.unit,
            dated=log.dated,
            time_zone=log.time_zone,
            as_of=log.as_of,
            consequences=consequences,
            items=len(log.items),
            units=int(batch_sizes(log).sum()),
            units_run=self._units_run,
            total_time=total,
            acceleration=log.acceleration,
            breakdown=breakdown,
            proposed_failures=int((concerned & (standing == Standing.PROPOSED)).sum()),
            excluded_failures=int(concerned.sum() - counted.sum()),
            validity_all_data=validity,
            estimate_all_data=estimate_from_totals(times, total, self._confidence),
            diagnosis_all_data=self._diagnose(breakdown, total),
            warnings=(
                *self._cautions,
                *_unstated_consequences(history, consequences),
                *_failure_cautions(history, breakdown, so_far, validity),
            ),
            broken_rules=self._broken_rules,
            running_rate=self._running_rate,
            estimated_rows=frozenset(rows[estimated].tolist()),
            months=by_month(history, counted),
            availability=self._availability(counted_failures(self._history, consequences)),
            failure_types=pareto_ignoring_case(self._types(breakdown)),
            item_times=item_times(history),
            item_failures=np.bincount(log.failures.item[rows], minlength=len(log.items)),
        )

    def _availability(self, counted: Flags) -> Availability | None:
        """Over the whole log, also where a plan lets each item leave the test earlier."""
        history = self._history
        if not has_availability(history):
            return None
        outages = outages_of(history, counted)
        return availability_between(
            history, outages, self._confidence, -np.inf, np.inf, with_idle=False
        )

    def _validity(self, times: Floats, time: float, estimated: Flags) -> Validity:
        if estimated.any():
            return untested(times, time)
        return check_constant_rate(times, time, self._validity_test)

    def _accepts_at(self, plan: Plan, needed: Needed | None, *, per_item: bool) -> float | None:
        history = self._history
        if not (needed and history.log.dated and self._running_rate):
            return None
        if per_item:
            return projected_end(plan, history)
        return instant_after(history.as_of, needed.time_to_accept, self._running_rate)

    def _types(self, failures: Sequence[CountedFailure]) -> Iterator[str]:
        details = self._history.log.failures.details
        return (details[line.row].failure_type if details else "" for line in failures)

    def _diagnose(self, failures: Sequence[CountedFailure], time: float) -> Diagnosis:
        times = np.array([failure.time for failure in failures])
        rows = np.array([failure.row for failure in failures], np.int64)
        assumed = self._history.log.failures.estimated_among(rows).any()
        return Diagnosis(
            laplace=None if assumed else laplace(times, time),
            power_law=None if assumed else power_law(times, time, self._confidence),
            by_type=pareto(self._types(failures)),
            by_item=pareto(failure.item for failure in failures),
        )


def _decisions(
    plan: Plan, history: History, selections: Sequence[Flags], ended_at: float | None
) -> list[DatedDecision]:
    """One decision for each selection of failures. Usually they are all the same selection."""
    distinct = {selection.tobytes(): selection for selection in selections}
    made = {key: first_crossing(plan, history, rows, ended_at) for key, rows in distinct.items()}
    return [made[selection.tobytes()] for selection in selections]


def _with_consequences(history: History, consequences: Sequence[str]) -> Flags:
    details = history.log.failures.details
    if not consequences or not details:
        return np.full(len(history.rows), not consequences)
    wanted = {name.casefold() for name in consequences}
    had = (map(str.casefold, details[row].consequences) for row in history.rows.tolist())
    return np.array([not wanted.isdisjoint(names) for names in had], np.bool_)


def _breakdown(history: History, counted: Flags) -> tuple[CountedFailure, ...]:
    log, rows, times = history.log, history.rows[counted], history.times[counted]
    return tuple(
        map(
            CountedFailure,
            range(1, len(rows) + 1),
            rows.tolist(),
            [log.items[item] for item in log.failures.item[rows].tolist()],
            history.at[counted].tolist(),
            np.diff(times, prepend=0.0).tolist(),
            times.tolist(),
        )
    )


def _unstated_consequences(history: History, consequences: Sequence[str]) -> Iterator[Notice]:
    if not consequences:
        return
    failures = history.log.failures
    rows = history.rows[failures.standing[history.rows] != Standing.EXCLUDED].tolist()
    if count := sum(not (failures.details and failures.details[row].consequences) for row in rows):
        yield Notice("no_consequence", _NO_CONSEQUENCE, {"count": count})


def _failure_cautions(
    history: History,
    breakdown: Sequence[CountedFailure],
    decision: DatedDecision,
    validity: Validity,
) -> Iterator[Notice]:
    if decision.failures and decision.outcome is not Outcome.ACCEPT:
        yield from lag_cautions(history, breakdown[decision.failures - 1].at)
    if validity.preferred.outcome is RateTrend.NOT_COMPUTABLE and not validity.estimated:
        first = breakdown[0]
        at = describe(history.log, first.at)
        yield Notice("failure_at_zero", _AT_ZERO, {"item": first.item, "at": at})

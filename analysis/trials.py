"""Verdicts on simulated failures (T/N 45-01, 4.4 to 4.6). One set of trials feeds every test.

A test of n trials uses numbers 1 to n, whatever was recorded first, so that nobody chooses which
trials count. That rule is ours.
"""

import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from analysis.rules import Rules, current_rules
from plans.decision import Outcome
from plans.simulation.checks import require_count
from plans.simulation.detection import DetectionPlan
from plans.simulation.duration import FIRST_STAGE, Activity, DurationPlan
from plans.simulation.localisation import LocalisationPlan
from plans.text import InputError
from plans.text import gettext as _

LONGEST_MINUTES = 1e7


@dataclass(frozen=True)
class Trial:
    """What happened when the schedule's failure `number` was simulated."""

    number: int
    detected: bool
    units: int | None = None  # the replaceable units it was traced to; None if it was not traced
    minutes: dict[Activity, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_count(self.number, "number")
        if self.units is not None:
            require_count(self.units, "units")
        for activity, minutes in self.minutes.items():
            if not 0 <= minutes <= LONGEST_MINUTES:
                message = _("A duration must lie between 0 and %(most)d minutes.")
                raise InputError(message % {"most": LONGEST_MINUTES}, field=f"{activity}_minutes")


@dataclass(frozen=True)
class DetectionResult:
    outcome: Outcome
    trials: int
    undetected: tuple[int, ...]  # their numbers
    remaining: int

    @property
    def detected(self) -> int:
        return self.trials - len(self.undetected)


@dataclass(frozen=True)
class LocalisationResult:
    outcome: Outcome
    trials: int
    x1: int
    x2: int
    score: float
    best_score: float  # if every remaining trial goes as well as it can
    remaining: int

    @property
    def x3(self) -> int:
        return self.trials - self.x1 - self.x2


@dataclass(frozen=True)
class DurationResult:
    """`required` is None until the first stage has sized the test; `limit`, until it is done."""

    outcome: Outcome
    observations: int
    required: int | None
    remaining: int
    last_trial: int  # the highest trial number that the test needs so far
    untimed: tuple[int, ...]  # recorded without this duration, and so passed over
    sizing_deviation: float | None
    mean: float | None
    deviation: float | None
    limit: float | None
    extended_from: int | None = None  # the last N at which the mean was within L, yet too long


def judge_detection(plan: DetectionPlan, trials: Iterable[Trial]) -> DetectionResult:
    """Judge a detection probability. It rejects as soon as more than c failures go undetected.

    Parameters
    ----------
    plan : DetectionPlan
    trials : iterable of Trial
        In any order. Only numbers 1 to n count.

    Returns
    -------
    DetectionResult
        The outcome, the numbers of the undetected failures, and how many trials remain.

    References
    ----------
    T/N 45-01, 4.4 and Appendix 1.

    Examples
    --------
    Of 25 made-up trials two go undetected, and four may.

    >>> plan = DetectionPlan(p0=0.9, alpha=0.1, beta=0.1, n=25, c=4)
    >>> result = judge_detection(plan, [Trial(n, n not in (3, 17)) for n in range(1, 26)])
    >>> print(result.outcome, result.undetected)
    accept (3, 17)
    """
    used = [trial for trial in trials if trial.number <= plan.n]
    undetected = tuple(sorted(trial.number for trial in used if not trial.detected))
    remaining = plan.n - len(used)
    outcome = _outcome(failed=len(undetected) > plan.c, remaining=remaining)
    return DetectionResult(outcome, len(used), undetected, remaining)


def judge_localisation(plan: LocalisationPlan, trials: Iterable[Trial]) -> LocalisationResult:
    """Judge a localisation efficiency. It rejects as soon as the criterion is out of reach.

    Parameters
    ----------
    plan : LocalisationPlan
    trials : iterable of Trial
        In any order. Only numbers 1 to n count.

    Returns
    -------
    LocalisationResult
        The outcome, the counts X1 and X2, and the score A1·X1 + A2·X2.

    References
    ----------
    T/N 45-01, 4.5.

    Examples
    --------
    Of 29 made-up failures, 27 are traced to one unit and the others to two.

    >>> from plans.simulation.localisation import Shares, design_localisation
    >>> plan = design_localisation(Shares(0.85, 0.10, 0.65, 0.20), alpha=0.1)
    >>> trials = [Trial(n, True, units=1 if n > 2 else 2) for n in range(1, 30)]
    >>> result = judge_localisation(plan, trials)
    >>> print(result.outcome, result.x1, result.x2)
    accept 27 2
    """
    traced_to = [trial.units for trial in trials if trial.number <= plan.n]
    x1 = sum(units is not None and units <= plan.k for units in traced_to)
    x2 = sum(units is not None and plan.k < units <= plan.m for units in traced_to)
    remaining, score = plan.n - len(traced_to), plan.score(x1, x2)
    best = score + remaining * max(0, *plan.shares.weights)
    outcome = _outcome(failed=not plan.passes(best), remaining=remaining)
    return LocalisationResult(outcome, len(traced_to), x1, x2, score, best, remaining)


def judge_duration(
    plan: DurationPlan, trials: Sequence[Trial], *, rules: Rules | None = None
) -> DurationResult:
    """Judge a mean duration. It complies if the mean of N observations is at most L.

    One very long observation raises L faster than the mean. So the mean must also be at most
    (m0 + m1)/2; if only that fails, N is worked out again from S. That guard is ours.

    Parameters
    ----------
    plan : DurationPlan
    trials : sequence of Trial
        In any order. One that lacks the plan's duration is passed over for the next number.
    rules : Rules, optional
        The version of the rules to judge by. The default is today's.

    Returns
    -------
    DurationResult
        The outcome, N, the mean, the deviation S, and the limit L = m0 + u·S/√N.

    References
    ----------
    T/N 45-01, 4.6.

    Examples
    --------
    Thirty made-up repairs take 1 to 30 minutes, so L = 20 + 1.282 × 8.803/√30.

    >>> trials = [Trial(n, True, minutes={Activity.REPAIR: n}) for n in range(1, 31)]
    >>> result = judge_duration(DurationPlan(Activity.REPAIR, m0=20, alpha=0.1), trials)
    >>> print(result.outcome, result.mean, round(result.limit, 2))
    accept 15.5 22.06
    """
    rules = rules or current_rules()
    timed = {t.number: t.minutes[plan.activity] for t in trials if plan.activity in t.minutes}
    untimed = sorted(trial.number for trial in trials if trial.number not in timed)

    def first(count: int) -> tuple[list[float], int]:
        last = count
        for number in untimed:
            last += number <= last
        return [minutes for number, minutes in timed.items() if number <= last], last

    def is_over(mean: float, bound: float) -> bool:
        return mean > bound * (1 + rules.limit_tolerance)

    sizing_deviation = plan.sigma
    if sizing_deviation is None and len(stage := first(FIRST_STAGE)[0]) == FIRST_STAGE:
        sizing_deviation = statistics.stdev(stage)
    required = None if sizing_deviation is None else plan.observations(sizing_deviation)
    extended_from = None
    while True:
        values, last = first(required or FIRST_STAGE)
        remaining = (required or FIRST_STAGE) - len(values)
        mean = statistics.fmean(values) if values else None
        deviation = statistics.stdev(values) if len(values) > 1 else None
        if remaining or mean is None or deviation is None:
            limit, too_long = None, False
            break
        limit = plan.limit(deviation, len(values))
        too_long = is_over(mean, limit)
        if too_long or not (rules.guards_mean_duration and is_over(mean, plan.highest_mean)):
            break
        # L lies above (m0 + m1)/2, so S calls for a larger N; rounding must not undo that.
        extended_from, sizing_deviation = len(values), deviation
        required = max(plan.observations(deviation), extended_from + 1)
    return DurationResult(
        outcome=_outcome(failed=too_long, remaining=remaining),
        observations=len(values),
        required=required,
        remaining=remaining,
        last_trial=last,
        untimed=tuple(number for number in untimed if number <= last),
        sizing_deviation=sizing_deviation,
        mean=mean,
        deviation=deviation,
        limit=limit,
        extended_from=extended_from,
    )


def _outcome(*, failed: bool, remaining: int) -> Outcome:
    if failed:
        return Outcome.REJECT
    return Outcome.CONTINUE if remaining else Outcome.ACCEPT

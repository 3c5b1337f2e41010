"""The MTBF that a test found, with two-sided confidence limits."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from scipy.special import gammainccinv, gammaincinv

from plans.checks import require_probability
from plans.decision import Decision, Outcome
from plans.paths import Corridor
from plans.plan import Kind, Plan
from plans.roots import rising_root
from plans.text import InputError
from plans.text import gettext as _
from plans.untruncated import Periods

HIGHEST_CONFIDENCE = 0.999999


class LimitMethod(StrEnum):
    CHI_SQUARE = "chi_square"
    EXACT = "exact_sequential"

    @property
    def label(self) -> str:
        if self is LimitMethod.EXACT:
            return _("exact limits from the plan's own distribution (Bryant and Schmee)")
        return _("chi-square limits")


@dataclass(frozen=True)
class Limits:
    """Without a failure, or without any time, there is no estimate and no upper limit."""

    mtbf: float | None
    lower: float
    upper: float | None
    confidence: float
    method: LimitMethod


def limits_at(plan: Plan, decision: Decision, confidence: float) -> Limits:
    """Estimate the MTBF, with the confidence limits that suit where a test stands.

    They are `exact_limits` once a sequential plan has stopped, and `chi_square_limits` otherwise.

    Parameters
    ----------
    plan : Plan
    decision : Decision
        From `plans.decision.decide`.
    confidence : float
        Two-sided: 0.8 leaves 10 % in each tail.

    Returns
    -------
    Limits
        The estimate T*/r, its limits, and the method that gave them.

    Raises
    ------
    InputError
        If `confidence` is not above 0 and at most `HIGHEST_CONFIDENCE`.

    Examples
    --------
    >>> from plans.catalogue import catalogue_plan
    >>> from plans.decision import decide
    >>> plan = catalogue_plan("4:6", m0=2000)
    >>> limits = limits_at(plan, decide(plan, [1500, 3000], total_time=6000), confidence=0.8)
    >>> print(limits.method, round(limits.lower, 2), round(limits.upper, 2))
    exact_sequential 918.06 7397.52
    """
    rejected = decision.outcome is Outcome.REJECT
    if decision.outcome is Outcome.CONTINUE or plan.kind is Kind.TERMINATED or not decision.time:
        return chi_square_limits(
            decision.time, decision.failures, confidence, ended_at_failure=rejected
        )
    return exact_limits(plan, decision, confidence)


def chi_square_limits(
    time: float, failures: int, confidence: float, *, ended_at_failure: bool = False
) -> Limits:
    """Confidence limits of the MTBF for a test that no sequential plan has stopped.

    Parameters
    ----------
    time : float
        The accumulated time T*.
    failures : int
        The relevant failures r.
    confidence : float
        Two-sided: 0.8 leaves 10 % in each tail.
    ended_at_failure : bool, optional
        Whether the last failure ended the test.

    Returns
    -------
    Limits
        Without a failure, `mtbf` and `upper` are None.

    Notes
    -----
    Each limit is 2T*/χ². The upper one has 2r degrees of freedom. The lower one has 2r + 2, or 2r
    if a failure ended the test.

    Examples
    --------
    >>> round(chi_square_limits(5000, 4, confidence=0.8).lower, 1)
    625.5
    >>> round(chi_square_limits(5000, 4, confidence=0.8, ended_at_failure=True).lower, 1)
    748.4
    """
    tail = _tail(confidence)
    shape = failures if ended_at_failure and failures else failures + 1
    lower = time / float(gammainccinv(shape, tail))
    if not failures or not time:
        return Limits(None, lower, None, confidence, LimitMethod.CHI_SQUARE)
    upper = time / float(gammaincinv(failures, tail))
    return Limits(time / failures, lower, upper, confidence, LimitMethod.CHI_SQUARE)


def exact_limits(plan: Plan, decision: Decision, confidence: float) -> Limits:
    """Confidence limits of the MTBF after a sequential plan has stopped the test.

    Parameters
    ----------
    plan : Plan
    decision : Decision
        An acceptance or a rejection by that plan.
    confidence : float
        Two-sided: 0.8 leaves 10 % in each tail.

    Returns
    -------
    Limits
        Without a failure, `mtbf` and `upper` are None.

    Notes
    -----
    The limits are the MTBFs at which a result this good, or this bad, is just as rare as a tail
    allows under the plan's own distribution: the construction of Bryant and Schmee. Chi-square
    limits ignore that the data chose when to stop.

    Examples
    --------
    >>> from plans.catalogue import catalogue_plan
    >>> rejection = Decision(Outcome.REJECT, time=1800, failures=3)
    >>> limits = exact_limits(catalogue_plan("4:6", m0=2000), rejection, confidence=0.8)
    >>> round(limits.lower, 2), round(limits.upper, 2)
    (348.6, 1872.88)
    """
    tail, failures = _tail(confidence), decision.failures
    guess = decision.time / max(failures, 1)

    def solve(chance: Callable[[float], float], target: float) -> float:
        return rising_root(lambda mtbf: chance(mtbf) - target, guess)

    if decision.outcome is Outcome.REJECT:
        chance = _not_rejected_by(plan, decision.time)
        lower, upper = solve(chance, tail), solve(chance, 1 - tail)
    else:
        lower = solve(_accepted_with_at_most(plan, failures), tail)
        if not failures:
            return Limits(None, lower, None, confidence, LimitMethod.EXACT)
        upper = solve(_accepted_with_at_most(plan, failures - 1), 1 - tail)
    return Limits(guess, lower, upper, confidence, LimitMethod.EXACT)


def _tail(confidence: float) -> float:
    require_probability(confidence, "confidence")
    if confidence > HIGHEST_CONFIDENCE:
        message = _("The confidence can be at most %(most)g.") % {"most": HIGHEST_CONFIDENCE}
        raise InputError(message, field="confidence")
    return (1 - confidence) / 2


def _accepted_with_at_most(plan: Plan, failures: int) -> Callable[[float], float]:
    if lines := plan.lines:
        return lambda mtbf: Periods(lines, mtbf).until(failures).accepted
    corridor = Corridor.between(plan.accept[: failures + 1], plan.reject[: failures + 1])
    return lambda mtbf: corridor.follow(mtbf).accepted


def _not_rejected_by(plan: Plan, time: float) -> Callable[[float], float]:
    lines = plan.lines
    corridor = None if lines else Corridor.between(plan.accept, plan.reject, until=time)

    def chance(mtbf: float) -> float:
        if corridor:
            outcomes = corridor.follow(mtbf)
        elif lines:
            outcomes = Periods(lines, mtbf).until((time - lines.h0) / lines.s)
        return outcomes.accepted + outcomes.alive

    return chance

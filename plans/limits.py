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
    """The right limits for where a test stands: exact ones once a sequential plan has stopped."""
    rejected = decision.outcome is Outcome.REJECT
    if decision.outcome is Outcome.CONTINUE or plan.kind is Kind.TERMINATED or not decision.time:
        return chi_square_limits(
            decision.time, decision.failures, confidence, ended_at_failure=rejected
        )
    return exact_limits(plan, decision, confidence)


def chi_square_limits(
    time: float, failures: int, confidence: float, *, ended_at_failure: bool = False
) -> Limits:
    """2T*/χ², with 2r degrees, or 2r + 2 for the lower limit unless a failure ended the test."""
    tail = _tail(confidence)
    shape = failures if ended_at_failure and failures else failures + 1
    lower = time / float(gammainccinv(shape, tail))
    if not failures or not time:
        return Limits(None, lower, None, confidence, LimitMethod.CHI_SQUARE)
    upper = time / float(gammaincinv(failures, tail))
    return Limits(time / failures, lower, upper, confidence, LimitMethod.CHI_SQUARE)


def exact_limits(plan: Plan, decision: Decision, confidence: float) -> Limits:
    """The MTBFs at which a result this good, or this bad, is just as rare as the tails allow."""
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

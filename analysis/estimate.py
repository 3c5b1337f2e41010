"""The MTBF and the failure rate that were found."""

import sys
from dataclasses import dataclass

from analysis.log import Floats
from analysis.validity import ends_at_failure
from plans.decision import Decision, Outcome
from plans.limits import Limits, chi_square_limits, limits_at
from plans.plan import Plan


@dataclass(frozen=True)
class Estimate(Limits):
    """Limits on the MTBF, and the same as failures per unit of time."""

    @property
    def rate(self) -> float | None:
        return _rate(self.mtbf)

    @property
    def rate_lower(self) -> float | None:
        return _rate(self.upper)

    @property
    def rate_upper(self) -> float | None:
        return _rate(self.lower)


def _rate(mtbf: float | None) -> float | None:
    return 1 / mtbf if mtbf and mtbf > sys.float_info.min else None


def estimate_from_totals(failure_times: Floats, time: float, confidence: float) -> Estimate:
    """Chi-square limits, which hold as long as no sequential plan chose when to stop."""
    at_failure = ends_at_failure(failure_times, time)
    limits = chi_square_limits(time, len(failure_times), confidence, ended_at_failure=at_failure)
    return Estimate(**vars(limits))


def estimate_at(plan: Plan, decision: Decision, times: Floats, confidence: float) -> Estimate:
    if decision.outcome is Outcome.CONTINUE:
        return estimate_from_totals(times, decision.time, confidence)
    return Estimate(**vars(limits_at(plan, decision, confidence)))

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
    """Estimate the MTBF, with chi-square limits.

    Parameters
    ----------
    failure_times : ndarray
        T_k of the relevant failures, in ascending order.
    time : float
        T*, the accumulated time in which they came.
    confidence : float
        The two-sided level of the limits.

    Returns
    -------
    Estimate
        T*/r and its limits, also as failure rates. With no failure there is only a lower limit.

    Notes
    -----
    The limits are 2T*/χ² on 2r degrees of freedom, or 2r + 2 for the lower one unless a failure
    ended the test. They hold as long as no sequential plan chose when to stop: see `estimate_at`.

    Examples
    --------
    Two made-up failures in 5000 h give 10000/10.645 and 10000/1.0636.

    >>> import numpy as np
    >>> estimate = estimate_from_totals(np.array([1000.0, 2500.0]), 5000, 0.8)
    >>> estimate.mtbf, round(estimate.lower), round(estimate.upper)
    (2500.0, 939, 9402)
    """
    at_failure = ends_at_failure(failure_times, time)
    limits = chi_square_limits(time, len(failure_times), confidence, ended_at_failure=at_failure)
    return Estimate(**vars(limits))


def estimate_at(plan: Plan, decision: Decision, times: Floats, confidence: float) -> Estimate:
    """Estimate the MTBF where a plan's test stands, allowing for the way in which it stopped.

    Parameters
    ----------
    plan : Plan
    decision : Decision
        What the plan made of the failures.
    times : ndarray
        T_k of the relevant failures up to the decision, in ascending order.
    confidence : float
        The two-sided level of the limits.

    Returns
    -------
    Estimate
        With exact limits once a sequential plan has stopped, and chi-square limits otherwise.

    Examples
    --------
    Plan 4:2 accepts at 2200 h with no failure, so the lower limit is 2200/ln 10.

    >>> import numpy as np
    >>> from plans.catalogue import catalogue_plan
    >>> accepted = Decision(Outcome.ACCEPT, 2200, 0)
    >>> round(estimate_at(catalogue_plan("4:2", 1000), accepted, np.array([]), 0.8).lower)
    955
    """
    if decision.outcome is Outcome.CONTINUE:
        return estimate_from_totals(times, decision.time, confidence)
    return Estimate(**vars(limits_at(plan, decision, confidence)))

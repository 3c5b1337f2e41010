"""The decision rule: the first boundary that the staircase of failures meets."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from plans.plan import TOLERANCE, Plan


class Outcome(StrEnum):
    ACCEPT = "accept"
    REJECT = "reject"
    CONTINUE = "continue"


@dataclass(frozen=True)
class Decision:
    """T* and r where the test stopped or, if it continues, where it stands."""

    outcome: Outcome
    time: float
    failures: int


@dataclass(frozen=True)
class Needed:
    """What would end a test that continues."""

    time_to_accept: float  # further T* without a failure
    failures_to_reject: int  # further failures, were they to come now
    reject_by: float | None  # the T* up to which that many would reject; None: until acceptance


def decide(
    plan: Plan, failure_times: Iterable[float], total_time: float, *, ended_at: float | None = None
) -> Decision:
    """Follow a test to the first boundary that it meets.

    Parameters
    ----------
    plan : Plan
    failure_times : iterable of float
        T_k, the time accumulated by all items at each relevant failure, in ascending order.
    total_time : float
        T*, the time accumulated so far.
    ended_at : float, optional
        For a plan that ends on time per item, the T* at which the last item finished, once it has.

    Returns
    -------
    Decision
        The outcome, with T* and r where it was reached. Later data change nothing.

    Notes
    -----
    Failures at one T* count together, and before an acceptance there. That rule is ours.

    References
    ----------
    IEC 605-7, 3.3 and 6.9; IS 8161-6, 2.6.

    Examples
    --------
    Lieberman's example: eleven units fail one after another, and the twelfth survives. He prints
    9870 h, from rounded factors.

    >>> from itertools import accumulate
    >>> from plans.catalogue import catalogue_plan
    >>> lives = [624, 223, 1096, 38, 947, 784, 1249, 840, 982, 1471, 638]
    >>> decision = decide(catalogue_plan("2F", m0=1000), accumulate(lives), total_time=10_000)
    >>> print(decision.outcome, decision.failures, round(decision.time, 2))
    accept 11 9875.91
    """
    end = ended_at if ended_at is not None and plan.ends_per_item else math.inf
    failures, latest, rejected = 0, -math.inf, False
    for time in failure_times:
        if not _reached(latest, time):
            if rejected or not _reached(min(_accept_time(plan, failures), end), time):
                break
            latest = float(time)
        failures += 1
        rejected = rejected or _rejects(plan, failures, latest)
    if rejected:
        return Decision(Outcome.REJECT, latest, failures)
    accept_time = min(_accept_time(plan, failures), end)
    if _reached(total_time, accept_time):
        return Decision(Outcome.ACCEPT, accept_time, failures)
    return Decision(Outcome.CONTINUE, float(total_time), failures)


def still_needed(plan: Plan, time: float, failures: int) -> Needed:
    """How far a test that continues is from each verdict.

    Parameters
    ----------
    plan : Plan
    time : float
        T* so far.
    failures : int
        The relevant failures so far.

    Returns
    -------
    Needed
        The further time that would accept, and the further failures that would reject.

    Examples
    --------
    IEC 605-7's plan 4:6 accepts one failure at 2.09 m0, and rejects a third up to 1.04 m0.

    >>> from plans.catalogue import catalogue_plan
    >>> still_needed(catalogue_plan("4:6", m0=1000), time=1000, failures=1)
    Needed(time_to_accept=1090.0, failures_to_reject=2, reject_by=1040.0)
    """
    count = failures + 1
    while not _rejects(plan, count, time):
        count += 1
    return Needed(_accept_time(plan, failures) - time, count - failures, plan.reject_time(count))


def _reached(time: float, boundary: float) -> bool:
    return time >= boundary * (1 - TOLERANCE)


def _accept_time(plan: Plan, failures: int) -> float:
    return plan.accept_time(failures) or math.inf


def _rejects(plan: Plan, failures: int, time: float) -> bool:
    if plan.reject_count is not None and failures >= plan.reject_count:
        return True
    boundary = plan.reject_time(failures)
    return boundary is not None and _reached(boundary, time)

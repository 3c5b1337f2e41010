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
    """Follow the test up to T* = `total_time`, given the ascending T_k of its relevant failures.

    Failures at one T* count together, and before an acceptance there. For a plan that ends on
    time per item, `ended_at` is the T* at which the last item finished, once it has.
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
    """How far a test that continues at T* = `time` is from each verdict."""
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

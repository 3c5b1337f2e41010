"""The plan's decision, placed in calendar time.

The plan sees only T. While no item runs, T stands still and the calendar does not, so events at
one T may still have an order: here it is restored.
"""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from analysis.accumulation import instant_reaching
from analysis.history import History
from analysis.log import Flags, Floats
from analysis.spans import Spans
from plans.decision import Decision, Outcome, decide
from plans.plan import TOLERANCE, Plan


@dataclass(frozen=True)
class DatedDecision(Decision):
    at: float | None = None  # None while the test continues, and in an undated log


def first_crossing(
    plan: Plan, history: History, counted: Flags, ended_at: float | None = None
) -> DatedDecision:
    """Decide on the history's `counted` failures. `ended_at`: when the last item finished."""
    at, times = history.at[counted], history.times[counted]
    end = None if ended_at is None else history.total_time
    decision = decide(plan, times.tolist(), history.total_time, ended_at=end)
    if decision.outcome is Outcome.REJECT:
        decision = _first_rejection(plan, at, times[: decision.failures])
    decision = _earlier_acceptance(plan, history.spans, at, times[: decision.failures]) or decision

    instant = None
    if history.log.dated and decision.outcome is not Outcome.CONTINUE:
        instant = float(at[decision.failures - 1]) if decision.failures else -np.inf
        if decision.outcome is Outcome.ACCEPT:
            instant = max(instant, _instant_of(history, decision.time))
    return DatedDecision(decision.outcome, decision.time, decision.failures, instant)


def _instant_of(history: History, time: float) -> float:
    """The failures' own T_k narrow the search down to the stretch between two of them."""
    passed = int(np.searchsorted(history.times, time * (1 - TOLERANCE)))
    after, earned = (history.at[passed - 1], history.times[passed - 1]) if passed else (-np.inf, 0)
    by = history.at[passed] if passed < len(history.at) else np.inf
    return instant_reaching(history.spans.between(after, by), time, already=float(earned))


def _first_rejection(plan: Plan, at: Floats, times: Floats) -> Decision:
    """Of the failures that share the rejection's T, count those up to the instant that rejects."""

    def rejects(count: int) -> bool:
        return decide(plan, times[:count].tolist(), times[count - 1]).outcome is Outcome.REJECT

    tied = int(np.searchsorted(times, times[-1] * (1 - TOLERANCE))) + 1
    enough = tied + bisect_left(range(tied, len(times)), True, key=rejects)
    count = int(np.searchsorted(at, at[enough - 1], side="right"))
    return Decision(Outcome.REJECT, float(times[count - 1]), count)


def _earlier_acceptance(plan: Plan, spans: Spans, at: Floats, times: Floats) -> Decision | None:
    """An accept time that was reached, and then stood still, before the next failure came."""
    for before, time in enumerate(times.tolist()):
        accept_time = plan.accept_time(before)
        if accept_time is None or time < accept_time * (1 - TOLERANCE):
            continue
        instant = at[before]
        if (before == 0 or at[before - 1] < instant) and not _earning_up_to(spans, instant):
            return Decision(Outcome.ACCEPT, accept_time, before)
    return None


def _earning_up_to(spans: Spans, instant: float) -> bool:
    touching = ((spans.start < instant) & (spans.end > instant)) | (spans.end == instant)
    return bool(np.any(spans.amount[touching] * spans.units[touching] > 0))

"""Where a test that continues is heading, and when it may get there."""

from dataclasses import dataclass
from enum import StrEnum

from analysis.history import History
from analysis.instants import LATEST
from analysis.spans import meter_spans
from plans.decision import Decision
from plans.oc import operating_point
from plans.plan import Plan

DAY = 86_400.0
PACE_WINDOW = 30 * DAY


class Assumption(StrEnum):
    M0 = "m0"
    M1 = "m1"
    ESTIMATE = "estimate"


@dataclass(frozen=True)
class Scenario:
    """The exact prospects from here if the true MTBF is `mtbf`."""

    assumption: Assumption
    mtbf: float
    accept_probability: float
    expected_further_time: float
    expected_at: float | None


@dataclass(frozen=True)
class Outlook:
    """The instants are None without dates or a pace, and `latest_at` if the plan has no end."""

    scenarios: tuple[Scenario, ...]
    pace_per_day: float | None
    longest_further_time: float | None
    latest_at: float | None


def outlook(plan: Plan, standing: Decision, history: History, running_rate: float) -> Outlook:
    pace = _pace(history, running_rate) if history.log.dated else 0.0
    assumed = {Assumption.M0: plan.m0, Assumption.M1: plan.m1}
    if standing.failures and standing.time:
        assumed[Assumption.ESTIMATE] = standing.time / standing.failures
    scenarios = []
    for assumption, mtbf in assumed.items():
        point = operating_point(plan, mtbf, time=standing.time, failures=standing.failures)
        further = point.expected_time
        at = instant_after(history.as_of, further, pace)
        scenarios.append(Scenario(assumption, mtbf, point.accept_probability, further, at))
    longest = None if plan.max_time is None else plan.max_time - standing.time
    latest_at = None if longest is None else instant_after(history.as_of, longest, pace)
    return Outlook(tuple(scenarios), pace * DAY or None, longest, latest_at)


def instant_after(start: float, amount: float, per_second: float) -> float | None:
    """When `amount` more will have been earned; None if never, or beyond the calendar."""
    if per_second <= 0 or start + amount / per_second > LATEST:
        return None
    return start + amount / per_second


def _pace(history: History, running_rate: float) -> float:
    """Per second: what is running now, plus the meters; else the last 30 days that were logged."""
    spans, factor = history.spans, 1.0
    if running_rate:
        spans = meter_spans(history.log.readings).until(history.as_of)
        factor = history.log.acceleration  # which the history's own spans already hold
    if not len(spans):
        return running_rate
    end = float(spans.end.max())
    start = max(float(spans.start.min()), end - PACE_WINDOW)
    if start == end:
        return running_rate
    recent = spans.between(start, end)
    return running_rate + factor * float((recent.amount * recent.units).sum()) / (end - start)

"""The overview's charts, as shares of their plots for a template to draw.

Only the shapes stretch with the page. The words are its own text, so a phone can read them.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analysis import Evaluation
from analysis.months import Month
from analysis.staircase import regions, steps, view_of
from plans.figures import number

MAX_DOTS = 40
MAX_MONTHS = 12


class Point(NamedTuple):
    x: str  # in per cent, from the left and from the top
    y: str


class Tick(NamedTuple):
    at: str
    label: str


@dataclass(frozen=True)
class BoundaryChart:
    accept_area: str
    accept_line: str
    reject_area: str
    reject_line: str
    path: str
    ahead: str  # to the boundary, if nothing more fails
    afterwards: str
    failures: list[Point]
    now: Point
    across: list[Tick]
    up: list[Tick]
    is_accept_narrow: bool


class Column(NamedTuple):
    month: Month
    top: str
    height: str
    names_year: bool


@dataclass(frozen=True)
class MonthChart:
    columns: list[Column]
    up: list[Tick]


def boundary_chart(evaluation: Evaluation) -> BoundaryChart:
    plan, decision, times = evaluation.plan, evaluation.decision, evaluation.failure_times
    right, top = view_of(plan, decision)
    bottom = -max(0.5, top / 40)

    def point(time: float, count: float) -> Point:
        return Point(_per_cent(time / right), _per_cent((top - count) / (top - bottom)))

    def line(across: Iterable[float], up: Iterable[float]) -> str:
        return " ".join(map(",".join, map(point, across, up)))

    def stairs(failures: Sequence[float], start: tuple[float, int], end: float) -> str:
        across, up = steps(failures, start, end)
        return line(across.repeat(2)[1:], up.repeat(2)[:-1])

    accept, reject = regions(plan, right, top)
    reached, counted = (decision.time, decision.failures), times[: decision.failures]
    later = [time for time in times[decision.failures :] if time <= right]
    goes_on = later or evaluation.total_time > decision.time
    needed = evaluation.needed
    far = max(right, accept.time[-1])
    return BoundaryChart(
        accept_area=line(
            np.r_[accept.time, far, far], np.r_[accept.failures, accept.failures[-1], -top]
        ),
        accept_line=line(*accept.line),
        reject_area=line(
            np.r_[reject.time, 0, 0], np.r_[reject.failures, reject.failures[-1], -top]
        ),
        reject_line=line(*reject.line),
        path=stairs(counted, (0.0, 0), decision.time),
        ahead=stairs((), reached, decision.time + needed.time_to_accept) if needed else "",
        afterwards=stairs(later, reached, min(evaluation.total_time, right)) if goes_on else "",
        failures=[point(t, k) for k, t in enumerate(counted, 1) if len(counted) <= MAX_DOTS],
        now=point(*reached),
        across=[Tick(point(t, 0).x, number(t)) for t in _ticks(right, 5 if right < 1e6 else 3)],
        up=[Tick(point(0, k).y, number(k)) for k in _ticks(top, min(8, top))],
        is_accept_narrow=(plan.accept_time(0) or 0.0) > 0.6 * right,
    )


def month_chart(months: Sequence[Month]) -> MonthChart:
    shown = months[-MAX_MONTHS:]
    top = 1.05 * max((month.time for month in shown), default=0.0) or 1.0
    columns = []
    for index, month in enumerate(shown):
        # A December's year would run into that of the January beside it.
        opens = index == 0 and (month.first_day.month < 12 or len(shown) == 1)
        share, names_year = month.time / top, opens or month.first_day.month == 1
        columns.append(Column(month, _per_cent(1 - share), _per_cent(share), names_year))
    return MonthChart(columns, [Tick(_per_cent(1 - t / top), number(t)) for t in _ticks(top, 5)])


def _ticks(limit: float, most: float) -> list[float]:
    """Round values from 0 to the limit, with at most `most` steps between them."""
    power = 10.0 ** math.floor(math.log10(limit / most))
    step = next(power * each for each in (1, 2, 5, 10) if power * each * most >= limit * 0.999)
    return [step * count for count in range(int(limit / step) + 1)]


def _per_cent(share: float) -> str:
    return f"{100 * share:.2f}"

"""The shape of a plan's boundaries, for whatever draws them. It needs no matplotlib.

Each number of failures is a band, so the path meets a boundary exactly where the plan decides.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.log import Floats, Integers
from plans.decision import Decision
from plans.plan import Plan

MOST_STEPS = 800  # more than a printed chart can tell apart


class Edge(NamedTuple):
    """The corners of a region's edge, from the bottom up. The `drawn` ones are its boundary."""

    time: Floats
    failures: Floats
    drawn: slice

    @property
    def line(self) -> tuple[Floats, Floats]:
        return self.time[self.drawn], self.failures[self.drawn]


def view_of(plan: Plan, reached: Decision) -> tuple[float, float]:
    """A truncated plan whole; an untruncated one to a little past where the test stands."""
    if lines := plan.lines:
        right = 1.15 * max(reached.time, lines.accept_time(max(reached.failures + 1, 6)))
        top = (0.9 * right + lines.h1) / lines.s
    else:
        right = 1.15 * max(plan.accept[-1], reached.time)
        top = 1.14 * len(plan.accept)
    return right, math.floor(max(top, 1.05 * reached.failures + 1)) + 0.5


def regions(plan: Plan, right: float, top: float) -> tuple[Edge, Edge]:
    """The plan accepts to the right of the first edge, and rejects to the left of the second."""
    rows = thinned(plan.reject_count or math.ceil(top))
    edges = np.r_[-top, rows[1:] - 0.5, rows[-1] + 0.5].repeat(2)[1:-1]
    accept = np.repeat([plan.accept_time(row) or 0.0 for row in rows.tolist()], 2)
    reject = np.repeat([plan.reject_time(row) or 0.0 for row in rows.tolist()], 2)
    accepting = Edge(accept, edges, slice(None))
    if plan.reject_count:
        reject, edges = np.r_[reject, right, right], np.r_[edges, edges[-1], 2 * top]
    first = max(int(np.argmax(reject > 0)) - 1, 0)
    return accepting, Edge(reject, edges, slice(first, -1 if plan.reject_count else None))


def thinned(count: int) -> Integers:
    """At most MOST_STEPS evenly spread indices below `count`, the first and last among them."""
    return np.linspace(0, count - 1, min(count, MOST_STEPS)).round().astype(np.int64)


def steps(times: Sequence[float], start: tuple[float, int], end: float) -> tuple[Floats, Floats]:
    """The corners of a count that rises by one at each time, for drawstyle "steps-post"."""
    kept = thinned(len(times))
    across = np.r_[start[0], np.asarray(times, np.float64)[kept], end]
    return across, start[1] + np.r_[0.0, kept + 1, len(times)]

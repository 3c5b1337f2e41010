"""The best boundaries for given prices of the two wrong verdicts. Times are in multiples of m0.

The cost of a plan is its expected time + a·α′ + b·β′. Along a path at rate 1, with the likelihood
ratio L = D^r·e^(−(D−1)t), rejecting costs a and accepting b·L. Let G_r(t) be what the best course
from (t, r) costs beyond accepting at once, and w the cost of time. Then

    G_r(t) = ∫ e^(−(u−t))·(w + G_(r+1)(u)) du, from t to the accept time,

which is where the integrand turns positive; and a failure rejects where G_r exceeds a − b·L.
Each row thus follows from the one above by one cumulative sum. The boundaries are interpolated
between grid points, so the risks vary smoothly with the prices.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from plans.paths import Floats

STEPS_PER_M1 = 12
FEWEST_STEPS = 1000
LONGEST_WINDOW = 600  # e^−t underflows beyond


class BoundaryTable(NamedTuple):
    accept: Floats
    reject: Floats  # 0: none

    def repaired(self) -> "BoundaryTable":
        """With rising columns, and without the rows that no path can reach."""
        accept = np.maximum.accumulate(self.accept)
        reject = np.maximum.accumulate(self.reject)
        rows = 1 + int(np.argmax(np.append(reject[1:] >= accept[:-1], True)))
        return BoundaryTable(accept[:rows], reject[:rows])


Table = BoundaryTable  # the name under which 1.0.0 published it


@dataclass(frozen=True)
class Problem:
    d: float
    alpha: float
    beta: float
    horizon: float
    weight_of_m1: float  # the share of the expected time at m1 in what is minimised

    @property
    def rows(self) -> int:
        """About how many rows the table will have."""
        return math.ceil(self.horizon * (self.d - 1) / math.log(self.d))


def best_table(problem: Problem, a: float, b: float) -> BoundaryTable:
    d, weight = problem.d, problem.weight_of_m1
    steps = max(FEWEST_STEPS, math.ceil(problem.horizon * d * STEPS_PER_M1))
    times, step = np.linspace(0.0, problem.horizon, steps + 1, retstep=True)
    # A reject time lies at most this many steps before the next row's.
    reach = math.ceil(math.log1p(a / (1 - weight)) / step) + 2
    top = max(0, math.floor((math.log(a / b) + (d - 1) * problem.horizon) / math.log(d)))
    accept, reject = np.zeros(top + 1), np.zeros(top + 1)
    saved = np.zeros(steps + 1)  # what the row above saves, on arrival, against rejecting
    integral = _Integral(times, d)
    first, last = steps, steps
    for r in range(top, -1, -1):
        window = slice(max(first - reach, last - len(integral.discount), 0), last + 1)
        t = times[window]
        ratio = np.exp(np.minimum(r * math.log(d) - (d - 1) * t, 200.0))
        slope = (1 - weight + a) + (weight - b * d) * ratio - saved[window]
        accept[r], after = _last_crossing(t, slope)
        saving = a - b * ratio - integral(np.minimum(slope, 0.0))
        reject[r], before = _last_crossing(t, saving)
        saved[window] = np.maximum(saving, 0.0)
        first, last = window.start + before, window.start + max(after, before, 1)
    accept[0], reject[0] = max(accept[0], 1e-6 * step), 0.0
    return BoundaryTable(accept, reject).repaired()


def _last_crossing(times: Floats, values: Floats) -> tuple[float, int]:
    """The time from which the values stay positive, and the next grid index."""
    negative = np.flatnonzero(values < 0)
    if not negative.size:
        return times[0], 0
    i = int(negative[-1])
    if i == len(times) - 1:
        return times[i], i
    return times[i] + (times[i + 1] - times[i]) * values[i] / (values[i] - values[i + 1]), i + 1


class _Integral:
    """∫ e^(−(u−t))·value(u) du from each grid point t to the last.

    The two-point rule is exact for constants and for L. Those terms carry the large prices, so
    the error of the trapezium rule on them would drown the cost of time.
    """

    def __init__(self, times: Floats, d: float) -> None:
        step = times[1]
        self.discount = np.exp(-times[times < LONGEST_WINDOW])
        whole = -math.expm1(-step)
        self.right = (whole + math.expm1(-d * step) / d) / -math.expm1((1 - d) * step)
        self.left = whole - self.right

    def __call__(self, values: Floats) -> Floats:
        discount = self.discount[: len(values) - 1]
        cells = (self.left * values[:-1] + self.right * values[1:]) * discount
        sums = np.zeros(len(values))
        sums[:-1] = np.cumsum(cells[::-1])[::-1] / discount
        return sums

"""Exact probabilities of a table of boundaries.

Between two boundary times the counts that keep a test alive do not change, so the distribution
of live paths is carried from one to the next by a convolution with Poisson probabilities.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln, xlogy

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Column = Sequence[float | None] | Floats
NEGLIGIBLE = 1e-18


class PathOutcomes(NamedTuple):
    """What has become of the paths by the time that they are last looked at."""

    accepted: float
    alive: float
    expected_time: float  # meaningful once no path is alive


Fate = PathOutcomes  # the name under which 1.0.0 published it


@dataclass(frozen=True, eq=False)
class Corridor:
    """The stretches between boundary times. Counts are failures since the start."""

    lengths: Floats
    lowest: Integers  # the least count alive in each stretch
    highest: Integers  # one failure more rejects
    leaving: Integers  # how many of the lowest counts are accepted at its end

    @classmethod
    def between(
        cls, accept: Column, reject: Column, start: float = 0.0, until: float = math.inf
    ) -> "Corridor":
        """From boundaries whose first row is the count at `start`; no reject time is None."""
        accepts = np.asarray(accept, float)
        rejects = np.nan_to_num(np.asarray(reject, float), nan=0.0)
        until = min(until, accepts[-1])
        ends = np.unique(np.concatenate([accepts, rejects, [until]]))
        ends = ends[(ends > start) & (ends <= until)]
        lowest = np.searchsorted(accepts, ends, "left")
        return cls(
            lengths=np.diff(ends, prepend=start),
            lowest=lowest,
            highest=np.searchsorted(rejects, ends, "left") - 1,
            leaving=np.searchsorted(accepts, ends, "right") - lowest,
        )

    def follow(self, mtbf: float) -> PathOutcomes:
        live, mass = np.ones(1), 1.0
        accepted = failures = 0.0
        columns = (self.lowest.tolist(), self.highest.tolist(), self.leaving.tolist())
        for kernel, low, high, leaving in zip(self._kernels(mtbf), *columns, strict=True):
            live = np.convolve(live, kernel)[: high - low + 1]
            surviving = float(live.sum())
            failures += (mass - surviving) * (high + 1)
            mass = surviving
            for count, chance in enumerate(live[:leaving].tolist(), low):
                accepted += chance
                failures += chance * count
                mass -= chance
            live = live[leaving:]
            if not live.size or mass < NEGLIGIBLE:
                mass = 0.0
                break
        # Wald's identity: the expected time is the expected number of failures times the MTBF.
        return PathOutcomes(min(accepted, 1.0), mass, failures * mtbf)

    def _kernels(self, mtbf: float) -> list[Floats]:
        """Each stretch's Poisson probabilities, as far as they matter, in one vector operation."""
        means = self.lengths / mtbf
        reach = np.minimum(self.highest - self.lowest + 1, means + 9 * np.sqrt(means) + 14)
        sizes = np.maximum(reach, 1).astype(np.intp)
        ends = np.cumsum(sizes)
        counts = np.arange(sizes.sum()) - np.repeat(ends - sizes, sizes)
        chances = poisson(counts, np.repeat(means, sizes))
        spans = zip((ends - sizes).tolist(), ends.tolist(), strict=True)
        return [chances[first:last] for first, last in spans]


def poisson(counts: Integers, mean: Floats | float) -> Floats:
    return np.exp(xlogy(counts, mean) - mean - gammaln(counts + 1))

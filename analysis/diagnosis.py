"""Where to look when the failure rate is not constant."""

import heapq
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, ndtr

from analysis.log import Floats
from analysis.validity import FEWEST_FAILURES, ends_at_failure, free_failures

PARETO_LENGTH = 12


@dataclass(frozen=True)
class Laplace:
    """A standard normal score under a constant rate; positive when failures come late."""

    statistic: float
    p_value: float


@dataclass(frozen=True)
class PowerLaw:
    """The Crow-AMSAA fit: `failures`·(t/`time`)^`shape` failures by t. Above 1, the rate rises."""

    shape: float
    lower: float
    upper: float
    confidence: float
    time: float
    failures: int


@dataclass(frozen=True)
class ParetoBar:
    label: str  # empty when no type was stated
    count: int
    share: float
    cumulative_share: float


@dataclass(frozen=True)
class Pareto:
    """The commonest labels, and how many failures all the others share."""

    bars: tuple[ParetoBar, ...]
    other_labels: int
    other_failures: int


@dataclass(frozen=True)
class Diagnosis:
    laplace: Laplace | None
    power_law: PowerLaw | None
    by_type: Pareto
    by_item: Pareto


def laplace(failure_times: Floats, time: float) -> Laplace | None:
    """Score a trend in the failure rate by Laplace's test. It informs, and decides nothing.

    Parameters
    ----------
    failure_times : ndarray
        T_k of the relevant failures, in ascending order.
    time : float
        T*, the accumulated time in which they came.

    Returns
    -------
    Laplace or None
        √(12d)·(mean of T_k/T* − ½) and its two-sided p-value. None below 3 failures.

    Examples
    --------
    Three made-up failures come late, on average at 0.8 T*.

    >>> round(laplace(np.array([700.0, 800.0, 900.0]), 1000).statistic, 2)
    1.8
    """
    if len(failure_times) < FEWEST_FAILURES or time <= 0:
        return None
    free = free_failures(failure_times, time)
    statistic = float(free.mean() / time - 0.5) * math.sqrt(12 * len(free))
    return Laplace(statistic, 2 * float(ndtr(-abs(statistic))))


def power_law(failure_times: Floats, time: float, confidence: float) -> PowerLaw | None:
    """Fit the power-law (Crow-AMSAA) model. It informs, and decides nothing.

    Parameters
    ----------
    failure_times : ndarray
        T_k of the relevant failures, in ascending order.
    time : float
        T*, the accumulated time in which they came.
    confidence : float
        The two-sided level of the limits on the shape.

    Returns
    -------
    PowerLaw or None
        The maximum-likelihood shape, r/Σ ln(T*/T_k), with its limits. None below 3 failures, or
        if the first came at 0 or at T*.

    Notes
    -----
    2·shape·Σ ln(T*/T_k) is χ² on 2d degrees of freedom, so the limits are exact.

    Examples
    --------
    Three made-up failures at ⅛, ¼ and ½ of T* give 3/ln 64: a falling rate.

    >>> round(power_law(np.array([125.0, 250.0, 500.0]), 1000, 0.8).shape, 2)
    0.72
    """
    if len(failure_times) < FEWEST_FAILURES or failure_times[0] <= 0:
        return None
    if ends_at_failure(failure_times[:1], time):
        return None
    free = free_failures(failure_times, time)
    spread = math.fsum(math.log(time) - np.log(free))
    tail = (1 - confidence) / 2
    return PowerLaw(
        shape=len(failure_times) / spread,
        lower=float(chdtri(2 * len(free), 1 - tail)) / (2 * spread),
        upper=float(chdtri(2 * len(free), tail)) / (2 * spread),
        confidence=confidence,
        time=time,
        failures=len(failure_times),
    )


def pareto(labels: Iterable[str]) -> Pareto:
    counts = Counter(labels)
    total = counts.total()
    ranked = heapq.nsmallest(PARETO_LENGTH, counts.items(), key=lambda pair: (-pair[1], pair[0]))
    bars, shown = [], 0
    for label, count in ranked:
        shown += count
        bars.append(ParetoBar(label, count, count / total, shown / total))
    return Pareto(tuple(bars), len(counts) - len(bars), total - shown)


def pareto_ignoring_case(labels: Iterable[str]) -> Pareto:
    """Labels that differ only in case or spacing are one, under their commonest spelling."""
    spellings: dict[str, str] = {}
    counts: Counter[str] = Counter()
    for label, count in Counter(labels).most_common():
        words = " ".join(label.split())
        counts[spellings.setdefault(words.casefold(), words)] += count
    return pareto(counts.elements())

"""Is the failure rate constant? The two tests of IS 8161-6, at the 10 % level."""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy.special import chdtr, chdtrc, chdtri

from analysis.log import Floats
from plans.plan import TOLERANCE

LEVEL = 0.10
FEWEST_FAILURES = 3
FEWEST_FAILURES_FOR_INTERVALS = 30
FEWEST_EXPECTED_PER_INTERVAL = 5
MOST_INTERVALS = 20


class ValidityTest(StrEnum):
    PREFERRED = "preferred"
    INTERVALS = "intervals"


class RateTrend(StrEnum):
    CONSTANT = "constant"
    INCREASING = "increasing"
    DECREASING = "decreasing"
    NOT_CONSTANT = "not_constant"
    NOT_REQUIRED = "not_required"
    NOT_COMPUTABLE = "not_computable"


@dataclass(frozen=True)
class ChiSquareTest:
    """One test's working. The rate passes as constant while chi2 is within lower and upper."""

    test: ValidityTest
    outcome: RateTrend
    chi2: float | None = None
    df: int | None = None
    lower: float | None = None
    upper: float | None = None
    p_value: float | None = None
    observed: tuple[int, ...] = ()  # failures in each of the equal intervals
    expected: float | None = None  # the same in every interval


@dataclass(frozen=True)
class Validity:
    """Both tests on `failures` failures in `time`, and the one that governs."""

    time: float
    failures: int
    d: int
    governing: ChiSquareTest
    preferred: ChiSquareTest
    intervals: ChiSquareTest | None  # only from 30 failures on
    estimated: bool = False  # some instants are assumed, so neither test can be made

    @property
    def outcome(self) -> RateTrend:
        return self.governing.outcome

    @property
    def rejected(self) -> bool:
        return self.outcome in (RateTrend.INCREASING, RateTrend.DECREASING, RateTrend.NOT_CONSTANT)


def ends_at_failure(failure_times: Floats, time: float) -> bool:
    return len(failure_times) > 0 and math.isclose(failure_times[-1], time, rel_tol=TOLERANCE)


def free_failures(failure_times: Floats, time: float) -> Floats:
    """The d failures whose T_k is free to vary: not the last one, if it is what ended the test."""
    return failure_times[:-1] if ends_at_failure(failure_times, time) else failure_times


def check_constant_rate(
    failure_times: Floats, time: float, governing: ValidityTest = ValidityTest.PREFERRED
) -> Validity:
    """Test whether the failure rate is constant, at the 10 % level.

    Parameters
    ----------
    failure_times : ndarray
        T_k of the relevant failures, in ascending order.
    time : float
        T*, the accumulated time in which they came.
    governing : ValidityTest, default PREFERRED
        The test whose outcome counts. Below 30 failures it is always the preferred one.

    Returns
    -------
    Validity
        The outcome, and the working of both tests. Below 3 failures no test is required.

    References
    ----------
    IS 8161-6, for both tests, and its 2.6 for the data that they use.

    Examples
    --------
    Three made-up failures come late: χ² = 2·Σ ln(T*/T_k) is below its lower limit of 1.64.

    >>> validity = check_constant_rate(np.array([800.0, 900.0, 950.0]), 1000)
    >>> print(validity.outcome, round(validity.preferred.chi2, 2), validity.preferred.df)
    increasing 0.76 6
    """
    free = free_failures(failure_times, time)
    if len(failure_times) < FEWEST_FAILURES:
        preferred = ChiSquareTest(ValidityTest.PREFERRED, RateTrend.NOT_REQUIRED)
    else:
        preferred = _preferred_test(free, time)
    intervals = None
    if len(failure_times) >= FEWEST_FAILURES_FOR_INTERVALS:
        intervals = _intervals_test(free, time)
    chosen = intervals if intervals and governing == ValidityTest.INTERVALS else preferred
    return Validity(time, len(failure_times), len(free), chosen, preferred, intervals)


def untested(failure_times: Floats, time: float) -> Validity:
    """Failures that were spread evenly would pass any test of a constant rate."""
    required = len(failure_times) >= FEWEST_FAILURES
    outcome = RateTrend.NOT_COMPUTABLE if required else RateTrend.NOT_REQUIRED
    test, d = (
        ChiSquareTest(ValidityTest.PREFERRED, outcome),
        len(free_failures(failure_times, time)),
    )
    return Validity(time, len(failure_times), d, test, test, None, estimated=required)


def _preferred_test(free: Floats, time: float) -> ChiSquareTest:
    if free[0] <= 0:
        return ChiSquareTest(ValidityTest.PREFERRED, RateTrend.NOT_COMPUTABLE)
    chi2 = 2 * math.fsum(math.log(time) - np.log(free))
    df = 2 * len(free)
    lower, upper = float(chdtri(df, 1 - LEVEL / 2)), float(chdtri(df, LEVEL / 2))
    outcome = RateTrend.CONSTANT
    if not lower <= chi2 <= upper:
        outcome = RateTrend.INCREASING if chi2 < lower else RateTrend.DECREASING
    chi2 = max(chi2, 0.0)
    p_value = 2 * float(min(chdtr(df, chi2), chdtrc(df, chi2)))
    return ChiSquareTest(ValidityTest.PREFERRED, outcome, chi2, df, lower, upper, p_value)


def _intervals_test(free: Floats, time: float) -> ChiSquareTest:
    if time <= 0:
        return ChiSquareTest(ValidityTest.INTERVALS, RateTrend.NOT_COMPUTABLE)
    count = min(len(free) // FEWEST_EXPECTED_PER_INTERVAL, MOST_INTERVALS)
    # A failure on a boundary belongs to the interval that it ends, however the division rounds.
    interval = np.ceil(free / time * count * (1 - TOLERANCE)).astype(np.int64).clip(1, count) - 1
    observed = np.bincount(interval, minlength=count)
    expected = len(free) / count
    chi2 = float(((observed - expected) ** 2).sum() / expected)
    upper = float(chdtri(count - 1, LEVEL))
    return ChiSquareTest(
        test=ValidityTest.INTERVALS,
        outcome=RateTrend.NOT_CONSTANT if chi2 > upper else RateTrend.CONSTANT,
        chi2=chi2,
        df=count - 1,
        upper=upper,
        p_value=float(chdtrc(count - 1, chi2)),
        observed=tuple(observed.tolist()),
        expected=expected,
    )

"""The Poisson arithmetic that replaces Annex A's graphs. Times are in multiples of m0."""

import math
from collections.abc import Callable

from scipy.special import gammainccinv, gammaincinv, pdtr, pdtrc

from plans.plan import MOST_TERMINATED_ROWS, TOLERANCE, tidy
from plans.roots import least_integer
from plans.text import InputError
from plans.text import gettext as _

# A time that meets a risk exactly could miss it by a rounding error.
SAFETY = 1e-10


def true_alpha(c: int, rho0: float) -> float:
    return float(pdtrc(c, rho0))


def true_beta(c: int, rho0: float, d: float) -> float:
    return float(pdtr(c, d * rho0))


def rho0_for_alpha(c: int, alpha: float) -> float:
    return float(gammaincinv(c + 1, alpha))


def rho0_for_beta(c: int, beta: float, d: float) -> float:
    return float(gammainccinv(c + 1, beta)) / d * (1 + SAFETY)


def least_c_for_alpha(rho0: float, alpha: float) -> int:
    return _least_c(lambda c: true_alpha(c, rho0) <= alpha)


def least_c_for_d(d: float, alpha: float, beta: float) -> int:
    """The least c that can keep both risks at this D."""
    return _least_c(lambda c: _d_at_risks(c, alpha, beta) <= d)


def c_nearest_alpha(rho0: float, alpha: float, beta: float) -> int:
    above = least_c_for_alpha(rho0, alpha)
    c = _nearer(above, lambda c: true_alpha(c, rho0) - alpha)
    # Both risks grow by α′/α, and no D′ exists once they add up to 1.
    return c if true_alpha(c, rho0) * (1 + beta / alpha) < 1 else above


def c_with_equal_risks(rho0: float, d: float) -> int:
    def gap(c: int) -> float:
        return true_beta(c, rho0, d) - true_alpha(c, rho0)

    equally_likely = _least_c(lambda c: c + 1 >= rho0 * (d - 1) / math.log(d))
    if true_alpha(equally_likely, rho0) < 1e-290:
        return equally_likely  # the risks are too small to compare as floats
    return _nearer(_least_c(lambda c: gap(c) >= 0), gap)


def c_nearest_d(d: float, alpha: float, beta: float) -> int:
    return _nearer(least_c_for_d(d, alpha, beta), lambda c: _d_at_risks(c, alpha, beta) - d)


def given_time(total: float | None, items: int | None, time_per_item: float | None) -> float | None:
    """T*, if it is given outright or as n·t*. The two must agree."""
    if not (items and time_per_item):
        return total
    if total is not None and not math.isclose(total, items * time_per_item):
        message = _("The total time is not items × time per item. Leave one of the three out.")
        raise InputError(message, field="total_time")
    return tidy(items * time_per_item) if total is None else total


def share_out(
    time: float, items: int | None, time_per_item: float | None
) -> tuple[int | None, float | None]:
    """The items and the time of each that make up `time`, from either of the two."""
    if time_per_item and not items:
        items = math.ceil(time / time_per_item * (1 - TOLERANCE))
    elif items and not time_per_item:
        time_per_item = time / items
    return items, time_per_item


def _d_at_risks(c: int, alpha: float, beta: float) -> float:
    return rho0_for_beta(c, beta, 1.0) / rho0_for_alpha(c, alpha)


def _nearer(c: int, gap: Callable[[int], float]) -> int:
    return c - 1 if c and abs(gap(c - 1)) < abs(gap(c)) else c


def _least_c(holds: Callable[[int], bool]) -> int:
    c = least_integer(holds, MOST_TERMINATED_ROWS - 1)
    if c is None:
        message = _(
            "This plan would allow %(most)d failures or more, which is past the limit. "
            "Raise D or the risks, or shorten the test."
        )
        raise InputError(message % {"most": MOST_TERMINATED_ROWS}, field="d")
    return c

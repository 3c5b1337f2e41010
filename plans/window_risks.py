"""The true risks of a target on the MTBF over moving windows of whole months."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import pdtr

from plans.checks import require_amount
from plans.plan import TOLERANCE
from plans.text import InputError
from plans.text import gettext as _

MAX_MONTHS = 360
MAX_FAILURES_PER_MONTH = 1e9
RUNS = 40_000  # so a chance is right to within about half a point
_SEED = 605


@dataclass(frozen=True)
class WindowChances:
    """The chances of passing, for a fleet whose true MTBF is `ratio` times the target."""

    ratio: float
    one: float  # a single window; exact
    any: float  # at least one window of the span; simulated, like `every`
    every: float


@lru_cache(maxsize=64)
def window_chances(
    failures_per_month: float, window_months: int, span_months: int, ratio: float = 1.0
) -> WindowChances:
    """Find how often a steady fleet passes a window target.

    Parameters
    ----------
    failures_per_month : float
        What the fleet would have if it were exactly on target: its monthly time over the target.
    window_months, span_months : int
        The length of a window, and of the span through which it moves month by month.
    ratio : float, default 1
        The fleet's true MTBF divided by the target.

    Returns
    -------
    WindowChances
        The simulation is seeded, so the same arguments give the same chances.

    Examples
    --------
    At two failures a month, a fleet on target passes a year with 24 failures or fewer.

    >>> round(window_chances(2, 12, 24).one, 3)
    0.554
    """
    require_amount(ratio, "ratio")
    if not 0 < failures_per_month / min(ratio, 1) <= MAX_FAILURES_PER_MONTH:
        message = _(
            "Check the fleet's use in a month: it must be above 0, and in the target's unit."
        )
        raise InputError(message, field="monthly_time")
    if not 1 <= window_months <= span_months <= MAX_MONTHS:
        message = _("The span must hold at least one window, and at most 360 months.")
        raise InputError(message, field="span_months")
    allowed = math.floor(failures_per_month * window_months * (1 + TOLERANCE))
    mean = failures_per_month / ratio
    one = float(pdtr(allowed, mean * window_months))
    if span_months == window_months:
        return WindowChances(ratio, one, one, one)
    totals = np.zeros((span_months + 1, RUNS), np.int64)
    np.cumsum(np.random.default_rng(_SEED).poisson(mean, (span_months, RUNS)), 0, out=totals[1:])
    passes = totals[window_months:] - totals[:-window_months] <= allowed
    return WindowChances(ratio, one, float(passes.any(0).mean()), float(passes.all(0).mean()))

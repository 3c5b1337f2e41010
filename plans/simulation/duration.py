"""The test of a mean duration, such as the time to repair (T/N 45-01, 4.6)."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from scipy.special import ndtri

from plans.checks import require_amount, require_d
from plans.simulation.checks import MOST_TRIALS, require_risk
from plans.text import InputError
from plans.text import gettext as _

FIRST_STAGE = 30


class Activity(StrEnum):
    """What is timed in a trial."""

    DETECTION = "detection"
    LOCALISATION = "localisation"
    REPAIR = "repair"
    RESTORATION = "restoration"

    @property
    def label(self) -> str:
        return {
            Activity.DETECTION: _("Time to detect"),
            Activity.LOCALISATION: _("Time to localise"),
            Activity.REPAIR: _("Time to repair"),
            Activity.RESTORATION: _("Time to restore service"),
        }[self]


@dataclass(frozen=True)
class DurationPlan:
    """A test of a mean duration, such as the time to repair.

    Parameters
    ----------
    activity : Activity
        What is timed.
    m0 : float
        The acceptable mean, in minutes.
    alpha : float
        Both risks: of rejecting at m0, and of accepting at m1.
    d : float, optional
        The ratio m1/m0. Here the unacceptable mean m1 is the longer one.
    sigma : float, optional
        The standard deviation, if known. Otherwise the first 30 observations say how many are
        needed.

    Raises
    ------
    InputError
        If a figure is out of range, or it takes too many trials.

    References
    ----------
    CEPT T/N 45-01, 4.6.

    Examples
    --------
    At 5 %, u = 1.645. Then 4u²σ²/(m1 − m0)² is only 2.7, so the least number of observations, 30,
    applies, and the limit is 30 + 1.645 × 15/√30 minutes.

    >>> plan = DurationPlan(Activity.REPAIR, m0=30, alpha=0.05, sigma=15)
    >>> plan.n, round(plan.limit(deviation=15, count=30), 1)
    (30, 34.5)
    """

    activity: Activity
    m0: float
    alpha: float
    d: float = 2.0
    sigma: float | None = None

    def __post_init__(self) -> None:
        require_amount(self.m0, "m0")
        require_risk(self.alpha, "alpha")
        require_d(self.d)
        if self.sigma is not None:
            require_amount(self.sigma, "sigma")
            if self.observations(self.sigma) > MOST_TRIALS:
                message = _("That takes more than %(most)d trials. Raise D or the risks.")
                raise InputError(message % {"most": MOST_TRIALS}, field="d")

    @property
    def m1(self) -> float:
        return self.d * self.m0

    @property
    def highest_mean(self) -> float:
        """(m0 + m1)/2: the largest L that the choice of N allows for. No longer mean complies."""
        return (self.m0 + self.m1) / 2

    @property
    def u(self) -> float:
        return float(ndtri(1 - self.alpha))

    @property
    def n(self) -> int | None:
        """The observations needed, if that is known beforehand."""
        return None if self.sigma is None else self.observations(self.sigma)

    def observations(self, deviation: float) -> int:
        """N = max(30, 4u²σ²/(m1 − m0)²), rounded up."""
        exact = (2 * self.u * deviation / (self.m0 * (self.d - 1))) ** 2
        return max(FIRST_STAGE, math.ceil(exact * (1 - 1e-12)))

    def limit(self, deviation: float, count: int) -> float:
        """L = m0 + u·S/√N: the longest observed mean that complies."""
        return self.m0 + self.u * deviation / math.sqrt(count)

    def figures(self) -> dict[str, Any]:
        """What follows from the plan's fields, for its document."""
        return {"m1": self.m1, "u": self.u, "n": self.n, "unit": "min"}

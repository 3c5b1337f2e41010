"""The success-ratio test of a detection probability (T/N 45-01, 4.4 and Appendix 1)."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import bdtr, bdtrc, bdtri, ndtri

from plans.checks import require_probability
from plans.figures import number
from plans.plan import tidy
from plans.simulation.checks import MOST_TRIALS, RISK_SLACK, require_count, require_risk
from plans.text import InputError, Notice, gettext_noop
from plans.text import gettext as _

ADVISED_D = 3
LARGEST_D = 5
_CURVE_POINTS = 61

_NEVER_FAILS = gettext_noop(
    "With so few trials the test passes even if no failure is detected. More trials are required."
)
_MUST_GROW = gettext_noop(
    "The discrimination ratio is %(d)s, above 5: the test hardly tells good equipment from bad. "
    "More trials are required."
)
_SHOULD_GROW = gettext_noop("The discrimination ratio is %(d)s, above 3. More trials are advised.")


@dataclass(frozen=True)
class DetectionPlan:
    """Of `n` simulated failures, at most `c` may go undetected. `d` is the ratio asked for."""

    p0: float
    alpha: float
    beta: float
    n: int
    c: int
    d: float | None = None

    def __post_init__(self) -> None:
        _check_request(self.p0, self.alpha, self.beta, self.d)
        require_count(self.n, "n")
        if not 0 <= self.c <= self.n:
            raise InputError(
                _(
                    "The number of undetected failures allowed (c) must lie between 0 and "
                    "the number "
                    "of trials (n)."
                ),
                field="c",
            )

    @property
    def q0(self) -> float:
        return _complement(self.p0)

    @property
    def true_alpha(self) -> float:
        return float(bdtrc(self.c, self.n, self.q0))

    @property
    def true_d(self) -> float | None:
        """q1/q0, where q1 passes with probability β. None if the test cannot be failed."""
        return self._d_passing_with(self.beta)

    @property
    def balanced_d(self) -> float | None:
        """q1/q0 where β′/β = α′/α, as IEC 605-7 defines a terminated plan's D′."""
        return self._d_passing_with(self.beta * self.true_alpha / self.alpha)

    @property
    def p1(self) -> float | None:
        """The unacceptable detection probability, at which `true_beta` is stated."""
        d = self.d or self.true_d
        return d and 1 - d * self.q0

    @property
    def true_beta(self) -> float | None:
        return None if self.p1 is None else self.accept_probability(self.p1)

    @property
    def hand_c(self) -> float:
        """The recommendation's approximation of c, by the arcsine transformation."""
        return self.n * self._shifted_q(0.5 * ndtri(1 - self.alpha)) - 0.5

    @property
    def hand_d(self) -> float:
        return self._shifted_q(0.5 * (ndtri(1 - self.alpha) + ndtri(1 - self.beta))) / self.q0

    @property
    def advice(self) -> tuple[Notice, ...]:
        d = self.true_d
        if d is None:
            return (Notice("never_fails", _NEVER_FAILS),)
        if d > LARGEST_D:
            return (Notice("n_must_grow", _MUST_GROW, {"d": number(d, 3, up=True)}),)
        if d > ADVISED_D:
            return (Notice("n_should_grow", _SHOULD_GROW, {"d": number(d, 3, up=True)}),)
        return ()

    def accept_probability(self, p: float) -> float:
        return float(bdtr(self.c, self.n, 1 - p))

    def oc_curve(self) -> list[tuple[float, float]]:
        """(detection probability, chance of passing), from near-sure failure to success."""
        chances = [min(0.002, self.beta / 2), 1 - min(0.001, self.alpha / 2)]
        worst, best = bdtri(self.c, self.n, chances) if self.c < self.n else (1.0, 0.0)
        ends = min(1 - worst, self.p1 or 1), max(1 - best, self.p0)
        probabilities = np.linspace(*ends, _CURVE_POINTS).tolist()
        return [(p, self.accept_probability(p)) for p in probabilities]

    def figures(self) -> dict[str, Any]:
        """What follows from the plan's fields, for its document."""
        return {
            "q0": self.q0,
            "p1": self.p1,
            "true_alpha": self.true_alpha,
            "true_beta": self.true_beta,
            "true_d": self.true_d,
            "balanced_d": self.balanced_d,
            "hand_c": self.hand_c,
            "hand_d": self.hand_d,
            "reject_count": self.c + 1,
        }

    def _d_passing_with(self, chance: float) -> float | None:
        if self.c == self.n or not 0 < chance < 1:
            return None
        return float(bdtri(self.c, self.n, chance)) / self.q0

    def _shifted_q(self, u: float) -> float:
        angle = math.asin(math.sqrt(self.q0)) + u / math.sqrt(self.n)
        return math.sin(min(angle, math.pi / 2)) ** 2


def critical_values(n: ArrayLike, q0: float, alpha: float) -> NDArray[np.int64]:
    """The most failures that may go undetected, for each number of trials.

    Parameters
    ----------
    n : array_like of int
        Numbers of trials.
    q0 : float
        The acceptable probability that a failure goes undetected.
    alpha : float
        The supplier's risk.

    Returns
    -------
    ndarray of int
        For each n, the least C with Binomial(C; n, q0) ≥ 1 − α.

    References
    ----------
    CEPT T/N 45-01, 4.4 and Appendix 1.

    Examples
    --------
    >>> int(critical_values(25, q0=0.1, alpha=0.1))
    4
    """
    trials = np.asarray(n, np.int64)
    too_small, enough = np.full_like(trials, -1), trials
    while np.any(enough - too_small > 1):
        middle = (too_small + enough + 1) // 2
        holds = bdtrc(middle, trials, q0) <= alpha + RISK_SLACK
        too_small, enough = np.where(holds, too_small, middle), np.where(holds, middle, enough)
    return enough


def design_detection(
    p0: float,
    alpha: float,
    *,
    n: int | None = None,
    d: float | None = None,
    beta: float | None = None,
) -> DetectionPlan:
    """Design a test of the probability that a simulated failure is detected.

    Parameters
    ----------
    p0 : float
        The acceptable detection probability, 1 − q0.
    alpha : float
        The supplier's risk at `p0`.
    n : int, optional
        The number of trials. By default, the fewest that reach `d`.
    d : float, optional
        The discrimination ratio q1/q0. One of `n` and `d` is needed.
    beta : float, optional
        The administration's risk at q1. By default, `alpha`.

    Returns
    -------
    DetectionPlan
        The equipment complies if at most `c` of `n` failures go undetected.

    Raises
    ------
    InputError
        If neither `n` nor `d` is given, a figure is out of range, or it takes too many trials.

    References
    ----------
    CEPT T/N 45-01, 4.4 and Appendix 1.

    Examples
    --------
    >>> plan = design_detection(p0=0.9, alpha=0.1, n=25, d=3)
    >>> plan.c, round(plan.true_alpha, 4), round(plan.true_beta, 4)
    (4, 0.098, 0.0905)
    """
    beta = alpha if beta is None else beta
    _check_request(p0, alpha, beta, d)
    q0 = _complement(p0)
    if n is None:
        if d is None:
            raise InputError(_("Give the number of trials n, or the ratio D."), field="n")
        n = _fewest_trials(q0, min(d * q0, 1.0), alpha, beta)
    require_count(n, "n")
    return DetectionPlan(p0, alpha, beta, n, int(critical_values(n, q0, alpha)), d)


def _fewest_trials(q0: float, q1: float, alpha: float, beta: float) -> int:
    """β′ rises and falls with n, so candidates are tried in order from a lower bound."""

    def possible(n: int) -> bool:
        # A test that may toss a coin at C spends all of α. None does better, and its β′ only falls.
        c = int(critical_values(n, q0, alpha))
        spent, too_much = bdtrc([c, c - 1], n, q0)
        caught = np.interp(alpha + RISK_SLACK, [spent, too_much], bdtrc([c, c - 1], n, q1))
        return bool(1 - caught <= beta + 1e-9)

    first = 1 + bisect_left(range(1, MOST_TRIALS + 1), True, key=possible)
    while first <= MOST_TRIALS:
        n = np.arange(first, min(first + 1024, MOST_TRIALS + 1))
        enough = bdtr(critical_values(n, q0, alpha), n, q1) <= beta + RISK_SLACK
        if enough.any():
            return int(n[enough][0])
        first += len(n)
    message = _("That takes more than %(most)d trials. Raise D or the risks.")
    raise InputError(message % {"most": MOST_TRIALS}, field="d")


def _check_request(p0: float, alpha: float, beta: float, d: float | None) -> None:
    require_probability(p0, "p0")
    require_probability(_complement(p0), "p0")
    require_risk(alpha, "alpha")
    require_risk(beta, "beta")
    if d is not None and not 1 < d <= tidy(1 / _complement(p0)):
        message = _(
            "The discrimination ratio D = q1/q0 must be greater than 1 and at most %(most)s, "
            "at which no failure is detected."
        )
        raise InputError(message % {"most": number(1 / _complement(p0), 4)}, field="d")


def _complement(p: float) -> float:
    return round(1 - p, 15)

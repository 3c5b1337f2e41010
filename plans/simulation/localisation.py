"""The multinomial test of localisation efficiency (T/N 45-01, 4.5).

The recommendation leaves the number of trials and the criterion open. Taking both from the exact
trinomial distribution is our rule.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln

from plans.checks import require_amount, require_probability
from plans.paths import Floats
from plans.simulation.checks import RISK_SLACK, require_count, require_risk
from plans.text import InputError, Notice, gettext_noop
from plans.text import gettext as _

MOST_TRIALS = 2_000
MOST_UNITS = 10_000
SCORE_TOLERANCE = 1e-9
_DEVIATIONS = 7.5  # outcomes further from both means have no weight in double precision

_ODD_WEIGHTS = gettext_noop(
    "With these shares a failure traced less precisely can score more than one traced well. "
    "Check the unacceptable shares q1 and q2."
)


@dataclass(frozen=True)
class Shares:
    """Shares of failures traced to at most k units (1) and to k + 1 to m units (2).

    p1 and p2 are required; q1 and q2 are unacceptable.
    """

    p1: float
    p2: float
    q1: float
    q2: float

    def __post_init__(self) -> None:
        for name in ("p1", "p2", "q1", "q2"):
            require_probability(getattr(self, name), name)
            require_amount(getattr(self, name), name)
        for letter, total in (("p", self.p1 + self.p2), ("q", self.q1 + self.q2)):
            if total > 1 - SCORE_TOLERANCE:
                message = _(
                    "%(letter)s1 and %(letter)s2 must add up to less than 1: the second share "
                    "leaves out the first, and some failures are in neither."
                )
                raise InputError(message % {"letter": letter}, field=f"{letter}2")
        if self.q1 >= self.p1 and self.q1 + self.q2 >= self.p1 + self.p2 - SCORE_TOLERANCE:
            message = _(
                "The unacceptable shares must be worse than the required ones: lower q1 or q2."
            )
            raise InputError(message, field="q1")

    @cached_property
    def weights(self) -> tuple[float, float]:
        """A1 and A2."""
        rest = math.log((1 - self.p1 - self.p2) / (1 - self.q1 - self.q2))
        return math.log(self.p1 / self.q1) - rest, math.log(self.p2 / self.q2) - rest


@dataclass(frozen=True)
class LocalisationPlan:
    """Complies if A1·X1 + A2·X2 ≥ `criterion` over `n` trials."""

    shares: Shares
    alpha: float
    beta: float
    n: int
    criterion: float
    k: int = 1
    m: int = 3

    def __post_init__(self) -> None:
        require_risk(self.alpha, "alpha")
        require_risk(self.beta, "beta")
        require_count(self.n, "n", MOST_TRIALS)
        require_count(self.k, "k", MOST_UNITS)
        require_count(self.m, "m", MOST_UNITS)
        if self.m <= self.k:
            raise InputError(
                _("A fair diagnosis (m) must allow more units than a precise one (k)."), field="m"
            )
        least, most = (self.n * pick(0, *self.shares.weights) for pick in (min, max))
        if not least - SCORE_TOLERANCE <= self.criterion <= most + SCORE_TOLERANCE:
            message = _(
                "The criterion must lie between the lowest score, %(least).6g, and the highest, "
                "%(most).6g."
            )
            raise InputError(message % {"least": least, "most": most}, field="criterion")

    def score(self, x1: int, x2: int) -> float:
        a1, a2 = self.shares.weights
        return a1 * x1 + a2 * x2

    def passes(self, score: float) -> bool:
        return score >= self.criterion - SCORE_TOLERANCE

    @cached_property
    def _risks(self) -> tuple[float, float]:
        return _Scores.of(self.shares, self.n).risks(self.criterion)

    @property
    def true_alpha(self) -> float:
        return self._risks[0]

    @property
    def true_beta(self) -> float:
        return self._risks[1]

    @property
    def advice(self) -> tuple[Notice, ...]:
        a1, a2 = self.shares.weights
        notices = []
        if a1 < a2 - SCORE_TOLERANCE or a2 < -SCORE_TOLERANCE:
            notices.append(Notice("odd_weights", _ODD_WEIGHTS))
        if self.true_alpha > self.alpha + RISK_SLACK or self.true_beta > self.beta + RISK_SLACK:
            message = gettext_noop(
                "A true risk is above the nominal one. More trials would cure it."
            )
            notices.append(Notice("risk_exceeded", message))
        return tuple(notices)

    def figures(self) -> dict[str, Any]:
        """What follows from the plan's fields, for its document."""
        a1, a2 = self.shares.weights
        return {"a1": a1, "a2": a2, "true_alpha": self.true_alpha, "true_beta": self.true_beta}


@dataclass(frozen=True)
class _Scores:
    """The outcomes of n trials by rising score, with their chances if good and if bad."""

    score: Floats
    good: Floats
    bad: Floats

    @classmethod
    def of(cls, shares: Shares, n: int) -> "_Scores":
        x1, x2 = np.meshgrid(_likely(n, shares.p1, shares.q1), _likely(n, shares.p2, shares.q2))
        x1, x2 = x1[x1 + x2 <= n], x2[x1 + x2 <= n]
        x3, log_factorial = n - x1 - x2, gammaln(np.arange(n + 1) + 1)
        ways = log_factorial[n] - log_factorial[x1] - log_factorial[x2] - log_factorial[x3]
        score = shares.weights[0] * x1 + shares.weights[1] * x2
        order = np.argsort(score)

        def chances(first: float, second: float) -> Floats:
            logs = x1 * math.log(first) + x2 * math.log(second) + x3 * math.log(1 - first - second)
            return np.exp(ways + logs)[order]

        return cls(score[order], chances(shares.p1, shares.p2), chances(shares.q1, shares.q2))

    def criterion(self, alpha: float) -> float:
        """The largest attainable score that good equipment falls short of with chance ≤ α."""
        return float(self.score[np.searchsorted(np.cumsum(self.good), alpha + RISK_SLACK, "right")])

    def risks(self, criterion: float) -> tuple[float, float]:
        passing = np.searchsorted(self.score, criterion - SCORE_TOLERANCE)
        return float(self.good[:passing].sum()), float(self.bad[passing:].sum())

    def least_beta(self, alpha: float) -> float:
        """β′ of the best test that may toss a coin. It bounds ours, and it falls as n grows."""
        failed_if_bad = np.interp(alpha + RISK_SLACK, _from_zero(self.good), _from_zero(self.bad))
        return 1 - float(failed_if_bad)


def design_localisation(
    shares: Shares,
    alpha: float,
    beta: float | None = None,
    *,
    n: int | None = None,
    criterion: float | None = None,
) -> LocalisationPlan:
    """Design a test of how precisely simulated failures are traced.

    Parameters
    ----------
    shares : Shares
        The required and the unacceptable shares of failures in each class.
    alpha : float
        The supplier's risk at the required shares.
    beta : float, optional
        The administration's risk at the unacceptable ones. By default, `alpha`.
    n : int, optional
        The number of trials, if a contract fixes it. By default, the fewest that keep both risks.
    criterion : float, optional
        The score that complies, if a contract fixes it as well as `n`. By default, the largest
        attainable score that keeps `alpha`.

    Returns
    -------
    LocalisationPlan

    Raises
    ------
    InputError
        If `criterion` comes without `n`, a figure is out of range, or it takes too many trials.

    References
    ----------
    CEPT T/N 45-01, 4.5. It leaves `n` and `criterion` open: the defaults are our rule.

    Examples
    --------
    >>> plan = design_localisation(Shares(p1=0.85, p2=0.10, q1=0.65, q2=0.20), alpha=0.1)
    >>> plan.n, round(plan.criterion, 4), round(plan.true_alpha, 4), round(plan.true_beta, 4)
    (29, 32.0986, 0.0929, 0.099)
    """
    beta = alpha if beta is None else beta
    require_risk(alpha, "alpha")
    require_risk(beta, "beta")
    if n is None:
        if criterion is not None:
            raise InputError(_("A fixed criterion needs its number of trials too."), field="n")
        n = _fewest_trials(shares, alpha, beta)
    require_count(n, "n", MOST_TRIALS)
    if criterion is None:
        criterion = _Scores.of(shares, n).criterion(alpha)
    return LocalisationPlan(shares, alpha, beta, n, criterion)


def _fewest_trials(shares: Shares, alpha: float, beta: float) -> int:
    def possible(n: int) -> bool:
        return _Scores.of(shares, n).least_beta(alpha) <= beta + 1e-9

    upper = 16
    while upper < MOST_TRIALS and not possible(upper):
        upper *= 2
    first = 1 + bisect_left(range(1, min(upper, MOST_TRIALS) + 1), True, key=possible)
    for n in range(first, MOST_TRIALS + 1):
        scores = _Scores.of(shares, n)
        if scores.risks(scores.criterion(alpha))[1] <= beta + RISK_SLACK:
            return n
    message = _(
        "That takes more than %(most)d trials. Set the unacceptable shares (q) further from the "
        "required ones (p), or raise the risks."
    )
    raise InputError(message % {"most": MOST_TRIALS}, field="q1")


def _likely(n: int, *shares: float) -> NDArray[np.int64]:
    counts = []
    for share in shares:
        reach = _DEVIATIONS * math.sqrt(n * share * (1 - share)) + 20
        counts.append(np.arange(max(0, int(n * share - reach)), min(n, int(n * share + reach)) + 1))
    return np.union1d(*counts)


def _from_zero(chances: Floats) -> Floats:
    return np.concatenate(([0.0], np.cumsum(chances)))

"""Finding boundaries whose true risks meet those asked for. Times are in multiples of m0."""

import math
from contextlib import suppress

import numpy as np
from scipy.special import betaincinv

from plans.optimal.induction import BoundaryTable, Problem, best_table
from plans.paths import Corridor, PathOutcomes
from plans.roots import rising_root
from plans.terminated import rules
from plans.text import InputError
from plans.text import gettext as _

# Each risk is aimed this far below its limit, relatively, which leaves room for rounding.
ALPHA_MARGIN = 4e-4
BETA_MARGIN = 2e-4
HIGHEST_PRICE = 1e5  # of the supplier's risk, times α, in multiples of the longest time
MOST_TABLES = 250
NEAR_ENOUGH = 5e-5  # the share of the expected time that unused risk could still buy


class _OutOfReach(Exception):
    """The longest time is so tight that no price buys the margin."""


def priced_table(problem: Problem, most_work: int) -> BoundaryTable | None:
    """Raise the prices of the wrong verdicts (Lagrange multipliers) until both risks are met.

    The dual function is concave, so each of the two nested searches is monotone.
    `most_work` caps the rows computed over all the tables tried.
    """
    search = _Search(problem, most_work)
    with suppress(_OutOfReach):
        rising_root(search.alpha_slack, 1.5 * _wald_prices(problem)[0], step=0.3)
    return min(search.kept, key=lambda kept: kept[0])[1] if search.kept else None


def most_powerful_table(problem: Problem) -> BoundaryTable:
    """The test that keeps α and has the least β′ that the longest time allows.

    It is Neyman and Pearson's, with the time of the last allowed failure in place of a coin.
    """
    c, share = _critical_count(problem.horizon, problem.alpha * (1 - 1e-8))
    reject = np.zeros(c + 1)
    if c:
        reject[c] = problem.horizon * betaincinv(c, 1, share)
    return BoundaryTable(np.full(c + 1, problem.horizon), reject)


def shortest_horizon(d: float, alpha: float, beta: float) -> float:
    """The longest time below which no plan keeps both risks."""

    def slack(horizon: float) -> float:
        c, share = _critical_count(horizon, alpha * (1 - 2e-8))
        accepted = rules.true_beta(c, horizon, d)
        if c:
            accepted -= share * (accepted - rules.true_beta(c - 1, horizon, d))
        return beta * (1 - 1e-8) - accepted

    fixed = rules.rho0_for_beta(rules.least_c_for_d(d, alpha, beta), beta, d)
    return rising_root(slack, fixed, step=0.01)


def _critical_count(horizon: float, alpha: float) -> tuple[int, float]:
    """c, and the share of tests with exactly c failures that α still allows to be rejected."""
    c = rules.least_c_for_alpha(horizon, alpha)
    if not c:
        return 0, 0.0
    beyond = rules.true_alpha(c, horizon)
    return c, (alpha - beyond) / (rules.true_alpha(c - 1, horizon) - beyond)


class _Search:
    def __init__(self, problem: Problem, most_work: int) -> None:
        self.problem = problem
        self.work_left = most_work
        self.tables = 0
        self.prices: list[tuple[float, float]] = []  # the pairs (a, b) that met β
        self.kept: list[
            tuple[float, BoundaryTable]
        ] = []  # tables that keep both risks, with their cost

    def alpha_slack(self, a: float) -> float:
        problem = self.problem
        if not 1e-12 < a * problem.alpha / problem.horizon < HIGHEST_PRICE:
            raise _OutOfReach
        table, bad = self._meeting_beta(a)
        good = Corridor.between(*table).follow(1.0)
        alpha, weight = 1 - good.accepted, problem.weight_of_m1
        cost = (1 - weight) * good.expected_time + weight * bad.expected_time
        if alpha <= problem.alpha and bad.accepted <= problem.beta:
            self.kept.append((cost, table))
            spare = problem.alpha - alpha
            if problem.alpha * ALPHA_MARGIN / 2 < spare < NEAR_ENOUGH * cost / a:
                return 0.0
        return _slack(alpha, problem.alpha, ALPHA_MARGIN)

    def _meeting_beta(self, a: float) -> tuple[BoundaryTable, PathOutcomes]:
        tried: dict[float, tuple[BoundaryTable, PathOutcomes]] = {}

        def beta_slack(b: float) -> float:
            table = self._best_table(a, b)
            tried[b] = table, Corridor.between(*table).follow(1 / self.problem.d)
            return _slack(tried[b][1].accepted, self.problem.beta, BETA_MARGIN)

        found = rising_root(beta_slack, self._guess_b(a), step=0.1)
        self.prices.append((a, found))
        return tried[min(tried, key=lambda b: abs(b - found))]

    def _best_table(self, a: float, b: float) -> BoundaryTable:
        self.tables += 1
        self.work_left -= self.problem.rows
        if self.tables > MOST_TABLES:
            raise _OutOfReach
        if self.work_left < 0:
            message = _(
                "This plan is large and close to its shortest possible time, so it would take too "
                "long to design. Allow the test more time, or use a terminated (fixed-length) "
                "plan."
            )
            raise InputError(message, field="max_time")
        return best_table(self.problem, a, b)

    def _guess_b(self, a: float) -> float:
        """From the nearest prices so far: b stays put if time is ample, and follows a if not."""
        if not self.prices:
            return _wald_prices(self.problem)[1]
        (a0, b0), *others = sorted(self.prices, key=lambda pair: abs(math.log(pair[0] / a)))
        if not others or others[0][0] == a0:
            return b0
        slope = math.log(others[0][1] / b0) / math.log(others[0][0] / a0)
        return b0 * (a / a0) ** min(max(slope, 0.0), 1.0)


def _wald_prices(problem: Problem) -> tuple[float, float]:
    """The slopes, in α and β, of Wald's expected time at m0: a place to start."""
    d, alpha, beta = problem.d, problem.alpha, problem.beta
    information = d - 1 - math.log(d)
    a = math.log((1 - alpha) * (1 - beta) / (alpha * beta))
    return a / information, (1 - alpha - beta) / (beta * (1 - beta)) / information


def _slack(risk: float, limit: float, margin: float) -> float:
    """Positive if the risk is needlessly low, and exactly 0 once it is near enough."""
    slack = math.log(limit / max(risk, 1e-300)) - margin
    return 0.0 if abs(slack) < margin / 2 else slack

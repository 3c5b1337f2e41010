"""Optimal sequential plans: our own method, certified by the exact risks of the rounded table."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from enum import StrEnum
from functools import lru_cache

import numpy as np

from plans import checks, figures
from plans.oc import true_risks
from plans.optimal.induction import BoundaryTable, Problem
from plans.optimal.search import most_powerful_table, priced_table, shortest_horizon
from plans.plan import Method, Plan, rounded_up, scaled, scaled_rejects
from plans.terminated import rules
from plans.text import InputError
from plans.text import gettext as _
from plans.units import canonical_unit

MOST_ROWS = 1200
TABLES_AT_LARGEST = 50  # the tables that may be tried for a plan of the largest size
DEFAULT_STRETCH = 1.5  # the default longest time over the shortest possible
USEFUL_STRETCH = 3.0  # beyond this, a longer limit saves no time worth having


class Objective(StrEnum):
    """Which expected time is made least."""

    M0 = "m0"
    MEAN = "mean"  # of those at m0 and m1


def shortest_max_time(m0: float, d: float, alpha: float, beta: float) -> float:
    """The least longest time with which any plan can keep both risks.

    Parameters
    ----------
    m0 : float
        The acceptable MTBF.
    d : float
        The discrimination ratio m0/m1.
    alpha, beta : float
        The risks to keep.

    Returns
    -------
    float
        A T* in the unit of `m0`. `optimal_plan` refuses a `max_time` below it.

    Examples
    --------
    IEC 605-7's plan 5:3 keeps both risks in 3.1 m0, so no more than that is needed.

    >>> shortest_max_time(m0=1000, d=3, alpha=0.1, beta=0.1) <= 3100
    True
    """
    checks.require_amount(m0, "m0")
    checks.require_d(d)
    checks.require_design_risks(alpha, beta)
    return m0 * shortest_horizon(d, alpha, beta)


@lru_cache(maxsize=64)
def optimal_plan(
    m0: float,
    d: float,
    alpha: float,
    beta: float,
    *,
    max_time: float | None = None,
    unit: str = "h",
    objective: Objective = Objective.M0,
    most_rows: int = MOST_ROWS,
) -> Plan:
    """Design the sequential plan that is quickest on average and keeps both risks.

    Parameters
    ----------
    m0 : float
        The acceptable MTBF.
    d : float
        The discrimination ratio m0/m1.
    alpha, beta : float
        The risks that the true ones, α′ and β′, may not exceed.
    max_time : float, optional
        The longest T* allowed. By default, 1.5 times `shortest_max_time`.
    unit : str, optional
    objective : Objective, optional
        Which expected time is made least.
    most_rows : int, optional
        The work grows with the rows of the table; more than this are refused at once.

    Returns
    -------
    Plan
        It ends before `max_time` where a later end would save next to nothing.

    Raises
    ------
    InputError
        If a figure is out of range, the plan would be too large, or `max_time` is too short. The
        message then names the time needed.

    Notes
    -----
    The method is ours, and in no standard: backward induction on (T*, r), with a price on each
    risk. The boundaries are rounded, and the exact risks of the rounded table certify it.

    Examples
    --------
    IEC 605-7's plan 4:3 lasts up to 3.45 m0, with true risks of 11.1 % and 10.9 %. The same time
    is enough for 10 %.

    >>> risks = true_risks(optimal_plan(m0=1000, d=3, alpha=0.1, beta=0.1, max_time=3450))
    >>> risks.alpha <= 0.1 and risks.beta <= 0.1
    True
    """
    unit = canonical_unit(unit)
    longest = _longest_time(m0, d, alpha, beta, max_time, unit)
    problem = Problem(d, alpha, beta, longest / m0, 0.5 if objective is Objective.MEAN else 0.0)
    _check_size(problem.rows, most_rows)
    blank = Plan("Optimal", Method.OPTIMAL, m0, d, alpha, beta, unit, (longest,), (None,))
    return _first_certified(_candidates(problem, most_rows), blank)


def tightest_plan(
    m0: float, d: float, alpha: float, beta: float, max_time: float, unit: str
) -> Plan:
    """A plan that keeps both risks in a `max_time` barely above `shortest_max_time`.

    So little time leaves nothing to optimise. This takes no search, and serves where
    `optimal_plan` would refuse the work.
    """
    unit = canonical_unit(unit)
    longest = _longest_time(m0, d, alpha, beta, max_time, unit)
    blank = Plan("Optimal", Method.OPTIMAL, m0, d, alpha, beta, unit, (longest,), (None,))
    return _first_certified([most_powerful_table(Problem(d, alpha, beta, longest / m0, 0))], blank)


def _first_certified(tables: Iterable[BoundaryTable], blank: Plan) -> Plan:
    for table in tables:
        for plan in _roundings(table, blank):
            risks = true_risks(plan)
            if risks.alpha <= blank.alpha and risks.beta <= blank.beta:
                return plan
    raise InputError(_("No plan was found. Allow a little more time."), field="max_time")


def _longest_time(
    m0: float, d: float, alpha: float, beta: float, max_time: float | None, unit: str
) -> float:
    shortest = shortest_max_time(m0, d, alpha, beta)
    if max_time is None:
        return rounded_up(DEFAULT_STRETCH * shortest, 3)
    checks.require_amount(max_time, "max_time")
    if max_time < shortest:
        message = _(
            "No plan can keep these risks within %(given)s: the longest time must be at least "
            "%(needed)s. Allow more time, or raise D or the risks."
        )
        given, needed = figures.amount(max_time, unit), figures.amount(shortest, unit, 4, up=True)
        raise InputError(message % {"given": given, "needed": needed}, field="max_time")
    return min(max_time, rounded_up(USEFUL_STRETCH * shortest, 2))


def _check_size(rows: int, most: int) -> None:
    if rows > most:
        message = _(
            "An optimal plan for this would have about %(rows)d rows and the limit here is "
            "%(most)d. Raise D or the risks, shorten the longest time, or use a Wald or a "
            "terminated plan."
        )
        raise InputError(message % {"rows": rows, "most": most}, field="d")


def _candidates(problem: Problem, most_rows: int) -> Iterator[BoundaryTable]:
    """The best first. Every plan waits at least as long as the one that allows no failure."""
    wait = rules.rho0_for_beta(0, problem.beta, problem.d)
    if rules.true_alpha(0, wait) <= problem.alpha:
        yield BoundaryTable(np.array([wait]), np.zeros(1))
    elif table := priced_table(problem, most_rows * TABLES_AT_LARGEST):
        yield table
    yield most_powerful_table(problem)


def _roundings(table: BoundaryTable, blank: Plan) -> Iterator[Plan]:
    """The table in the plan's unit, in ever finer round figures."""
    longest = blank.accept[0]
    coarsest = math.floor(math.log10(min(blank.m1, table.accept[0] * blank.m0) / 400))
    for exponent in range(coarsest, coarsest - 12, -1):
        step = 10.0**exponent
        accept = np.ceil(table.accept * blank.m0 / step - 1e-6)
        rounded = BoundaryTable(accept, np.round(table.reject * blank.m0 / step)).repaired()
        yield replace(
            blank,
            accept=tuple(min(time, longest) for time in scaled(rounded.accept, step)),
            reject=scaled_rejects((time or None for time in rounded.reject), step),
        )

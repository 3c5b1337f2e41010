"""One entry point for designing a sequential plan, with what its user should be told."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from plans import figures
from plans.oc import true_risks
from plans.optimal import MOST_ROWS, Objective, optimal_plan, shortest_max_time
from plans.plan import Method, Plan, Stated
from plans.stated import StatedMtbf
from plans.text import Notice, gettext_noop
from plans.wald import wald_plan

NOTICEABLY_SHORTER = 0.9  # the share of the time allowed below which a plan's end is explained


@dataclass(frozen=True)
class Request:
    """What is given when a sequential plan is designed.

    Parameters
    ----------
    m0 : float
        The acceptable MTBF.
    d : float
        The discrimination ratio m0/m1.
    alpha, beta : float
        The supplier's risk at m0 and the administration's at m1.
    max_time : float, optional
        The longest T*. Without it, an optimal plan chooses one and Wald's is untruncated.
    unit : str, optional
    method : Method, optional
        `Method.OPTIMAL` or `Method.WALD`.
    objective : Objective, optional
        Which expected time an optimal plan makes least.
    stated : Stated, optional
        Which of m0 and m1 the contract states, for the plan to remember.
    """

    m0: float
    d: float
    alpha: float
    beta: float
    max_time: float | None = None
    unit: str = "h"
    method: Method = Method.OPTIMAL  # or WALD
    objective: Objective = Objective.M0
    stated: Stated = Stated.M0

    @classmethod
    def stating(cls, mtbf: StatedMtbf, *, d: float, **given: Any) -> "Request":
        """The request for a contract's figure, be it m0 or m1."""
        return cls(mtbf.m0(d), d, **given, stated=mtbf.stated)


def design_sequential(request: Request, *, most_rows: int = MOST_ROWS) -> Plan:
    """Design a sequential plan, by `optimal_plan` or by `wald_plan`.

    Parameters
    ----------
    request : Request
    most_rows : int, optional
        Bounds the size of an optimal plan, and with it the work.

    Returns
    -------
    Plan
        `sequential_notices` gives what its user should be told.

    Raises
    ------
    InputError
        If a figure is out of range, the plan would be too large, or no optimal plan fits the time.

    Examples
    --------
    Lieberman (1961) prints h0 = 2.251 m0 for these risks, in his plan 2F.

    >>> request = Request(m0=1000, d=2, alpha=0.05, beta=0.1, method=Method.WALD)
    >>> round(design_sequential(request).accept_time(0))
    2251
    """
    wanted = (request.m0, request.d, request.alpha, request.beta)
    if request.method is Method.WALD:
        plan = wald_plan(*wanted, max_time=request.max_time, unit=request.unit)
    else:
        plan = optimal_plan(
            *wanted,
            max_time=request.max_time,
            unit=request.unit,
            objective=request.objective,
            most_rows=most_rows,
        )
    return replace(plan, stated=request.stated)


def sequential_notices(request: Request, plan: Plan) -> list[Notice]:
    notices, risks = [], true_risks(plan)
    if risks.alpha > plan.alpha or risks.beta > plan.beta:
        template = gettext_noop(
            "Wald's plan only approximates the risks, and here a true risk exceeds the one asked "
            "for. An optimal plan keeps both."
        )
        notices.append(Notice("risk_exceeded", template))
    if plan.method is Method.OPTIMAL:
        notices += _about_longest_time(request.max_time, plan)
    return notices


def _about_longest_time(allowed: float | None, plan: Plan) -> Iterator[Notice]:
    values = {"chosen": figures.amount(plan.max_time, plan.unit)}
    if allowed is None:
        template = gettext_noop(
            "No longest time was given, so %(chosen)s was chosen. Any from %(shortest)s up is "
            "possible; a shorter one makes the average test longer."
        )
        shortest = shortest_max_time(plan.m0, plan.d, plan.alpha, plan.beta)
        values["shortest"] = figures.amount(shortest, plan.unit, 4, up=True)
        yield Notice("max_time_chosen", template, values)
    elif plan.accept[-1] < NOTICEABLY_SHORTER * allowed:
        template = gettext_noop(
            "The plan ends at %(chosen)s, sooner than you allowed: a later end would save next "
            "to no time on average."
        )
        yield Notice("max_time_unused", template, values)

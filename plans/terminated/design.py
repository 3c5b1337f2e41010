"""From what is given to a plan, with its warnings and its neighbours."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from plans import figures
from plans.oc import balanced_d, true_risks
from plans.plan import TOLERANCE, Method, Plan, Stated, rounded_up, tidy
from plans.terminated import rules
from plans.terminated.by_hand import HandValue, hand_values
from plans.terminated.request import Request
from plans.text import InputError, Notice, gettext_noop
from plans.text import gettext as _
from plans.units import canonical_unit


@dataclass(frozen=True)
class Design:
    """A terminated plan, with the request that it answers."""

    request: Request
    plan: Plan

    @property
    def by_hand(self) -> tuple[HandValue, ...]:
        return hand_values(self.request)

    @property
    def alternatives(self) -> tuple[Plan, ...]:
        """The plans that allow one failure fewer and one more, where they exist."""
        c, plans = len(self.plan.accept) - 1, []
        for other in (c - 1, c + 1):
            with suppress(InputError):
                plans.append(self.allowing(other).plan)
        return tuple(plans)

    def allowing(self, c: int) -> "Design":
        """The answer to the same request with `c` failures allowed."""
        return design_terminated(replace(self.request, c=c))

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return tuple(_warnings(self.request, self.plan))


def design_terminated(request: Request) -> Design:
    """Design a time/failure terminated plan: derive c, and the third of test time, risk and D.

    Parameters
    ----------
    request : Request

    Returns
    -------
    Design
        The `plan`, its `warnings`, the `alternatives` with c ± 1, and Annex A's figures `by_hand`.

    Raises
    ------
    InputError
        If no plan meets the request, or the plan would be too large.

    Notes
    -----
    With P the Poisson distribution function and ρ0 = T*/m0, α′ = 1 − P(c; ρ0) and
    β′ = P(c; D·ρ0). Exact arithmetic takes the place of the standard's graphs.

    References
    ----------
    IEC 605-7, Amendment 1:1990, 6.7, 6.8 and Annex A.

    Examples
    --------
    For ρ0 = 2.7 and 10 %, the standard reads c = 4, D = 2.75 and a true risk of 14 %.

    >>> plan = design_terminated(Request(m0=1000, total_time=2700, alpha=0.1)).plan
    >>> plan.c, round(plan.d, 2), round(true_risks(plan).alpha, 2)
    (4, 2.75, 0.14)
    """
    c = _choose_c(request) if request.c is None else request.c
    time = request.time or _time_for(request, c)
    items, time_per_item = rules.share_out(time, request.items, request.time_per_item)
    if request.ends_per_item and items and time_per_item:
        time = tidy(items * time_per_item)  # rounding n up lengthens such a test
    rho0 = time / request.m0
    alpha, beta = request.risks or _risks_at(c, rho0, request.d or 1)
    plan = Plan(
        name="Clause 6",
        method=Method.GUARANTEED if request.guarantee else Method.TAILORED,
        m0=request.m0,
        d=request.d or _d_for(request, c, rho0),
        alpha=alpha,
        beta=beta,
        unit=canonical_unit(request.unit),
        accept=(time,) * (c + 1),
        reject=(None,) * (c + 1),
        items=items,
        time_per_item=time_per_item,
        ends_per_item=request.ends_per_item,
        replaced=request.replaced,
        stated=request.stated,
    )
    return Design(request, _honestly_labelled(plan, request) if request.guarantee else plan)


def _choose_c(request: Request) -> int:
    rho0, d = (request.time or 0) / request.m0, request.d or 1
    if not request.risks:
        return rules.c_with_equal_risks(rho0, d)
    alpha, beta = request.risks
    if request.guarantee:
        return rules.least_c_for_alpha(rho0, alpha) if rho0 else rules.least_c_for_d(d, alpha, beta)
    return rules.c_nearest_alpha(rho0, alpha, beta) if rho0 else rules.c_nearest_d(d, alpha, beta)


def _time_for(request: Request, c: int) -> float:
    assert request.risks
    alpha, beta = request.risks
    if request.guarantee:
        return request.m0 * rules.rho0_for_beta(c, beta, request.d or 1)
    return request.m0 * rules.rho0_for_alpha(c, alpha)


def _risks_at(c: int, rho0: float, d: float) -> tuple[float, float]:
    least = sys.float_info.min
    return max(rules.true_alpha(c, rho0), least), max(rules.true_beta(c, rho0, d), least)


def _d_for(request: Request, c: int, rho0: float) -> float:
    assert request.risks
    alpha, beta = request.risks
    true_alpha = rules.true_alpha(c, rho0)
    target = beta * (1 - rules.SAFETY) if request.guarantee else beta * true_alpha / alpha
    if not 0 < target < 1 - true_alpha:
        message = _(
            "No discrimination ratio D gives these risks when the failures allowed are c = %(c)d. "
            "Leave c out, or give D."
        ) % {"c": c}
        raise InputError(message, field="c")
    return balanced_d(c, rho0, target)


def _honestly_labelled(plan: Plan, request: Request) -> Plan:
    """A plan is called guaranteed only if it keeps both risks."""
    risks = true_risks(plan)
    if risks.alpha <= plan.alpha and risks.beta <= plan.beta:
        return plan
    if request.c is not None:
        return replace(plan, method=Method.TAILORED)
    message = _(
        "No terminated test of %(given)s keeps both risks at this D. One of %(needed)s does: "
        "leave the test time out, end on accumulated time, or raise D or the risks."
    )
    c = rules.least_c_for_d(plan.d, plan.alpha, plan.beta)
    times = {"given": plan.accept[-1], "needed": _time_for(request, c)}
    shown = {key: figures.amount(time, plan.unit, up=True) for key, time in times.items()}
    raise InputError(message % shown, field="total_time")


def _warnings(request: Request, plan: Plan) -> Iterator[Notice]:
    rho0 = plan.accept[-1] / plan.m0
    if rho0 < 1 - TOLERANCE:
        template = gettext_noop(
            "Fewer than one failure is expected (ρ0 = %(rho0)s), so this test says little about "
            "the MTBF. Test for longer or with more items if you can."
        )
        yield Notice("short_test", template, {"rho0": figures.number(rho0, 3)})
    overdetermined = request.time and request.risks and request.d
    most = request.max_d or (request.d if overdetermined else None)
    true_d = true_risks(plan).d
    if most and true_d and true_d > most * (1 + TOLERANCE):
        yield _too_coarse(request, plan, true_d, most)


def _too_coarse(request: Request, plan: Plan, true_d: float, most: float) -> Notice:
    values = {"true_d": figures.number(true_d, 4), "most": figures.number(most)}
    try:
        c = rules.least_c_for_d(most, plan.alpha, plan.beta)
    except InputError:
        template = gettext_noop(
            "This test reliably rejects only equipment that is %(true_d)s times worse than "
            "good equipment (the true discrimination ratio D′). That exceeds %(most)s, and no "
            "test within the size limit would cure it."
        )
        return Notice("d_too_large", template, values)
    rho0 = rules.rho0_for_alpha(c, plan.alpha)
    if plan.method is Method.GUARANTEED:
        rho0 = rules.rho0_for_beta(c, plan.beta, most)
    if plan.stated is Stated.M1 and request.d is None:  # m1 stays, and m0 comes down
        rho0 = rules.rho0_for_beta(c, plan.beta, plan.d)
    template = gettext_noop(
        "This test reliably rejects only equipment that is %(true_d)s times worse than good "
        "equipment (the true discrimination ratio D′). That exceeds %(most)s. A test time of "
        "%(time)s would cure that."
    )
    time = figures.amount(rounded_up(rho0 * plan.m0, 6), plan.unit)
    return Notice("d_too_large", template, {**values, "time": time})

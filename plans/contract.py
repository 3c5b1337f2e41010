"""Plans that a contract spells out as a table."""

import sys
from dataclasses import replace
from enum import StrEnum
from typing import Any

from plans import checks
from plans.catalogue import without_borrowed_name
from plans.oc import operating_point, true_risks
from plans.pasted import read_boundaries
from plans.plan import TOLERANCE, Method, Plan, scaled, scaled_rejects
from plans.roots import rising_root
from plans.stated import StatedMtbf
from plans.text import InputError, Notice, gettext_noop
from plans.text import gettext as _
from plans.units import canonical_unit

# Stand-ins that pass a plan's checks, for figures that `with_exact_figures` then computes.
UNKNOWN_D = 2.0
UNKNOWN_RISK = TOLERANCE


class Scale(StrEnum):
    """What a table's times are multiples of."""

    M0 = "m0"  # IEC 605-7 and IEC 61124
    M1 = "m1"  # MIL-HDBK-781
    UNIT = "unit"  # hours, km and so on


def contract_plan(
    table: str,
    scale: Scale,
    m0: float,
    *,
    d: float | None = None,
    alpha: float | None = None,
    beta: float | None = None,
    unit: str = "h",
    name: str = "",
) -> Plan:
    """Make a plan from the table of boundaries that a contract spells out.

    Parameters
    ----------
    table : str
        Typed or pasted lines of failures, reject time and accept time. A last line without an
        accept time is the count that always rejects.
    scale : Scale
        What the table's times are multiples of.
    m0 : float
        The acceptable MTBF, whatever the scale.
    d : float, optional
        The discrimination ratio, which `Scale.M1` needs. By default, the ratio at which the plan
        accepts with probability `beta` or, without that, at which its true risks are equal.
    alpha, beta : float, optional
        The risks that the contract states. By default, the true ones.
    unit : str, optional
    name : str, optional
        A printed plan's name is marked as edited unless the figures are that plan's.

    Returns
    -------
    Plan
        `contract_notices` says whether its true risks are far from the stated ones.

    Raises
    ------
    InputError
        If the table cannot be read, or its boundaries cannot tell m0 from m1.

    Examples
    --------
    The table of plan 4:7, for which IEC 605-7 prints true risks of 18.2 % and 19.2 %:

    >>> table = '''0   -     0.89
    ...            1   -     1.44
    ...            2   0.12  1.50'''
    >>> plan = contract_plan(table, Scale.M0, m0=1000, d=3)
    >>> plan.accept, round(plan.alpha, 2), round(plan.beta, 2)
    ((890.0, 1440.0, 1500.0), 0.18, 0.19)
    """
    checks.require_amount(m0, "m0")
    if d is not None:
        checks.require_d(d)
    elif scale is Scale.M1:
        raise InputError(
            _(
                "A table in multiples of the minimum MTBF (m1) needs the discrimination ratio D, "
                "since m1 = m0/D."
            ),
            field="d",
        )
    factor = {Scale.M0: m0, Scale.M1: m0 / (d or 1), Scale.UNIT: 1.0}[scale]
    accept, reject = read_boundaries(table)
    plan = Plan(
        name=name.strip() or "Contract",
        method=Method.CONTRACT,
        m0=m0,
        d=d or UNKNOWN_D,
        alpha=UNKNOWN_RISK if alpha is None else alpha,
        beta=UNKNOWN_RISK if beta is None else beta,
        unit=canonical_unit(unit),
        accept=scaled(accept, factor),
        reject=scaled_rejects(reject, factor),
    )
    return without_borrowed_name(with_exact_figures(plan, d, alpha, beta))


def contract_plan_for(table: str, scale: Scale, mtbf: StatedMtbf, **given: Any) -> Plan:
    """`contract_plan` for the figure that the contract states, be it m0 or m1.

    With m1 and no D, m0 is the MTBF that is rejected with probability `alpha` or, without that,
    at which the true risks are equal.

    Examples
    --------
    >>> from plans.plan import Stated
    >>> plan = contract_plan_for("0-2 - 4.3", Scale.M1, StatedMtbf(500, Stated.M1), d=3)
    >>> plan.m0, plan.max_time
    (1500.0, 2150.0)
    """
    d = given.pop("d", None)
    if mtbf.is_minimum and d is None:
        if scale is Scale.M0:
            message = _(
                "A table in multiples of the MTBF that should pass (m0) needs the discrimination "
                "ratio D, since m0 = D × m1."
            )
            raise InputError(message, field="d")
        draft = contract_plan_for(table, scale, mtbf, d=UNKNOWN_D, alpha=UNKNOWN_RISK, beta=0.5)
        d = d_above_minimum(draft, given.get("alpha"))
    return mtbf.mark(contract_plan(table, scale, mtbf.m0(d or 0), d=d, **given))


def d_above_minimum(plan: Plan, alpha: float | None) -> float:
    """The D at which α′ is `alpha`, or else β′, given the plan's boundaries and m1 alone."""
    if alpha is not None:
        checks.require_probability(alpha, "alpha")
    true_beta = operating_point(plan, plan.m1).accept_probability
    target = alpha or true_beta
    if not 1e-12 < target < 1 - true_beta:
        raise _no_d()
    m0 = rising_root(lambda m: operating_point(plan, m).accept_probability - 1 + target, plan.m0)
    return m0 / plan.m1


def contract_notices(plan: Plan) -> list[Notice]:
    """A wrong scale or a mistyped row shows as true risks far from the stated ones."""
    risks = true_risks(plan)
    pairs = ((risks.alpha, plan.alpha), (risks.beta, plan.beta))
    if all(stated / 2 <= true <= stated * 1.5 for true, stated in pairs):
        return []
    template = gettext_noop(
        "The true risks are far from the stated ones. Check the table, the ratio D, and whether "
        "its times are multiples of the MTBF that should pass (m0) or of the minimum (m1)."
    )
    return [Notice("risks_differ", template)]


def with_exact_figures(
    plan: Plan, d: float | None, alpha: float | None, beta: float | None
) -> Plan:
    """Fill in what a contract leaves unsaid: risks are the true ones, D is where they are equal."""
    true_alpha = true_risks(plan).alpha
    if d is None:
        target = beta or true_alpha
        if not 1e-12 < target < 1 - true_alpha:
            raise _no_d()
        m1 = rising_root(lambda m: operating_point(plan, m).accept_probability - target, plan.m0)
        plan = replace(plan, d=plan.m0 / m1)
    alpha, beta = alpha or true_alpha, beta or true_risks(plan).beta
    if alpha + beta > 1 - TOLERANCE:
        message = _(
            "These boundaries cannot tell the MTBF that should pass (m0) from the minimum (m1). "
            "Check the contract's MTBF, and what the times are multiples of."
        )
        raise InputError(message, field="boundaries")
    return replace(plan, alpha=max(alpha, sys.float_info.min), beta=max(beta, sys.float_info.min))


def _no_d() -> InputError:
    message = _("The discrimination ratio D cannot be derived from these boundaries: state it.")
    return InputError(message, field="d")

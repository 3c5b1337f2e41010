"""The printed plans: IEC 605-7's twenty, Lieberman's twenty-seven and MIL-HDBK-781's twenty."""

import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from itertools import product

from plans.checks import require_amount
from plans.mil781 import mil_name, mil_names
from plans.plan import Method, Plan, Stated, scaled
from plans.printed_tables import plan_rows, printed_plan
from plans.stated import StatedMtbf
from plans.text import InputError
from plans.text import gettext as _
from plans.units import canonical_unit
from plans.wald import wald_plan

_LIEBERMAN_D = {"1": 1.5, "2": 2.0, "3": 3.0}
_LIEBERMAN_RISKS = dict(zip("ABCDEFGHI", product((0.01, 0.05, 0.1), repeat=2), strict=True))


@dataclass(frozen=True)
class PrintedRisks:
    """The true risks as IEC 605-7 prints them. Two of them differ from the exact ones."""

    alpha: float
    beta: float


def catalogue_names() -> tuple[str, ...]:
    """The plans that are tabulated in multiples of m0: IEC 605-7's, then Lieberman's.

    `catalogue_plan` also takes those of `plans.mil781.mil_names`.
    """
    lieberman = (digit + letter for digit in _LIEBERMAN_D for letter in _LIEBERMAN_RISKS)
    return (*plan_rows(Method.IEC), *lieberman)


def catalogue_plan(name: str, m0: float, unit: str = "h") -> Plan:
    """A printed plan, scaled to an acceptable MTBF.

    Parameters
    ----------
    name : str
        ``4:1`` to ``4:10`` (sequential), ``5:1`` to ``5:10`` (time/failure terminated),
        ``1A`` to ``3I`` (untruncated), or MIL-HDBK-781's ``I-D`` to ``XXI-D``.
    m0 : float
        The acceptable MTBF. For a contract that states m1, use `named_plan`.
    unit : str, optional
        The unit of `m0` and of the boundaries.

    Returns
    -------
    Plan
        With the printed boundaries and the nominal risks.

    Raises
    ------
    InputError
        If the name is unknown, or `m0` is not a positive amount.

    References
    ----------
    IEC 605-7:1978, clauses 4 and 5; Lieberman, Revue de statistique appliquée 9(4), 1961.

    Examples
    --------
    Plan 4:7 accepts at 0.89, 1.44 and 1.50 times m0, and the third failure always rejects.

    >>> plan = catalogue_plan("4:7", m0=1000)
    >>> plan.accept, plan.reject_count
    ((890.0, 1440.0, 1500.0), 3)
    """
    key = mil_name(name) or name.strip().upper()
    if key not in (*catalogue_names(), *mil_names()):
        message = _(
            "There is no plan %(name)r. The catalogue has 4:1 to 4:10, 5:1 to 5:10, 1A to 3I, and "
            "MIL-HDBK-781's I-D to XXI-D."
        )
        raise InputError(message % {"name": name[:40]}, field="plan")
    require_amount(m0, "m0")
    for method in (Method.IEC, Method.MIL):
        if key in plan_rows(method):
            return printed_plan(method, key, float(m0), canonical_unit(unit))
    plan = wald_plan(float(m0), _LIEBERMAN_D[key[0]], *_LIEBERMAN_RISKS[key[1]], unit=unit)
    return replace(plan, name=key, method=Method.LIEBERMAN)


def named_plan(name: str, mtbf: StatedMtbf, unit: str = "h") -> Plan:
    """A printed plan, scaled to the figure that a contract states, as `catalogue_plan` would.

    Examples
    --------
    MIL-HDBK-781's plan XVII-D has D = 3, and lasts 4.3 times m1.

    >>> plan = named_plan("XVII-D", StatedMtbf(500, Stated.M1))
    >>> plan.m0, plan.max_time
    (1500.0, 2150.0)
    """
    return mtbf.mark(catalogue_plan(name, mtbf.m0(catalogue_plan(name, 1.0).d), unit))


def listed_plans(names: Iterable[str], scale: Stated) -> list[Plan]:
    """Printed plans with their times in multiples of m0 or of m1."""
    return [named_plan(name, StatedMtbf(1.0, scale), scale.value) for name in names]


def printed_risks(plan: Plan) -> PrintedRisks | None:
    """The true risks that IEC 605-7 prints for a plan, to show beside the exact ones.

    Parameters
    ----------
    plan : Plan

    Returns
    -------
    PrintedRisks or None
        None unless the plan is one of IEC 605-7's twenty.

    Examples
    --------
    >>> printed_risks(catalogue_plan("4:4", m0=1000))
    PrintedRisks(alpha=0.124, beta=0.13)
    """
    row = plan_rows(Method.IEC).get(plan.name) if plan.method is Method.IEC else None
    if row is None:
        return None
    alpha, beta = (float(row[f"printed_{risk}_percent"]) for risk in ("alpha", "beta"))
    return PrintedRisks(*scaled((alpha, beta), 0.01))


def without_borrowed_name(plan: Plan) -> Plan:
    """Keep a plan that differs from a printed one from passing for it."""
    # A table typed in under a MIL-HDBK-781 name is the contract's own, and may be truer than ours.
    if plan.name not in (mil_names() if plan.method is Method.MIL else catalogue_names()):
        printed = plan.method in (Method.IEC, Method.LIEBERMAN, Method.MIL)
        return replace(plan, method=Method.CONTRACT) if printed else plan
    original = catalogue_plan(plan.name, plan.m0, plan.unit)
    ours, theirs = _figures(plan), _figures(original)
    if len(ours) == len(theirs) and all(map(math.isclose, ours, theirs)):
        return replace(plan, method=original.method)
    return replace(plan, name=f"{plan.name} (edited)", method=Method.CONTRACT)


def _figures(plan: Plan) -> list[float]:
    lines = asdict(plan.lines).values() if plan.lines else ()
    rejects = (-1.0 if time is None else time for time in plan.reject)
    return [plan.d, plan.alpha, plan.beta, *lines, *plan.accept, *rejects]

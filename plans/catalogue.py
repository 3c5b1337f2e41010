"""The printed plans: IEC 605-7's twenty and Lieberman's twenty-seven."""

import csv
import math
from dataclasses import asdict, dataclass, replace
from functools import cache
from importlib.resources import files
from itertools import product

from plans.checks import require_amount
from plans.plan import Method, Plan, scaled, scaled_rejects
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
    """The names that `catalogue_plan` takes: IEC 605-7's, then Lieberman's."""
    lieberman = (digit + letter for digit in _LIEBERMAN_D for letter in _LIEBERMAN_RISKS)
    return (*_iec_rows(), *lieberman)


def catalogue_plan(name: str, m0: float, unit: str = "h") -> Plan:
    """A printed plan, scaled to an acceptable MTBF.

    Parameters
    ----------
    name : str
        ``4:1`` to ``4:10`` (sequential), ``5:1`` to ``5:10`` (time/failure terminated), or
        ``1A`` to ``3I`` (untruncated).
    m0 : float
        The acceptable MTBF. Not m1, by which MIL-HDBK-781 scales its plans.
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
    key = name.strip().upper()
    if key not in catalogue_names():
        message = _(
            "There is no plan %(name)r. The catalogue has 4:1 to 4:10, 5:1 to 5:10 and 1A to 3I."
        )
        raise InputError(message % {"name": name[:40]}, field="plan")
    require_amount(m0, "m0")
    if key in _iec_rows():
        return _iec_plan(key, float(m0), canonical_unit(unit))
    plan = wald_plan(float(m0), _LIEBERMAN_D[key[0]], *_LIEBERMAN_RISKS[key[1]], unit=unit)
    return replace(plan, name=key, method=Method.LIEBERMAN)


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
    row = _iec_rows().get(plan.name) if plan.method is Method.IEC else None
    if row is None:
        return None
    alpha, beta = (float(row[f"printed_{risk}_percent"]) for risk in ("alpha", "beta"))
    return PrintedRisks(*scaled((alpha, beta), 0.01))


def without_borrowed_name(plan: Plan) -> Plan:
    """Keep a plan that differs from a printed one from passing for it."""
    if plan.name not in catalogue_names():
        printed = plan.method in (Method.IEC, Method.LIEBERMAN)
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


def _iec_plan(name: str, m0: float, unit: str) -> Plan:
    row = _iec_rows()[name]
    table = [line for line in _read("iec605-7-boundaries.csv") if line["plan"] == name]
    table = table or [{"accept": row["max_time"], "reject": ""}] * int(row["reject_at"])
    return Plan(
        name=name,
        method=Method.IEC,
        m0=m0,
        d=float(row["d"]),
        alpha=float(row["alpha"]),
        beta=float(row["beta"]),
        unit=unit,
        accept=scaled((float(line["accept"]) for line in table), m0),
        reject=scaled_rejects((float(r["reject"]) if r["reject"] else None for r in table), m0),
    )


@cache
def _iec_rows() -> dict[str, dict[str, str]]:
    return {row["plan"]: row for row in _read("iec605-7-plans.csv")}


@cache
def _read(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((files("plans") / "data" / name).read_text("utf-8").splitlines()))

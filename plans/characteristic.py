"""The operating characteristic as a table: exact, with Wald's approximations where they apply."""

from dataclasses import asdict
from typing import Any

from plans.figures import number, percent
from plans.oc import OperatingPoint, oc_curve, operating_point
from plans.plan import Plan
from plans.text import gettext as _
from plans.wald import wald_approximation


def characteristic_to_json(plan: Plan) -> list[dict[str, Any]]:
    def figures(point: OperatingPoint) -> dict[str, float]:
        return {**asdict(point), "expected_failures": point.expected_failures}

    return [
        {**figures(point), "wald": plan.lines and figures(wald_approximation(plan, point.mtbf))}
        for point in oc_curve(plan)
    ]


def characteristic_rows(plan: Plan) -> list[tuple[str, ...]]:
    """A header and a few rows, from well below m1 to well above m0."""
    header: tuple[str, ...] = (
        _("True MTBF (%(unit)s)") % {"unit": plan.unit},
        _("Accepted"),
        _("Mean time (%(unit)s)") % {"unit": plan.unit},
        _("Mean failures"),
    )
    if plan.lines:
        header += (_("Wald: accepted"), _("Wald: failures"))
    between = plan.lines.s if plan.lines else plan.m0 / plan.d**0.5
    stride = min(plan.d**0.5, 2.0)
    below = [plan.m1 / stride**2, plan.m1 / stride, plan.m1]
    above = [plan.m0, plan.m0 * stride, plan.m0 * stride**2]
    return [header, *(_row(plan, mtbf) for mtbf in (*below, between, *above))]


def _row(plan: Plan, mtbf: float) -> tuple[str, ...]:
    exact = operating_point(plan, mtbf)
    row: tuple[str, ...] = (
        number(mtbf, 4) + {plan.m0: " (m0)", plan.m1: " (m1)"}.get(mtbf, ""),
        percent(exact.accept_probability),
        number(exact.expected_time, 4),
        number(exact.expected_failures, 3),
    )
    if plan.lines:
        wald = wald_approximation(plan, mtbf)
        row += (percent(wald.accept_probability), number(wald.expected_failures, 3))
    return row

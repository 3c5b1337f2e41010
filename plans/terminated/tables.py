"""What is shown beside a terminated design: its neighbours, and the hand formulas."""

from dataclasses import asdict
from typing import Any

from plans.document import to_document
from plans.figures import NO_VALUE, number, percent
from plans.oc import true_risks
from plans.terminated.design import Design
from plans.text import gettext as _

ALTERNATIVE_KEYS = ("c", "max_time", "rho0", "d", "true_alpha", "true_beta", "true_d", "items")


def design_extras(design: Design) -> dict[str, Any]:
    """Further keys for the plan's JSON."""
    documents = map(to_document, design.alternatives)
    return {
        "alternatives": [{key: plan[key] for key in ALTERNATIVE_KEYS} for plan in documents],
        "by_hand": [asdict(value) for value in design.by_hand],
    }


def alternative_rows(design: Design) -> list[tuple[str, ...]]:
    """A header, then the design between its neighbours."""
    rows: list[tuple[str, ...]] = [("c", f"T* ({design.plan.unit})", "α′", "β′", "D", "D′")]
    for plan in sorted((design.plan, *design.alternatives), key=lambda plan: len(plan.accept)):
        risks = true_risks(plan)
        count = _("%(c)s (chosen)") if plan is design.plan else "%(c)s"
        shown = (percent(risks.alpha, 2), percent(risks.beta, 2), number(plan.d, 5))
        rows.append(
            (count % {"c": number(plan.c)}, number(plan.max_time), *shown, number(risks.d, 5))
        )
    return rows


def hand_rows(design: Design) -> list[tuple[str, ...]]:
    """A header, then each formula with its value beside the exact one."""
    plan, risks = design.plan, true_risks(design.plan)
    exact = {"c": plan.c, "D": risks.d, "ρ0": plan.rho0, "α": risks.alpha}
    rows: list[tuple[str, ...]] = [(_("Formula"), _("Number"), _("By hand"), _("Exact"))]
    for hand in design.by_hand:
        source = f"({hand.number})" if hand.number else NO_VALUE
        values = number(hand.value, 5), number(exact.get(hand.symbol), 5)
        rows.append((f"{hand.symbol} ≈ {hand.formula}", source, *values))
    return rows

"""Plans that a contract spells out as a table."""

import sys
from dataclasses import replace

from plans.oc import operating_point, true_risks
from plans.plan import Plan
from plans.roots import rising_root
from plans.text import InputError
from plans.text import gettext as _


def with_exact_figures(
    plan: Plan, d: float | None, alpha: float | None, beta: float | None
) -> Plan:
    """Fill in what a contract leaves unsaid: risks are the true ones, D is where they are equal."""
    true_alpha = true_risks(plan).alpha
    if d is None:
        target = beta or true_alpha
        if not 1e-12 < target < 1 - true_alpha:
            raise InputError(_("D cannot be derived from these boundaries: state it."), field="d")
        m1 = rising_root(lambda m: operating_point(plan, m).accept_probability - target, plan.m0)
        plan = replace(plan, d=plan.m0 / m1)
    least = sys.float_info.min
    return replace(
        plan,
        alpha=alpha or max(true_alpha, least),
        beta=beta or max(true_risks(plan).beta, least),
    )

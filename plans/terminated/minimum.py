"""Terminated plans for the figure that a contract states, which may be the minimum, m1."""

from dataclasses import dataclass, replace
from typing import Any

from plans.demonstration import MAX_FAILURES, most_failures, mtbf_that_passes
from plans.plan import Stated
from plans.stated import StatedMtbf
from plans.terminated import rules
from plans.terminated.design import Design, design_terminated
from plans.terminated.request import Request
from plans.text import InputError
from plans.text import gettext as _


def design_for(mtbf: StatedMtbf, **given: Any) -> Design:
    """Design a terminated plan that keeps a contract's figure as it is stated.

    Parameters
    ----------
    mtbf : StatedMtbf
    **given
        The fields of a `Request`, but for `m0`.

    Returns
    -------
    Design

    Notes
    -----
    If m1 is stated and D is to be found, clause 6's rule is mirrored (ours): c is that with β′
    nearest β, and m0 lies where α′/α = β′/β. With a guarantee, c is the largest that keeps β, and
    m0 lies where α′ = α.

    Examples
    --------
    3,890 h demonstrate 1,000 h at a risk of 10 % with one failure allowed.

    >>> plan = design_for(StatedMtbf(1000, Stated.M1), total_time=3890, alpha=0.1).plan
    >>> plan.m1, plan.c, round(plan.d, 1)
    (1000.0, 1, 7.3)
    """
    d = given.get("d")
    if mtbf.is_minimum and d is None:
        return _finding_m0(Request(mtbf.value, **given))
    return design_terminated(Request(mtbf.m0(d or 0), **given, stated=mtbf.stated))


@dataclass(frozen=True)
class _MinimumDesign(Design):
    at_m1: Request

    def allowing(self, c: int) -> Design:
        return _finding_m0(replace(self.at_m1, c=c))


def _finding_m0(at_m1: Request) -> Design:
    """`at_m1` gives the time and the risks, and holds the minimum in place of m0."""
    assert at_m1.time
    assert at_m1.risks
    m1, time, (alpha, beta) = at_m1.m0, at_m1.time, at_m1.risks
    c = _choose_c(at_m1, time, beta) if at_m1.c is None else at_m1.c
    true_beta = rules.true_beta(c, time / m1, 1.0)
    true_alpha = alpha if at_m1.guarantee else alpha * true_beta / beta
    if not 0 < true_alpha < 1 - true_beta:
        message = _(
            "No discrimination ratio D gives these risks when the failures allowed are c = %(c)d. "
            "Leave c out, or give D."
        )
        raise InputError(message % {"c": c}, field="c")
    m0 = mtbf_that_passes(c, time, true_alpha)
    found = design_terminated(replace(at_m1, m0=m0, d=m0 / m1, c=c, stated=Stated.M1))
    return _MinimumDesign(replace(found.request, d=None), found.plan, at_m1)


def _choose_c(at_m1: Request, time: float, beta: float) -> int:
    c = most_failures(at_m1.m0, beta, time, at_m1.unit)
    if at_m1.guarantee or c == MAX_FAILURES:
        return c
    return min(c, c + 1, key=lambda n: abs(rules.true_beta(n, time / at_m1.m0, 1.0) - beta))

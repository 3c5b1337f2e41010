"""Wald's sequential probability ratio test, as Lieberman (1961) applies it to lifetimes."""

import math
from dataclasses import replace

from plans import checks
from plans.oc import OperatingPoint
from plans.plan import MOST_SEQUENTIAL_ROWS, TOLERANCE, Lines, Method, Plan
from plans.roots import rising_root
from plans.text import InputError
from plans.text import gettext as _
from plans.units import canonical_unit


def wald_plan(
    m0: float,
    d: float,
    alpha: float,
    beta: float,
    *,
    max_time: float | None = None,
    unit: str = "h",
) -> Plan:
    """Wald's sequential probability ratio test of an MTBF.

    Parameters
    ----------
    m0 : float
        The acceptable MTBF.
    d : float
        The discrimination ratio m0/m1.
    alpha, beta : float
        The nominal risks. The lines only approximate them, and a true risk may be higher.
    max_time : float, optional
        Cut the test off at this T*, where it accepts if m0 is likelier than m1.
    unit : str, optional

    Returns
    -------
    Plan
        With `lines` if untruncated, and with a table otherwise.

    Raises
    ------
    InputError
        If a figure is out of range, or the plan would be too large.

    Notes
    -----
    With g = 1/m1 − 1/m0, the test accepts at h0 + s·r and rejects at −h1 + s·r, where
    h0 = ln((1 − α)/β)/g, h1 = ln((1 − β)/α)/g and s = ln(D)/g.

    References
    ----------
    Lieberman, Revue de statistique appliquée 9(4), 1961.

    Examples
    --------
    Lieberman's plan 2F, in multiples of m0:

    >>> lines = wald_plan(m0=1, d=2, alpha=0.05, beta=0.1).lines
    >>> round(lines.h0, 3), round(lines.h1, 3)
    (2.251, 2.89)
    """
    checks.require_amount(m0, "m0")
    checks.require_d(d)
    checks.require_design_risks(alpha, beta)
    g = (d - 1) / m0
    lines = Lines(
        h0=math.log((1 - alpha) / beta) / g,
        h1=math.log((1 - beta) / alpha) / g,
        s=math.log(d) / g,
    )
    plan = Plan("Wald", Method.WALD, m0, d, alpha, beta, canonical_unit(unit), lines=lines)
    return plan if max_time is None else _truncated(plan, lines, max_time)


def wald_approximation(plan: Plan, mtbf: float) -> OperatingPoint:
    """Wald's formulas for the chance of acceptance and the expected time.

    They ignore the overshoot of a rejection; `plans.oc.operating_point` is exact.

    Parameters
    ----------
    plan : Plan
        An untruncated plan.
    mtbf : float
        The true MTBF.

    Returns
    -------
    OperatingPoint

    Raises
    ------
    ValueError
        If the plan has a table instead of lines.

    Examples
    --------
    Lieberman (1961) prints 6.5 failures on average at m0 for his plan 2F.

    >>> point = wald_approximation(wald_plan(1000, d=2, alpha=0.05, beta=0.1), mtbf=1000)
    >>> round(point.accept_probability, 2), round(point.expected_failures, 1)
    (0.95, 6.5)
    """
    if plan.lines is None:
        raise ValueError("Wald's approximations hold for untruncated plans only")
    h0, h1, s = plan.lines.h0, plan.lines.h1, plan.lines.s
    if math.isclose(mtbf, s, rel_tol=1e-5):
        return OperatingPoint(mtbf, h1 / (h0 + h1), mtbf * h0 * h1 / s**2)
    # With x = h·ln D, Wald's m = (D^h − 1)/(h·g) reads m/s = (e^x − 1)/x.
    x = math.log(rising_root(lambda y: _logarithmic_mean(y) - max(mtbf / s, 0.01), 2.0))
    a, b = x * h1 / s, -x * h0 / s
    if x > 0:
        accept = math.expm1(-a) / math.expm1(b - a)
    else:
        accept = math.exp(-b) * math.expm1(a) / math.expm1(a - b)
    return OperatingPoint(mtbf, accept, mtbf * (h1 - accept * (h0 + h1)) / (s - mtbf))


def _logarithmic_mean(y: float) -> float:
    return (y - 1) / math.log(y) if y != 1 else 1.0


def _truncated(plan: Plan, lines: Lines, max_time: float) -> Plan:
    checks.require_amount(max_time, "max_time")
    rows = math.ceil(max_time / lines.s * (1 - TOLERANCE))
    if rows > MOST_SEQUENTIAL_ROWS:
        message = _(
            "That longest time needs %(rows)d rows of boundaries and the limit is %(most)d. "
            "Shorten it, or leave it out for an untruncated plan."
        )
        raise InputError(message % {"rows": rows, "most": MOST_SEQUENTIAL_ROWS}, field="max_time")
    return replace(
        plan,
        lines=None,
        accept=tuple(min(lines.accept_time(r), max_time) for r in range(rows)),
        reject=tuple(lines.reject_time(r) for r in range(rows)),
    )

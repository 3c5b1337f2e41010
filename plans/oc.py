"""Exact operating characteristics: true risks, the chance of acceptance, the expected time."""

import sys
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import gammainccinv, pdtr, pdtrc

from plans.paths import Corridor, PathOutcomes
from plans.plan import TOLERANCE, Kind, Method, Plan
from plans.untruncated import Periods

CURVE_POINTS = 41
CURVE_WORK = 15_000  # rows × points: each point follows the whole table, so a long one gets fewer


@dataclass(frozen=True)
class OperatingPoint:
    """How a test goes on average if the true MTBF is `mtbf`."""

    mtbf: float
    accept_probability: float
    expected_time: float  # further T* until the decision

    @property
    def expected_failures(self) -> float:
        return self.expected_time / self.mtbf if self.mtbf else 0.0


@dataclass(frozen=True)
class TrueRisks:
    alpha: float  # α′: rejecting at m0
    beta: float  # β′: accepting at m1
    d: float | None  # D′ of a terminated plan: the ratio at which β′/β = α′/α
    expected_time: float  # at m0
    expected_time_at_m1: float


def operating_point(
    plan: Plan, mtbf: float, *, time: float = 0.0, failures: int = 0
) -> OperatingPoint:
    """The exact chance of acceptance, and the expected time, at one true MTBF.

    Parameters
    ----------
    plan : Plan
    mtbf : float
        The true MTBF, in the plan's unit.
    time : float, optional
        T* of a test that continues. By default the test has yet to start.
    failures : int, optional
        The relevant failures of that test.

    Returns
    -------
    OperatingPoint
        Its `expected_time` counts from `time`.

    Notes
    -----
    The Poisson distribution of the undecided tests is carried from each boundary time to the
    next. A terminated test stops at the failure that is one too many (IEC 605-7, 6.9).

    Examples
    --------
    IEC 605-7 prints that plan 4:6 accepts 22.5 % of the time at m1, which is half of m0.

    >>> from plans.catalogue import catalogue_plan
    >>> point = operating_point(catalogue_plan("4:6", m0=2000), mtbf=1000)
    >>> round(point.accept_probability, 3)
    0.225
    """
    accept_time = plan.accept_time(failures)
    if accept_time is None or mtbf <= 0:
        return OperatingPoint(mtbf, 0.0, 0.0)
    to_go = max(accept_time - time, 0.0)
    if to_go <= mtbf * TOLERANCE:
        return OperatingPoint(mtbf, 1.0, to_go)
    if plan.c is not None:
        return _terminated_point(mtbf, to_go, plan.c - failures)
    if plan.lines:
        outcomes = Periods(plan.lines, mtbf).from_state(time, failures)
    else:
        rejects = (None, *plan.reject[failures + 1 :])
        outcomes = _table_outcomes(plan.accept[failures:], rejects, time, mtbf)
    return OperatingPoint(mtbf, outcomes.accepted, outcomes.expected_time)


@lru_cache(maxsize=128)
def true_risks(plan: Plan) -> TrueRisks:
    """The risks that a plan's boundaries really carry, as opposed to its nominal ones.

    Parameters
    ----------
    plan : Plan

    Returns
    -------
    TrueRisks
        α′, β′, the expected times at m0 and m1 and, for a terminated plan, D′.

    Examples
    --------
    Plan 4:2 is nominally one of 10 %. IEC 605-7 prints 12.8 % for both true risks.

    >>> from plans.catalogue import catalogue_plan
    >>> risks = true_risks(catalogue_plan("4:2", m0=1000))
    >>> round(risks.alpha, 3), round(risks.beta, 3)
    (0.128, 0.128)
    """
    good, bad = operating_point(plan, plan.m0), operating_point(plan, plan.m1)
    alpha, true_d = 1 - good.accept_probability, None
    if plan.kind is Kind.TERMINATED:
        alpha = float(pdtrc(plan.c, plan.accept[-1] / plan.m0))
        true_d = _true_d(plan, alpha)
    return TrueRisks(alpha, bad.accept_probability, true_d, good.expected_time, bad.expected_time)


@lru_cache(maxsize=32)
def oc_curve(plan: Plan) -> tuple[OperatingPoint, ...]:
    """The operating characteristic (OC), from near-sure rejection to near-sure acceptance.

    Parameters
    ----------
    plan : Plan

    Returns
    -------
    tuple of OperatingPoint
        By rising MTBF, with m1 and m0 among them. A very long table gets fewer points.

    Examples
    --------
    IEC 605-7 prints α′ = 9.6 % and β′ = 10.6 % for plan 5:2.

    >>> from plans.catalogue import catalogue_plan
    >>> curve = oc_curve(catalogue_plan("5:2", m0=1000))
    >>> [round(point.accept_probability, 3) for point in curve if point.mtbf in (500, 1000)]
    [0.106, 0.904]
    """
    reach = plan.d**1.5
    points = CURVE_POINTS
    if plan.kind is Kind.SEQUENTIAL and plan.accept:
        points = min(points, CURVE_WORK // len(plan.accept))
    inner = np.geomspace(plan.m1 / min(reach, 4.0), plan.m0 * min(reach, 2.0), points)
    others = [m for m in inner.tolist() if min(abs(m / plan.m0 - 1), abs(m / plan.m1 - 1)) > 1e-6]
    return tuple(operating_point(plan, mtbf) for mtbf in sorted([*others, plan.m1, plan.m0]))


def balanced_d(c: int, rho0: float, beta: float) -> float:
    """The D at which a terminated plan accepts with probability `beta`."""
    return float(gammainccinv(c + 1, beta)) / rho0


@lru_cache(maxsize=64)
def _table_outcomes(
    accept: tuple[float, ...], reject: tuple[float | None, ...], start: float, mtbf: float
) -> PathOutcomes:
    """Cached, since one page asks for m0 and m1 several times over."""
    return Corridor.between(accept, reject, start).follow(mtbf)


def _true_d(plan: Plan, true_alpha: float) -> float | None:
    if plan.method is Method.TAILORED and true_alpha <= sys.float_info.min:
        return plan.d  # both risks are too small for a float, and were balanced at D
    beta = plan.beta if plan.method is Method.GUARANTEED else plan.beta * (true_alpha / plan.alpha)
    if not 0 < beta < 1 - true_alpha:
        return None
    return balanced_d(len(plan.accept) - 1, plan.accept[-1] / plan.m0, beta)


def _terminated_point(mtbf: float, to_go: float, allowed: int) -> OperatingPoint:
    """The test stops at once at the failure that is one too many (IEC 605-7, 6.9)."""
    mean = to_go / mtbf
    failures = (allowed + 1) * pdtrc(allowed, mean)
    if allowed:
        failures += mean * pdtr(allowed - 1, mean)
    return OperatingPoint(mtbf, float(pdtr(allowed, mean)), float(failures) * mtbf)

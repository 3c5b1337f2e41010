"""Tests that demonstrate a minimum MTBF at a confidence level."""

from dataclasses import dataclass
from typing import Any

from plans import checks, figures
from plans.oc import operating_point
from plans.plan import MOST_TERMINATED_ROWS, TOLERANCE, Method, Plan, Stated
from plans.roots import least_integer
from plans.terminated import rules
from plans.text import InputError, Notice, gettext_noop
from plans.text import gettext as _
from plans.units import canonical_unit

# Such a contract states no supplier's risk, so m0 is the MTBF that passes nine times in ten.
SUPPLIERS_RISK = 0.1
MIN_CONFIDENCE, MAX_CONFIDENCE = 0.5, 0.999999
MAX_FAILURES = MOST_TERMINATED_ROWS - 1
MULTIPLES = (1, 2, 3)  # of the stated MTBF, at which the chance of passing is shown
NOTICEABLY_SHORTER = 0.99


@dataclass(frozen=True)
class Demonstration:
    """What is given: the MTBF, the confidence, and either the failures allowed or the time.

    Parameters
    ----------
    mtbf : float
        The minimum to be demonstrated, which becomes the plan's m1.
    confidence : float
        One-sided, as a fraction. The administration's risk β is 1 less this.
    unit : str, optional
    failures : int, optional
        The failures allowed, c. The time is then worked out.
    total_time : float, optional
        The test time T*. The failures allowed are then worked out.
    items, time_per_item : optional
        Together they stand for `total_time`. From either alone, the other is worked out.

    Raises
    ------
    InputError
        If a figure is out of range, or both or neither of the failures and the time are given.
    """

    mtbf: float
    confidence: float
    unit: str = "h"
    failures: int | None = None
    total_time: float | None = None
    items: int | None = None
    time_per_item: float | None = None

    def __post_init__(self) -> None:
        for field in ("mtbf", "total_time", "items", "time_per_item"):
            if getattr(self, field) is not None:
                checks.require_amount(getattr(self, field), field)
        if not MIN_CONFIDENCE <= self.confidence <= MAX_CONFIDENCE:
            message = _(
                "The confidence level must be at least 50%% and at most 99.9999%%, not "
                "%(value)g. Write ninety per cent as 0.9 or as 90%%."
            )
            raise InputError(message % {"value": self.confidence}, field="confidence")
        if self.failures is not None and not 0 <= self.failures <= MAX_FAILURES:
            message = _("The number of failures allowed (c) must lie between 0 and %(most)d.")
            raise InputError(message % {"most": MAX_FAILURES}, field="failures")
        if (self.failures is None) == (self.time is None):
            message = _(
                "Give either the failures allowed or the test time (in total, or as items and "
                "time per item), but not both. The other is then worked out."
            )
            raise InputError(message, field="failures")

    @property
    def time(self) -> float | None:
        """T*, if it is given outright or as n·t*."""
        return rules.given_time(self.total_time, self.items, self.time_per_item)


def demonstration_plan(request: Demonstration) -> Plan:
    """Design the fixed-length test that demonstrates an MTBF at a confidence level.

    Parameters
    ----------
    request : Demonstration

    Returns
    -------
    Plan
        Its m1 is the stated MTBF, and its m0 the MTBF that passes nine times in ten. A time that
        was given is kept, with the most failures that it can allow.

    Raises
    ------
    InputError
        If the time is too short even with no failure. The message names the time needed.

    Notes
    -----
    With c failures allowed, T* = M·χ²(C; 2c + 2)/2.

    Examples
    --------
    >>> plan = demonstration_plan(Demonstration(mtbf=500, confidence=0.8, failures=2))
    >>> round(plan.max_time, 1)
    2139.5
    """
    beta = round(1 - request.confidence, 15)
    c = request.failures
    if c is None:
        assert request.time
        c = most_failures(request.mtbf, beta, request.time, request.unit)
    time = request.time or time_to_demonstrate(request.mtbf, beta, c)
    m0 = mtbf_that_passes(c, time, SUPPLIERS_RISK)
    items, time_per_item = rules.share_out(time, request.items, request.time_per_item)
    return Plan(
        name="Demonstration",
        method=Method.DEMONSTRATION,
        m0=m0,
        d=m0 / request.mtbf,
        alpha=SUPPLIERS_RISK,
        beta=beta,
        unit=canonical_unit(request.unit),
        accept=(time,) * (c + 1),
        reject=(None,) * (c + 1),
        items=items,
        time_per_item=time_per_item,
        stated=Stated.M1,
    )


def time_to_demonstrate(m1: float, beta: float, c: int) -> float:
    """The least T* in which equipment with an MTBF of m1 passes with a chance of `beta`."""
    return m1 * rules.rho0_for_beta(c, beta, 1.0)


def mtbf_that_passes(c: int, time: float, alpha: float) -> float:
    """The least MTBF that a fixed-length test rejects with a chance of at most `alpha`."""
    return time / rules.rho0_for_alpha(c, alpha) * (1 + rules.SAFETY)


def most_failures(m1: float, beta: float, time: float, unit: str, field: str = "total_time") -> int:
    """The most failures with which `time` still demonstrates m1. An error names `field`."""
    too_many = least_integer(
        lambda c: time_to_demonstrate(m1, beta, c) > time * (1 + TOLERANCE), MAX_FAILURES + 1
    )
    if too_many is None:
        message = _(
            "So long a test would allow more than %(most)d failures, which is past the limit. "
            "Check that the time and the MTBF are in the same unit, or shorten the test."
        )
        raise InputError(message % {"most": MAX_FAILURES}, field=field)
    if too_many == 0:
        message = _(
            "A test of %(given)s is too short to demonstrate an MTBF of %(mtbf)s with "
            "%(confidence)s confidence. Even if nothing fails, that takes %(needed)s. Add time "
            "or items."
        )
        values = {
            "given": figures.amount(time, unit),
            "mtbf": figures.amount(m1, unit),
            "confidence": figures.confidence_percent(1 - beta),
            "needed": figures.amount(time_to_demonstrate(m1, beta, 0), unit, up=True),
        }
        raise InputError(message % values, field=field)
    return too_many - 1


def chances_of_passing(plan: Plan) -> list[tuple[float, float]]:
    """The supplier's chance of passing if the true MTBF is once, twice or three times m1.

    Examples
    --------
    With no failure allowed at 90 %, the chances are 0.1 and its square and cube roots.

    >>> plan = demonstration_plan(Demonstration(mtbf=1000, confidence=0.9, failures=0))
    >>> [(mtbf, round(chance, 3)) for mtbf, chance in chances_of_passing(plan)]
    [(1000.0, 0.1), (2000.0, 0.316), (3000.0, 0.464)]
    """
    points = (operating_point(plan, multiple * plan.m1) for multiple in MULTIPLES)
    return [(point.mtbf, point.accept_probability) for point in points]


def demonstration_extras(plan: Plan) -> dict[str, Any]:
    """What the command and the API give beside the plan.json."""
    chances = chances_of_passing(plan)
    return {
        "confidence": round(1 - plan.beta, 15),
        "chances_of_passing": [{"mtbf": mtbf, "accept_probability": p} for mtbf, p in chances],
    }


def demonstration_notices(plan: Plan) -> list[Notice]:
    """Says so if less than the time that was given would demonstrate the same."""
    least = time_to_demonstrate(plan.m1, plan.beta, len(plan.accept) - 1)
    if least > NOTICEABLY_SHORTER * plan.accept[-1]:
        return []
    template = gettext_noop(
        "With the same failures allowed, %(least)s would be enough. To get that shorter test, "
        "give the failures allowed in place of the time."
    )
    return [Notice("time_to_spare", template, {"least": figures.amount(least, plan.unit, up=True)})]

"""Checks on the numbers that describe a plan, shared by every way of making one."""

import math

from plans.text import InputError
from plans.text import gettext as _

SMALLEST_AMOUNT = 1e-18
LARGEST_AMOUNT = 1e18
LARGEST_D = 1e6
SMALLEST_DESIGN_RISK = 1e-6


def require_amount(value: float, field: str) -> None:
    """Refuse anything but a positive number in the range that the arithmetic is sound for."""
    if not 0 < value < math.inf:
        message = _("%(name)s must be a finite number greater than 0, not %(value)s.")
        raise InputError(message % {"name": field, "value": value}, field=field)
    if not SMALLEST_AMOUNT <= value <= LARGEST_AMOUNT:
        message = _("%(name)s must lie between %(least)g and %(most)g: choose another unit.")
        limits = {"name": field, "least": SMALLEST_AMOUNT, "most": LARGEST_AMOUNT}
        raise InputError(message % limits, field=field)


def require_d(d: float, field: str = "d") -> None:
    if not 1 < d <= LARGEST_D:
        message = _(
            "The discrimination ratio D, the MTBF that should pass divided by the minimum, must "
            "be greater than 1 and at most %(most)d, not %(d)g. Usual values are 1.5, 2 and 3."
        )
        raise InputError(message % {"d": d, "most": LARGEST_D}, field=field)


def require_probability(value: float, field: str) -> None:
    if not 0 < value < 1:
        message = _(
            "%(name)s must lie between 0 and 1, not %(value)g. "
            "Write ten per cent as 0.1 or as 10%%."
        )
        raise InputError(message % {"name": field, "value": value}, field=field)


def require_risks(alpha: float, beta: float) -> None:
    require_probability(alpha, "alpha")
    require_probability(beta, "beta")
    if alpha + beta >= 1:
        message = _(
            "The two risks (alpha and beta) must add up to less than 1, or the test is no better "
            "than tossing a coin. Lower one of them."
        )
        raise InputError(message, field="beta")


def require_design_risks(alpha: float, beta: float) -> None:
    require_risks(alpha, beta)
    if min(alpha, beta) < SMALLEST_DESIGN_RISK:
        message = _("Plans are designed for risks of at least %(least)g. Raise the risk.")
        field = "alpha" if alpha < beta else "beta"
        raise InputError(message % {"least": SMALLEST_DESIGN_RISK}, field=field)

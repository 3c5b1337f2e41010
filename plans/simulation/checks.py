"""Checks that the simulation tests share."""

from plans.checks import SMALLEST_DESIGN_RISK, require_probability
from plans.text import InputError
from plans.text import gettext as _

MOST_TRIALS = 100_000
RISK_SLACK = 1e-12  # a risk of exactly 5 % must not miss 0.05 by a rounding error


def require_risk(value: float, field: str) -> None:
    require_probability(value, field)
    if not SMALLEST_DESIGN_RISK <= value < 0.5:
        message = _(
            "%(name)s must be at least %(least)g and below 0.5. Usual values are 5 to 20 %%."
        )
        raise InputError(message % {"name": field, "least": SMALLEST_DESIGN_RISK}, field=field)


def require_count(value: int, field: str, most: int = MOST_TRIALS) -> None:
    if not 1 <= value <= most:
        message = _("%(name)s must be a whole number from 1 to %(most)d.")
        raise InputError(message % {"name": field, "most": most}, field=field)

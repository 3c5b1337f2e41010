"""The optimal plan that pages offer beside one that a contract hands down."""

from typing import Any

from plans.plan import Plan
from plans.saving import GIVEN_METHODS, saving_on
from plans.text import InputError


def offer_beside(plan: Plan, most_rows: int, **pace: Any) -> dict[str, Any]:
    """What `planner/parts/saving.html` shows: the `saving`, or the `refusal` to design it."""
    if plan.method not in GIVEN_METHODS:
        return {}
    try:
        return {"saving": saving_on(plan, most_rows=most_rows, **pace)}
    except InputError as error:
        if error.field != "plan":
            raise
        return {"refusal": str(error)}

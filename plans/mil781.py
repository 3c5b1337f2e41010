"""MIL-HDBK-781's twenty plans: their names, and how far our copy of each can be trusted."""

import re

from plans.plan import Method, Plan
from plans.printed_tables import plan_rows
from plans.text import InputError, Notice, gettext_noop
from plans.text import gettext as _

_NAME = re.compile(r"(?:MIL(?:HDBK)?(?:781A?)?)?(?:PLAN)?([IVX]+)D")
ALL_PLANS_NOTE = gettext_noop(
    "reltest's MIL-HDBK-781 tables were not copied from the handbook itself: they come from "
    "secondary sources or from memory. Compare the table with your contract's."
)
_NOTES = {
    "transcription": gettext_noop(
        "reltest's table for MIL-HDBK-781 plan %(name)s comes from a third party's transcription "
        "of GJB 899A, not from the handbook itself. Compare this table with your contract's."
    ),
    "secondary source": gettext_noop(
        "reltest's table for MIL-HDBK-781 plan %(name)s comes from a secondary source, not from "
        "the handbook itself. Compare this table with your contract's."
    ),
    "recalled": gettext_noop(
        "reltest's table for MIL-HDBK-781 plan %(name)s was written from memory, not copied from "
        "the handbook itself. Compare this table with your contract's."
    ),
}


def mil_names() -> tuple[str, ...]:
    """I-D to VIII-D, which are sequential, then the fixed-length IX-D to XXI-D, less XVIII-D."""
    return tuple(plan_rows(Method.MIL))


def mil_name(typed: str) -> str | None:
    """The handbook's spelling of a name typed in any case, with or without its hyphen.

    Raises
    ------
    InputError
        For XVIII-D, which reltest does not have.

    Examples
    --------
    >>> mil_name("xviid"), mil_name("4:2")
    ('XVII-D', None)
    """
    found = _NAME.fullmatch(re.sub(r"[\s_\-\u2010-\u2015]", "", typed[:100].upper()))
    name = f"{found[1]}-D" if found else None
    if name == "XVIII-D":
        message = _(
            "reltest does not have MIL-HDBK-781 plan XVIII-D. If your contract gives its accept "
            "and reject times, enter them as a contract's table, in the planner or with "
            "“reltest plan contract”."
        )
        raise InputError(message, field="plan")
    return name if name in mil_names() else None


def table_origin(plan: Plan) -> str | None:
    """Where our copy of a MIL-HDBK-781 plan comes from. None for any other plan."""
    row = plan_rows(Method.MIL).get(plan.name) if plan.method is Method.MIL else None
    return row["origin"] if row else None


def origin_notices(plan: Plan) -> list[Notice]:
    """What must be said wherever a MIL-HDBK-781 plan is shown. Nothing for any other plan."""
    origin = table_origin(plan)
    return [Notice("table_origin", _NOTES[origin], {"name": plan.name})] if origin else []

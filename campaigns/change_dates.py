"""From which instant on a change alters the log. Values are in the audit trail's form."""

import math
from collections.abc import Mapping
from typing import Any

from campaigns.models import Campaign, Failure, Item, MeterReading, OperatingPeriod, Requirement
from campaigns.models.base import Recorded

Values = Mapping[str, Any]
STOP_COLUMNS = ("stopped", "restored_at", "replaced_by_id", "swapped_back_at")
# The fields on which test time and the count of failures depend.
COUNTED_FIELDS: dict[type[Recorded], tuple[str, ...]] = {
    Campaign: ("logs_complete_through",),
    Item: ("quantity",),
    OperatingPeriod: ("start", "end", "amount", "quantity", "relevant", "voided"),
    MeterReading: ("at", "value", "quantity", "reset", "voided"),
    Failure: ("item_id", "at", "consequences", "failure_type", "voided", *STOP_COLUMNS),
}


def reads_failure_types(campaign_id: int) -> bool:
    """Under a pattern clause, a failure's type bears on the verdict like its time."""
    requirements = Requirement.objects.filter(campaign=campaign_id)
    return any(each.for_analysis().definition.reads_failure_types for each in requirements)


def changed_from(model: type[Recorded], old: Values, new: Values, types_count: bool) -> float:
    """In microseconds; infinity if the change counts for nothing."""
    changed = {name for name in COUNTED_FIELDS.get(model, ()) if old[name] != new[name]}
    if not types_count:
        changed.discard("failure_type")
    live = [row for row in (old, new) if not row.get("voided")]
    if not (changed and live):
        return math.inf
    if model is Item:
        return -math.inf
    if model is Campaign:
        name = "logs_complete_through"
    elif model is OperatingPeriod:
        # An amount is spread over the whole period, so a new end changes all of it.
        name = "end" if changed == {"end"} and new["amount"] is None else "start"
    elif changed in ({"restored_at"}, {"swapped_back_at"}) and all(map(_has_end, live)):
        return min(row[name] or row["at"] for row in live for name in changed)
    else:
        name = "at"
    return min(row[name] for row in live if row[name] is not None)


def _has_end(failure: Values) -> bool:
    """Without one, a stop ends where the item's periods show it running again."""
    return failure["swapped_back_at" if failure["replaced_by_id"] else "restored_at"] is not None

"""Which changes to the log one party may not make alone, whatever their route."""

import math
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from accounts.models.users import Role
from analysis.log import Flags, Floats
from campaigns.audit.rows import stored_value
from campaigns.change_dates import COUNTED_FIELDS, changed_from
from campaigns.models import Campaign, Correction, Failure, Item, MeterReading, OperatingPeriod
from campaigns.models.base import State, Voidable

# The use between two readings is spread evenly, so a meter's next reading nearly always adds a
# little to agreed time. That is ordinary logging, unless the meter had long gone unread.
MAX_UNREAD = timedelta(days=31)
MAX_QUIET_ENDING = timedelta(days=7)


def changes_agreed_time(campaign: Campaign, record: Voidable, values: Mapping[str, Any]) -> bool:
    """Whether giving the record these values would alter what both parties have signed off."""
    agreed, model = campaign.agreed_through, type(record)
    if agreed is None:
        return False
    old = {name: stored_value(getattr(record, name)) for name in COUNTED_FIELDS.get(model, ())}
    since = changed_from(model, old, old | {name: stored_value(values[name]) for name in values})
    if since == math.inf:
        return False
    match record:
        case Item():
            return _has_entries_by(record, agreed)
        case OperatingPeriod():
            return since < stored_value(agreed)
        case MeterReading():
            earlier = MeterReading.objects.filter(
                item=record.item_id, voided=False, at__lt=record.at
            )
            previous = earlier.order_by("at").values_list("at", flat=True).last()
            instants = np.array([[since / 1e6], [previous.timestamp() if previous else np.nan]])
            return bool(readings_in_agreed_time(campaign, *instants)[0])
    return since <= stored_value(agreed)


def readings_in_agreed_time(campaign: Campaign, at: Floats, previous: Floats) -> Flags:
    """In seconds, with each meter's `previous` reading, or NaN if it has none."""
    if (agreed := campaign.agreed_through) is None:
        return np.zeros(len(at), np.bool_)
    return (at <= agreed.timestamp()) | (previous < (agreed - MAX_UNREAD).timestamp())


def waiting_endings(
    campaign: Campaign, role: str, endings: Iterable[tuple[OperatingPeriod, Mapping[str, Any]]]
) -> set[int]:
    """The ids of the open periods that this party cannot end alone with these values."""
    waiting: set[int] = set()
    not_counting: set[int] = set()
    for period, values in endings:
        if changes_agreed_time(campaign, period, values):
            waiting.add(period.pk)
        elif role == Role.SUPPLIER and not period.relevant:
            is_own = period.logged_as == role
            (not_counting if is_own else waiting).add(period.pk)
    if not_counting:  # What the administration has corrected or approved is its own too.
        decided = Correction.objects.filter(
            campaign=campaign,
            record_kind=OperatingPeriod.kind(),
            state=State.APPROVED,
            decided_by__isnull=False,
        )
        waiting |= not_counting.intersection(decided.values_list("record_id", flat=True))
    return waiting


def is_backdated_ending(period: OperatingPeriod, end: datetime, role: str, now: datetime) -> bool:
    """Such an ending takes effect at once, but stands among the corrections."""
    return period.logged_as != role and end < now - MAX_QUIET_ENDING


def agreed_time_reason() -> str:
    return _("It changes time that both parties have signed off.")


def between_readings_reason() -> str:
    return _("A reading between two that were already logged.")


def waiting_end_reason() -> str:
    return _("It follows a period whose end awaits approval. Approve that first.")


def _has_entries_by(item: Item, instant: datetime) -> bool:
    firsts = ((OperatingPeriod, "start"), (MeterReading, "at"), (Failure, "at"))
    return any(
        model.objects.filter(item=item, voided=False, **{f"{name}__lte": instant}).exists()
        for model, name in firsts
    )

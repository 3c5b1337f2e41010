"""Which changes to the log one party may not make alone, whatever their route."""

import math
from collections.abc import Iterable, Mapping
from copy import copy
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from typing import Any

import numpy as np
from django.utils.translation import gettext_noop

from accounts.models.users import Role
from analysis.log import Flags, Floats
from campaigns.audit.rows import stored_value
from campaigns.change_dates import COUNTED_FIELDS, STOP_COLUMNS, changed_from, reads_failure_types
from campaigns.models import Campaign, Correction, Failure, Item, MeterReading, OperatingPeriod
from campaigns.models.base import State, Voidable
from campaigns.stops import restarted_at

# The use between two readings is spread evenly, so a meter's next reading nearly always adds a
# little to agreed time. That is ordinary logging, unless the meter had long gone unread.
MAX_UNREAD = timedelta(days=31)
MAX_QUIET_ENDING = timedelta(days=7)


class Reason(StrEnum):
    """Given to the corrections that reltest enters by itself. A report translates them."""

    AGREED_TIME = gettext_noop("It changes time that both parties have signed off.")
    BETWEEN_READINGS = gettext_noop("A reading between two that were already logged.")
    FOLLOWS_WAITING_END = gettext_noop("It follows a period whose end awaits approval.")
    OUTGROWS_BATCH = gettext_noop(
        "It has more units than its batch. Approve the batch's new size first."
    )
    ENDS_BURN_IN = gettext_noop(
        "It ends a period that the administration set aside as not counting."
    )
    BACKDATED_ENDING = gettext_noop(
        "The other party's running period was ended more than a week back."
    )


def changes_agreed_time(campaign: Campaign, record: Voidable, values: Mapping[str, Any]) -> bool:
    """Whether giving the record these values would alter what both parties have signed off."""
    agreed, model = campaign.agreed_through, type(record)
    if agreed is None:
        return False
    old = {name: stored_value(getattr(record, name)) for name in COUNTED_FIELDS.get(model, ())}
    column: Any = model._meta.get_field
    new = {column(name).attname: stored_value(value) for name, value in values.items()}
    types_count = "failure_type" in new and reads_failure_types(campaign.pk)
    since = changed_from(model, old, old | new, types_count)
    if since == math.inf:
        return False
    match record:
        case Failure() if (since_stop := _stop_changed_from(record, values)) is not None:
            return since_stop < agreed
        case Item():
            return _has_entries_by(record, agreed)
        case OperatingPeriod():
            return bool(periods_in_agreed_time(campaign, np.array(since / 1e6)))
        case MeterReading():
            meter = MeterReading.objects.filter(item=record.item_id, voided=False).order_by("at")
            previous = meter.filter(at__lt=record.at).values_list("at", flat=True).last()
            is_next = record.voided and not meter.filter(at__gte=record.at).exists()
            at, before = np.array([since / 1e6, previous.timestamp() if previous else np.nan])
            return bool(readings_in_agreed_time(campaign, at, before, np.array(is_next)))
    return since <= stored_value(agreed)


def periods_in_agreed_time(campaign: Campaign, start: Floats) -> Flags:
    """Instants are in seconds, here and for readings."""
    agreed = campaign.agreed_through
    return start < (agreed.timestamp() if agreed else -np.inf)


def readings_in_agreed_time(
    campaign: Campaign, at: Floats, previous: Floats, is_next: Flags
) -> Flags:
    """`previous` is when the meter was last read before, or NaN; `is_next`, that never after."""
    if (agreed := campaign.agreed_through) is None:
        return np.zeros_like(at, np.bool_)
    unread = is_next * MAX_UNREAD.total_seconds()
    return (at <= agreed.timestamp()) | (previous < agreed.timestamp() - unread)


def waiting_endings(
    campaign: Campaign, role: str, endings: Iterable[tuple[OperatingPeriod, Mapping[str, Any]]]
) -> dict[int, Reason]:
    """By id, why this party cannot end an open period alone with these values."""
    waiting: dict[int, Reason] = {}
    not_counting: set[int] = set()
    for period, values in endings:
        if changes_agreed_time(campaign, period, values):
            waiting[period.pk] = Reason.AGREED_TIME
        elif role == Role.SUPPLIER and not period.relevant:
            if period.logged_as == role:
                not_counting.add(period.pk)
            else:
                waiting[period.pk] = Reason.ENDS_BURN_IN
    if not_counting:  # What the administration has corrected or approved is its own too.
        decided = Correction.objects.filter(
            campaign=campaign,
            record_kind=OperatingPeriod.kind(),
            state=State.APPROVED,
            decided_by__isnull=False,
        )
        adopted = not_counting.intersection(decided.values_list("record_id", flat=True))
        waiting |= dict.fromkeys(adopted, Reason.ENDS_BURN_IN)
    return waiting


def is_backdated_ending(period: OperatingPeriod, end: datetime, role: str, now: datetime) -> bool:
    """Such an ending takes effect at once, but stands among the corrections."""
    return period.logged_as != role and end < now - MAX_QUIET_ENDING


def _stop_changed_from(failure: Failure, values: Mapping[str, Any]) -> datetime | None:
    """From when a change moves the stop or its spare; None if it changes the failure itself."""
    after = copy(failure)
    for name, value in values.items():
        field: Any = Failure._meta.get_field(name)
        setattr(after, field.attname, field.to_python(stored_value(value)))
    changed = {n for n in COUNTED_FIELDS[Failure] if getattr(after, n) != getattr(failure, n)}
    if not changed <= set(STOP_COLUMNS):
        return None
    never = datetime.max.replace(tzinfo=UTC)
    by_periods = restarted_at(failure) or never
    ends = {(each.back_at or by_periods) if each.stopped else each.at for each in (failure, after)}
    swaps = {(each.replaced_by_id, each.replaced_at or never) for each in (failure, after)}
    instants = [at for _spare, at in swaps] if len(swaps) > 1 else []
    instants += ends if len(ends) > 1 else []
    return min(instants, default=never)


def _has_entries_by(item: Item, instant: datetime) -> bool:
    firsts = ((OperatingPeriod, "start"), (MeterReading, "at"), (Failure, "at"))
    return any(
        model.objects.filter(item=item, voided=False, **{f"{name}__lte": instant}).exists()
        for model, name in firsts
    )

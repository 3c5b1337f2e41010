"""The periods that follow from a failure's stop: its spare's, and its own item's once back."""

from collections.abc import Mapping
from copy import copy
from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_noop

from campaigns.audit.ledger import Ledger
from campaigns.change_dates import STOP_COLUMNS
from campaigns.models import AuditEntry, Failure, Item, MeterReading, OperatingPeriod
from campaigns.services.ended_by_failure import as_own_stop
from campaigns.services.log_rules import check_period
from campaigns.stops import open_stops, period_at, replaced_failures
from plans.text import InputError

ITEMS_STOPPED = gettext_noop("items stopped")
_MOVING = {"item_id", "at", "voided", *STOP_COLUMNS}


def change_failure(ledger: Ledger, failure: Failure, values: Mapping[str, Any]) -> None:
    """Set checked values, by column, and bring the periods into line with its stop."""
    if _MOVING.intersection(values):
        values = as_own_stop(ledger, failure, values)
    before = copy(failure)
    stand_ins = _stand_ins(ledger, failure) if values.get("swapped_back_at") else []
    ledger.change(failure, **values)
    follow_stop(ledger, before, failure)
    for later in stand_ins:
        back = max(values["swapped_back_at"], later.replaced_at)
        change_failure(ledger, ledger.current(later), {"swapped_back_at": back})


def follow_stop(ledger: Ledger, before: Failure, failure: Failure) -> None:
    """For a new failure, `before` has no stop."""
    has_other_spare = failure.voided or failure.replaced_by_id != before.replaced_by_id
    if failure.spare_period and has_other_spare:
        ledger.change(failure.spare_period, voided=True)
        ledger.change(failure, spare_period=None)
    if failure.voided:
        return
    if failure.replaced_at and (has_other_spare or failure.replaced_at != before.replaced_at):
        _start_spare(ledger, failure, failure.replaced_at)
    if failure.replaced_at and failure.swapped_back_at != before.swapped_back_at:
        _end_spare(ledger, failure, before.swapped_back_at)
    if failure.back_at and before.stopped and not before.back_at:
        _restart(ledger, failure.item_id, failure.back_at)


def _start_spare(ledger: Ledger, failure: Failure, at: datetime) -> None:
    """It takes over the rest of the failed item's period, unless its own time is logged."""
    spare = failure.replaced_by_id
    assert spare
    if failure.spare_period:
        _change_period(ledger, failure.spare_period, "restored_at", start=at)
        return
    own = period_at(spare, at)
    stop = open_stops(ledger.campaign).filter(item=spare, at__lt=at).first()
    if own and own.end is None and stop:  # It failed, was mended and shelved: a gap ends that stop.
        ledger.change(own, end=max(own.start, stop.at))
        own = None
    if own and own.start == at and own.created_in == ledger.sequence:
        ledger.change(failure, spare_period=own)
    if own or MeterReading.objects.filter(item=spare, voided=False).exists():
        return
    left = period_at(failure.item_id, at) or _stopped_with_fleet(ledger, failure.item_id, at)
    if left and left.amount is None:
        next_start = _periods(spare).filter(start__gt=at).values_list("start", flat=True)[:1]
        ends = [left.end if left.end and left.end > at else None, failure.swapped_back_at]
        end = min(filter(None, [*ends, *next_start]), default=None)
        period = OperatingPeriod(item_id=spare, start=at, end=end, relevant=left.relevant)
        ledger.change(failure, spare_period=ledger.add(period))


def _end_spare(ledger: Ledger, failure: Failure, former: datetime | None) -> None:
    at, spare = failure.swapped_back_at, failure.replaced_by_id
    assert spare
    periods = _periods(spare).filter(amount=None, start__gte=failure.replaced_at)
    others = Failure.objects.filter(replaced_by=spare, spare_period__isnull=False)
    periods = periods.exclude(pk__in=others.exclude(pk=failure.pk).values("spare_period"))
    period = periods.filter(end=former).last() if former else periods.filter(start__lte=at).last()
    if period and (former or period.end is None or (at and period.end > at)):
        _change_period(ledger, period, "swapped_back_at", end=at)


def _stand_ins(ledger: Ledger, failure: Failure) -> list[Failure]:
    """The spare's own failure, if a further spare has replaced it. That one leaves too."""
    if failure.swapped_back_at or not failure.replaced_at:
        return []
    replaced = replaced_failures(ledger.campaign)
    return list(replaced.filter(item=failure.replaced_by_id, at__gte=failure.replaced_at)[:1])


def _restart(ledger: Ledger, item: int, at: datetime) -> None:
    in_fleet = ledger.records(Item).filter(pk=item, spare=False, retired=False).exists()
    if in_fleet and (last := _stopped_with_fleet(ledger, item, at)):
        values = {"quantity": last.quantity, "relevant": last.relevant}
        ledger.add(OperatingPeriod(item_id=item, start=at, **values))


def _stopped_with_fleet(ledger: Ledger, item: int, at: datetime) -> OperatingPeriod | None:
    """Its last period, if someone stopped it while it was out, and other items are running."""
    last = _periods(item).last()
    if not (last and last.end and last.end <= at) or last.item.retired:
        return None
    ending = AuditEntry.objects.filter(campaign=ledger.campaign, sequence=last.version)
    running = ledger.records(OperatingPeriod).filter(end=None, voided=False, start__lte=at)
    is_metered = MeterReading.objects.filter(item=item, voided=False).exists()
    was_stopped = ending.filter(action=ITEMS_STOPPED).exists()
    return last if was_stopped and running.exists() and not is_metered else None


def _change_period(ledger: Ledger, period: OperatingPeriod, field: str, **values: Any) -> None:
    changed = copy(period)
    for name, value in values.items():
        setattr(changed, name, value)
    if changed.end and changed.end < changed.start:  # The swap back is about to move as well.
        changed.end = values["end"] = changed.start
    try:
        check_period(ledger.campaign, changed)
    except InputError as error:
        raise InputError(str(error), field=field) from error
    ledger.change(period, **values)


def _periods(item: int) -> QuerySet[OperatingPeriod]:
    return OperatingPeriod.objects.filter(item=item, voided=False).order_by("start", "pk")

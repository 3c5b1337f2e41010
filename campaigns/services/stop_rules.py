"""What a failure's stop and its spare must satisfy, whatever their route."""

from django.utils.translation import gettext as _

from campaigns.display import show_instant
from campaigns.models import Campaign, Failure, Item
from campaigns.services.log_rules import check_instant
from campaigns.stops import open_stops, period_at
from plans.text import InputError


def tidy_stop(failure: Failure | None, changed: Failure) -> None:
    """Set what follows from the fields that were given. A new failure has no earlier state."""
    if failure and failure.stopped and not changed.stopped:
        changed.restored_at = changed.replaced_by = None
    if failure and failure.replaced_by_id and not changed.replaced_by_id:
        changed.swapped_back_at = None
    changed.stopped |= bool(changed.restored_at or changed.replaced_by_id)


def check_stop(campaign: Campaign, failure: Failure) -> None:
    if failure.voided or not (failure.stopped or failure.swapped_back_at):
        return
    if failure.swapped_back_at and not failure.replaced_by_id:
        message = _("No spare has replaced this item, so it cannot be swapped back.")
        raise InputError(message, field="swapped_back_at")
    _check_order(campaign, failure)
    if failure.back_at and not campaign.repairable:
        message = _(
            "In this campaign a failed item is not repaired, so it cannot return to service. "
            "Name the spare that replaced it."
        )
        raise InputError(message, field="swapped_back_at" if failure.replaced_by else "restored_at")
    stored = Failure.objects.filter(pk=failure.pk).first() if failure.replaced_by_id else None
    if failure.replaced_by and not (stored and _swap(stored) == _swap(failure)):
        _check_spare(campaign, failure, failure.replaced_by)


def _swap(failure: Failure) -> tuple[object, ...]:
    return failure.item_id, failure.replaced_by_id, failure.replaced_at


def _check_order(campaign: Campaign, failure: Failure) -> None:
    early_repair = _("The item failed at %(at)s, so it cannot have been restored before then.")
    early_swap = _(
        "The spare took over at %(at)s, so it cannot have been swapped back before then."
    )
    for name, earliest, message in (
        ("restored_at", failure.at, early_repair),
        ("swapped_back_at", failure.restored_at or failure.at, early_swap),
    ):
        if instant := getattr(failure, name):
            check_instant(campaign, instant, name)
            if instant < earliest:
                at = show_instant(earliest, campaign.zone)
                raise InputError(message % {"at": at}, field=name)


def _check_spare(campaign: Campaign, failure: Failure, spare: Item) -> None:
    at = failure.restored_at or failure.at
    current = Item.objects.filter(campaign=campaign, pk=spare.pk, voided=False).first()
    period = period_at(spare, at)
    has_failed = Failure.objects.filter(item=spare, voided=False, at__lt=at).exists()
    is_busy = (
        period is not None
        and period.pk != failure.spare_period_id
        and period.start < at
        and (period.end is None or Failure.objects.filter(spare_period=period).exists())
        and not open_stops(campaign).filter(item=spare, at__lt=at).exists()
    )
    if current is None:
        message = _("The campaign has no item %(item)s. Add it as a spare first.")
    elif spare.pk == failure.item_id:
        message = _("%(item)s cannot replace itself. If it was repaired, name no spare.")
    elif current.quantity > 1:
        message = _("%(item)s is a batch. A spare is one unit, with a serial number of its own.")
    elif current.retired:
        message = _("%(item)s is retired, so it cannot be a spare. Name another one.")
    elif has_failed and not campaign.repairable:
        message = _("%(item)s had failed by then, and is not repairable. Name another spare.")
    elif is_busy:
        message = _(
            "%(item)s was already running at %(at)s, so it cannot have replaced this item. Check "
            "the serial number, or stop %(item)s first."
        )
    else:
        return
    values = {"item": spare.name, "at": show_instant(at, campaign.zone)}
    raise InputError(message % values, field="replaced_by")

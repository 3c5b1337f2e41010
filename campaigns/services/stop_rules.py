"""What a failure's stop and its spare must satisfy, whatever their route."""

from datetime import datetime
from itertools import pairwise

from django.utils.translation import gettext as _

from campaigns.display import show_instant
from campaigns.models import Campaign, Failure, Item
from campaigns.services.log_rules import check_instant
from campaigns.stops import NEW, open_stops, period_at, places_of_spares, tenures
from plans.text import InputError


def tidy_stop(failure: Failure | None, changed: Failure) -> None:
    """Set what follows from the fields that were given. A new failure has no earlier state."""
    if failure and failure.stopped and not changed.stopped:
        changed.restored_at = changed.replaced_by = None
    if failure and failure.replaced_by_id and not changed.replaced_by_id:
        changed.swapped_back_at = None
    changed.stopped |= bool(changed.restored_at or changed.replaced_by_id)


def check_stop(campaign: Campaign, failure: Failure) -> None:
    stored = Failure.objects.filter(pk=failure.pk).first() if failure.pk else None
    if stored and stored.replaced_by_id:
        _check_still_free(stored, failure)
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
    comes_back = failure.back_at if stored and not stored.back_at else None
    if stored and comes_back and stored.item.retired and _would_run_on(stored.item, comes_back):
        message = _("%(item)s is retired. Return it to the fleet first.")
        raise InputError(message % {"item": stored.item.name})
    if failure.replaced_by and not (stored and _swap(stored) == _swap(failure)):
        if not (stored and _swap(stored)[:-1] == _swap(failure)[:-1]):
            _check_spare(campaign, failure, failure.replaced_by)
        _check_places(campaign, failure, failure.replaced_by)


def _would_run_on(item: Item, at: datetime) -> bool:
    period = period_at(places_of_spares(item.campaign).get(item.pk, item), at)
    return period is not None and period.end is None


def _check_still_free(stored: Failure, changed: Failure) -> None:
    """A unit that was swapped out, and then served as a spare, cannot have stayed in its place."""
    if changed.replaced_by_id and changed.item_id == stored.item_id and not changed.voided:
        return
    served = Failure.objects.filter(replaced_by=stored.item_id, voided=False, at__gte=stored.at)
    later = served.order_by("at").first()
    if later and _would_run_on(stored.item, later.at):
        message = _(
            "%(item)s then served as the spare in failure #%(number)s, and cannot run in two "
            "places. Correct that failure's spare first."
        )
        raise InputError(message % {"item": stored.item.name, "number": later.number})


def _swap(failure: Failure) -> tuple[object, ...]:
    spare = failure.replaced_by_id, failure.replaced_at, failure.swapped_back_at
    return failure.item_id, failure.at, *spare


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
    out = open_stops(campaign).filter(item=spare, at__lt=at).first()
    is_busy = period and period.end is None and period.start < at and not out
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
    elif out and not out.replaced_by_id:
        message = _("%(item)s is down after its own failure. Say first when it was repaired.")
    elif is_busy:
        message = _(
            "%(item)s was already running at %(at)s, so it cannot have replaced this item. Check "
            "the serial number, or stop %(item)s first."
        )
    else:
        return
    values = {"item": spare.name, "at": show_instant(at, campaign.zone)}
    raise InputError(message % values, field="replaced_by")


def _check_places(campaign: Campaign, failure: Failure, spare: Item) -> None:
    """One spare to a place, and one place to a unit."""
    own, found = failure.pk or NEW, tenures(campaign, failure)
    values = {"item": failure.item.name, "spare": spare.name}
    if not {own, *(each.failure for each in tenures(campaign))} <= {each.failure for each in found}:
        message = _(
            "Another failure has already put a spare in the place of %(item)s at that time. Swap "
            "that one back first, or log the spare's own failure."
        )
        raise InputError(message % values, field="replaced_by")
    held = sorted(span for each in found if each.unit == spare.pk for span in each.held())
    if any(later < until for (_start, until), (later, _end) in pairwise(held)):
        message = _("%(spare)s stands in for another item during that time. Check the spare.")
        raise InputError(message % values, field="replaced_by")
    back = failure.swapped_back_at
    elsewhere = (e for e in found if e.unit == failure.item_id and e.start > failure.at.timestamp())
    if back and any(each.holds(back.timestamp()) for each in elsewhere):
        message = _("%(item)s stands in for another item then. Swap that one back first.")
        raise InputError(message % values, field="swapped_back_at")

"""Saying what became of a failed item: it stopped, was restored, replaced, or swapped back.

Filling in what a failure leaves open is ordinary logging. Changing it is a correction.
"""

from collections.abc import Mapping
from copy import copy
from datetime import datetime
from typing import Any

from django.db.models import F, Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from campaigns.audit.ledger import Ledger, stored_name
from campaigns.audit.rows import live_values
from campaigns.change_dates import STOP_COLUMNS
from campaigns.consent import Reason, changes_agreed_time
from campaigns.display import show_instant
from campaigns.models import Correction, Failure, Item, OperatingPeriod
from campaigns.models.base import State
from campaigns.services.corrections import add_corrections, new_correction
from campaigns.services.ended_by_failure import change_failure
from campaigns.services.endings import end_periods
from campaigns.services.entries import add_entry
from campaigns.services.ledger_access import as_party_while_running
from campaigns.services.log_rules import check_period
from campaigns.services.proposals import settle
from campaigns.services.stop_rules import check_stop, tidy_stop
from campaigns.stops import down_failures, open_stops, period_at, restarted_at, stand_ins, tenures

_PENDING_STOP = Q(record_kind=Failure.kind(), state=State.PROPOSED, reason=Reason.AGREED_TIME)


def restore(
    user: User, failure: Failure, *, restored_at: datetime, replaced_by: Item | None = None
) -> Correction | None:
    """Service resumed, by a repair or with a spare. Returns the proposal, if it must wait."""
    action = gettext_noop("spare swapped in") if replaced_by else gettext_noop("item restored")
    with as_party_while_running(user, failure.campaign, action) as ledger:
        failure = _live(ledger, failure)
        if at := failure.restored_at or failure.replaced_at:
            message = _(
                "Service was already restored at %(at)s. To change that, correct the failure."
            )
            raise Conflict(message % {"at": show_instant(at, ledger.campaign.zone)})
        values = {"restored_at": restored_at, "replaced_by_id": replaced_by and replaced_by.pk}
        proposal = _resume(ledger, failure, values)
        if failure.item.quantity == 1:
            same_event = down_failures(ledger.campaign).filter(item=failure.item_id, at=failure.at)
            for other_cause in same_event.exclude(pk=failure.pk):
                fill_in_stop(ledger, other_cause, {"restored_at": restored_at})
        return proposal


def swap_back(user: User, failure: Failure, *, swapped_back_at: datetime) -> Correction | None:
    """The item runs again, and its spare stops. Returns the proposal, if it must wait."""
    with as_party_while_running(
        user, failure.campaign, gettext_noop("spare swapped out")
    ) as ledger:
        failure = _live(ledger, failure)
        if failure.swapped_back_at:
            message = _(
                "It was already swapped back at %(at)s. To change that, correct the failure."
            )
            at = show_instant(failure.swapped_back_at, ledger.campaign.zone)
            raise Conflict(message % {"at": at})
        if (restarted := restarted_at(failure)) and restarted < swapped_back_at:
            message = _("%(item)s has been running again since %(at)s. Stop the spare instead.")
            at = show_instant(restarted, ledger.campaign.zone)
            raise Conflict(message % {"item": failure.item.name, "at": at})
        return _resume(ledger, failure, {"swapped_back_at": swapped_back_at})


def end_stops(ledger: Ledger, item: Item, at: datetime) -> bool:
    """Bring back the item, or a batch's unit that failed first. Returns whether one was out."""
    waiting = ledger.records(Correction).filter(_PENDING_STOP, new__stopped=True)
    failures = ledger.records(Failure).filter(item=item, voided=False)
    proposed = failures.filter(pk__in=waiting.values("record_id"), stopped=False)
    stops = down_failures if item.pk in stand_ins(ledger.campaign) else open_stops
    out = [*stops(ledger.campaign).filter(item=item).order_by("at", "pk"), *proposed]
    for failure in out[: 1 if item.quantity > 1 else None]:
        end = "swapped_back_at" if failure.replaced_by_id else "restored_at"
        _resume(ledger, ledger.current(failure), {end: at})
    return bool(out)


def _resume(ledger: Ledger, failure: Failure, values: Mapping[str, Any]) -> Correction | None:
    """Fill in the stop. Units that were started and stopped by hand then follow it."""
    proposal = fill_in_stop(ledger, failure, values)
    failure = ledger.current(failure)
    if proposal or not (back := failure.back_at):
        return proposal
    item, live = failure.item, ledger.records(OperatingPeriod).filter(voided=False, amount=None)
    was_running = live.filter(item=item, end=failure.at).exclude(version=F("created_in")).exists()
    if failure.replaced_by_id:
        left = [e.unit for e in tenures(ledger.campaign) if e.end == back.timestamp()]
        own = live.filter(item__in=left, end=None, start__range=(failure.at, back))
        own = own.exclude(item__in=open_stops(ledger.campaign).values("item"))
        was_running = own.exists() and not end_periods(ledger, own, back)
        if item.spare and item.pk not in left and period_at(item, failure.at):
            ledger.change(ledger.current(item), spare=False)
    runs_later = live.filter(Q(end=None) | Q(end__gt=back), item=item).exists()
    if was_running and item.quantity == 1 and not (runs_later or item.retired):
        period = OperatingPeriod(item=item, start=back, quantity=1)
        check_period(ledger.campaign, period)
        add_entry(ledger, period)
    return None


def add_with_stop(ledger: Ledger, failure: Failure, values: Mapping[str, Any]) -> None:
    """Store a checked failure. It counts at once, even where its stop must wait."""
    if changes_agreed_time(ledger.campaign, failure, {"stopped": True, **values}):
        fill_in_stop(ledger, ledger.add(failure), values)
        return
    for name, value in values.items():
        setattr(failure, name, value)
    tidy_stop(None, failure)
    check_stop(ledger.campaign, failure)
    ledger.add(failure)


def fill_in_stop(ledger: Ledger, failure: Failure, values: Mapping[str, Any]) -> Correction | None:
    """Give a stored failure these values, by column. In agreed time they are only proposed."""
    earlier = pending_stop(failure)
    filled = copy(failure)
    for name, value in {**live_values(failure, earlier.new if earlier else {}), **values}.items():
        setattr(filled, name, value)
    tidy_stop(None, filled)
    check_stop(ledger.campaign, filled)
    news = {
        n: getattr(filled, n) for n in STOP_COLUMNS if getattr(filled, n) != getattr(failure, n)
    }
    if not news or (earlier and new_correction(failure, news, "").new == earlier.new):
        return earlier
    ledger.subject = ledger.subject or stored_name(failure)
    if not changes_agreed_time(ledger.campaign, failure, news):
        change_failure(ledger, failure, news)
        return None
    if earlier:
        if earlier.logged_as != ledger.role:
            raise Conflict(
                _("The other party has proposed this item's stop. Decide on that first.")
            )
        settle(ledger, earlier, State.WITHDRAWN, announce=False)
    add_corrections(ledger, [new_correction(failure, news, Reason.AGREED_TIME)], State.PROPOSED)
    return pending_stop(failure)


def pending_stop(failure: Failure) -> Correction | None:
    """What was filled in within agreed time, and awaits the other party."""
    return Correction.objects.filter(_PENDING_STOP, record_id=failure.pk).first()


def _live(ledger: Ledger, failure: Failure) -> Failure:
    failure = ledger.current(failure)
    if failure.voided:
        raise Conflict(_("The record is void."))
    return failure

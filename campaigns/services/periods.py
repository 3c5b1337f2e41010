"""Operating periods: logging one, and starting or stopping items."""

from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from django.db.models import Max, Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from accounts.models.instants import to_microseconds
from campaigns.audit.ledger import Ledger
from campaigns.audit.subjects import counted_items
from campaigns.consent import Reason, periods_in_agreed_time
from campaigns.display import show_instant
from campaigns.models import Campaign, Failure, Item, MeterReading, OperatingPeriod
from campaigns.services.corrections import propose_entries
from campaigns.services.endings import end_periods, pending_period_changes
from campaigns.services.entries import add_entry, earlier_delivery
from campaigns.services.ledger_access import as_party_while_running
from campaigns.services.log_rules import check_instant, check_period
from campaigns.services.stops import end_stops
from campaigns.stops import left_to_spares, period_at, places_of_spares, stand_ins
from plans.text import InputError

ITEMS_STOPPED = gettext_noop("items stopped")
COMPARED = ("item_id", "start", "end", "amount", "quantity", "relevant")


class Switched(NamedTuple):
    """How many items were started or stopped, and for how many that awaits approval."""

    changed: int
    awaiting_approval: int = 0


def log_period(user: User, item: Item, **values: Any) -> OperatingPeriod:
    with as_party_while_running(user, item.campaign, gettext_noop("period logged")) as ledger:
        return enter_period(ledger, item, **values)


def enter_period(
    ledger: Ledger,
    item: Item,
    *,
    start: datetime,
    end: datetime | None = None,
    amount: float | None = None,
    quantity: int | None = None,
    relevant: bool = True,
    reference: str = "",
) -> OperatingPeriod:
    """Log a period, open if it has no end. By default the whole of a batch runs."""
    period = OperatingPeriod(
        item=item,
        start=start,
        end=end,
        amount=amount,
        quantity=item.quantity if quantity is None else quantity,
        relevant=relevant,
        reference=reference,
    )
    if earlier := earlier_delivery(ledger, period, COMPARED):
        return earlier
    check_period(ledger.campaign, period)
    return add_entry(ledger, period)


def start_items(user: User, campaign: Campaign, items: QuerySet[Item], *, at: datetime) -> Switched:
    """Open a period for each item that can run and does not yet.

    It is the item's place that starts: a unit that is down earns nothing yet, and a spare earns it.
    """
    with as_party_while_running(user, campaign, gettext_noop("items started")) as ledger:
        _require_time_unit(ledger.campaign)
        check_instant(ledger.campaign, at, "at")
        places = places_of_spares(campaign)
        _require_whole_places(items, places)
        able = items.filter(campaign=campaign, voided=False).exclude(pk__in=places)
        able = able.exclude(pk__in=_replaced_by_chosen(campaign, items))
        if not ledger.campaign.repairable:
            able = able.exclude(quantity=1, pk__in=_live(ledger, Failure).values("item"))
        able = _with_places(able, items, places).exclude(
            pk__in=_live(ledger, MeterReading).values("item")
        )
        idle = able.exclude(pk__in=open_periods(campaign).values("item"))
        later = _live(ledger, OperatingPeriod).filter(item__in=idle, end__gt=at)
        for item_id in later.values_list("item", flat=True).distinct():
            check_period(ledger.campaign, OperatingPeriod(item_id=item_id, start=at))
        is_agreed = bool(periods_in_agreed_time(ledger.campaign, np.array(at.timestamp())))
        rows = [(*item, is_agreed) for item in idle.values_list("pk", "quantity")]
        rows += [(*item, True) for item in _stopping_by(ledger, able, at)]
        ledger.subject = counted_items(len(rows))
        start = to_microseconds(at)
        columns = ["item_id", "quantity", "voided", "start"]
        ledger.add_rows(OperatingPeriod, columns, [(*row, start) for row in rows])
        if waiting := sum(waits for *_item, waits in rows):
            held = ledger.records(OperatingPeriod).filter(created_in=ledger.sequence, voided=True)
            reason = Reason.AGREED_TIME if is_agreed else Reason.FOLLOWS_WAITING_END
            propose_entries(ledger, list(held.select_related("item").order_by("pk")), reason)
    return Switched(len(rows) - waiting, waiting)


def stop_items(user: User, campaign: Campaign, items: QuerySet[Item], *, at: datetime) -> Switched:
    """End the open period of each item that has one, or that of the place that it holds."""
    with as_party_while_running(user, campaign, ITEMS_STOPPED) as ledger:
        check_instant(ledger.campaign, at, "at")
        places = places_of_spares(campaign)
        _require_whole_places(items, places)
        _require_holder(items, places)
        own = items.exclude(pk__in=places.keys() & places.values())
        running = open_periods(campaign).filter(item__in=_with_places(own, items, places))
        if later := running.filter(start__gt=at).first():
            raise _started_later(ledger.campaign, later)
        count = running.count()
        ledger.subject = counted_items(count)
        waiting = len(end_periods(ledger, running, at))
    return Switched(count - waiting, waiting)


def return_to_service(user: User, item: Item, at: datetime | None = None) -> OperatingPeriod:
    """Run the item again, by default from now; in a batch, one more of its units.

    Returns the period in which it runs.
    """
    action = gettext_noop("item back in service")
    with as_party_while_running(user, item.campaign, action) as ledger:
        _require_time_unit(ledger.campaign)
        item = ledger.current(item)
        failed = _live(ledger, Failure).filter(item=item).count()
        if not ledger.campaign.repairable and failed >= item.quantity:
            raise Conflict(_("%s has failed and is not repairable. Add its replacement.") % item)
        if at:
            check_instant(ledger.campaign, at, "at")
        at = at or _now_for(ledger, item)
        was_down = ledger.campaign.repairable and end_stops(ledger, item, at)
        if place := places_of_spares(ledger.campaign).get(item.pk):
            item = ledger.records(Item).get(pk=place)
        if was_down and (resumed := period_at(item, at)):
            return resumed
        running = open_periods(ledger.campaign).filter(item=item).first()
        if running and running.quantity >= item.quantity:
            raise Conflict(_("%s is already running.") % item)
        period = OperatingPeriod(item=item, start=at, quantity=item.quantity)
        if running:
            if running.start > at:
                raise _started_later(ledger.campaign, running)
            period.quantity, period.relevant = running.quantity + 1, running.relevant
            if _end(ledger, running, at):
                return add_entry(ledger, period, waits_because=Reason.FOLLOWS_WAITING_END)
        check_period(ledger.campaign, period)
        return add_entry(ledger, period)


def _with_places(
    own: QuerySet[Item], chosen: QuerySet[Item], places: dict[int, int]
) -> QuerySet[Item]:
    """Add the items in whose places the chosen spares run."""
    if not places:
        return own
    held = [places[pk] for pk in chosen.filter(pk__in=places).values_list("pk", flat=True)]
    return Item.objects.filter(Q(pk__in=own.values("pk")) | Q(pk__in=held))


def _replaced_by_chosen(campaign: Campaign, chosen: QuerySet[Item]) -> set[int]:
    """Swapped-out units that stay on the shelf, since their spare starts a period of its own."""
    held = stand_ins(campaign)
    spares = chosen.filter(pk__in=held).values_list("pk", flat=True) if held else ()
    places = {held[spare].place for spare in spares}
    return places & left_to_spares(campaign) if places else places


def _require_whole_places(chosen: QuerySet[Item], places: dict[int, int]) -> None:
    """A batch's periods cover all its units, so one spare cannot start or stop them."""
    batches = Item.objects.filter(pk__in=places.values(), quantity__gt=1).exclude(pk__in=chosen)
    left_out = {batch.pk: batch for batch in batches} if places else {}
    if spare := chosen.filter(pk__in=[s for s in places if places[s] in left_out]).first():
        message = _(
            "%(spare)s stands in for a unit of %(item)s, and runs whenever that batch does. Swap "
            "it back, or log its failure, to take it out."
        )
        raise Conflict(message % {"spare": spare.name, "item": left_out[places[spare.pk]].name})


def _require_holder(chosen: QuerySet[Item], places: dict[int, int]) -> None:
    """Whoever stops a broken unit by itself does not mean the spare that runs in its place."""
    spares = {place: spare for spare, place in places.items() if place not in places}
    first = list(chosen[:2]) if spares else []
    if len(first) == 1 and first[0].quantity == 1 and first[0].pk in spares:
        message = _("%(item)s is swapped out, and earns nothing. %(spare)s runs in its place.")
        spare = Item.objects.get(pk=spares[first[0].pk])
        raise Conflict(message % {"item": first[0].name, "spare": spare.name})


def _now_for(ledger: Ledger, item: Item) -> datetime:
    """Forms give times to the minute, and the next entry must be able to follow this one."""
    latest = _live(ledger, OperatingPeriod).filter(item=item).aggregate(Max("start"), Max("end"))
    latest |= _live(ledger, Failure).filter(item=item, stopped=True).aggregate(Max("at"))
    minute = ledger.now.replace(second=0, microsecond=0)
    return max(filter(None, [minute, ledger.campaign.agreed_through, *latest.values()]))


def take_out_of_service(ledger: Ledger, item: Item, at: datetime) -> None:
    """End the item's open period. Of a batch, only the failed unit stops."""
    running = open_periods(ledger.campaign).filter(item=item).first()
    if running is None:
        return
    if running.start > at:
        raise _started_later(ledger.campaign, running)
    if running.quantity > 1 and not ledger.campaign.repairable:
        return  # The accumulation itself drops one unit for each failure.
    waits = _end(ledger, running, at)
    if rest := running.quantity - 1:
        others = OperatingPeriod(item=item, start=at, quantity=rest, relevant=running.relevant)
        add_entry(ledger, others, waits_because=Reason.FOLLOWS_WAITING_END if waits else "")


def open_periods(campaign: Campaign) -> QuerySet[OperatingPeriod]:
    return OperatingPeriod.objects.filter(campaign=campaign, end=None, voided=False)


def _end(ledger: Ledger, period: OperatingPeriod, at: datetime) -> bool:
    """Returns whether the ending waits for approval."""
    ledger.subject = ledger.subject or str(period)
    return bool(end_periods(ledger, OperatingPeriod.objects.filter(pk=period.pk), at))


def _stopping_by(ledger: Ledger, items: QuerySet[Item], at: datetime) -> list[tuple[int, int]]:
    """The id and size of items that still run only because their stop awaits approval."""
    if not (pending := pending_period_changes(ledger.campaign)):
        return []
    running = open_periods(ledger.campaign).filter(item__in=items)
    return [
        (item, quantity)
        for pk, item, quantity in running.values_list("pk", "item", "item__quantity")
        if (end := pending.get(pk, {}).get("end")) is not None and end <= to_microseconds(at)
    ]


def _live(ledger: Ledger, model: type[OperatingPeriod | MeterReading | Failure]) -> QuerySet:
    return model.objects.filter(campaign=ledger.campaign, voided=False)


def _require_time_unit(campaign: Campaign) -> None:
    if campaign.unit_seconds is None:
        message = _("The campaign counts in %s: log periods with their amounts, or meter readings.")
        raise Conflict(message % campaign.unit)


def _started_later(campaign: Campaign, period: OperatingPeriod) -> InputError:
    values = {"item": period.item.name, "start": show_instant(period.start, campaign.zone)}
    message = _("The running period of %(item)s began later, at %(start)s, so it cannot end then.")
    return InputError(message % values, field="at")

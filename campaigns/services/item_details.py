"""Changing items' sites and attributes, and marking them as spare or retired."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from accounts.models.chain import compact_json
from campaigns.audit.ledger import Ledger, lock_campaign, require_version
from campaigns.audit.subjects import counted_items
from campaigns.fleet.attributes import DETAIL_FIELDS, DetailMerger
from campaigns.models import Campaign, Item, OperatingPeriod
from campaigns.services.ledger_access import as_party_until_closed
from campaigns.services.periods import Switched, open_periods, stop_items
from campaigns.stops import down_failures, replaced_failures, stand_ins
from importing.values.item_details import ItemDetails, ItemStatus
from plans.text import InputError

_ITEMS_PER_QUERY = 200


def describe_item(
    user: User, item: Item, details: ItemDetails, *, version: int | None = None
) -> Item:
    """None of this bears on the verdict, so it needs neither a reason nor approval."""
    with as_party_until_closed(user, item.campaign, gettext_noop("item details changed")) as ledger:
        item = ledger.current(item)
        require_version(item, version)
        if item.voided:
            raise Conflict(_("The record is void."))
        values = DetailMerger(ledger.campaign).merged(vars(item), details)
        if values["retired"] and not item.retired:
            require_not_running(ledger.campaign, [item.pk], field="status")
        ledger.change(item, **values)
    return item


def mark_items(
    user: User,
    campaign: Campaign,
    items: QuerySet[Item],
    status: ItemStatus,
    *,
    at: datetime | None = None,
) -> Switched:
    """Spares and retired items do not run, so those that do are stopped at `at`."""
    actions = {
        ItemStatus.ACTIVE: gettext_noop("items marked as active"),
        ItemStatus.SPARE: gettext_noop("items marked as spares"),
        ItemStatus.RETIRED: gettext_noop("items retired"),
    }
    marks = {"spare": status == ItemStatus.SPARE, "retired": status == ItemStatus.RETIRED}
    with transaction.atomic():
        lock_campaign(campaign.pk)
        chosen, waiting = items.filter(campaign=campaign, voided=False), 0
        # Marking and stopping both change what a filter by state finds, so list the items first.
        ids = list(chosen.exclude(**marks).values_list("pk", flat=True))
        running = _earning_periods(campaign).filter(item__in=chosen)
        if status == ItemStatus.RETIRED:
            _require_no_stand_in(campaign, ids, "items")
        else:
            running = running.exclude(item__in=stand_ins(campaign))
        if status != ItemStatus.ACTIVE and at and running.exists():
            stopping = Item.objects.filter(pk__in=running.values("item"))
            waiting = stop_items(user, campaign, stopping, at=at).awaiting_approval
        with as_party_until_closed(user, campaign, actions[status]) as ledger:
            if status != ItemStatus.ACTIVE and not at and (first := running.first()):
                message = _("Say when %s left service.") % first.item
                raise InputError(message, field="at")
            ledger.subject = counted_items(len(ids))
            write_details(ledger, dict.fromkeys(ids, marks))
    return Switched(len(ids), waiting)


def require_not_running(campaign: Campaign, ids: Sequence[int], field: str) -> None:
    """A mark alone would leave a retired item earning test time."""
    if not ids:
        return
    _require_no_stand_in(campaign, ids, field)
    running = set(_earning_periods(campaign).values_list("item", flat=True))
    for pk in running.intersection(ids):
        message = _(
            "%s is still running. Retire it from the list of items, which asks when it stopped."
        )
        raise InputError(message % Item.objects.get(pk=pk), field=field)


def _earning_periods(campaign: Campaign) -> QuerySet[OperatingPeriod]:
    """The period of a unit that is swapped out stays open for its spare."""
    out = replaced_failures(campaign).filter(item__quantity=1).values("item")
    return open_periods(campaign).exclude(item__in=out)


def _require_no_stand_in(campaign: Campaign, ids: Sequence[int], field: str) -> None:
    down = set(down_failures(campaign).values_list("item", flat=True))
    for pk in (stand_ins(campaign).keys() - down).intersection(ids):
        message = _("%s stands in for another item. Swap it back, or log its failure, first.")
        raise InputError(message % Item.objects.get(pk=pk), field=field)


def write_details(ledger: Ledger, values: Mapping[int, Mapping[str, Any]]) -> None:
    """Give each item, by its id, checked values of the same fields."""
    ids = list(values)
    for first in range(0, len(ids), _ITEMS_PER_QUERY):
        some = ids[first : first + _ITEMS_PER_QUERY]
        columns = {
            name: _by_id(name, {pk: values[pk][name] for pk in some}) for name in values[ids[0]]
        }
        ledger.change_rows(Item.objects.filter(pk__in=some), **columns)


def stored_details(values: Mapping[str, Any]) -> tuple[Any, ...]:
    """In the order of DETAIL_FIELDS, as `Ledger.add_rows` takes them."""
    return tuple(_stored(values[name]) for name in DETAIL_FIELDS)


def _stored(value: Any) -> Any:
    return compact_json(value) if isinstance(value, dict) else value


def _by_id(name: str, values: Mapping[int, Any]) -> RawSQL:
    sql_type = Item._meta.get_field(name).db_type(connection)
    pairs = [part for pk, value in values.items() for part in (pk, _stored(value))]
    return RawSQL(f"CAST(CASE id {'WHEN %s THEN %s ' * len(values)}END AS {sql_type})", pairs)

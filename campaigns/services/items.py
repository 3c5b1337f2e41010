from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import User
from analysis.serials import normal_serial
from campaigns.audit.validation import validate
from campaigns.fleet.attributes import DETAIL_FIELDS, NO_DETAILS, DetailMerger
from campaigns.fleet.pasted import ListedItem
from campaigns.models import Campaign, Item
from campaigns.serials import MAX_NAMES_IN_QUERY, items_named, with_serial
from campaigns.services.item_details import require_not_running, stored_details, write_details
from campaigns.services.ledger_access import as_party_until_closed
from importing.values.item_details import ItemDetails
from plans.text import InputError

MAX_ITEMS_AT_ONCE = 50_000
MAX_MATCHES_NAMED = 5


class Entered(NamedTuple):
    items: list[Item]  # as they were listed
    added: int
    changed: int


def add_items(
    user: User,
    campaign: Campaign,
    names: Sequence[str],
    *,
    quantity: int = 1,
    description: str = "",
    details: ItemDetails | None = None,
) -> list[Item]:
    """Add items, or batches of `quantity` units each. Adding the same again changes nothing."""
    listed = [ListedItem(name, quantity, description, details or ItemDetails()) for name in names]
    return enter_items(user, campaign, listed).items


def enter_items(user: User, campaign: Campaign, listed: Sequence[ListedItem]) -> Entered:
    """Add the items that are new, and give the others their new details."""
    with as_party_until_closed(user, campaign, gettext_noop("items added")) as ledger:
        listed = _checked(listed)
        names = [row.name for row in listed]
        by_name = _by_serial(ledger.campaign, names)
        rows, changes = _news(ledger.campaign, listed, by_name)
        retiring = [pk for pk, values in changes.items() if values["retired"]]
        require_not_running(ledger.campaign, retiring, field="names")
        if not rows:
            ledger.action = gettext_noop("item details changed")
        ledger.subject = names[0] if len(names) == 1 else f"{names[0]} … {names[-1]}"
        ledger.add_rows(Item, ["name", "quantity", "description", *DETAIL_FIELDS], rows)
        write_details(ledger, changes)
        written = ledger.records(Item).filter(version=ledger.sequence)
        if len(names) < MAX_NAMES_IN_QUERY and not changes:  # so that the index of names finds them
            written = written.filter(voided=False, name__in=[row[0] for row in rows])
        by_name |= {normal_serial(item.name): item for item in written}
    return Entered([by_name[name] for name in names], len(rows), len(changes))


def _news(
    campaign: Campaign, listed: Sequence[ListedItem], known: Mapping[str, Item]
) -> tuple[list[tuple[Any, ...]], dict[int, dict[str, Any]]]:
    """The rows to add, and by id the values of the items that change."""
    merger, rows, changes = DetailMerger(campaign), [], {}
    for name, quantity, description, details in listed:
        item = known.get(name)
        if item is None:
            values = stored_details(merger.merged(NO_DETAILS, details))
            rows.append((name, quantity or 1, description, *values))
        elif quantity not in (None, item.quantity):
            message = _("%s is already listed, with another number of units.")
            raise InputError(message % name, field="names")
        elif new := merger.changed(vars(item), details):
            changes[item.pk] = new
    return rows, changes


def item_named(campaign: Campaign, name: str) -> Item:
    """Find an item by its whole serial number, in any case if that leaves no doubt."""
    if item := _with_whole_serial(campaign, name):
        return item
    raise InputError(_("The campaign has no item “%s”.") % name, field="item")


def item_matching(campaign: Campaign, text: str) -> Item:
    """For a person, who sees the outcome: any part of a serial number that fits only one item."""
    if item := _with_whole_serial(campaign, text):
        return item
    live = Item.objects.filter(campaign=campaign, voided=False).order_by("name")
    matches = with_serial(live, text, "icontains") if normal_serial(text) else live.none()
    found = list(matches[: MAX_MATCHES_NAMED + 1])
    if len(found) == 1:
        return found[0]
    names = [item.name for item in found[:MAX_MATCHES_NAMED]] + ["…"] * len(
        found[MAX_MATCHES_NAMED:]
    )
    if found:
        message = _("“%(text)s” fits several items (%(items)s). Type more of the serial number.")
    else:
        message = _("No serial number in this campaign contains “%(text)s”.")
    raise InputError(message % {"text": text, "items": ", ".join(names)}, field="item")


def _with_whole_serial(campaign: Campaign, name: str) -> Item | None:
    live = Item.objects.filter(campaign=campaign, voided=False)
    for spelling in dict.fromkeys((name.strip(), normal_serial(name))):
        if item := live.filter(name=spelling).first():
            return item
    for lookup in ("exact", "iexact"):
        if len(found := list(with_serial(live, name, lookup)[:2])) == 1:
            return found[0]
    return None


def _by_serial(campaign: Campaign, names: Sequence[str]) -> dict[str, Item]:
    """Where two stored names have one normal form, the item that is spelled so comes first."""
    items = items_named(campaign, names)
    return {normal_serial(item.name): item for item in items} | {item.name: item for item in items}


def _checked(listed: Sequence[ListedItem]) -> list[ListedItem]:
    if not 0 < len(listed) <= MAX_ITEMS_AT_ONCE:
        message = _("Give from 1 to 50,000 serial numbers. Import a file for more.")
        raise InputError(message, field="names")
    rows = [row._replace(name=normal_serial(row.name)) for row in listed]
    [(commonest, count)] = Counter(row.name for row in rows).most_common(1)
    if count > 1:
        raise InputError(_("%s appears twice in the list.") % commonest, field="names")
    for name, quantity, description, _details in rows:
        units = 1 if quantity is None else quantity
        validate(Item(name=name, quantity=units, description=description))
    return rows

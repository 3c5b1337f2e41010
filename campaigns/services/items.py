from collections import Counter
from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import User
from analysis.serials import normal_serial
from campaigns.audit.validation import validate
from campaigns.models import Campaign, Item
from campaigns.serials import MAX_NAMES_IN_QUERY, items_named, with_serial
from campaigns.services.ledger_access import as_party_until_closed
from plans.text import InputError

MAX_ITEMS_AT_ONCE = 50_000


def add_items(
    user: User,
    campaign: Campaign,
    names: Sequence[str],
    *,
    quantity: int = 1,
    description: str = "",
) -> list[Item]:
    """Add items, or batches of `quantity` units each. Adding the same again changes nothing."""
    action = gettext_noop("items added")
    with as_party_until_closed(user, campaign, action) as ledger:
        names = _checked_names(names, quantity, description)
        by_name = _by_serial(ledger.campaign, names)
        known = {name: item.quantity for name, item in by_name.items()}
        for name in names:
            if known.get(name, quantity) != quantity:
                message = _("The campaign already has an item %s, with another number of units.")
                raise InputError(message % name, field="names")
        rows = [(name, quantity, description) for name in names if name not in known]
        ledger.subject = names[0] if len(names) == 1 else f"{names[0]} … {names[-1]}"
        ledger.add_rows(Item, ["name", "quantity", "description"], rows)
        added = ledger.records(Item).filter(created_in=ledger.sequence)
        if len(rows) < MAX_NAMES_IN_QUERY:  # so that the index of names finds them
            added = added.filter(voided=False, name__in=[row[0] for row in rows])
        by_name |= {item.name: item for item in added}
    return [by_name[name] for name in names]


def item_named(campaign: Campaign, name: str) -> Item:
    """Find an item by its serial number, in any case if that leaves no doubt."""
    live = Item.objects.filter(campaign=campaign, voided=False)
    for spelling in dict.fromkeys((name.strip(), normal_serial(name))):
        if item := live.filter(name=spelling).first():
            return item
    for lookup in ("exact", "iexact"):
        if len(found := list(with_serial(live, name, lookup)[:2])) == 1:
            return found[0]
    raise InputError(_("The campaign has no item “%s”.") % name, field="item")


def _by_serial(campaign: Campaign, names: Sequence[str]) -> dict[str, Item]:
    """Where two stored names have one normal form, the item that is spelled so comes first."""
    items = items_named(campaign, names)
    return {normal_serial(item.name): item for item in items} | {item.name: item for item in items}


def _checked_names(names: Sequence[str], quantity: int, description: str) -> list[str]:
    if not 0 < len(names) <= MAX_ITEMS_AT_ONCE:
        message = _("Give from 1 to 50,000 serial numbers. Import a file for more.")
        raise InputError(message, field="names")
    serials = list(map(normal_serial, names))
    [(commonest, count)] = Counter(serials).most_common(1)
    if count > 1:
        raise InputError(_("%s appears twice in the list.") % commonest, field="names")
    for name in serials:
        validate(Item(name=name, quantity=quantity, description=description))
    return serials

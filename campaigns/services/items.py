from collections import Counter
from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import User
from campaigns.audit.validation import validate
from campaigns.models import Campaign, Item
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
        live = ledger.records(Item).filter(voided=False)
        wanted = live.filter(name__in=names) if len(names) < 1000 else live
        known = dict(wanted.values_list("name", "quantity"))
        for name in names:
            if known.get(name, quantity) != quantity:
                message = _("The campaign already has an item %s, with another number of units.")
                raise InputError(message % name, field="names")
        rows = [(name, quantity, description) for name in names if name not in known]
        ledger.subject = names[0] if len(names) == 1 else f"{names[0]} … {names[-1]}"
        ledger.add_rows(Item, ["name", "quantity", "description"], rows)
        by_name = {item.name: item for item in wanted.all()}
    return [by_name[name] for name in names]


def item_named(campaign: Campaign, name: str) -> Item:
    """Find an item by its serial number, in any case if that leaves no doubt."""
    live = Item.objects.filter(campaign=campaign, voided=False)
    found = list(live.filter(name=name.strip())) or list(live.filter(name__iexact=name.strip())[:2])
    if len(found) != 1:
        raise InputError(_("The campaign has no item “%s”.") % name, field="item")
    return found[0]


def _checked_names(names: Sequence[str], quantity: int, description: str) -> list[str]:
    if not 0 < len(names) <= MAX_ITEMS_AT_ONCE:
        message = _("Give from 1 to 50,000 serial numbers. Import a file for more.")
        raise InputError(message, field="names")
    stripped = [name.strip() for name in names]
    [(commonest, count)] = Counter(stripped).most_common(1)
    if count > 1:
        raise InputError(_("%s appears twice in the list.") % commonest, field="names")
    for name in stripped:
        validate(Item(name=name, quantity=quantity, description=description))
    return stripped

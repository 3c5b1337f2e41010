"""Whether people and organisations still bear the names that the chains recorded for them.

Reports and pages print these names, but their tables are in no chain. Accounts that a script made
without an event are known from their first entry on.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Min, QuerySet
from django.utils.translation import gettext as _

from accounts.events import ACCOUNT_CREATED, ADDRESS_CHANGED, NAME_CHANGED, ORGANISATION_ADDED
from accounts.models import AccountEvent, Organisation, User
from accounts.models.chain import name_and_address


class _Sighting(NamedTuple):
    """The first entry that a user made under one name and address."""

    at: datetime
    name: str
    email: str


def user_faults(users: QuerySet[User], trail: QuerySet[Any] | None = None) -> Iterator[str]:
    """Compare each user with the account events, and with what they entered in `trail`."""
    events = AccountEvent.objects.filter(actor__in=users)
    sightings = _sightings(events, *([] if trail is None else [trail]))
    renamings, employers = defaultdict(list), {}
    for event, values in events_of(events, NAME_CHANGED, ACCOUNT_CREATED):
        if event.action == NAME_CHANGED:
            renamings[event.actor_id].append(values.get("new"))
        else:
            employers[event.actor_id] = values.get("organisation")
    moves = list(events_of(AccountEvent.objects.all(), ADDRESS_CHANGED))
    for user in users.select_related("organisation").order_by("pk"):
        if not (seen := sightings.get(user.pk)):
            continue
        names, emails = [seen[0].name, *renamings[user.pk]], [seen[0].email]
        for event, values in moves:
            if event.at >= seen[0].at and event.subject == emails[-1]:
                emails.append(values.get("new", ""))
        yield from _user_faults(user, names, emails, seen)
        if (employer := employers.get(user.pk)) not in (None, user.organisation.name):
            yield _differs(_("the organisation of user %d") % user.pk, user.organisation, employer)


def organisation_faults(organisations: Iterable[Organisation]) -> Iterator[str]:
    """No action renames an organisation, so each must be as it was added."""
    added = events_of(AccountEvent.objects.all(), ORGANISATION_ADDED)
    recorded = {values.get("organisation"): (event.subject, values) for event, values in added}
    for each in organisations:
        name, values = recorded.get(each.pk, (each.name, {}))
        yield from renaming_faults(each, name)
        if (kind := values.get("kind", each.kind)) != each.kind:
            yield _differs(_("the kind of organisation %d") % each.pk, each.kind, kind)


def renaming_faults(organisation: Organisation, recorded: str) -> Iterator[str]:
    if organisation.name != recorded:
        yield _differs(_("the name of organisation %d") % organisation.pk, organisation, recorded)


def events_of(
    events: QuerySet[AccountEvent], *actions: str
) -> Iterator[tuple[AccountEvent, dict[str, Any]]]:
    """Each with its values. One that cannot be read has none, and breaks the chain anyway."""
    for event in events.filter(action__in=actions):
        try:
            values = json.loads(event.changes)
        except ValueError:
            values = {}
        yield event, values if isinstance(values, dict) else {}


def _user_faults(
    user: User, names: list[Any], emails: list[str], seen: list[_Sighting]
) -> Iterator[str]:
    """`names` and `emails` are all that the user has had, in order."""
    if user.name != names[-1]:
        yield _differs(_("the name of user %d") % user.pk, user.name, names[-1])
    if user.email != emails[-1]:
        yield _differs(_("the address of user %d") % user.pk, user.email, emails[-1])
    # Putting the row back must not hide what was done under another name.
    for each in seen:
        if each.name not in names or each.email not in emails:
            message = _("user %(id)d acted as “%(name)s <%(email)s>”, which no event made them")
            yield message % {"id": user.pk, "name": each.name, "email": each.email}


def _sightings(*chains: QuerySet[Any]) -> dict[int, list[_Sighting]]:
    found = defaultdict(list)
    for chain in chains:
        firsts = chain.order_by().values_list("actor", "actor_name").annotate(Min("at"))
        for user_id, signed_as, at in firsts:
            found[user_id].append(_Sighting(at, *name_and_address(signed_as)))
    return {user_id: sorted(seen) for user_id, seen in found.items()}


def _differs(what: str, now: object, recorded: object) -> str:
    message = _("%(what)s is “%(now)s”, but was recorded as “%(recorded)s”")
    return message % {"what": what, "now": now, "recorded": recorded}

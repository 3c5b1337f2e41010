"""Checks the chains, then replays each trail and compares the outcome with the tables.

The command, the page and the API make the same checks of a campaign.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts import identities
from accounts.models import AccountEvent, Installation, Organisation, User
from accounts.snapshot import consistent_reading
from campaigns.audit.rows import Change, recorded_fields, recorded_models, stored_rows
from campaigns.models import AuditEntry, Campaign, Failure, Membership
from campaigns.models.base import Recorded

CAMPAIGN_CREATED = gettext_noop("campaign created")
# Apps above this one add theirs when they are ready: `reports` compares the issued reports.
FURTHER_CHECKS: list[Callable[[Campaign], Iterator[str]]] = []


def installation_faults() -> Iterator[str]:
    """Breaks in the chain of account events, names that differ from it, and vanished campaigns."""
    yield from _account_chain_faults()
    yield from identities.organisation_faults(Organisation.objects.order_by("pk"))
    yield from identities.user_faults(User.objects.all())
    created = AccountEvent.objects.filter(action=CAMPAIGN_CREATED)
    present = {str(pk) for pk in Campaign.objects.values_list("pk", flat=True)}
    for number in created.values_list("subject", flat=True):
        if number not in present:
            yield _("campaign %s was removed") % number


def check_campaign(campaign_id: int, max_faults: int) -> tuple[Campaign, list[str]]:
    """The campaign as it was checked, and its first faults."""
    with consistent_reading():
        campaign = Campaign.objects.get(pk=campaign_id)
        # The names are checked against the account events, so those must be sound too.
        accounts = (_("among the account events, %s") % each for each in _account_chain_faults())
        return campaign, list(islice(chain(campaign_faults(campaign), accounts), max_faults))


def campaign_faults(campaign: Campaign) -> Iterator[str]:
    """Call inside `consistent_reading`, with a campaign that was read there."""
    replay = _Replay()
    entries = AuditEntry.objects.filter(campaign=campaign).iterator(chunk_size=20)
    yield from campaign.chain_faults(replay.following(entries))
    yield from replay.faults
    for model in recorded_models():
        yield from _table_faults(campaign, model, replay.tables[model._meta.label_lower])
    yield from _numbering_faults(campaign)
    yield from dict.fromkeys(_name_faults(campaign))
    for check in FURTHER_CHECKS:
        yield from check(campaign)


def _account_chain_faults() -> Iterator[str]:
    installation = Installation.objects.first() or Installation()
    return installation.chain_faults(AccountEvent.objects.iterator())


def _numbering_faults(campaign: Campaign) -> Iterator[str]:
    """The trail has no number for a failure that 1.0.0 stored: its place must give it."""
    rows = Failure.objects.filter(campaign=campaign).order_by("pk").values_list("pk", "number")
    for place, (pk, number) in enumerate(rows.iterator(), 1):
        if number != place:
            yield _("the numbers of the failures are out of order, from failure %d on") % pk
            return


def _name_faults(campaign: Campaign) -> Iterator[str]:
    """Of its parties and its members alone: nobody may learn here who else uses the site."""
    members = Membership.objects.filter(campaign=campaign).values("user")
    users = User.objects.filter(pk__in=members)
    parties = {"administration": campaign.administration_id, "supplier": campaign.supplier_id}
    involved = Q(pk__in=parties.values()) | Q(pk__in=users.values("organisation"))
    organisations = Organisation.objects.filter(involved).order_by("pk").in_bulk()
    yield from identities.organisation_faults(organisations.values())
    creations = AccountEvent.objects.filter(subject=str(campaign.pk))
    for _event, names in identities.events_of(creations, CAMPAIGN_CREATED):
        for role, pk in parties.items():
            if role in names and pk in organisations:  # 1.0.0 recorded no names here
                yield from identities.renaming_faults(organisations[pk], names[role])
    yield from identities.user_faults(users, AuditEntry.objects.filter(campaign=campaign))


# A row's fields and their values. Rows of one change share the first list, to save memory.
_State = tuple[list[str], list[Any]]


class _Replay:
    def __init__(self) -> None:
        self.tables: dict[str, dict[int, _State]] = defaultdict(dict)
        self.faults: list[str] = []

    def following(self, entries: Iterable[AuditEntry]) -> Iterator[AuditEntry]:
        for entry in entries:
            try:
                for change in json.loads(entry.changes):
                    self._apply(change, entry.sequence)
            except (ValueError, LookupError, TypeError):
                self.faults.append(_("entry %d cannot be replayed") % entry.sequence)
            yield entry

    def _apply(self, change: Change, sequence: int) -> None:
        table, fields = self.tables[change["record"]], change["fields"]
        for old in change["old"] or ():
            # A later, honest edit must not hide what was done to the row before it.
            if names := _differences(table[old[0]], fields, old):
                self.faults.append(
                    _("%(record)s %(id)d was changed before entry %(entry)d: %(fields)s")
                    % {"record": change["record"], "id": old[0], "entry": sequence, "fields": names}
                )
            if change["new"] is None:
                del table[old[0]]
        for new in change["new"] or ():
            if change["old"] is None:
                table[new[0]] = (fields, list(new))
            else:
                merged = dict(zip(*table[new[0]], strict=True))
                merged.update(zip(fields, new, strict=True))
                table[new[0]] = (list(merged), list(merged.values()))


def _table_faults(
    campaign: Campaign, model: type[Recorded], expected: dict[int, _State]
) -> Iterator[str]:
    fields = recorded_fields(model)
    rows = model.objects.filter(**{"pk" if model is Campaign else "campaign": campaign.pk})
    name = model._meta.verbose_name
    for row in stored_rows(rows, fields):
        place = {"record": name, "id": row[0]}
        if (state := expected.pop(row[0], None)) is None:
            yield _("%(record)s %(id)d was added without an audit entry") % place
        elif names := _differences(state, fields, row):
            yield _("%(record)s %(id)d differs from the trail in: %(fields)s") % {
                **place,
                "fields": names,
            }
    for pk in expected:
        yield _("%(record)s %(id)d was removed without an audit entry") % {"record": name, "id": pk}


def _differences(state: _State, fields: list[str], row: Iterable[Any]) -> str:
    """Name the fields that differ. One that a later version added has no past to differ from."""
    values = list(row)
    if state == (fields, values):
        return ""
    known = dict(zip(*state, strict=True))
    pairs = zip(fields, values, strict=True)
    return ", ".join(name for name, value in pairs if known.get(name, value) != value)

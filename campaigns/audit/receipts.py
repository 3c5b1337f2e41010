"""The one mail that ends an action. The trail's head in it is the reader's receipt."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.languages import mail_languages
from accounts.mail import absolute_url, mail_is_set_up, send_later
from accounts.models.users import Role
from campaigns import access
from campaigns.audit import milestones
from campaigns.audit.field_names import name_of
from campaigns.audit.wording import in_own_words
from campaigns.display import show_instant
from campaigns.models import Campaign, Invitation, Membership
from campaigns.models.base import Recorded, other_party
from campaigns.outbox import Letter, Outbox, quoted

if TYPE_CHECKING:
    from campaigns.audit.ledger import Ledger

# The other party hears of these whatever they change, with what it can do next.
ALWAYS_TOLD = {
    milestones.CLOSED: gettext_lazy(
        "The supplier can now countersign the result, or enter a statement of dissent."
    ),
    milestones.REOPENED: gettext_lazy(
        "The verdict is provisional again. A countersignature lapses; a dissent stands."
    ),
    milestones.REPORT_ISSUED: gettext_lazy("Download the report, and keep your own copy."),
}


def owner_field(model: type[Recorded]) -> str | None:
    """The field that names the party whose record a row is, if it is a party's."""
    if model in (Campaign, Invitation):
        return None
    return "role" if model is Membership else "logged_as"


class Receipts:
    """Gathers what one action gives people to know, and then mails it."""

    def __init__(self) -> None:
        self.outbox: Outbox = defaultdict(list)
        self.changed: dict[str, Counter[type[Recorded]]] = defaultdict(Counter)  # by owner

    def send(self, ledger: "Ledger") -> None:
        """Call it once the action's entries are in the trail."""
        if not mail_is_set_up():
            return
        party = other_party(ledger.role)
        if ledger.action in ALWAYS_TOLD or self.changed[party]:
            for member in _readers(ledger, party):
                earlier = self.outbox[member.user.email]
                with translation.override(member.user.mail_language):
                    earlier.append(_account(ledger, member, self.changed[party], earlier))
        languages = mail_languages(self.outbox)
        for address, letters in self.outbox.items():
            bodies = dict.fromkeys(letter.body.strip() for letter in letters)
            with translation.override(languages[address]):
                body = "\n\n".join([*bodies, _receipt(ledger.campaign)])
            send_later([address], letters[0].subject, f"{body}\n")


def _readers(ledger: "Ledger", party: Role) -> list[Membership]:
    """The party's members, with one whom this action removed, and any who stand in for them."""
    rows = Membership.objects.filter(campaign=ledger.campaign, role=party, user__is_active=True)
    stands_in = Exists(access.stand_ins().filter(pk=OuterRef("pk")))
    readers = rows.filter(Q(active=True) | Q(version__gte=ledger.sequence) | stands_in)
    latest = {row.user_id: row for row in readers.select_related("user").order_by("pk")}
    return list(latest.values())


def _account(
    ledger: "Ledger", reader: Membership, changed: Counter[type[Recorded]], earlier: list[Letter]
) -> Letter:
    campaign, action = ledger.campaign, capfirst(_(ledger.action))
    paragraphs = [_headline(ledger), *_changes(changed)]
    if ledger.reason and not any(ledger.reason in letter.body for letter in earlier):
        paragraphs.append(f"{_('The reason given:')}\n{quoted(ledger.reason)}")
    if ledger.action == milestones.CLOSED and (through := campaign.logs_complete_through):
        at = f"{show_instant(through, campaign.zone)} ({campaign.time_zone})"
        paragraphs.append(_("Nothing after %s counts.") % at)
    if advice := ALWAYS_TOLD.get(ledger.action):
        paragraphs.append(str(advice))
    paragraphs.append(absolute_url(_page(ledger, reader)))
    return Letter(f"{campaign.name}: {action}", "\n\n".join(paragraphs))


def _headline(ledger: "Ledger") -> str:
    values = {
        "action": capfirst(_(ledger.action)),
        "name": ledger.user.name,
        "role": Role(ledger.role).label.lower(),
        "subject": in_own_words(ledger.subject),
    }
    return " ".join((_("%(action)s by %(name)s, for the %(role)s: %(subject)s.") % values).split())


def _changes(changed: Counter[type[Recorded]]) -> Iterator[str]:
    if changed:
        kinds = (f"{name_of(model._meta)} ({count})" for model, count in changed.items())
        yield _("Your party's records that this changed: %s.") % ", ".join(kinds)


def _page(ledger: "Ledger", reader: Membership) -> str:
    campaign = ledger.campaign
    if reader.active and ledger.action not in ALWAYS_TOLD:
        return reverse("campaigns:audit-entry", args=[campaign.pk, ledger.sequence])
    if reader.active and ledger.action != milestones.REPORT_ISSUED:
        return campaign.get_absolute_url()
    if reader.active or access.kept_by(reader.user).filter(campaign=campaign).exists():
        return reverse("reports:list", args=[campaign.pk])
    return reverse("home")


def _receipt(campaign: Campaign) -> str:
    message = _(
        "Receipt: the audit trail now ends at entry %(length)d, whose hash is\n%(hash)s\n"
        "Keep this message. If that entry ever has another hash, the trail has been rewritten."
    )
    return message % {"length": campaign.audit_length, "hash": campaign.audit_head}

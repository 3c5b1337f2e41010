"""A campaign's reversals, with whom each favours and whether the other party has accepted it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime, tzinfo

from django.utils.translation import gettext as _

from accounts.models.instants import from_microseconds
from accounts.models.users import Role
from analysis.reservations import Reservation
from analysis.sentences import outcome_word
from campaigns.display import show_instant
from campaigns.models import Campaign, Requirement, ReversalAcceptance, SignOff
from campaigns.reversals.checkpoints import replay_of
from plans.decision import Outcome


@dataclass(frozen=True)
class Reversal:
    requirement: Requirement
    before: Outcome
    after: Outcome
    sequence: int  # of the action's audit entry
    at: datetime
    role: Role
    person: str
    action: str  # an English phrase, translated when shown
    subject: str
    approved: bool  # the action was the approval of a proposal
    reached_at: float | None  # the instant of the decision that was undone, for field data
    acceptance: ReversalAcceptance | SignOff | None = None

    @property
    def favours(self) -> Role:
        return favoured_party(self.before)

    @property
    def accepted(self) -> bool:
        """Whether the party that loses by it made it, agreed to it, or has accepted it since."""
        return self.role != self.favours or self.approved or self.acceptance is not None

    def is_accepted_by_signing(self, role: str, through: datetime) -> bool:
        """To say that the log is right up to the undone decision is to accept its undoing."""
        covers = self.reached_at is not None and self.reached_at <= through.timestamp()
        return covers and role != self.role and not self.accepted

    def sentence(self, zone: tzinfo) -> str:
        if self.role == Role.SUPPLIER:
            message = _(
                "On %(at)s an action of the supplier (audit entry %(entry)d) turned the decision "
                "on “%(title)s” from “%(before)s” to “%(after)s”."
            )
        else:
            message = _(
                "On %(at)s an action of the administration (audit entry %(entry)d) turned the "
                "decision on “%(title)s” from “%(before)s” to “%(after)s”."
            )
        return message % {
            "at": show_instant(self.at.replace(second=0), zone),
            "entry": self.sequence,
            "title": self.requirement.title,
            "before": outcome_word(self.before),
            "after": outcome_word(self.after),
        }

    def reservation(self, zone: tzinfo) -> Reservation:
        if self.role == Role.SUPPLIER:
            doubt = _("The administration has not accepted that.")
        else:
            doubt = _("The supplier has not accepted that.")
        text = f"{self.sentence(zone)} {doubt}"
        return Reservation("reversal_not_accepted", text, str(self.requirement.pk))


def favoured_party(undone: Outcome) -> Role:
    """Who gains when this decision is undone."""
    return Role.SUPPLIER if undone is Outcome.REJECT else Role.ADMINISTRATION


def reversals_known_from(campaign: Campaign) -> datetime | None:
    """The start, under whichever release that was; None if the trail cannot be replayed."""
    return None if replay_of(campaign).is_broken else campaign.started_at


def known_reversals(campaign: Campaign) -> list[Reversal]:
    """Oldest first."""
    if not (found := replay_of(campaign).reversals):
        return []
    requirements = Requirement.objects.filter(campaign=campaign).defer("plan").in_bulk()
    accepted = ReversalAcceptance.objects.filter(campaign=campaign).select_related("logged_by")
    acceptances = {each.sequence: each for each in accepted}
    reversals = (
        Reversal(
            requirement=requirements[int(each["requirement"])],
            before=Outcome(each["before"]),
            after=Outcome(each["after"]),
            sequence=each["sequence"],
            at=from_microseconds(each["at"]),
            role=Role(each["role"]),
            person=each["person"],
            action=each["action"],
            subject=each["subject"],
            approved=each["approved"],
            reached_at=each["reached_at"],
            acceptance=acceptances.get(each["sequence"]),
        )
        for each in found
    )
    sign_offs = SignOff.objects.filter(campaign=campaign, dispute="").select_related("logged_by")
    return [_with_sign_off(each, sign_offs) for each in reversals]


def _with_sign_off(reversal: Reversal, sign_offs: Iterable[SignOff]) -> Reversal:
    for each in sign_offs:
        is_later = each.created_in > reversal.sequence
        if is_later and reversal.is_accepted_by_signing(each.logged_as, each.through):
            return replace(reversal, acceptance=each)
    return reversal

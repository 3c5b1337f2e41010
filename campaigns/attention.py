"""What a party must hear even where no mail is sent: declines, and requests for more evidence."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Exists, Min, OuterRef, Q
from django.urls import reverse

from accounts.models import User
from campaigns import access
from campaigns.discussion import unanswered_requests
from campaigns.models import Classification, Comment, Correction, Dismissal, Membership
from campaigns.models.base import Proposal, State
from campaigns.proposing_again import form_to_propose_again, has_successor
from campaigns.services.proposals import proposal_models

MAX_NOTICES = 20
Roles = Mapping[int, str]  # the reader's, by campaign


@dataclass(frozen=True)
class Notice:
    proposal: Proposal
    sequence: int  # the audit entry that declined it, or asked
    author: User
    at: datetime
    text: str

    @property
    def is_request(self) -> bool:
        return self.proposal.is_pending

    @property
    def reply_url(self) -> str:
        """Where to answer, or to propose again. Empty if neither can be done now."""
        proposal = self.proposal
        if not self.is_request:
            return form_to_propose_again(proposal)
        return reverse(
            "campaigns:answer", args=[proposal.campaign_id, proposal.kind(), proposal.pk]
        )


def notices_for(user: User, campaign_id: int | None = None) -> list[Notice]:
    """The newest that are neither dealt with nor dismissed, in a fixed number of queries."""
    memberships = access.memberships_of(user).filter(role__in=access.PARTIES)
    if campaign_id is not None:
        memberships = memberships.filter(campaign=campaign_id)
    roles = dict(memberships.values_list("campaign", "role"))
    requests, notices = _requests(user, roles), []
    for model in proposal_models():
        asked = {pk: request for (kind, pk), request in requests.items() if kind == model.kind()}
        wanted = Q(pk__in=asked, state=State.PROPOSED) | _declines(model, user, roles)
        found = model.listed().filter(wanted, campaign__in=roles).select_related("campaign")
        notices += [_notice(each, asked) for each in found.order_by("-pk")[:MAX_NOTICES]]
    return sorted(notices, key=lambda notice: notice.at, reverse=True)[:MAX_NOTICES]


def _requests(user: User, roles: Roles) -> dict[tuple[str, int], Comment]:
    """The other party's last unanswered request on each proposal, unless it is dismissed."""
    found = (
        unanswered_requests()
        .filter(campaign__in=roles)
        .annotate(is_dismissed=_dismissed(user, "created_in"))
        .select_related("logged_by")
    )
    last = {(request.record_kind, request.record_id): request for request in found}
    return {
        record: request
        for record, request in last.items()
        if request.logged_as != roles[request.campaign_id] and not request.is_dismissed
    }


def _declines(model: type[Proposal], user: User, roles: Roles) -> Q:
    """One decision gives one notice, and none to someone who joined after it."""
    proposers = [role for role in access.PARTIES if model(logged_as=role).approver != role]
    if not set(proposers) & set(roles.values()):
        return Q(pk=None)
    was_proposer = Membership.objects.filter(
        user=user,
        active=True,
        campaign=OuterRef("campaign"),
        role=OuterRef("logged_as"),
        created_in__lt=OuterRef("version"),
    )
    # Nothing changes a declined proposal, so its version is the entry that declined it.
    unheeded = Q(state=State.DECLINED, logged_as__in=proposers) & Q(
        Exists(was_proposer), ~_dismissed(user, "version"), ~has_successor(model)
    )
    if model is Classification:
        return unheeded & Q(failure__voided=False) & ~Q(corrective_action__state=State.DECLINED)
    if model is Correction:
        declined = Correction.objects.filter(campaign__in=roles, state=State.DECLINED)
        firsts = declined.values("campaign", "version").annotate(first=Min("pk"))
        return Q(pk__in=firsts.values("first")) & unheeded
    return unheeded


def _dismissed(user: User, entry: str) -> Exists:
    own = Dismissal.objects.filter(user=user)
    return Exists(own.filter(campaign=OuterRef("campaign"), sequence=OuterRef(entry)))


def _notice(proposal: Any, requests: Mapping[int, Comment]) -> Notice:
    if proposal.is_pending:
        asked = requests[proposal.pk]
        return Notice(proposal, asked.created_in, asked.logged_by, asked.logged_at, asked.text)
    decision = proposal.decided_by, proposal.decided_at, proposal.decision_reason
    return Notice(proposal, proposal.version, *decision)

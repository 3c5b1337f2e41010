"""What a party must hear even where no mail is sent: declines, and requests for more evidence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Exists, Min, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.urls import reverse

from accounts.models import User
from campaigns import access
from campaigns.discussion import requests_on_row
from campaigns.models import Classification, Comment, Correction, Dismissal, Membership
from campaigns.models.base import Proposal, State, other_party
from campaigns.proposing_again import form_to_propose_again, has_successor
from campaigns.services.proposals import proposal_models

MAX_NOTICES = 20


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
    proposals = [each for model in proposal_models() for each in _noticed(model, user, memberships)]
    return sorted(_notices(proposals), key=lambda notice: notice.at, reverse=True)[:MAX_NOTICES]


def _noticed(model: type[Proposal], user: User, memberships: QuerySet[Membership]) -> QuerySet[Any]:
    request, wanted = requests_on_row(model).order_by("-pk"), Q(pk=None)
    for role in access.PARTIES:
        own = Q(campaign__in=memberships.filter(role=role).values("campaign"))
        asked = Exists(request.filter(logged_as=other_party(role)))
        wanted |= own & Q(asked, state=State.PROPOSED)
        if model(logged_as=role).approver != role:
            wanted |= own & Q(_unheeded_decline(model, memberships), logged_as=role)
    request_if_pending = request.alias(state=OuterRef("state")).filter(state=State.PROPOSED)
    dismissals = Dismissal.objects.filter(
        user=user, campaign=OuterRef("campaign"), sequence=OuterRef("sequence")
    )
    return (
        model.listed()
        .filter(wanted, campaign__in=memberships.values("campaign"))
        .annotate(
            request_id=Subquery(request.values("pk")[:1]),
            sequence=Coalesce(Subquery(request_if_pending.values("created_in")[:1]), "version"),
        )
        .filter(~Exists(dismissals))
        .select_related("campaign")
        .order_by("-pk")[:MAX_NOTICES]
    )


def _unheeded_decline(model: type[Proposal], memberships: QuerySet[Membership]) -> Q:
    """One decision gives one notice, and none to someone who joined after it."""
    joined = memberships.filter(campaign=OuterRef("campaign"), created_in__lt=OuterRef("version"))
    unheeded = Q(~has_successor(model), Exists(joined), state=State.DECLINED)
    if model is Classification:
        return unheeded & Q(failure__voided=False) & ~Q(corrective_action__state=State.DECLINED)
    if model is Correction:
        declined = Correction.objects.filter(
            campaign__in=memberships.values("campaign"), state=State.DECLINED
        )
        firsts = declined.values("campaign", "version").annotate(first=Min("pk"))
        return Q(pk__in=firsts.values("first")) & unheeded
    return unheeded


def _notices(proposals: Sequence[Any]) -> Iterator[Notice]:
    requests = Comment.objects.select_related("logged_by").in_bulk(
        [proposal.request_id for proposal in proposals if proposal.is_pending]
    )
    for each in proposals:
        if each.is_pending:
            request = requests[each.request_id]
            yield Notice(each, each.sequence, request.logged_by, request.logged_at, request.text)
        else:
            yield Notice(
                each, each.sequence, each.decided_by, each.decided_at, each.decision_reason
            )

"""The comments on a record, and the requests for evidence that still await an answer."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from campaigns.models import Comment
from campaigns.models.base import CampaignRecord, Proposal, other_party
from campaigns.models.comment import Purpose


def about(records: Iterable[CampaignRecord]) -> Q:
    """Selects the comments, or the attachments, of these records."""
    chosen = Q(pk=None)
    for record in records:
        chosen |= Q(record_kind=record.kind(), record_id=record.pk)
    return chosen


def comments_on(records: Iterable[CampaignRecord]) -> QuerySet[Comment]:
    return Comment.objects.filter(about(records)).select_related("logged_by")


def unanswered_requests() -> QuerySet[Comment]:
    """One lapses with its proposal, so ask only about those that are pending."""
    answers = Comment.objects.filter(
        purpose=Purpose.ANSWER,
        record_kind=OuterRef("record_kind"),
        record_id=OuterRef("record_id"),
        pk__gt=OuterRef("pk"),
    )
    return Comment.objects.filter(~Exists(answers), purpose=Purpose.REQUEST)


def requests_on_row(model: type[Proposal]) -> QuerySet[Comment]:
    """A subquery, for the proposals of a model."""
    return unanswered_requests().filter(record_kind=model.kind(), record_id=OuterRef("pk"))


def open_request(proposal: Proposal) -> Comment | None:
    if not proposal.is_pending:
        return None
    return unanswered_requests().filter(about([proposal])).select_related("logged_by").last()


def note_turns(proposals: Sequence[Any]) -> None:
    """Give each proposal its `evidence_request` or None, and the party that it `awaits` or None."""
    pending = [proposal for proposal in proposals if proposal.is_pending]
    requests = unanswered_requests().filter(
        record_kind__in={proposal.kind() for proposal in pending},
        record_id__in=[proposal.pk for proposal in pending],
    )
    found = {(request.record_kind, request.record_id): request for request in requests}
    for proposal in proposals:
        proposal.evidence_request = proposal.awaits = None
        if proposal.is_pending:
            proposal.evidence_request = found.get((proposal.kind(), proposal.pk))
            is_held = proposal.evidence_request or proposal.awaits_agreement
            proposal.awaits = other_party(proposal.approver) if is_held else proposal.approver

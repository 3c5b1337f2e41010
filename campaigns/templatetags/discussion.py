"""What any page can show of a record's discussion, with no help from its view."""

from collections.abc import Iterable
from typing import Any

from django import template

from campaigns.discussion import comments_on, open_request
from campaigns.forms.comments import CommentForm
from campaigns.models.base import CampaignRecord, Proposal, State
from campaigns.proposing_again import form_to_propose_again, has_successor

register = template.Library()
register.simple_tag(open_request)


@register.inclusion_tag("campaigns/parts/discussion.html", takes_context=True)
def discussion(
    context: Any, record: CampaignRecord, related: Iterable[CampaignRecord] = ()
) -> dict[str, Any]:
    """One thread for the record and those `related`. A new comment goes to the record."""
    comments = comments_on([record, *related])
    return {
        "view": context["view"],
        "record": record,
        "comments": comments,
        "form": CommentForm(auto_id=f"{record.kind()}-{record.pk}-%s"),
        "read_only": context.get("reviewing"),
    }


@register.simple_tag
def propose_again_url(proposal: Proposal) -> str:
    if proposal.state != State.DECLINED:
        return ""
    model = type(proposal)
    is_last = model.objects.filter(~has_successor(model), pk=proposal.pk).exists()
    return form_to_propose_again(proposal) if is_last else ""

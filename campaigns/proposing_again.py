"""Proposing again what was declined: where to do it, and whether it has been done."""

from typing import Any
from urllib.parse import urlencode

from django.db.models import Exists, OuterRef
from django.urls import reverse

from campaigns import access
from campaigns.models import (
    Classification,
    Correction,
    CorrectiveAction,
    ImportWithdrawal,
    Prediction,
)
from campaigns.models.base import Proposal

# The fields that say what a proposal is about.
SUBJECTS: dict[type[Proposal], tuple[str, ...]] = {
    Classification: ("failure",),
    CorrectiveAction: ("campaign", "failure_type"),
    Correction: ("record_kind", "record_id"),
    Prediction: ("requirement",),
    ImportWithdrawal: ("target",),
}


def has_successor(model: type[Proposal]) -> Exists:
    """For a query of proposals: whether a later one is about the same thing."""
    same = {name: OuterRef(name) for name in SUBJECTS[model]}
    return Exists(model.objects.filter(pk__gt=OuterRef("pk"), **same))


def form_to_propose_again(proposal: Proposal) -> str:
    """The address of a form that starts from its text. Empty if there is none now."""
    if proposal.campaign.status not in access.RUNNING:
        return ""
    query: dict[str, Any] = {"again": proposal.pk}
    route: tuple[Any, ...]
    match proposal:
        case Classification():
            route = ("propose-exclusion", proposal.failure_id)
            query = {"class": proposal.failure_class}  # It starts from the last of that class.
        case CorrectiveAction():
            route = ("propose-action",)
        case Correction() if not proposal.adds:
            route = (
                "void" if proposal.voids else "correct",
                proposal.record_kind,
                proposal.record_id,
            )
        case Prediction():
            route = ("submit-prediction", proposal.requirement_id)
        case ImportWithdrawal():
            route = ("withdraw-import", proposal.target_id)
        case _:
            return ""
    page = reverse(f"campaigns:{route[0]}", args=[proposal.campaign_id, *route[1:]])
    return f"{page}?{urlencode(query)}"

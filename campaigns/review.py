"""The proposals that await one party's decision, as a queue: the oldest first."""

from datetime import datetime
from typing import NamedTuple

from django.db.models import Min
from django.urls import reverse

from campaigns import access
from campaigns.models import Campaign, Correction
from campaigns.models.base import Proposal, State
from campaigns.services.proposals import proposal_models, ready_to_decide


class Place(NamedTuple):
    """A proposal, in a form that sorts as the queue does."""

    logged_at: datetime
    pk: int
    kind: str

    @classmethod
    def of(cls, proposal: Proposal) -> "Place":
        return cls(proposal.logged_at, proposal.pk, proposal.kind())

    def url(self, campaign: Campaign, decided: int = 0) -> str:
        """`decided` counts those that have left the queue, so that "2 of 5" keeps its 5."""
        page = reverse("campaigns:review", args=[campaign.pk, self.kind, self.pk])
        return f"{page}?decided={decided}" if decided else page


def review_queue(campaign: Campaign, role: str) -> list[Place]:
    """Corrections that were proposed together are decided together, so they take one place."""
    places = []
    for model in proposal_models():
        proposers = [each for each in access.PARTIES if model(logged_as=each).approver == role]
        ready = ready_to_decide(model).filter(campaign=campaign, logged_as__in=proposers)
        if model is Correction:
            pending = Correction.objects.filter(campaign=campaign, state=State.PROPOSED)
            firsts = pending.values("created_in").annotate(first=Min("pk")).values("first")
            ready = ready.filter(pk__in=firsts)
        places += [Place(at, pk, model.kind()) for at, pk in ready.values_list("logged_at", "pk")]
    return sorted(places)

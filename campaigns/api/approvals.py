"""Proposals of every kind: one list, and the same ways to settle them."""

from collections.abc import Callable, Collection
from typing import Any

import django_filters
from django.db.models import QuerySet, Value
from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models.users import Role
from campaigns import access
from campaigns.annotations import merged_records
from campaigns.api.base.serializers import ProposalOutput, ReasonInput
from campaigns.api.base.views import CampaignEndpoint, CampaignListing
from campaigns.audit.rows import kinds_of
from campaigns.discussion import note_turns
from campaigns.models import Classification, CorrectiveAction
from campaigns.models.base import Proposal, State
from campaigns.services import proposals
from campaigns.services.approvals import approve

PROPOSALS = kinds_of(Proposal)
REVOCABLE = {model.kind(): model for model in (Classification, CorrectiveAction)}


class SettlementInput(ReasonInput):
    together = serializers.BooleanField(
        default=False, help_text="Also settle the pending corrections from the same action."
    )


class ApprovalInput(SettlementInput):
    approve_delay = serializers.BooleanField(
        default=False, help_text="Needed for a secondary failure that came later than its primary."
    )


class ApprovalOutput(ProposalOutput):
    kind = serializers.ChoiceField(list(PROPOSALS))
    subject = serializers.CharField(source="*")
    awaits = serializers.ChoiceField(
        Role.values, allow_null=True, help_text="The party whose turn it is, while it is pending."
    )
    evidence_request = serializers.CharField(
        source="evidence_request.text", allow_null=True, help_text="One that is still unanswered."
    )


class ApprovalFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(choices=State.choices)


class ApprovalList(CampaignListing):
    """List proposals of every kind, oldest first.

    Those that wait are `state=proposed`. The classifications that a proposed corrective action
    covers are settled with it, and are not listed.
    """

    tag = "Approvals"
    model = Classification  # only for the schema of the filter, which every kind shares
    serializer_class = ApprovalOutput
    filterset_class = ApprovalFilters

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        chosen = super().filter_queryset
        first, *others = (
            chosen(model.listed().filter(campaign=self.campaign).order_by()).values_list(
                "logged_at", Value(kind), "pk"
            )
            for kind, model in PROPOSALS.items()
        )
        return first.union(*others, all=True).order_by("logged_at", "pk")

    def annotate(self, rows: list[Any]) -> None:
        rows[:] = merged_records(rows, [model.listed() for model in PROPOSALS.values()])
        note_turns(rows)


def settles(shape: type[ReasonInput], kinds: dict[str, Any]) -> Callable[[Any], Any]:
    kind = OpenApiParameter("kind", str, OpenApiParameter.PATH, enum=list(kinds))
    return extend_schema(request=shape, responses=ApprovalOutput, parameters=[kind])


class Settle(CampaignEndpoint):
    tag = "Approvals"
    kinds = PROPOSALS

    def allowed_roles(self, proposal: Proposal) -> Collection[str]:
        return (proposal.approver,)

    def settle(self, service: Callable[..., None], shape: type[ReasonInput]) -> Response:
        model = self.kinds.get(self.kwargs["kind"])
        if model is None:
            raise Http404
        proposal = self.record(model)
        access.membership_in(self.user, self.campaign.pk, self.allowed_roles(proposal))
        service(self.user, proposal, **self.valid(shape))
        settled = self.record(model)
        note_turns([settled])
        return self.answer(ApprovalOutput, settled)


class Approve(Settle):
    @settles(ApprovalInput, PROPOSALS)
    def post(self, request: Request, **route: Any) -> Response:
        """Approve a proposal of which your party is the `approver`."""
        return self.settle(approve, ApprovalInput)


class Decline(Settle):
    @settles(SettlementInput, PROPOSALS)
    def post(self, request: Request, **route: Any) -> Response:
        """Decline a proposal."""
        return self.settle(proposals.decline, SettlementInput)


class Withdraw(Settle):
    def allowed_roles(self, proposal: Proposal) -> Collection[str]:
        return access.PARTIES

    @settles(SettlementInput, PROPOSALS)
    def post(self, request: Request, **route: Any) -> Response:
        """Withdraw a proposal of your own party."""
        return self.settle(proposals.withdraw, SettlementInput)


class Revoke(Settle):
    write_roles = access.ADMINISTRATION
    kinds = REVOCABLE

    @settles(ReasonInput, REVOCABLE)
    def post(self, request: Request, **route: Any) -> Response:
        """Revoke an approval, so that its failures count again."""
        return self.settle(proposals.revoke, ReasonInput)

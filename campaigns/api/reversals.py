from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models.users import Role
from campaigns.api.base.serializers import Input, Instant, Output, RecordOutput, Text
from campaigns.api.base.views import CampaignEndpoint
from campaigns.services.reversals import accept_reversal
from plans.decision import Outcome

OUTCOMES = [outcome.value for outcome in Outcome]


class ReversalOutput(Output):
    to = serializers.ChoiceField(OUTCOMES, source="after")
    requirement = serializers.CharField(source="requirement.pk", help_text="A finding's key.")
    role = serializers.ChoiceField(Role.values, help_text="Of the person who acted.")
    person = serializers.CharField()
    action = serializers.CharField()
    sequence = serializers.IntegerField(help_text="Of the action's audit entry.")
    at = Instant()
    favours = serializers.ChoiceField(Role.values)
    accepted = serializers.BooleanField(
        help_text="The party that loses by it made it, agreed to it, or has accepted it since."
    )

    def get_fields(self) -> dict[str, Any]:
        return {"from": serializers.ChoiceField(OUTCOMES, source="before"), **super().get_fields()}


class AcceptanceInput(Input):
    reason = Text(required=False, allow_blank=True)


class AcceptanceOutput(RecordOutput):
    sequence = serializers.IntegerField()
    reason = serializers.CharField()


class AcceptReversal(CampaignEndpoint):
    tag = "Approvals"

    @extend_schema(request=AcceptanceInput, responses=AcceptanceOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Accept a reversal that the other party made, so that it is no longer a reservation.

        The result lists the reversals, each with its `sequence`.
        """
        values = self.valid(AcceptanceInput)
        acceptance = accept_reversal(self.user, self.campaign, route["sequence"], **values)
        return self.answer(AcceptanceOutput, acceptance)

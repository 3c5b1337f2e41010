from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns import access
from campaigns.annotations import note_action_results
from campaigns.api.base.records import Detail, Records
from campaigns.api.base.serializers import Input, Instant, Name, ProposalOutput, Text
from campaigns.api.base.views import Listing
from campaigns.models import CorrectiveAction
from campaigns.models.base import State
from campaigns.services.corrective_actions import agree_corrective_action, propose_corrective_action


class CorrectiveActionInput(Input):
    failure_type = Name(help_text="The type of failure that it removes.")
    description = Text(help_text="What was changed.")
    applied_at = Instant(help_text="When the last item received it.")
    applied_to_all = serializers.BooleanField(help_text="Your word that every item received it.")
    proof = Text(help_text="The proof that it works.")


class CorrectiveActionOutput(ProposalOutput):
    failure_type = serializers.CharField()
    description = serializers.CharField()
    applied_at = Instant()
    proof = serializers.CharField()
    supplier_agreed_by = serializers.CharField(allow_null=True)
    covered = serializers.IntegerField(help_text="Failures that it excludes, or would if approved.")
    recurrences = serializers.IntegerField(help_text="Failures of its type that came after it.")


class CorrectiveActionFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(choices=State.choices)


class CorrectiveActions(Records):
    tag = "Classification"
    model = CorrectiveAction
    serializer_class = CorrectiveActionOutput
    related = ("decided_by", "supplier_agreed_by")

    def annotate(self, rows: list[Any]) -> None:
        note_action_results(self.campaign, rows)


class CorrectiveActionList(CorrectiveActions, Listing):
    """List corrective actions."""

    filterset_class = CorrectiveActionFilters

    @extend_schema(request=CorrectiveActionInput, responses={201: CorrectiveActionOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Propose a corrective action.

        Each earlier failure of its type gets a classification, which is settled with the action.
        """
        values = self.valid(CorrectiveActionInput)
        return self.show(propose_corrective_action(self.user, self.campaign, **values).pk, 201)


class ActionDetail(CorrectiveActions, Detail):
    """Read a corrective action."""


class AgreeCorrectiveAction(CorrectiveActions):
    write_roles = access.SUPPLIER

    @extend_schema(request=None)
    def post(self, request: Request, **route: Any) -> Response:
        """Agree, as the supplier, to an action that the administration proposed."""
        action = self.record(CorrectiveAction)
        self.valid(Input)
        agree_corrective_action(self.user, action)
        return self.show(action.pk)

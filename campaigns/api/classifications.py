from typing import Any

import django_filters
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api.base.filters import IdFilter, TextFilter
from campaigns.api.base.records import Detail, Records
from campaigns.api.base.serializers import Input, Instant, Name, ProposalOutput, RecordId, Text
from campaigns.api.base.views import Listing
from campaigns.models import Classification, CorrectiveAction, Failure
from campaigns.models.base import State
from campaigns.models.classification import FailureClass
from campaigns.services.classifications import propose_classification
from plans.text import InputError

CLASS_OF_DETAIL = {
    "primary": FailureClass.SECONDARY,
    "outside_primary": FailureClass.SECONDARY,
    "outside_primary_at": FailureClass.SECONDARY,
    "stress": FailureClass.MISUSE,
    "corrective_action": FailureClass.DESIGN_CORRECTED,
}


class ClassificationInput(Input):
    failure = RecordId(Failure)
    failure_class = Name(
        max_length=100,
        help_text="`secondary`, `misuse`, `design_corrected`, or a further class of the campaign.",
    )
    evidence = Text()
    primary = RecordId(Failure, required=False, help_text="Secondary: the failure that caused it.")
    outside_primary = Text(required=False, help_text="Secondary: a cause outside the test items.")
    outside_primary_at = Instant(required=False)
    stress = Text(required=False, help_text="Misuse: the stress, and the limit that it exceeded.")
    corrective_action = RecordId(CorrectiveAction, required=False, help_text="Design-corrected.")

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        for key, owner in CLASS_OF_DETAIL.items():
            if key in values and values["failure_class"] != owner:
                raise InputError(_("This belongs to the class “%s” only.") % owner.value, field=key)
        return values


class ClassificationOutput(ProposalOutput):
    failure = serializers.IntegerField(source="failure_id")
    failure_class = serializers.CharField()
    evidence = serializers.CharField()
    primary = serializers.IntegerField(source="primary_id", allow_null=True)
    outside_primary = serializers.CharField()
    outside_primary_at = Instant(allow_null=True)
    delayed = serializers.BooleanField(
        source="is_delayed", help_text="It came later than its primary: see `approve_delay`."
    )
    stress = serializers.CharField()
    corrective_action = serializers.IntegerField(source="corrective_action_id", allow_null=True)


class ClassificationFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(choices=State.choices)
    failure = IdFilter()
    failure_class = TextFilter()
    corrective_action = IdFilter()


class Classifications(Records):
    tag = "Classification"
    model = Classification
    serializer_class = ClassificationOutput
    related = ("decided_by", "failure", "primary")


class ClassificationList(Classifications, Listing):
    """List classifications, in every state."""

    filterset_class = ClassificationFilters

    @extend_schema(request=ClassificationInput, responses={201: ClassificationOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Propose that a failure is not relevant.

        It counts until the administration approves.
        """
        return self.show(
            propose_classification(self.user, **self.valid(ClassificationInput)).pk, 201
        )


class ClassificationDetail(Classifications, Detail):
    """Read a classification."""

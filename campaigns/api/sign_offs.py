from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api.base.records import Records
from campaigns.api.base.serializers import Input, Instant, RecordOutput, Text, example
from campaigns.api.base.views import Listing
from campaigns.models import SignOff
from campaigns.services.sign_offs import sign_off


@example(through="2025-04-01T00:00:00Z")
class SignOffInput(Input):
    through = Instant()
    dispute = Text(required=False, help_text="What is wrong. With this, you dispute the log.")
    total_time = serializers.FloatField(
        required=False, help_text="T* through that time as you know it. If it differs: 409."
    )
    real_time = serializers.FloatField(
        required=False, help_text="Likewise, but as the items really ran, with no acceleration."
    )
    failures = serializers.IntegerField(required=False, help_text="Relevant ones; likewise.")


class SignOffOutput(RecordOutput):
    through = Instant()
    dispute = serializers.CharField(help_text="Empty in a sign-off.")
    total_time = serializers.FloatField(help_text="T* through that time, as the log then was.")
    real_time = serializers.FloatField(help_text="The same without the acceleration factor.")
    failures = serializers.IntegerField(help_text="The relevant failures, likewise.")


class SignOffList(Records, Listing):
    """List sign-offs and disputes, oldest first."""

    tag = "Approvals"
    model = SignOff
    serializer_class = SignOffOutput

    def rows(self) -> QuerySet[SignOff]:
        return super().rows().select_related("campaign")

    @extend_schema(request=SignOffInput, responses={201: SignOffOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Sign the log off through a time, or dispute it.

        Once both parties have signed, a change to the time before the earlier of their dates
        waits for the other party's approval.
        """
        return self.show(sign_off(self.user, self.campaign, **self.valid(SignOffInput)).pk, 201)

"""Campaigns and their life cycle."""

from collections.abc import Callable
from typing import Any

import django_filters
from django.db.models import OuterRef, QuerySet, Subquery
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import User
from accounts.models.users import Role
from campaigns import access
from campaigns.api.acceleration import AccelerationInput, AccelerationOutput
from campaigns.api.base.filters import SearchFilter
from campaigns.api.base.serializers import (
    Input,
    Instant,
    Name,
    Names,
    Output,
    ReasonInput,
    Text,
    Version,
    example,
)
from campaigns.api.base.views import CampaignEndpoint, Listing
from campaigns.api.requirements import PlanField, read_plan
from campaigns.models import Campaign
from campaigns.models.campaign import Status, ValidityTest
from campaigns.services import campaigns
from plans.units import LONGEST_UNIT_NAME

TAG = "Campaigns"


class CampaignSettings(Input):
    description = Text(required=False, allow_blank=True)
    time_zone = Name(required=False, max_length=64, help_text="Like Europe/Paris; by default UTC.")
    unit = Name(
        required=False, max_length=LONGEST_UNIT_NAME, help_text="h (the default), d, km, cycles, …"
    )
    repairable = serializers.BooleanField(required=False, help_text="By default true.")
    validity_test = serializers.ChoiceField(ValidityTest.values, required=False)
    confidence = serializers.FloatField(required=False, help_text="0.5 to 0.999; by default 0.8.")
    further_classes = serializers.DictField(
        child=Text(), required=False, help_text="Non-relevant classes: each name's definition."
    )
    consequences = Names(help_text="The consequences that a failure may be given.")
    acceleration = AccelerationInput(required=False, allow_null=True, help_text="Null for none.")


@example(name="Radios", equipment="R-7", supplier="Example Ltd", plan={"name": "4:2", "m0": 1000})
class CampaignInput(CampaignSettings):
    name = Name()
    equipment = Name(help_text="The equipment type.")
    supplier = Name(help_text="The name of the supplier's organisation.")
    plan = PlanField(required=False)
    monitoring = serializers.BooleanField(
        required=False, help_text="True for figures alone, with no plan and no verdict."
    )


class CampaignChangeInput(CampaignSettings):
    version = Version()
    name = Name(required=False)
    equipment = Name(required=False)


class StartInput(Input):
    counts_from = Instant(required=False, help_text="Nothing earlier can then be logged.")


class CloseInput(Input):
    logs_complete_through = Instant()


class CampaignOutput(Output):
    id = serializers.IntegerField()
    version = serializers.IntegerField()
    name = serializers.CharField()
    equipment = serializers.CharField()
    description = serializers.CharField()
    administration = serializers.CharField()
    supplier = serializers.CharField()
    role = serializers.ChoiceField(Role.values, help_text="Your own.")
    status = serializers.ChoiceField(Status.values)
    time_zone = serializers.CharField()
    unit = serializers.CharField()
    repairable = serializers.BooleanField()
    validity_test = serializers.ChoiceField(ValidityTest.values)
    confidence = serializers.FloatField()
    further_classes = serializers.DictField(child=serializers.CharField())
    consequences = serializers.ListField(child=serializers.CharField())
    acceleration = AccelerationOutput(source="agreed_acceleration", allow_null=True)
    made_up = serializers.BooleanField(source="is_made_up", help_text="A demonstration.")
    started_at = Instant(allow_null=True)
    counts_from = Instant(allow_null=True)
    logs_complete_through = Instant(allow_null=True)
    agreed_through = Instant(allow_null=True, help_text="Both parties have signed off this far.")
    audit_length = serializers.IntegerField()
    audit_head = serializers.CharField()


class CampaignFilters(django_filters.FilterSet):
    status = django_filters.ChoiceFilter(choices=Status.choices)
    search = SearchFilter("name", "equipment", "supplier__name")


def campaigns_of(user: User) -> QuerySet[Campaign]:
    memberships = access.memberships_of(user)
    return (
        Campaign.objects.filter(pk__in=memberships.values("campaign"))
        .annotate(role=Subquery(memberships.filter(campaign=OuterRef("pk")).values("role")))
        .select_related("administration", "supplier")
    )


class CampaignList(Listing):
    """List the campaigns of which you are a member."""

    tag = TAG
    model = Campaign
    serializer_class = CampaignOutput
    filterset_class = CampaignFilters

    def admit(self) -> None:
        if self.request.method not in SAFE_METHODS:
            campaigns.require_creator(self.user)

    def rows(self) -> QuerySet[Campaign]:
        return campaigns_of(self.user)

    @extend_schema(request=CampaignInput, responses={201: CampaignOutput})
    def post(self, request: Request) -> Response:
        """Create a draft.

        With a `plan` it has its MTBF requirement at once. For an administration's staff only.
        """
        values = self.valid(CampaignInput)
        if "plan" in values:
            values["plan"] = read_plan(values["plan"], values.get("unit", "h"))
        created = campaigns.create_campaign(self.user, **values)
        return self.answer(CampaignOutput, self.rows().get(pk=created.pk), 201)


class OneCampaign(CampaignEndpoint):
    tag = TAG
    write_roles = access.ADMINISTRATION
    serializer_class = CampaignOutput

    def show(self) -> Response:
        return self.answer(CampaignOutput, campaigns_of(self.user).get(pk=self.campaign.pk))

    def perform(self, service: Callable[..., None], shape: type[Input]) -> Response:
        service(self.user, self.campaign, **self.valid(shape))
        return self.show()


class CampaignDetail(OneCampaign):
    def get(self, request: Request, **route: Any) -> Response:
        """Read a campaign."""
        return self.show()

    @extend_schema(request=CampaignChangeInput)
    def patch(self, request: Request, **route: Any) -> Response:
        """Change a campaign.

        Once it has started, only its name and description can change.
        """
        return self.perform(campaigns.update_campaign, CampaignChangeInput)


class StartCampaign(OneCampaign):
    @extend_schema(request=StartInput)
    def post(self, request: Request, **route: Any) -> Response:
        """Start a campaign, which freezes its specification for good."""
        return self.perform(campaigns.start_campaign, StartInput)


class CloseCampaign(OneCampaign):
    @extend_schema(request=CloseInput)
    def post(self, request: Request, **route: Any) -> Response:
        """Close a campaign, stating how far its logs are complete."""
        return self.perform(campaigns.close_campaign, CloseInput)


class ReopenCampaign(OneCampaign):
    @extend_schema(request=ReasonInput)
    def post(self, request: Request, **route: Any) -> Response:
        """Reopen a closed campaign."""
        return self.perform(campaigns.reopen_campaign, ReasonInput)

"""The fleet as a whole."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api.base.serializers import Input, Name, Output
from campaigns.api.base.views import CampaignEndpoint
from campaigns.fleet.attributes import attribute_names
from campaigns.fleet.figures import groups_of
from campaigns.fleet.states import state_counts
from plans.text import InputError


class FleetQuery(Input):
    by = Name(required=False, help_text="An attribute to group by, in place of the site.")


class GroupOutput(Output):
    value = serializers.CharField(help_text="Empty for the items that have none.")
    units = serializers.IntegerField()
    down = serializers.IntegerField(help_text="Units that await repair.")
    test_time = serializers.FloatField(help_text="Those of all groups add up to T*.")
    real_time = serializers.FloatField(help_text="The same without the acceleration factor.")
    relevant_failures = serializers.IntegerField()
    mtbf = serializers.FloatField(allow_null=True, help_text="The time for each failure.")


class FleetOutput(Output):
    units = serializers.DictField(child=serializers.IntegerField(), help_text="By state.")
    attributes = serializers.ListField(child=serializers.CharField(), help_text="Those in use.")
    groups = GroupOutput(many=True)


class FleetSummary(CampaignEndpoint):
    tag = "Items"
    query_class = FleetQuery

    @extend_schema(parameters=[FleetQuery], responses=FleetOutput)
    def get(self, request: Request, **route: Any) -> Response:
        """Count the units in each state, and each site's time and failures."""
        names, by = attribute_names(self.campaign), self.query.get("by", "")
        if by and by not in names:
            raise InputError(_("No item has an attribute of that name."), field="by")
        units, groups = dict(state_counts(self.campaign)), groups_of(self.campaign, by)
        return self.answer(FleetOutput, {"units": units, "attributes": names, "groups": groups})

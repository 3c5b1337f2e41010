"""Test time and failures for each site, or for each value of another attribute."""

import math
from typing import Any

from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from campaigns.fleet.attributes import attribute_names
from campaigns.fleet.figures import Group, groups_of
from campaigns.fleet.listing import NO_SITE
from campaigns.views.base import CampaignList

_ORDERS = {
    "units": lambda group: group.units,
    "down": lambda group: group.down,
    "time": lambda group: group.test_time,
    "failures": lambda group: (group.relevant_failures, -group.test_time),
    "mtbf": lambda group: math.inf if group.mtbf is None else group.mtbf,
}


class SiteList(CampaignList):
    template_name = "campaigns/sites.html"
    tab = "campaigns:items"
    title: StrOrPromise = _("Items by site")

    def load(self) -> None:
        self.attributes = attribute_names(self.campaign)
        asked = self.request.GET.get("by", "")
        self.attribute = asked if asked in self.attributes else ""
        self.order = self.request.GET.get("sort", "name")
        if self.attribute:
            self.title = _("Items by %s") % self.attribute

    def get_queryset(self) -> Any:
        groups = groups_of(self.campaign, self.attribute)
        self.total = Group.total(groups)
        descends = self.order.startswith("-")
        if key := _ORDERS.get(self.order.removeprefix("-")):
            return sorted(groups, key=key, reverse=descends)
        return groups[::-1] if descends else groups

    def annotate(self, rows: list[Any]) -> None:
        for group in rows:
            query = {"site": group.value or NO_SITE}
            if self.attribute:
                query = {"attribute": self.attribute, "value": group.value}
            group.url = f"{self.url('items')}?{urlencode(query)}"

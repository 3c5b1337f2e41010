"""Starting and stopping items."""

from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api.base.errors import blamed_on
from campaigns.api.base.serializers import Input, Instant, ItemName, Name, Output
from campaigns.api.base.views import CampaignEndpoint
from campaigns.api.periods import PeriodOutput, Periods
from campaigns.models import Item
from campaigns.services import periods
from campaigns.services.items import item_named
from plans.text import InputError

MAX_NAMED = 10_000


class SwitchInput(Input):
    at = Instant()
    items = serializers.ListField(
        child=Name(), required=False, min_length=1, max_length=MAX_NAMED, help_text="By name."
    )
    all = serializers.BooleanField(default=False, help_text="Every item, in place of `items`.")


class SwitchOutput(Output):
    changed = serializers.IntegerField(help_text="How many items were started or stopped.")
    awaiting_approval = serializers.IntegerField(
        required=False, help_text="For how many more that must wait, if any."
    )


class BackInServiceInput(Input):
    item = ItemName()
    at = Instant(required=False, help_text="When it started running again. By default, now.")


class Switch(CampaignEndpoint):
    tag = "Items"

    def switch(self, service: Callable[..., periods.Switched]) -> Response:
        values = self.valid(SwitchInput)
        if values["all"] == ("items" in values):
            raise InputError(_("Give either the items, or “all”: true."), field="items")
        chosen = self.records(Item) if values["all"] else self.named(values["items"])
        changed, waiting = service(self.user, self.campaign, chosen, at=values["at"])
        waits = {"awaiting_approval": waiting} if waiting else {}
        return self.answer(SwitchOutput, {"changed": changed} | waits)

    def named(self, names: list[str]) -> QuerySet[Item]:
        live = self.records(Item).filter(voided=False)
        ids = dict(live.filter(name__in=names).values_list("name", "pk"))
        for position, name in enumerate(names):
            if name not in ids:
                with blamed_on(f"items.{position}"):
                    ids[name] = item_named(self.campaign, name).pk
        return live.filter(pk__in=ids.values())


class StartItems(Switch):
    @extend_schema(request=SwitchInput, responses=SwitchOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Start items.

        Each gets an open period, unless it runs already, has a meter, is down after a failure, or
        has failed for good.
        """
        return self.switch(periods.start_items)


class StopItems(Switch):
    @extend_schema(request=SwitchInput, responses=SwitchOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Stop items.

        The open period of each, if it has one, ends at this time.
        """
        return self.switch(periods.stop_items)


class BackInService(Periods):
    tag = "Items"

    @extend_schema(request=BackInServiceInput, responses={201: PeriodOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Put an item back in service.

        This ends the stop of its failure, if it has one. In a batch, each call brings back one
        unit. The answer is the period in which the item now runs.
        """
        period = periods.return_to_service(self.user, **self.valid(BackInServiceInput))
        return self.show(period.pk, 201)

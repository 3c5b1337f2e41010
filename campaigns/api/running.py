"""Starting and stopping items."""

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
from campaigns.api.items import STATUSES
from campaigns.api.periods import PeriodOutput, Periods
from campaigns.fleet.listing import startable
from campaigns.models import Item
from campaigns.services import periods
from campaigns.services.item_details import mark_items
from campaigns.services.items import item_named
from importing.values.item_details import ItemStatus
from plans.text import InputError

MAX_NAMED = 10_000


class SwitchInput(Input):
    at = Instant()
    items = serializers.ListField(
        child=Name(), required=False, min_length=1, max_length=MAX_NAMED, help_text="By name."
    )
    all = serializers.BooleanField(default=False, help_text="Every item, in place of `items`.")


class MarkInput(SwitchInput):
    status = serializers.ChoiceField(STATUSES)
    at = Instant(required=False, help_text="When those that are running stopped.")


class SwitchOutput(Output):
    changed = serializers.IntegerField(help_text="How many items were started, stopped or marked.")
    awaiting_approval = serializers.IntegerField(
        required=False, help_text="For how many more that must wait, if any."
    )


class BackInServiceInput(Input):
    item = ItemName()
    at = Instant(required=False, help_text="When it started running again. By default, now.")


class Switch(CampaignEndpoint):
    tag = "Items"

    def chosen(self, values: dict[str, Any]) -> QuerySet[Item]:
        if values["all"] == ("items" in values):
            raise InputError(_("Give either the items, or “all”: true."), field="items")
        return self.records(Item) if values["all"] else self.named(values["items"])

    def switched(self, outcome: periods.Switched) -> Response:
        changed, waiting = outcome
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

        Each gets an open period, unless it runs already, has a meter, has failed for good or is
        retired. One that is down earns nothing until it is restored. A spare starts only if it is
        named, or stands in for another item.
        """
        values = self.valid(SwitchInput)
        items = startable(self.campaign, self.chosen(values), with_spares=not values["all"])
        return self.switched(periods.start_items(self.user, self.campaign, items, at=values["at"]))


class StopItems(Switch):
    @extend_schema(request=SwitchInput, responses=SwitchOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Stop items.

        The open period of each, if it has one, ends at this time.
        """
        values = self.valid(SwitchInput)
        items = self.chosen(values)
        return self.switched(periods.stop_items(self.user, self.campaign, items, at=values["at"]))


class MarkItems(Switch):
    @extend_schema(request=MarkInput, responses=SwitchOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Retire items, keep them as spares, or remove either mark.

        Retiring an item, or keeping it as a spare, ends its open period at `at`.
        """
        values = self.valid(MarkInput)
        items, status = self.chosen(values), ItemStatus(values["status"])
        marked = mark_items(self.user, self.campaign, items, status, at=values.get("at"))
        return self.switched(marked)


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

from typing import Any

import django_filters
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.annotations import note_corrections, note_service
from campaigns.api.base.errors import blamed_on
from campaigns.api.base.filters import FlagFilter, TextFilter
from campaigns.api.base.records import Detail, Records
from campaigns.api.base.serializers import Input, Instant, Name, Text, Version
from campaigns.api.base.views import Listing
from campaigns.api.corrections import ChangeInput, Correct, Void, VoidableOutput
from campaigns.api.entries import BulkOutput, Quantity, RecordFilters, new_or_known
from campaigns.fleet.attributes import matching, with_attribute
from campaigns.fleet.figures import note_figures
from campaigns.fleet.states import ItemState, in_state
from campaigns.models import Item
from campaigns.serials import with_serial
from campaigns.services.item_details import describe_item
from campaigns.services.items import MAX_ITEMS_AT_ONCE, add_items
from campaigns.services.periods import open_periods
from importing.values.item_details import ItemDetails, ItemStatus
from plans.text import InputError

STATUSES = [status.value for status in ItemStatus]


class ItemValues(Input):
    quantity = Quantity(help_text="More than 1 makes it a batch of identical units.")
    description = Text(required=False, allow_blank=True)


class DetailValues(Input):
    site = Name(required=False, allow_blank=True)
    attributes = serializers.DictField(
        child=Name(allow_blank=True),
        required=False,
        help_text="Text by name. Those not named stay, and empty text removes one.",
    )
    status = serializers.ChoiceField(STATUSES, required=False)


class DetailsInput(DetailValues):
    version = Version()


class ItemInput(ItemValues, DetailValues):
    name = Name(help_text="The serial number.")


class ItemBulkInput(ItemValues, DetailValues):
    names = serializers.ListField(child=Name(), min_length=1, max_length=MAX_ITEMS_AT_ONCE)


class ItemChangeInput(ChangeInput, ItemValues):
    name = Name(required=False)


class ItemOutput(VoidableOutput):
    name = serializers.CharField()
    quantity = serializers.IntegerField()
    description = serializers.CharField()
    site = serializers.CharField()
    attributes = serializers.DictField(child=serializers.CharField())
    spare = serializers.BooleanField(help_text="Whether it is kept as a spare, in use or not.")
    retired = serializers.BooleanField()
    state = serializers.ChoiceField(
        ItemState.values, allow_null=True, help_text="Null if it is void."
    )
    units = serializers.DictField(child=serializers.IntegerField(), help_text="By state.")
    down_since = Instant(allow_null=True)
    test_time = serializers.FloatField(help_text="Its share of T*, in the campaign's unit.")
    real_time = serializers.FloatField(help_text="The same without the acceleration factor.")
    relevant_failures = serializers.IntegerField()
    running_since = Instant(source="running.start", allow_null=True)
    last_read_at = Instant(source="last_read", allow_null=True)
    failures = serializers.IntegerField(source="failure_count", help_text="Relevant or not.")


class ItemFilters(RecordFilters):
    name = TextFilter(method="by_serial", help_text="A serial number.")
    running = FlagFilter(method="by_service", help_text="Whether it has an open period.")
    search = TextFilter(method="by_part", help_text="Part of a serial number, site or attribute.")
    state = django_filters.ChoiceFilter(
        method="by_state",
        choices=[(state, state) for state in ItemState.values],
        help_text="A batch is in every state that one of its units is in.",
    )
    site = TextFilter()
    attribute = TextFilter(method="by_attribute", help_text="As `name=value`.")

    def by_state(self, rows: Any, _name: str, state: str) -> Any:
        return in_state(self.request.parser_context["view"].campaign, rows, state)

    def by_attribute(self, rows: Any, _name: str, text: str) -> Any:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(_("Write it as name=value, such as Firmware=2.1."), field="attribute")
        return with_attribute(rows, name, value)

    def by_serial(self, rows: Any, _name: str, text: str) -> Any:
        return with_serial(rows, text, "exact")

    def by_part(self, rows: Any, _name: str, text: str) -> Any:
        return matching(rows, text)

    def by_service(self, rows: Any, _name: str, running: bool) -> Any:
        items = open_periods(self.request.parser_context["view"].campaign).values("item")
        return rows.filter(pk__in=items) if running else rows.exclude(pk__in=items)


class Items(Records):
    tag = "Items"
    model = Item
    serializer_class = ItemOutput

    def annotate(self, rows: list[Any]) -> None:
        note_corrections(rows)
        note_service(self.campaign, rows)
        note_figures(self.campaign, rows)


class ItemList(Items, Listing):
    """List items."""

    filterset_class = ItemFilters

    @extend_schema(request=ItemInput, responses=new_or_known(ItemOutput))
    def post(self, request: Request, **route: Any) -> Response:
        """Add an item, or a batch."""
        values = _with_details(self.valid(ItemInput))
        with self.watching() as is_new, blamed_on("name"):
            [item] = add_items(self.user, self.campaign, [values.pop("name")], **values)
        return self.show(item.pk, 201 if is_new(item) else 200)


class ItemBulk(Items):
    @extend_schema(request=ItemBulkInput, responses=new_or_known(BulkOutput))
    def post(self, request: Request, **route: Any) -> Response:
        """Add up to 50,000 items, all or none."""
        values = _with_details(self.valid(ItemBulkInput))
        with self.watching() as is_new:
            created = sum(map(is_new, add_items(self.user, self.campaign, **values)))
        return self.answer(BulkOutput, {"created": created}, 201 if created else 200)


class ItemDetail(Items, Detail):
    """Read an item."""


class DescribeItem(Items):
    @extend_schema(request=DetailsInput, responses=ItemOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Change an item's site, attributes or status.

        This takes effect at once, and stops nothing. Use `items/mark/` for an item that runs.
        """
        item, values = self.record(Item), _with_details(self.valid(DetailsInput))
        return self.show(describe_item(self.user, item, **values).pk)


class CorrectItem(Items, Correct):
    """Correct an item.

    A supplier's change to anything but the description waits for approval.
    """

    input_class = ItemChangeInput


class VoidItem(Items, Void):
    """Void an item that has nothing logged.

    From a supplier this waits for approval.
    """


def _with_details(values: dict[str, Any]) -> dict[str, Any]:
    status = ItemStatus(values.pop("status")) if "status" in values else None
    details = ItemDetails(values.pop("site", None), values.pop("attributes", {}), status)
    return values | {"details": details}

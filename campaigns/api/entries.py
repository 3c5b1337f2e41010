"""What periods, readings and failures share: logging one or many, safely against retries."""

from collections.abc import Callable
from typing import Any

import django_filters
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from campaigns.annotations import note_corrections
from campaigns.api.base.filters import FlagFilter, IdFilter, TextFilter
from campaigns.api.base.records import Records
from campaigns.api.base.serializers import Input, ItemName, Name, Output
from campaigns.api.base.views import Listing
from campaigns.api.corrections import VoidableOutput
from campaigns.models import Item
from campaigns.models.log import MAX_AMOUNT, MAX_BATCH_SIZE
from campaigns.searching import of_items
from campaigns.serials import with_serial
from campaigns.services.entries import log_many

MAX_ROWS = 1000


class Amount(serializers.FloatField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=0, max_value=MAX_AMOUNT, **options)


class Quantity(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=1, max_value=MAX_BATCH_SIZE, required=False, **options)


class EntryInput(Input):
    item = ItemName()
    reference = Name(
        required=False,
        allow_blank=True,
        help_text="Your own name for the entry. With one, sending it again is harmless.",
    )


class EntryOutput(VoidableOutput):
    item = serializers.CharField(source="item.name")
    reference = serializers.CharField()


class BulkOutput(Output):
    created = serializers.IntegerField(help_text="How many of them were new.")


class RecordFilters(django_filters.FilterSet):
    voided = FlagFilter()
    changed_after = IdFilter(
        "version", "gt", help_text="Only records with a higher `version` than this."
    )


class EntryFilters(RecordFilters):
    item = TextFilter(method="of_item", help_text="A serial number.")
    reference = TextFilter(method="with_reference")

    def of_item(self, rows: Any, _name: str, value: str) -> Any:
        items = self.request.parser_context["view"].records(Item)
        return of_items(rows, with_serial(items, value, "exact"))

    def with_reference(self, rows: Any, _name: str, value: str) -> Any:
        return rows.filter(reference=value, reference__gt="")  # as the partial index has it


def new_or_known(output: Any) -> dict[int, OpenApiResponse]:
    return {
        201: OpenApiResponse(output, "Created."),
        200: OpenApiResponse(output, "Already there; nothing was changed."),
    }


def takes_many(row: type[Input], output: type[BulkOutput]) -> Callable[[Any], Any]:
    return extend_schema(request=row(many=True), responses=new_or_known(output))


class Entries(Records):
    related: tuple[str, ...] = ("item",)

    def annotate(self, rows: list[Any]) -> None:
        note_corrections(rows)


class EntryList(Entries, Listing):
    def log(self, shape: type[Input], service: Callable[..., Any]) -> Response:
        values = self.valid(shape)
        with self.watching() as is_new:
            entry = service(self.user, **values)
        return self.show(entry.pk, 201 if is_new(entry) else 200)


class EntryBulk(Entries):
    def log(self, shape: type[Input], enter: Callable[..., Any]) -> Response:
        rows = self.valid(shape, many=True, min_length=1, max_length=MAX_ROWS)
        with self.watching() as is_new:
            entries = log_many(self.user, self.campaign, enter, rows)
        created = len({entry.pk for entry in entries if is_new(entry)})
        results = self.get_serializer(self.reread([entry.pk for entry in entries]), many=True)
        return Response({"created": created, "results": results.data}, 201 if created else 200)

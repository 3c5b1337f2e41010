from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api import entries
from campaigns.api.base.filters import InstantFilter
from campaigns.api.base.records import Detail
from campaigns.api.base.serializers import Instant
from campaigns.api.corrections import ChangeInput, Correct, Void
from campaigns.models import MeterReading
from campaigns.services.readings import enter_reading, log_reading


class ReadingInput(entries.EntryInput):
    at = Instant()
    value = entries.Amount(help_text="In the campaign's unit.")
    reset = serializers.BooleanField(default=False, help_text="A new meter starts at this reading.")


class ReadingChangeInput(ChangeInput):
    at = Instant(required=False)
    value = entries.Amount(required=False)
    reset = serializers.BooleanField(required=False)


class ReadingOutput(entries.EntryOutput):
    at = Instant()
    value = serializers.FloatField()
    quantity = serializers.IntegerField()
    reset = serializers.BooleanField()


class ReadingBulkOutput(entries.BulkOutput):
    results = ReadingOutput(many=True)


class ReadingFilters(entries.EntryFilters):
    since = InstantFilter("at", "gte", help_text="Read at or after this time.")
    before = InstantFilter("at", "lt", help_text="Read before this time.")


class Readings(entries.Entries):
    tag = "Time"
    model = MeterReading
    serializer_class = ReadingOutput


class ReadingList(Readings, entries.EntryList):
    """List meter readings."""

    filterset_class = ReadingFilters

    @extend_schema(request=ReadingInput, responses=entries.new_or_known(ReadingOutput))
    def post(self, request: Request, **route: Any) -> Response:
        """Log a meter reading.

        A supplier's reading that falls between two others is stored void, with a
        `pending_correction` that brings it in once approved.
        """
        return self.log(ReadingInput, log_reading)


class ReadingBulk(Readings, entries.EntryBulk):
    @entries.takes_many(ReadingInput, ReadingBulkOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Log up to 1,000 meter readings, all or none.

        Give each item's readings in order of time.
        """
        return self.log(ReadingInput, enter_reading)


class ReadingDetail(Readings, Detail):
    """Read a meter reading."""


class CorrectReading(Readings, Correct):
    """Correct a meter reading.

    From a supplier this waits for approval.
    """

    input_class = ReadingChangeInput


class VoidReading(Readings, Void):
    """Void a meter reading.

    From a supplier this waits for approval.
    """

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api import entries
from campaigns.api.base.filters import FlagFilter, InstantFilter
from campaigns.api.base.records import Detail
from campaigns.api.base.serializers import Input, Instant, example
from campaigns.api.corrections import ChangeInput, Correct, Void
from campaigns.models import OperatingPeriod
from campaigns.services.periods import enter_period, log_period


class PeriodValues(Input):
    start = Instant()
    end = Instant(required=False, allow_null=True, help_text="None while the item still runs.")
    amount = entries.Amount(
        required=False,
        allow_null=True,
        help_text="The use of each unit, in the campaign's unit. By default, the elapsed time.",
    )
    quantity = entries.Quantity(help_text="The units running. By default, the whole batch.")
    relevant = serializers.BooleanField(required=False, help_text="False for burn-in or repair.")


@example(item="R-0042", start="2025-03-01T08:00:00Z", end="2025-03-31T14:30:00Z", reference="P-12")
class PeriodInput(entries.EntryInput, PeriodValues):
    pass


class PeriodChangeInput(ChangeInput, PeriodValues):
    start = Instant(required=False)


class PeriodOutput(entries.EntryOutput):
    start = Instant()
    end = Instant(allow_null=True)
    amount = serializers.FloatField(allow_null=True)
    quantity = serializers.IntegerField()
    relevant = serializers.BooleanField()


class PeriodBulkOutput(entries.BulkOutput):
    results = PeriodOutput(many=True)


class PeriodFilters(entries.EntryFilters):
    since = InstantFilter("start", "gte", help_text="Started at or after this time.")
    before = InstantFilter("start", "lt", help_text="Started before this time.")
    open = FlagFilter("end", "isnull", help_text="Whether it has no end yet.")


class Periods(entries.Entries):
    tag = "Time"
    model = OperatingPeriod
    serializer_class = PeriodOutput


class PeriodList(Periods, entries.EntryList):
    """List operating periods."""

    filterset_class = PeriodFilters

    @extend_schema(request=PeriodInput, responses=entries.new_or_known(PeriodOutput))
    def post(self, request: Request, **route: Any) -> Response:
        """Log an operating period.

        To end one that is open, stop its item.
        """
        return self.log(PeriodInput, log_period)


class PeriodBulk(Periods, entries.EntryBulk):
    @entries.takes_many(PeriodInput, PeriodBulkOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Log up to 1,000 operating periods, all or none."""
        return self.log(PeriodInput, enter_period)


class PeriodDetail(Periods, Detail):
    """Read an operating period."""


class CorrectPeriod(Periods, Correct):
    """Correct an operating period.

    From a supplier this waits for approval.
    """

    input_class = PeriodChangeInput


class VoidPeriod(Periods, Void):
    """Void an operating period.

    From a supplier this waits for approval.
    """

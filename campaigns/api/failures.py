from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.annotations import note_exclusions, note_lateness
from campaigns.api import entries
from campaigns.api.base.filters import IdFilter, InstantFilter, TextFilter
from campaigns.api.base.parsing import StrictJSONParser
from campaigns.api.base.records import Detail
from campaigns.api.base.serializers import (
    Input,
    Instant,
    ItemName,
    Name,
    Names,
    Output,
    Text,
    Version,
    example,
)
from campaigns.api.base.views import MEGABYTE
from campaigns.api.corrections import ChangeInput, Correct, Void
from campaigns.models import Failure, Item
from campaigns.models.base import State
from campaigns.models.classification import IN_FORCE
from campaigns.searching import found_failures
from campaigns.services.failure_files import log_with_files
from campaigns.services.failures import enter_failure
from campaigns.services.repairs import record_repair

MULTIPART = "multipart/form-data"
MAX_WITH_FILES = 100 * MEGABYTE


@example(item="R-0042", at="2025-03-31T14:30:00Z", description="No sound", reference="T-881")
class FailureInput(entries.EntryInput):
    at = Instant()
    description = Text(required=False, allow_blank=True)
    failure_type = Name(required=False, allow_blank=True, help_text="The same for the same cause.")
    consequences = Names(help_text="Among those that the campaign specifies.")
    stopped = serializers.BooleanField(
        default=False, help_text="It earns nothing until it is restored. Of a batch, one unit."
    )
    restored_at = Instant(
        required=False, allow_null=True, help_text="When the item, or else its spare, ran again."
    )
    replaced_by = ItemName(required=False, allow_null=True, help_text="A spare's serial number.")
    swapped_back_at = Instant(
        required=False, allow_null=True, help_text="When the item took over from its spare."
    )
    end_period = serializers.BooleanField(
        default=False, help_text="Stop the item by ending its open period. Prefer `stopped`."
    )


class FailureWithFilesInput(FailureInput):
    files = serializers.ListField(
        child=serializers.FileField(), required=False, help_text="Stored with it, or nothing is."
    )


class RepairInput(Input):
    findings = Text(required=False, allow_blank=True, help_text="What the repair found.")
    part_replaced = Name(required=False, allow_blank=True)
    version = Version(required=False)


class FailureChangeInput(ChangeInput):
    item = ItemName(required=False)
    at = Instant(required=False)
    description = Text(required=False, allow_blank=True)
    failure_type = Name(required=False, allow_blank=True)
    consequences = Names()
    stopped = serializers.BooleanField(required=False)
    restored_at = Instant(required=False, allow_null=True)
    replaced_by = ItemName(required=False, allow_null=True)
    swapped_back_at = Instant(required=False, allow_null=True)


class ExclusionOutput(Output):
    id = serializers.IntegerField()
    failure_class = serializers.CharField()
    state = serializers.ChoiceField(IN_FORCE)


class FailureOutput(entries.EntryOutput):
    number = serializers.IntegerField(help_text="Within the campaign. It never changes.")
    at = Instant()
    estimated = serializers.BooleanField(help_text="A file gave only a count, and no time.")
    reported_late = serializers.BooleanField(help_text="Both parties had signed its time off.")
    span_start = Instant(allow_null=True, help_text="Of the span within which `at` is estimated.")
    span_end = Instant(allow_null=True)
    description = serializers.CharField()
    failure_type = serializers.CharField()
    consequences = serializers.ListField(child=serializers.CharField())
    findings = serializers.CharField(help_text="What the repair found.")
    part_replaced = serializers.CharField()
    stopped = serializers.BooleanField()
    restored_at = Instant(allow_null=True)
    replaced_by = serializers.CharField(source="replaced_by.name", allow_null=True)
    swapped_back_at = Instant(allow_null=True)
    classification = ExclusionOutput(source="exclusion", allow_null=True)


class FailureBulkOutput(entries.BulkOutput):
    results = FailureOutput(many=True)


class FailureFilters(entries.EntryFilters):
    since = InstantFilter("at", "gte", help_text="Failed at or after this time.")
    before = InstantFilter("at", "lt", help_text="Failed before this time.")
    number = IdFilter()
    failure_type = TextFilter()
    classification = django_filters.ChoiceFilter(
        choices=[(state, state) for state in ("none", State.PROPOSED.value, State.APPROVED.value)],
        method="classified",
        help_text="A failure counts unless it is void or its classification is approved.",
    )
    search = TextFilter(method="found", help_text="Part of the text, in any case.")

    def found(self, rows: Any, _name: str, text: str) -> Any:
        return found_failures(rows, self.request.parser_context["view"].records(Item), text)

    def classified(self, rows: Any, _name: str, state: str) -> Any:
        if state == "none":
            return rows.exclude(classifications__state__in=IN_FORCE)
        return rows.filter(classifications__state=state)


class Failures(entries.Entries):
    tag = "Failures"
    model = Failure
    serializer_class = FailureOutput
    related = (*entries.Entries.related, "replaced_by")

    def annotate(self, rows: list[Any]) -> None:
        super().annotate(rows)
        note_exclusions(rows)
        note_lateness(self.campaign, rows)


class FailureList(Failures, entries.EntryList):
    """List failures."""

    filterset_class = FailureFilters
    parser_classes = [StrictJSONParser, MultiPartParser]

    @property
    def has_files(self) -> bool:
        return self.request.content_type.startswith(MULTIPART)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        if self.has_files:
            self.max_body_bytes = MAX_WITH_FILES
        super().initial(request, *args, **kwargs)

    @extend_schema(
        request={"application/json": FailureInput, MULTIPART: FailureWithFilesInput},
        responses=entries.new_or_known(FailureOutput),
    )
    def post(self, request: Request, **route: Any) -> Response:
        """Log a failure.

        It counts at once. Log each independent cause of one event by itself.
        """
        return self.log(FailureWithFilesInput if self.has_files else FailureInput, log_with_files)


class FailureBulk(Failures, entries.EntryBulk):
    @entries.takes_many(FailureInput, FailureBulkOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Log up to 1,000 failures, all or none."""
        return self.log(FailureInput, enter_failure)


class FailureDetail(Failures, Detail):
    """Read a failure."""


class RecordRepair(Failures):
    @extend_schema(request=RepairInput)
    def post(self, request: Request, **route: Any) -> Response:
        """Record what the repair found, and the part replaced.

        It needs no approval. A key that is left out keeps its value.
        """
        failure = self.record(Failure)
        return self.show(record_repair(self.user, failure, **self.valid(RepairInput)).pk)


class CorrectFailure(Failures, Correct):
    """Correct a failure.

    A supplier's change to anything but the description waits for approval.
    """

    input_class = FailureChangeInput


class VoidFailure(Failures, Void):
    """Void a failure.

    From a supplier this waits for approval, and the failure counts until then.
    """

"""Correcting and voiding records."""

from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models.instants import InstantField, from_microseconds
from campaigns.api.base.filters import IdFilter
from campaigns.api.base.records import Detail, Records
from campaigns.api.base.serializers import (
    Instant,
    ProposalOutput,
    ReasonInput,
    RecordOutput,
    Version,
)
from campaigns.api.base.views import Listing
from campaigns.audit.rows import kinds_of
from campaigns.models import Correction, Item
from campaigns.models.base import State, Voidable
from campaigns.services import corrections
from campaigns.services.correctable import CORRECTABLE

CORRECTED_KINDS = list(kinds_of(Voidable))


class VoidableOutput(RecordOutput):
    # Needs `campaigns.annotations.note_corrections`.
    voided = serializers.BooleanField()
    pending_correction = serializers.SerializerMethodField(
        help_text="The id of a correction of this record that awaits approval."
    )

    def get_pending_correction(self, record: Any) -> int | None:
        return next((found.pk for found in record.corrections if found.is_pending), None)


class CorrectionOutput(ProposalOutput):
    record_kind = serializers.ChoiceField(CORRECTED_KINDS)
    record_id = serializers.IntegerField()
    old = serializers.DictField(source="old_shown", help_text="The changed keys, as they were.")
    new = serializers.DictField(source="new_shown", help_text="The changed keys, as corrected.")
    reason = serializers.CharField()


class ChangeInput(ReasonInput):
    version = Version()


class CorrectionFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(choices=State.choices)
    record_kind = django_filters.ChoiceFilter(choices=[(kind, kind) for kind in CORRECTED_KINDS])
    record_id = IdFilter()


class Corrections(Records):
    tag = "Approvals"
    model = Correction
    serializer_class = CorrectionOutput
    related = ("decided_by",)

    def annotate(self, rows: list[Any]) -> None:
        _note_values(rows)


class CorrectionList(Corrections, Listing):
    """List corrections and voidings, applied or proposed."""

    filterset_class = CorrectionFilters


class CorrectionDetail(Corrections, Detail):
    """Read a correction."""


class Change(Records):
    def entered(self, correction: Correction) -> Response:
        _note_values([correction])
        return self.answer(CorrectionOutput, correction, 201)


class Correct(Change):
    # Set `model`, and as `input_class` a ChangeInput with the keys that can be corrected.

    input_class: type[ChangeInput]

    @extend_schema(responses={201: CorrectionOutput})
    def post(self, request: Request, **route: Any) -> Response:
        record, values = self.record(self.model), self.valid(self.input_class)
        reason, version = values.pop("reason"), values.pop("version")
        return self.entered(
            corrections.correct(self.user, record, values, reason=reason, version=version)
        )

    def get_serializer_class(self) -> type[ChangeInput]:
        return self.input_class


class Void(Change):
    @extend_schema(request=ChangeInput, responses={201: CorrectionOutput})
    def post(self, request: Request, **route: Any) -> Response:
        record = self.record(self.model)
        return self.entered(corrections.void(self.user, record, **self.valid(ChangeInput)))


def _note_values(rows: list[Any]) -> None:
    """Turn the values from the audit trail's form into that of the record's own endpoint."""
    item_ids = {
        values.get(column)
        for row in rows
        for values in (row.old, row.new)
        for column in ("item_id", "replaced_by_id")
    }
    names = dict(Item.objects.filter(pk__in=item_ids).values_list("pk", "name"))
    for row in rows:
        row.old_shown, row.new_shown = {}, {}
        for column in row.new:
            field: Any = CORRECTABLE[row.record_kind].model._meta.get_field(column)
            row.old_shown[field.name] = _shown(field, row.old[column], names)
            row.new_shown[field.name] = _shown(field, row.new[column], names)


def _shown(field: Any, value: Any, item_names: dict[int, str]) -> Any:
    if isinstance(field, InstantField) and value is not None:
        return Instant().to_representation(from_microseconds(value))
    return item_names.get(value) if field.related_model is Item else value

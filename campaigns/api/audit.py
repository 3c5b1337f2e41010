import json
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api.base.filters import IdFilter, InstantFilter, SearchFilter, TextFilter
from campaigns.api.base.serializers import Input, Instant, Output
from campaigns.api.base.views import CampaignEndpoint, CampaignListing
from campaigns.audit.export import EXPORTS
from campaigns.audit.verify import check_campaign
from campaigns.downloads import trail_response
from campaigns.models import AuditEntry
from campaigns.searching import AUDIT_FIELDS

TAG = "Audit trail"
MAX_FAULTS = 100


class AuditEntryOutput(Output):
    sequence = serializers.IntegerField(help_text="The `version` of each record that it wrote.")
    at = Instant()
    actor_name = serializers.CharField()
    role = serializers.CharField()
    action = serializers.CharField()
    subject = serializers.CharField()
    reason = serializers.CharField()
    previous_hash = serializers.CharField()
    hash = serializers.CharField()


class AuditChangeOutput(Output):
    """Rows of one table as stored: times are in microseconds since 1970."""

    record = serializers.CharField()
    fields = serializers.ListField(child=serializers.CharField())  # type: ignore[assignment]
    old = serializers.ListField(child=serializers.ListField(), allow_null=True)
    new = serializers.ListField(child=serializers.ListField(), allow_null=True)


class WholeAuditEntryOutput(AuditEntryOutput):
    changes = serializers.SerializerMethodField()

    @extend_schema_field(AuditChangeOutput(many=True))
    def get_changes(self, entry: AuditEntry) -> Any:
        return json.loads(entry.changes)


class AuditCheckOutput(Output):
    intact = serializers.BooleanField()
    audit_length = serializers.IntegerField()
    audit_head = serializers.CharField()
    faults = serializers.ListField(child=serializers.CharField(), help_text="The first 100.")


class AuditExportInput(Input):
    format = serializers.ChoiceField(list(EXPORTS), default="jsonl")


class AuditFilters(django_filters.FilterSet):
    after = IdFilter("sequence", "gt", help_text="Only entries with a higher `sequence`.")
    since = InstantFilter("at", "gte")
    before = InstantFilter("at", "lt")
    action = TextFilter()
    search = SearchFilter(*AUDIT_FIELDS)


class AuditList(CampaignListing):
    """List the entries of the audit trail, oldest first."""

    tag = TAG
    model = AuditEntry
    serializer_class = AuditEntryOutput
    filterset_class = AuditFilters

    def rows(self) -> QuerySet[AuditEntry]:
        return AuditEntry.objects.filter(campaign=self.campaign).defer("changes")


class AuditDetail(CampaignEndpoint):
    tag = TAG

    @extend_schema(responses=WholeAuditEntryOutput)
    def get(self, request: Request, **route: Any) -> Response:
        """Read an entry, with its old and new values."""
        entry = get_object_or_404(AuditEntry, campaign=self.campaign, sequence=route["sequence"])
        return self.answer(WholeAuditEntryOutput, entry)


class ExportAudit(CampaignEndpoint):
    tag = TAG
    query_class = AuditExportInput

    @extend_schema(responses={(200, "application/jsonl", "text/csv"): OpenApiTypes.BINARY})
    def get(self, request: Request, **route: Any) -> StreamingHttpResponse:
        """Download the whole trail.

        Every hash can be recomputed from `jsonl`. `csv` is for reading.
        """
        return trail_response(self.campaign, self.query["format"])


class CheckAudit(CampaignEndpoint):
    tag = TAG

    @extend_schema(responses=AuditCheckOutput)
    def get(self, request: Request, **route: Any) -> Response:
        """Check the chain of hashes, and against it every record, name and issued report."""
        checked, faults = check_campaign(self.campaign.pk, MAX_FAULTS)
        head = {"audit_length": checked.audit_length, "audit_head": checked.audit_head}
        return self.answer(AuditCheckOutput, {"intact": not faults, "faults": faults, **head})

"""Imports that were made, and the campaign's data as files."""

from typing import Any

from django.db.models import Prefetch, QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api.base.records import Detail, Records
from campaigns.api.base.serializers import Output, ProposalOutput, ReasonInput, RecordOutput
from campaigns.api.base.views import CampaignEndpoint, Listing
from campaigns.downloads import log_response, stored_file_response
from campaigns.imports.export import FILE_NAMES
from campaigns.models import Import, ImportFile
from campaigns.services.imports.withdrawals import withdraw_import

TAG = "Import and export"
DOWNLOAD = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class ImportFileOutput(Output):
    id = serializers.IntegerField()
    name = serializers.CharField()
    size = serializers.IntegerField(help_text="In bytes.")
    sha256 = serializers.CharField()


class ImportOutput(RecordOutput):
    name = serializers.CharField()
    files = ImportFileOutput(many=True)
    choices = serializers.DictField(help_text="How the files were read.")
    counts = serializers.DictField(child=serializers.IntegerField())
    warnings = serializers.ListField(child=serializers.CharField())
    withdrawn = serializers.BooleanField()


class ImportWithdrawalOutput(ProposalOutput):
    reason = serializers.CharField(source="description")


class Imports(Records):
    tag = TAG
    model = Import
    serializer_class = ImportOutput

    def rows(self) -> QuerySet[Any]:
        files = Prefetch("files", ImportFile.objects.defer("packed"))
        return super().rows().defer("closed_periods").prefetch_related(files)


class ImportList(Imports, Listing):
    """List imports."""


class ImportDetail(Imports, Detail):
    """Read an import."""


class WithdrawImport(Imports):
    @extend_schema(request=ReasonInput, responses={201: ImportWithdrawalOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Withdraw an import as a whole.

        A supplier's withdrawal has the state `proposed` until the other party approves it.
        So has any that changes time which both have signed off.
        """
        record = self.record(Import)
        withdrawal = withdraw_import(self.user, record, **self.valid(ReasonInput))
        return self.answer(ImportWithdrawalOutput, withdrawal, 201)


class DownloadSource(CampaignEndpoint):
    tag = TAG

    @extend_schema(responses=DOWNLOAD)
    def get(self, request: Request, **route: Any) -> FileResponse:
        """Download an imported file, as it was sent."""
        return stored_file_response(self.record(ImportFile))


class Export(CampaignEndpoint):
    tag = TAG

    @extend_schema(
        responses=DOWNLOAD,
        parameters=[OpenApiParameter("name", str, OpenApiParameter.PATH, enum=FILE_NAMES)],
    )
    def get(self, request: Request, **route: Any) -> FileResponse:
        """Export the log as a workbook, or one of its tables as CSV."""
        return log_response(self.campaign, route["name"])

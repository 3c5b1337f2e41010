"""The reports' endpoints under /api/v1/."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns import access
from campaigns.api.base.filters import FlagFilter
from campaigns.api.base.records import Detail, Records
from campaigns.api.base.serializers import (
    CredentialsInput,
    Input,
    Instant,
    Name,
    Output,
    RecordOutput,
    Text,
)
from campaigns.api.base.views import MEGABYTE, Endpoint, Listing
from campaigns.api.result import VERDICTS
from campaigns.api.statements import StatementOutput
from campaigns.api.urls import campaign_patterns, patterns
from plans.decision import Outcome
from reports import issuing, uploads
from reports.certificates import summary
from reports.later_statements import add_later_statements
from reports.models import Language, Report, ReportStage, reports_of
from reports.proof import MAX_REPORT_BYTES
from reports.verification.checks import CLAIMS, Status
from reports.views import pdf_response

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
OUTCOMES = [str(outcome) for outcome in Outcome]


class DraftInput(Input):
    language = serializers.ChoiceField(Language.values, default=Language.ENGLISH.value)


class ReportInput(DraftInput, CredentialsInput):
    stage = serializers.ChoiceField(ReportStage.values)
    replaces = Name(required=False, help_text="The number of the current report, if there is one.")
    reason = Text(required=False, help_text="Why it is replaced.")
    expected_conclusion = serializers.ChoiceField(
        VERDICTS, required=False, help_text="Issue nothing if the report would conclude otherwise."
    )


class ReportOutput(RecordOutput):
    number = serializers.CharField()
    stage = serializers.ChoiceField(ReportStage.values)
    language = serializers.ChoiceField(Language.values)
    conclusion = serializers.ChoiceField(VERDICTS)
    replaces = serializers.CharField(allow_null=True)
    reason = serializers.CharField()
    superseded_by = serializers.CharField(source="successor", allow_null=True)
    reopened_since = serializers.BooleanField(
        help_text="The campaign was reopened after it, so it may no longer give the result."
    )
    trail_length = serializers.IntegerField(help_text="The last audit entry that it covers.")
    trail_head = serializers.CharField(help_text="That entry's hash.")
    certificate_fingerprint = serializers.CharField()
    size = serializers.IntegerField(help_text="In bytes.")
    sha256 = serializers.CharField()
    later_statements = StatementOutput(many=True, help_text="The supplier's, too late to be in it.")


class ReadableReportOutput(ReportOutput):
    campaign = serializers.IntegerField(source="campaign_id")
    campaign_name = serializers.CharField(source="campaign.name")


class VerificationInput(Input):
    report = serializers.FileField()
    certificate = serializers.FileField(
        required=False, help_text="Trust this instead of the installation's own certificates."
    )


class ReportCheckOutput(Output):
    name = serializers.ChoiceField(list(CLAIMS))
    status = serializers.ChoiceField([str(status) for status in Status])
    detail = serializers.CharField()


class ChangedVerdictOutput(Output):
    key = serializers.CharField(help_text="The requirement's key in the report.")
    title = serializers.CharField()
    verdict = serializers.ChoiceField(OUTCOMES, help_text="As the report states it.")
    current_verdict = serializers.ChoiceField(OUTCOMES)


class RulesOutput(Output):
    version = serializers.CharField(help_text="Of the rules that judged the report.")
    current_version = serializers.CharField(help_text="Of the rules that judge today.")
    current_conclusion = serializers.ChoiceField(
        OUTCOMES,
        allow_null=True,
        help_text="Null if today's rules refuse the report's data, or it has no verdict.",
    )
    changes = ChangedVerdictOutput(many=True)


class VerificationOutput(Output):
    verified = serializers.BooleanField()
    sha256 = serializers.CharField()
    number = serializers.CharField(allow_null=True)
    checks = ReportCheckOutput(many=True)
    recomputed = serializers.DictField(allow_null=True, help_text="The results, computed again.")
    rules = RulesOutput(allow_null=True, help_text="Null unless the results were confirmed.")
    warnings = serializers.ListField(child=serializers.CharField())
    issued = ReportOutput(allow_null=True, help_text="Only for a member of its campaign.")


class CertificateOutput(Output):
    name = serializers.CharField()
    fingerprint = serializers.CharField(help_text="SHA-256.")
    valid_from = Instant()
    valid_to = Instant()
    pem = serializers.CharField()


class ReportFilters(django_filters.FilterSet):
    stage = django_filters.ChoiceFilter(choices=ReportStage.choices)
    current = FlagFilter("replaced_by", "isnull")


class Reports(Records):
    tag = "Reports"
    model = Report
    serializer_class = ReportOutput
    read_roles = access.REPORT_READERS
    write_roles = access.ADMINISTRATION

    def rows(self) -> QuerySet[Any]:
        return reports_of([self.campaign.pk])

    def annotate(self, rows: list[Any]) -> None:
        add_later_statements(rows)


class ReportList(Reports, Listing):
    """List the issued reports, newest first."""

    filterset_class = ReportFilters

    @extend_schema(request=ReportInput, responses={201: ReportOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Approve, sign and issue a report.

        Giving your password again is your approval.
        A retry cannot issue it twice: the second must name the first in `replaces`.
        """
        values = self.valid(ReportInput)
        password, code = values.pop("password"), values.pop("code")
        report = issuing.issue_report(
            self.user,
            self.campaign,
            issuing.ReportOptions(**values),
            password=password,
            code=code,
            request=request,
        )
        return self.show(report.pk, 201)


class ReadableReports(Listing):
    """List every issued report that you may read, newest first.

    A supplier's former members find here the reports of the campaigns that they have left.
    """

    tag = "Reports"
    model = Report
    serializer_class = ReadableReportOutput
    filterset_class = ReportFilters

    def rows(self) -> QuerySet[Any]:
        campaigns = access.campaigns_with_readable_reports(self.user)
        return reports_of(campaigns)

    def annotate(self, rows: list[Any]) -> None:
        add_later_statements(rows)


class ReportDetail(Reports, Detail):
    """Read a report's details."""


class DownloadReport(Reports):
    @extend_schema(responses=PDF)
    def get(self, request: Request, **route: Any) -> FileResponse:
        """Download a report, exactly as it was issued."""
        report = self.record(Report)
        return pdf_response(bytes(report.content), report.number)


class DraftReport(Reports):
    read_roles = access.ANY_MEMBER
    query_class = DraftInput

    @extend_schema(responses=PDF)
    def get(self, request: Request, **route: Any) -> FileResponse:
        """Download a watermarked, unsigned draft."""
        pdf = issuing.draft_report(self.user, self.campaign, self.query["language"])
        return pdf_response(pdf, "draft")


class VerifyReport(Endpoint):
    tag = "Reports"
    parser_classes = [MultiPartParser]
    max_body_bytes = MAX_REPORT_BYTES + MEGABYTE

    @extend_schema(request=VerificationInput, responses=VerificationOutput)
    def post(self, request: Request) -> Response:
        """Verify a report. The file is not kept."""
        values = self.valid(VerificationInput)
        found, issued = uploads.verify_upload(
            self.user, values["report"], values.get("certificate")
        )
        return self.answer(VerificationOutput, found.to_json() | {"issued": issued})


class Certificates(Endpoint):
    tag = "Reports"
    pagination_class = None
    filter_backends = ()

    @extend_schema(responses=CertificateOutput(many=True))
    def get(self, request: Request) -> Response:
        """List the certificates that sign reports, the current one first."""
        certificates = issuing.keyring().current_and_earlier()
        return self.answer(CertificateOutput, list(map(summary, certificates)))


urlpatterns = [
    *patterns(
        [
            ("reports/", ReadableReports, "readable-reports"),
            ("verify/", VerifyReport, "verify"),
            ("certificates/", Certificates, "certificates"),
        ]
    ),
    *campaign_patterns(
        [
            ("reports/", ReportList, "reports"),
            ("reports/draft/", DraftReport, "draft-report"),
            ("reports/<int:pk>/", ReportDetail, "report"),
            ("reports/<int:pk>/download/", DownloadReport, "download-report"),
        ]
    ),
]

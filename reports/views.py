"""A campaign's reports, and the public pages for verifying one."""

from io import BytesIO
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django.views.generic import FormView, View

from accounts.views.confirming import CredentialsForm
from campaigns import access
from campaigns.views.base import CampaignForm, CampaignList, CampaignView
from plans.text import InputError
from reports import issuing, uploads
from reports.certificates import summary, to_bundle
from reports.forms import IssueForm, VerifyForm
from reports.later_statements import add_later_statements
from reports.models import Report, reports_of


class ReportList(CampaignList):
    template_name = "reports/pages/list.html"
    roles = access.REPORT_READERS
    tab = "reports:list"
    title = _("Reports")

    def get_queryset(self) -> QuerySet[Report]:
        return reports_of([self.campaign.pk])

    def annotate(self, rows: list[Any]) -> None:
        add_later_statements(rows)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(**context, **_certificates())


class Issue(CampaignForm, CredentialsForm):
    roles = access.ADMINISTRATION
    statuses = access.STARTED
    form_class = IssueForm
    title = _("Issue a report")
    preface = "reports/pages/issue_preface.html"
    submit_label = _("Approve and sign")
    done_message = _("The report is issued.")
    password_help = _(
        "Entering it again is your approval. The report shows your name and the time."
    )
    in_one_transaction = False

    def perform(self, form: IssueForm) -> str:
        issuing.issue_report(
            self.user, self.campaign, form.options(), request=self.request, **self.credentials
        )
        return self.cancel_url()

    def cancel_url(self) -> str:
        return reverse("reports:list", args=[self.campaign.pk])


class Draft(CampaignView):
    def get(self, request: HttpRequest, campaign_id: int) -> HttpResponseBase:
        try:
            pdf = issuing.draft_report(self.user, self.campaign, request.GET.get("language", "en"))
        except InputError as error:
            messages.error(request, str(error))
            return redirect("reports:list", campaign_id)
        return pdf_response(pdf, "draft")


class Download(CampaignView):
    roles = access.REPORT_READERS

    def get(self, request: HttpRequest, campaign_id: int, pk: int) -> FileResponse:
        report = self.record(Report)
        return pdf_response(bytes(report.content), report.number)


@method_decorator(login_not_required, name="dispatch")
class Verify(FormView[VerifyForm]):
    """Open to all, since an auditor may have a report and no account."""

    template_name = "reports/pages/verify.html"
    form_class = VerifyForm
    http_method_names = ["get", "head", "post"]
    title = _("Verify a report")

    def get_form(self, form_class: type[VerifyForm] | None = None) -> VerifyForm:
        form = super().get_form(form_class)
        if not self.request.user.is_authenticated:
            # With a certificate of their own, strangers could have the server compute anything.
            del form.fields["certificate"]
        return form

    def form_valid(self, form: VerifyForm) -> HttpResponse:
        file, given = form.cleaned_data["report"], form.cleaned_data.get("certificate")
        try:
            verification, issued = uploads.verify_upload(self.request.user, file, given)
        except InputError as error:
            form.add_error("certificate" if given else None, str(error))
            return self.form_invalid(form)
        for warning in verification.warnings:
            messages.warning(self.request, warning)
        return self.render_to_response(
            self.get_context_data(verification=verification, issued=issued, file_name=file.name)
        )

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(**context, **_certificates())


@method_decorator(login_not_required, name="dispatch")
class Certificates(View):
    def get(self, request: HttpRequest) -> HttpResponseBase:
        try:
            bundle = to_bundle(issuing.keyring().current_and_earlier())
        except InputError:
            return redirect("reports:verify")
        return FileResponse(
            BytesIO(bundle),
            as_attachment=True,
            filename="certificate.pem",
            content_type="application/x-pem-file",
        )


def pdf_response(pdf: bytes, name: str) -> FileResponse:
    return FileResponse(BytesIO(pdf), as_attachment=True, filename=f"{name}.pdf")


def _certificates() -> dict[str, Any]:
    """A key that is set up wrongly must not take down the pages; issuing says what is wrong."""
    try:
        return {"certificates": list(map(summary, issuing.keyring().current_and_earlier()))}
    except InputError:
        return {"certificates": []}

"""The import and export page, an import's record, and the files to download."""

from io import BytesIO
from typing import Any

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest
from django.utils.translation import gettext_lazy as _

from campaigns.downloads import download, log_response, stored_file_response
from campaigns.forms.fields import ReasonForm
from campaigns.forms.imports import UploadForm
from campaigns.imports import wording
from campaigns.imports.preview import for_a_page
from campaigns.imports.stated import stated
from campaigns.models import Import, ImportFile, ImportWithdrawal
from campaigns.models.imports import UploadStage
from campaigns.services.imports.uploads import start_upload, uploads_of
from campaigns.services.imports.withdrawals import withdraw_import
from campaigns.views.base import CampaignForm, CampaignList, CampaignPage, CampaignView
from campaigns.views.previews import EffectForm

TAB = "campaigns:imports"


class ImportList(CampaignList):
    template_name = "campaigns/imports/list.html"
    tab = TAB
    title = _("Import and export")

    def get_queryset(self) -> Any:
        imports = self.records(Import).select_related("logged_by").order_by("-pk")
        return imports.defer("closed_periods", "warnings", "choices")

    def annotate(self, rows: list[Any]) -> None:
        for row in rows:
            row.counted = wording.counted(row.counts)

    def unfinished(self) -> Any:
        return uploads_of(self.user, self.campaign).exclude(stage=UploadStage.DONE).defer("preview")


class NewUpload(CampaignForm):
    template_name = "campaigns/imports/new.html"
    tab = TAB
    form_class = UploadForm
    in_one_transaction = False
    title = _("Import a log")

    def templates(self) -> list[tuple[str, object]]:
        """As pairs: in a page, `.items` would find the layout of that name."""
        return list(wording.templates().items())

    def perform(self, form: UploadForm) -> str:
        return start_upload(self.user, self.campaign, form.sources()).get_absolute_url()


class ImportPage(CampaignPage):
    template_name = "campaigns/imports/import.html"
    tab = TAB
    title = _("Import")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        record = self.record(Import)
        withdrawals = list(record.withdrawals.select_related("logged_by", "decided_by"))
        return super().get_context_data(
            record=record,
            counted=wording.counted(record.counts),
            stated=stated(record.choices, self.campaign),
            warnings=[for_a_page(warning) for warning in record.warnings],
            files=record.files.defer("packed"),
            withdrawals=withdrawals,
            withdrawable=not (record.withdrawn or any(each.is_pending for each in withdrawals)),
            **context,
        )


class WithdrawImport(EffectForm):
    form_class = ReasonForm
    title = submit_label = _("Withdraw the import")
    intro = _(
        "Everything that it added stops counting, and the periods that it closed run again. Its "
        "files and the audit trail are kept. The other party must approve if the supplier "
        "withdraws it, or if that changes time which both have signed off."
    )

    def load(self) -> None:
        self.target = self.record(Import)
        if earlier := self.proposed_before(ImportWithdrawal):
            self.initial = {"reason": earlier.description}

    def act(self, values: dict[str, Any]) -> ImportWithdrawal:
        return withdraw_import(self.user, self.target, **values)

    def perform(self, form: ReasonForm) -> str:
        withdrawal = self.act(form.cleaned_data)
        waits = _("The withdrawal awaits the other party's approval.")
        messages.success(
            self.request, waits if withdrawal.is_pending else _("The import is withdrawn.")
        )
        return self.cancel_url()

    def cancel_url(self) -> str:
        return self.target.get_absolute_url()


class SourceFile(CampaignView):
    def get(self, request: HttpRequest, campaign_id: int, pk: int) -> FileResponse:
        return stored_file_response(self.record(ImportFile))


class Export(CampaignView):
    def get(self, request: HttpRequest, campaign_id: int, name: str) -> FileResponse:
        return log_response(self.campaign, name)


class TemplateFile(CampaignView):
    def get(self, request: HttpRequest, campaign_id: int, name: str) -> FileResponse:
        if name not in wording.templates():
            raise Http404
        return download(BytesIO(f"{wording.templates()[name].header}\r\n".encode()), f"{name}.csv")

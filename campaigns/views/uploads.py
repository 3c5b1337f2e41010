"""An upload's page: its progress, then what was understood and what would change."""

from collections.abc import Collection
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from campaigns import access
from campaigns.forms.uploads import ChoicesForm
from campaigns.imports import progress, wording
from campaigns.imports.merge import changes_anything
from campaigns.imports.stated import stated
from campaigns.models.imports import UploadStage
from campaigns.services.imports import uploads
from campaigns.views.base import CampaignForm, CampaignView
from campaigns.views.imports import TAB


class OwnUpload(CampaignView):
    roles: Collection[str] = access.PARTIES

    def load(self) -> None:
        self.upload = uploads.own_upload(self.user, self.campaign, self.kwargs["pk"])


class UploadPage(OwnUpload, CampaignForm):
    tab = TAB
    form_class = ChoicesForm
    in_one_transaction = False
    statuses = access.ANY_STATUS

    @property
    def title(self) -> str:  # type: ignore[override]
        return self.upload.name

    def get_template_names(self) -> list[str]:
        return [f"campaigns/imports/{'working' if self.upload.is_working else 'preview'}.html"]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.upload.stage != UploadStage.DONE:
            return super().get(request, *args, **kwargs)
        if self.upload.result_id is None:
            messages.info(request, _("The files held nothing new, so nothing was changed."))
            return redirect(self.url("imports"))
        messages.success(request, _("The files are imported."))
        return redirect(self.url("import", self.upload.result_id))

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # The fields of an older preview may not mean what those of this one do.
        if request.POST.get("revision") != str(self.upload.revision):
            if self.upload.stage in (UploadStage.READY, UploadStage.BLOCKED):
                messages.warning(request, _("The preview has changed. Look at it again."))
            return redirect(self.upload)
        return super().post(request, *args, **kwargs)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"upload": self.upload}

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        counts = self.upload.preview.get("counts")
        form = context.pop("form", None) or self.get_form()
        return super().get_context_data(
            form=form,
            upload=self.upload,
            preview=form.preview,
            counted=wording.counted(counts),
            stated=stated(self.upload.choices or {}, self.campaign),
            importable=self.upload.stage == UploadStage.READY and changes_anything(counts),
            percent=progress.percent(self.upload),
            stalled=uploads.is_stalled(self.upload),
            **context,
        )

    def perform(self, form: ChoicesForm) -> str:
        wants_import = "import" in self.request.POST
        if wants_import and not form.has_changed():
            uploads.confirm_upload(self.user, self.upload, form.cleaned_data["revision"])
        else:
            uploads.revise_upload(self.user, self.upload, form.options())
            if wants_import:
                message = _(
                    "Nothing is imported yet. You changed the settings, so check the new preview "
                    "first."
                )
                messages.warning(self.request, message)
        return self.upload.get_absolute_url()


class UploadProgress(OwnUpload):
    def get(self, request: HttpRequest, campaign_id: int, pk: int) -> JsonResponse:
        working = self.upload.is_working and not uploads.is_stalled(self.upload)
        return JsonResponse({"working": working, "percent": progress.percent(self.upload)})


class RetryUpload(OwnUpload):
    def post(self, request: HttpRequest, campaign_id: int, pk: int) -> HttpResponse:
        return redirect(uploads.retry_upload(self.user, self.upload))


class DiscardUpload(OwnUpload):
    def post(self, request: HttpRequest, campaign_id: int, pk: int) -> HttpResponse:
        if uploads.discard_upload(self.user, self.upload):
            messages.success(request, _("The upload is discarded. Nothing was imported."))
            return redirect(self.url("imports"))
        return redirect(self.upload)

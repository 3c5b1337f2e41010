from typing import Any

from django.forms import BaseForm
from django.http import HttpResponse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from accounts.views.service_form import ServiceFormView
from campaigns import kept_files
from campaigns.forms.files import FilesInput


class FileKeepingForm(ServiceFormView):
    """A refused form shows its files again, ticked, and those still ticked are sent with it."""

    @cached_property
    def _kept(self) -> list[kept_files.KeptUpload]:
        return kept_files.kept_uploads(self.user, self.request.POST.getlist("kept"))

    def get_form_kwargs(self) -> dict[str, Any]:
        arguments = super().get_form_kwargs()
        if "files" in arguments and self._kept:
            files = arguments["files"] = arguments["files"].copy()
            for upload in reversed(self._kept):
                # Before the new ones, since a field for one file takes the last.
                files.setlist(upload.kept.field, [upload, *files.getlist(upload.kept.field)])
        return arguments

    def form_valid(self, form: BaseForm) -> HttpResponse:
        if self._has_lost_files:
            return self.form_invalid(form)
        response = super().form_valid(form)
        if not form.errors:
            kept_files.discard(self._kept)
        return response

    def form_invalid(self, form: BaseForm) -> HttpResponse:
        if self._has_lost_files:
            form.add_error(None, _("A file that you chose earlier has expired. Choose it again."))
        for name, field in form.fields.items():
            if isinstance(field.widget, FilesInput):
                self._keep_files(form, name, field.widget)
        return super().form_invalid(form)

    @property
    def _has_lost_files(self) -> bool:
        return len(self._kept) < len(set(self.request.POST.getlist("kept")))

    def _keep_files(self, form: Any, name: str, widget: FilesInput) -> None:
        uploads = form.files.getlist(name)
        uploads = uploads if widget.allow_multiple_selected else uploads[-1:]
        outcomes = [(upload, kept_files.keep(self.user, name, upload)) for upload in uploads]
        widget.kept = [kept for _upload, kept in outcomes if kept]
        widget.not_kept = [upload.name for upload, kept in outcomes if not kept]

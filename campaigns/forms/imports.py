"""Sending files or pasted rows."""

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from accounts.languages import filled_later
from campaigns.forms.files import ManyFilesField
from importing import Source, limits
from plans.figures import number


def sources_of(files: list[UploadedFile]) -> list[Source]:
    if files:
        limits.check_bytes(files[-1].name or "", sum(file.size or 0 for file in files))
    return [Source(file.name or "", file.read()) for file in files]


class UploadForm(forms.Form):
    files = ManyFilesField(  # type: ignore[assignment]
        help_text=filled_later(
            _(
                "CSV, TSV, xlsx, xls or ods: up to %(files)d files, with %(size)d MB and "
                "%(rows)s rows in all."
            ),
            {
                "files": limits.MAX_FILES,
                "size": limits.MAX_BYTES // limits.MEGABYTE,
                "rows": lazy(number, str)(limits.MAX_ROWS),
            },
        )
    )
    pasted = forms.CharField(
        label=_("Or paste rows"),
        help_text=_("Copy them from a spreadsheet, with their header row: up to 2 MB."),
        widget=forms.Textarea({"rows": 4, "wrap": "off", "spellcheck": "false"}),
        required=False,
        strip=False,
    )

    def clean(self) -> None:
        if not (self.errors or self.cleaned_data["files"] or self.cleaned_data["pasted"].strip()):
            self.add_error("files", _("Choose a file, or paste some rows."))

    def sources(self) -> list[Source]:
        pasted = self.cleaned_data["pasted"]
        rows = [Source("pasted-rows.txt", pasted.encode())] if pasted.strip() else []
        return sources_of(self.cleaned_data["files"]) + rows

"""Fields that take files. `views.keeping_files` carries their files over a refusal."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from campaigns.models import KeptFile
from campaigns.services.attachments import MAX_ATTACHMENT, MAX_ATTACHMENT_MB


class FilesInput(forms.FileInput):
    template_name = "forms/files.html"
    offers_camera = False
    kept: Sequence[KeptFile] = ()
    not_kept: Sequence[str] = ()

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        return super().get_context(name, value, attrs) | {"input": self}

    def use_required_attribute(self, initial: Any) -> bool:
        return False  # The file may be a kept one, or come through the camera's input.


class ManyFilesInput(FilesInput):
    allow_multiple_selected = True


class EvidenceInput(ManyFilesInput):
    offers_camera = True


class ManyFilesField(forms.FileField):
    widget: Any = ManyFilesInput

    def __init__(self, **options: Any) -> None:
        usual: dict[str, Any] = {"label": _("Files"), "required": False}
        super().__init__(**(usual | options))

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        files = [super(ManyFilesField, self).clean(one, initial) for one in data or [None]]
        return [file for file in files if file]


def _size_limit() -> str:
    return _("Up to %(limit)d MB each.") % {"limit": MAX_ATTACHMENT_MB}


class AttachmentsField(ManyFilesField):
    widget = EvidenceInput

    def __init__(self, **options: Any) -> None:
        super().__init__(**({"label": _("Photos and files")} | options))
        self.help_text = lazy(_size_limit, str)()

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and value.size > MAX_ATTACHMENT:
            message = _("%(name)s is larger than %(limit)d MB. Choose a smaller file.")
            raise forms.ValidationError(message % {"name": value.name, "limit": MAX_ATTACHMENT_MB})

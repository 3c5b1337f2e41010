"""Forms for parts lists, draws and trials."""

from typing import Any

from django import forms
from django.core.files import File
from django.core.files.base import ContentFile
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from accounts.languages import filled_later
from analysis.trials import Trial
from campaigns.forms.fields import CampaignBoundForm, TextField
from campaigns.forms.files import FilesInput
from campaigns.models import Requirement
from campaigns.models.requirement import Characteristic
from campaigns.models.simulation import DURATION_FIELDS
from campaigns.services.attachments import MAX_ATTACHMENT, MAX_ATTACHMENT_MB
from importing import Source

MAX_TYPED_LENGTH = 1_000_000


def read_upload(file: File) -> tuple[Source, ContentFile]:
    """An uploaded table as something to read, and as a file to keep."""
    content = file.read()
    return Source(file.name or "", content), ContentFile(content, file.name)


class TableForm(forms.Form):
    """A table, typed or in a file."""

    file = forms.FileField(
        label=_("File"),
        widget=FilesInput,
        required=False,
        help_text=filled_later(_("A CSV file or a workbook, of at most %d MB."), MAX_ATTACHMENT_MB),
    )
    rows = TextField(
        label=_("Or type or paste the rows"),
        help_text=_("The first row must name the columns."),
        required=False,
        rows=10,
        max_length=MAX_TYPED_LENGTH,
    )

    def clean(self) -> None:
        file, rows = self.cleaned_data.get("file"), self.cleaned_data.get("rows")
        if bool(file) == bool(rows) and not self.errors:
            raise forms.ValidationError(_("Either choose a file or type the rows, but not both."))
        if file and file.size > MAX_ATTACHMENT:
            self.add_error("file", _("The file is larger than %d MB.") % MAX_ATTACHMENT_MB)

    def source(self) -> tuple[Source, ContentFile | None]:
        """What to read, and the file to keep if there is one."""
        if file := self.cleaned_data["file"]:
            return read_upload(file)
        return Source(gettext("Typed rows"), self.cleaned_data["rows"].encode()), None


class DrawForm(forms.Form):
    count = numbers.IntegerField(label=_("Failures to draw"), min_value=1)
    scheduled = forms.IntegerField(widget=forms.HiddenInput)


def _minutes_field(label: Any) -> numbers.FloatField:
    return numbers.FloatField(label=label, required=False, min_value=0)


class TrialForm(CampaignBoundForm):
    number = numbers.IntegerField(label=_("Trial number"), min_value=1)
    detected = forms.TypedChoiceField(
        label=_("Did the equipment detect the failure?"),
        choices=[(True, _("Yes")), (False, _("No"))],
        coerce=lambda answer: str(answer) == "True",
        widget=forms.RadioSelect,
    )
    units = numbers.IntegerField(
        label=_("How many units did the diagnosis point to?"),
        help_text=_("Leave it empty if the diagnosis did not include the failed unit."),
        required=False,
        min_value=1,
    )
    detection_minutes = _minutes_field(_("Minutes to detect"))
    localisation_minutes = _minutes_field(_("Minutes to localise"))
    repair_minutes = _minutes_field(_("Minutes to repair"))
    restoration_minutes = _minutes_field(_("Minutes to restore service"))
    remarks = TextField(label=_("Remarks"), required=False)

    def adapt(self) -> None:
        """Fold away the durations that no requirement tests."""
        tests = Requirement.objects.filter(
            campaign=self.campaign, characteristic=Characteristic.MEAN_DURATION
        )
        tested = {test.plan["activity"] for test in tests}
        untested = (name for activity, name in DURATION_FIELDS.items() if activity not in tested)
        self.folded = (*untested, "remarks")

    def result(self) -> Trial:
        given = self.cleaned_data
        minutes = {
            key: given[name] for key, name in DURATION_FIELDS.items() if given[name] is not None
        }
        return Trial(given["number"], given["detected"], given["units"], minutes)

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from analysis.prediction import STATEMENTS
from campaigns.forms.fields import CampaignBoundForm, TextField
from campaigns.forms.files import AttachmentsField
from campaigns.models import Requirement
from campaigns.models.requirement import Characteristic

HINTS = {
    "functions_covered": _("Which of the equipment's functions the prediction counts."),
    "functions_excluded": _("Which it leaves out, and why. Write “none” if there are none."),
    "failure_definitions": _("What counts as a failure of each function."),
    "quality_programme": _("The quality controls in design and manufacture that it assumes."),
    "environmental_conditions": _("Such as temperature, humidity and vibration."),
    "operating_conditions": _("Such as the load, and the hours of use a day."),
    "maintenance_actions": _("What is done when something fails."),
    "preventive_maintenance": _("What is checked or replaced in advance, and how often."),
    "corrective_resources": _("The staff, tools and spares that a repair needs."),
    "maintenance_support": _("How they reach the equipment, and with what delays."),
    "models": _("How the value was calculated from the parts."),
    "data_sources": _("Where the failure rates and repair times come from."),
}


class PredictionForm(CampaignBoundForm):
    """Statements may be left for later: the prediction then shows as incomplete."""

    needed_later = (*STATEMENTS, "file")

    value = numbers.FloatField(label=_("Predicted value"), min_value=0)
    relies_on = forms.TypedMultipleChoiceField(
        label=_("Mean durations that the prediction assumes"),
        help_text=_("If one of them fails its own test, the verdict will carry a reservation."),
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    file = AttachmentsField(label=_("Supporting files"))
    keep_files = forms.BooleanField(
        label=_("Keep the files of the last submission"), required=False, initial=True
    )

    def adapt(self) -> None:
        for key, label in STATEMENTS.items():
            self.fields[key] = TextField(
                label=gettext(label), help_text=HINTS[key], required=False, rows=2
            )
        self.order_fields(["value", *STATEMENTS])
        tests = Requirement.objects.filter(
            campaign=self.campaign, characteristic=Characteristic.MEAN_DURATION
        )
        relies_on: Any = self.fields["relies_on"]
        relies_on.choices = list(tests.values_list("pk", "title"))
        if not relies_on.choices:
            del self.fields["relies_on"]
        if "value" not in self.initial:
            del self.fields["keep_files"]

    def submission(self) -> dict[str, Any]:
        given = self.cleaned_data
        return {
            "value": given["value"],
            "statements": {key: given[key] for key in STATEMENTS},
            "relies_on": given.get("relies_on", ()),
            "files": given["file"],
            "keep_files": given.get("keep_files", False),
        }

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


class PredictionForm(CampaignBoundForm):
    """Statements may be left for later: the prediction then shows as incomplete."""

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
            self.fields[key] = TextField(label=gettext(label), required=False, rows=2)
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

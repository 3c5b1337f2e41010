from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.utils.translation import gettext_lazy as _

from campaigns.forms.fields import CampaignBoundForm, LocalInstantField, TextField, this_minute
from campaigns.forms.plan_choice import PlanChoiceForm
from campaigns.models import Campaign
from campaigns.models.campaign import Status, ValidityTest
from campaigns.services.campaigns import SPECIFICATION
from plans import figures
from plans.units import LONGEST_UNIT_NAME


@cache
def zone_choices() -> list[tuple[str, str]]:
    places = sorted(name for name in available_timezones() if "/" in name)
    return [(name, name.replace("_", " ")) for name in ("UTC", *places)]


class DefinitionsField(TextField):
    """Lines of “name: definition”."""

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, dict):
            return "\n".join(f"{name}: {definition}" for name, definition in value.items())
        return value

    def clean(self, value: Any) -> dict[str, str]:
        pairs = [line.partition(":") for line in super().clean(value).splitlines() if line.strip()]
        definitions = {name.strip(): definition.strip() for name, _colon, definition in pairs}
        if len(definitions) < len(pairs):
            raise forms.ValidationError(
                _("The same name stands on two lines. Give each class its own name.")
            )
        return definitions


class LinesField(TextField):
    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return [line.strip() for line in super().clean(value).splitlines() if line.strip()]


class SettingsForm(forms.Form):
    folded: tuple[str, ...] = (
        "description",
        "validity_test",
        "confidence",
        "further_classes",
        "consequences",
    )

    name = forms.CharField(label=_("Campaign name"), max_length=200)
    equipment = forms.CharField(label=_("Equipment type"), max_length=200)
    unit = forms.CharField(
        label=_("Unit"),
        initial="h",
        max_length=LONGEST_UNIT_NAME,
        help_text=_(
            "How use is measured: h for hours, d for days, km, cycles, or a unit of your own."
        ),
    )
    time_zone = forms.ChoiceField(
        label=_("Time zone"),
        choices=zone_choices,
        help_text=_("Dates and times are entered and shown in this zone."),
    )
    repairable = forms.BooleanField(
        label=_("Failed items are repaired and run again"),
        help_text=_("Otherwise an item earns no test time after its first failure."),
        required=False,
        initial=True,
    )
    description = TextField(label=_("Description"), required=False)
    validity_test = forms.ChoiceField(
        label=_("How to check that the failure rate is constant"),
        help_text=_(
            "Both methods are from IS 8161-6. Keep the first unless your contract names the other."
        ),
        choices=ValidityTest.choices,
    )
    confidence = forms.TypedChoiceField(
        label=_("Confidence level"),
        help_text=_(
            "How sure you want to be that the true MTBF lies in the range that reltest gives."
        ),
        choices=[(level, figures.percent(level)) for level in (0.6, 0.8, 0.9, 0.95, 0.99)],
        coerce=float,
        initial=0.8,
    )
    further_classes = DefinitionsField(
        label=_("Further classes of failure that do not count"),
        help_text=_(
            "Write one on each line, as “name: definition”. Three classes are always available: "
            "secondary failures, misuse, and failures cured by a change of design."
        ),
        required=False,
    )
    consequences = LinesField(
        label=_("Consequences that a failure can have"),
        help_text=_(
            "Write one on each line, such as “Loss of service”. A requirement can then count "
            "only the failures that have certain consequences."
        ),
        required=False,
    )

    def settings(self) -> dict[str, Any]:
        known = self.cleaned_data.keys() & SettingsForm.base_fields.keys()
        return {name: self.cleaned_data[name] for name in known}


class NewCampaignForm(SettingsForm):
    field_order = ["name", "equipment", "supplier", "unit"]

    supplier = forms.CharField(label=_("Supplier"), max_length=200)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.is_bound:
            self.fields["time_zone"].widget.attrs["data-own-zone"] = True


class NewCampaignWithPlanForm(NewCampaignForm, PlanChoiceForm):
    field_order = [
        "name",
        "equipment",
        "supplier",
        "m0",
        "stated",
        "unit",
        *PlanChoiceForm.PLAN_FIELDS[2:],
        "monitoring",
    ]

    monitoring = forms.BooleanField(
        label=_("Monitoring only, with no verdict"),
        help_text=_("Tick this if no figure was promised, and you only want to follow the fleet."),
        required=False,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["m0"].required = False
        self.fields["m0"].help_text = _(
            "The mean time between failures in the contract, such as 5000 or 2 years. Leave it "
            "empty to set the requirements later."
        )

    def plan_unit(self) -> str:
        return self.cleaned_data["unit"]


class EditCampaignForm(SettingsForm):
    needs_campaign = True

    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, campaign: Campaign, **kwargs: Any) -> None:
        kwargs["initial"] = {name: getattr(campaign, name) for name in self.base_fields}
        super().__init__(*args, **kwargs)
        self.folded = ()
        # The API takes more values than these lists offer. A list without it would replace it.
        self._keep("confidence", figures.percent(campaign.confidence))
        self._keep("time_zone", campaign.time_zone)
        if campaign.status != Status.DRAFT:
            for name in SPECIFICATION:
                self.fields.pop(name, None)

    def _keep(self, name: str, label: str) -> None:
        field: Any = self.fields[name]
        if not field.valid_value(self.initial[name]):
            field.choices = [(self.initial[name], label), *field.choices]


class ChangePlanForm(CampaignBoundForm, PlanChoiceForm):
    field_order = [*PlanChoiceForm.PLAN_FIELDS]

    def plan_unit(self) -> str:
        return self.campaign.unit

    def adapt(self) -> None:
        self.factor = self.campaign.factor


class FieldRequirementForm(ChangePlanForm):
    field_order = ["title", *PlanChoiceForm.PLAN_FIELDS]

    title = forms.CharField(label=_("Title"), max_length=200, required=False)
    consequences = forms.MultipleChoiceField(
        label=_("Count only failures with these consequences"),
        help_text=_("Tick none to count every relevant failure, whatever its consequences."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    def adapt(self) -> None:
        super().adapt()
        self.offer("consequences", self.campaign.consequences)


class StartForm(forms.Form):
    counts_from = LocalInstantField(
        label=_("The test begins at"),
        help_text=_("Nothing earlier can be logged. Leave it empty to accept any past date."),
        required=False,
    )


class CloseForm(forms.Form):
    logs_complete_through = LocalInstantField(
        label=_("The logs are complete through"),
        help_text=_("Time and failures after this moment do not count, even for running items."),
        initial=this_minute,
    )

from collections.abc import Iterator
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from campaigns.forms.fields import CampaignBoundForm, LocalInstantField, TextField, this_minute
from campaigns.models import Campaign
from campaigns.models.campaign import Status, ValidityTest
from campaigns.services.campaigns import SPECIFICATION
from plans import figures
from plans.catalogue import catalogue_names, catalogue_plan
from plans.plan import Plan
from plans.units import LONGEST_UNIT_NAME

PLAN_GROUPS = {
    "4:": _("IEC 605-7, sequential: decides as soon as the evidence allows"),
    "5:": _("IEC 605-7, fixed length"),
    "": _("Lieberman, sequential with no longest time"),
}


@cache
def zone_choices() -> list[tuple[str, str]]:
    places = sorted(name for name in available_timezones() if "/" in name)
    return [(name, name.replace("_", " ")) for name in ("UTC", *places)]


def plan_choices() -> Iterator[tuple[Any, Any]]:
    groups: dict[str, list[tuple[str, str]]] = {prefix: [] for prefix in PLAN_GROUPS}
    for name in catalogue_names():
        groups[name[:2] if ":" in name else ""].append((name, _plan_label(catalogue_plan(name, 1))))
    for prefix, plans in groups.items():
        yield PLAN_GROUPS[prefix], plans


def _plan_label(plan: Plan) -> str:
    label = _("%(name)s · risks %(alpha)s and %(beta)s · D %(d)s") % {
        "name": plan.name,
        "alpha": figures.percent(plan.alpha),
        "beta": figures.percent(plan.beta),
        "d": figures.number(plan.d),
    }
    if plan.max_time is None:
        return label
    return f"{label} · " + _("up to %s × MTBF") % figures.number(plan.max_time)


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
            raise forms.ValidationError(_("A name appears twice."))
        return definitions


class LinesField(TextField):
    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return [line.strip() for line in super().clean(value).splitlines() if line.strip()]


class CataloguePlanForm(forms.Form):
    m0 = numbers.FloatField(
        label=_("Promised MTBF (m0)"),
        help_text=_("The mean time between failures in the contract, in the campaign's unit."),
    )
    plan = forms.ChoiceField(
        label=_("Test plan"),
        choices=plan_choices,
        initial="4:2",
        help_text=_(
            "The first risk is the supplier's, that good equipment is rejected. The second is the "
            "administration's, that equipment with an MTBF D times too low is accepted."
        ),
    )

    def chosen_plan(self, unit: str) -> Plan | None:
        m0 = self.cleaned_data["m0"]
        return None if m0 is None else catalogue_plan(self.cleaned_data["plan"], m0, unit)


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
        help_text=_("What use is counted in: h for hours, d for days, km, cycles, or your own."),
    )
    time_zone = forms.ChoiceField(
        label=_("Time zone"), choices=zone_choices, help_text=_("All times are entered in it.")
    )
    repairable = forms.BooleanField(
        label=_("Failed items are repaired and run again"),
        help_text=_("Otherwise an item earns no test time after its first failure."),
        required=False,
        initial=True,
    )
    description = TextField(label=_("Description"), required=False)
    validity_test = forms.ChoiceField(
        label=_("Test of a constant failure rate (IS 8161-6)"), choices=ValidityTest.choices
    )
    confidence = forms.TypedChoiceField(
        label=_("Confidence level of the MTBF's limits"),
        choices=[(level, figures.percent(level)) for level in (0.6, 0.8, 0.9, 0.95, 0.99)],
        coerce=float,
        initial=0.8,
    )
    further_classes = DefinitionsField(
        label=_("Further classes of failure that do not count"),
        help_text=_(
            "One a line, as “name: definition”. Secondary, misuse and design-corrected failures "
            "are always provided for."
        ),
        required=False,
    )
    consequences = LinesField(
        label=_("Consequences that a failure can have"),
        help_text=_("One a line. A functional failure rate counts only the failures with some."),
        required=False,
    )

    def settings(self) -> dict[str, Any]:
        known = self.cleaned_data.keys() & SettingsForm.base_fields.keys()
        return {name: self.cleaned_data[name] for name in known}


class NewCampaignForm(SettingsForm):
    field_order = ["name", "equipment", "supplier", "m0", "unit", "plan"]

    supplier = forms.CharField(label=_("Supplier"), max_length=200)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.is_bound:
            self.fields["time_zone"].widget.attrs["data-own-zone"] = True


class NewCatalogueCampaignForm(NewCampaignForm, CataloguePlanForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["m0"].required = False
        self.fields["m0"].help_text = _(
            "The mean time between failures in the contract. Leave it empty to design a plan, "
            "or to set other kinds of requirement, in the next step."
        )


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
                del self.fields[name]

    def _keep(self, name: str, label: str) -> None:
        field: Any = self.fields[name]
        if not field.valid_value(self.initial[name]):
            field.choices = [(self.initial[name], label), *field.choices]


class FieldRequirementForm(CampaignBoundForm, CataloguePlanForm):
    field_order = ["title"]

    title = forms.CharField(label=_("Title"), max_length=200, required=False)
    consequences = forms.MultipleChoiceField(
        label=_("Count only failures with these consequences"),
        help_text=_("Tick none to count every relevant failure: the global failure rate."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    def adapt(self) -> None:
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
        help_text=_("Time and failures after this do not count; running items stop earning."),
        initial=this_minute,
    )

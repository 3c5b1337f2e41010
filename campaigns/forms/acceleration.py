"""The acceleration factor of a draft: typed in, or from the Arrhenius model."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from accounts.views.service_form import show_refusal
from campaigns.forms.fields import CampaignBoundForm, TextField
from plans.acceleration import MAX_GROUNDS, Acceleration, Arrhenius
from plans.text import InputError

NEEDED = {"typed": ("factor",), "arrhenius": Arrhenius._fields, "none": ()}


class AccelerationForm(CampaignBoundForm):
    """Once valid, it holds what was `agreed`, which is None for no factor."""

    agreed: Acceleration | None = None

    basis = forms.ChoiceField(label=_("Where does the factor come from?"), widget=forms.RadioSelect)
    factor = numbers.SmallFloatField(label=_("Acceleration factor"), required=False)
    energy = numbers.SmallFloatField(
        label=_("Activation energy, in eV"),
        help_text=_("It depends on how the equipment fails. Usual values are 0.3 to 1.2."),
        required=False,
    )
    use_celsius = numbers.SmallFloatField(
        label=_("Temperature in normal use, in °C"), required=False
    )
    test_celsius = numbers.SmallFloatField(
        label=_("Temperature in the test, in °C"), required=False
    )
    grounds = TextField(
        label=_("What it rests on"),
        help_text=_("Such as a clause of the contract or a study. The report quotes it."),
        max_length=MAX_GROUNDS,
        required=False,
    )
    version = forms.IntegerField(widget=forms.HiddenInput)

    def adapt(self) -> None:
        campaign, agreed = self.campaign, self.campaign.agreed_acceleration
        choices = {"typed": _("The parties have agreed on a figure")}
        if campaign.unit_seconds:
            choices["arrhenius"] = _("Work it out from two temperatures (Arrhenius model)")
        if agreed:
            choices["none"] = _("Use no factor")
        basis: Any = self.fields["basis"]
        basis.choices = list(choices.items())
        self.fields["factor"].help_text = _(
            "With 10, each 1 %(unit)s of the test counts as 10 %(unit)s of normal use."
        ) % {"unit": campaign.unit}
        self.initial = {"basis": "typed", "version": campaign.version}
        if agreed:
            self.initial["grounds"] = agreed.grounds
            if agreed.arrhenius:
                self.initial |= {"basis": "arrhenius", **agreed.arrhenius._asdict()}
            else:
                self.initial["factor"] = agreed.factor

    def clean(self) -> None:
        given = self.cleaned_data
        needed = NEEDED.get(given.get("basis", ""), ())
        for name in {"factor", *Arrhenius._fields}:
            if name not in needed:  # It is out of sight, so a fault in it could not be mended.
                self.errors.pop(name, None)
            elif name not in self.errors and given[name] is None:
                self.add_error(name, self.fields[name].error_messages["required"])
        if self.errors or not needed:
            return
        try:
            if given["basis"] == "typed":
                self.agreed = Acceleration(given["factor"], given["grounds"])
            else:
                inputs = Arrhenius(*(given[name] for name in needed))
                self.agreed = Acceleration.by_arrhenius(inputs, given["grounds"])
        except InputError as error:
            show_refusal(self, error)

"""Forms that design a test by failure simulation, or state the limit for a prediction."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from analysis.prediction import Predicted, PredictionTarget
from plans.checks import LARGEST_AMOUNT
from plans.simulation.detection import DetectionPlan, design_detection
from plans.simulation.duration import Activity, DurationPlan
from plans.simulation.localisation import LocalisationPlan, Shares, design_localisation
from plans.text import InputError
from plans.units import parse_fraction


class ShareField(numbers.RatioField):
    """Typed as 90 % or as 0.9."""

    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label=label, max_length=20, **options)

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        try:
            return parse_fraction(text, str(self.label)) if text else None
        except InputError as error:
            raise forms.ValidationError(_("Write a share like 90 % or 0.9.")) from error


class CriterionForm(forms.Form):
    folded: tuple[str, ...] = ()

    def criterion(self) -> Any:
        """What the cleaned fields describe. Raises InputError, naming the field at fault."""
        raise NotImplementedError


class RisksForm(CriterionForm):
    alpha = ShareField(
        _("Supplier's risk α"),
        initial="10 %",
        help_text=_("The chance that equipment which just meets the requirement fails the test."),
    )
    beta = ShareField(
        _("Administration's risk β"),
        required=False,
        help_text=_("The chance that unacceptable equipment passes. Left empty, it equals α."),
    )


class DetectionForm(RisksForm):
    field_order = ["p0", "alpha", "d", "n"]
    folded = ("beta",)

    p0 = ShareField(
        _("Required detection probability p0"),
        help_text=_("The share of failures that the equipment must detect itself, like 90 %."),
    )
    d = numbers.SmallFloatField(
        label=_("Discrimination ratio D"),
        required=False,
        initial=3,
        help_text=_(
            "Equipment that overlooks D times too many failures should fail. Keep to 3 or less."
        ),
    )
    n = numbers.IntegerField(
        label=_("Number of trials n"),
        required=False,
        help_text=_("If a contract fixes it. Left empty, it is the least that reaches D."),
    )

    def criterion(self) -> DetectionPlan:
        given = self.cleaned_data
        return design_detection(
            given["p0"], given["alpha"], n=given["n"], d=given["d"], beta=given["beta"]
        )


class LocalisationForm(RisksForm):
    field_order = ["k", "m", "p1", "p2", "q1", "q2", "alpha"]
    folded = ("beta", "n", "criterion_value")

    k = numbers.IntegerField(label=_("Units in a precise diagnosis, k"), initial=1)
    m = numbers.IntegerField(label=_("Units in a fair diagnosis, m"), initial=3)
    p1 = ShareField(_("Required share p1"), help_text=_("Traced to at most k units, like 85 %."))
    p2 = ShareField(
        _("Required share p2"), help_text=_("Traced to more than k but at most m, like 10 %.")
    )
    q1 = ShareField(_("Unacceptable share q1"), help_text=_("The bad case of p1, like 65 %."))
    q2 = ShareField(_("Unacceptable share q2"), help_text=_("The bad case of p2, like 20 %."))
    n = numbers.IntegerField(
        label=_("Number of trials N"), required=False, help_text=_("If a contract fixes it.")
    )
    criterion_value = numbers.FloatField(
        label=_("Criterion C"), required=False, help_text=_("If a contract fixes it, with N.")
    )

    def criterion(self) -> LocalisationPlan:
        given = self.cleaned_data
        plan = design_localisation(
            Shares(given["p1"], given["p2"], given["q1"], given["q2"]),
            given["alpha"],
            given["beta"],
            n=given["n"],
            criterion=given["criterion_value"],
        )
        return replace(plan, k=given["k"], m=given["m"])


class DurationForm(CriterionForm):
    folded = ("d", "sigma")

    activity = forms.ChoiceField(
        label=_("Duration"), choices=lambda: [(str(one), one.label) for one in Activity]
    )
    m0 = numbers.FloatField(label=_("Acceptable mean m0, in minutes"))
    alpha = ShareField(_("Each party's risk"), initial="10 %")
    d = numbers.SmallFloatField(
        label=_("Discrimination ratio D"),
        initial=2,
        help_text=_("A mean of D times m0 is unacceptable."),
    )
    sigma = numbers.SmallFloatField(
        label=_("Standard deviation σ, in minutes"),
        required=False,
        help_text=_("If it is known. Otherwise the first 30 observations size the test."),
    )

    def criterion(self) -> DurationPlan:
        given = self.cleaned_data
        return DurationPlan(
            Activity(given["activity"]), given["m0"], given["alpha"], given["d"], given["sigma"]
        )


class TargetForm(CriterionForm):
    limit = numbers.FloatField(
        label=_("Specified value"), help_text=_("The prediction may not be higher than this.")
    )

    def __init__(self, *args: Any, characteristic: Predicted, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.characteristic = characteristic
        units = [(unit, gettext(name)) for unit, name in characteristic.units.items()]
        self.fields["unit"] = forms.ChoiceField(label=_("Unit"), choices=units)

    def criterion(self) -> PredictionTarget:
        given = self.cleaned_data
        return PredictionTarget(self.characteristic, given["limit"], given["unit"])


class ExposureForm(forms.Form):
    """What is known of a field test, to tell whether enough failures can be expected."""

    mtbf = numbers.FloatField(label=_("Promised MTBF"), min_value=1e-9, max_value=LARGEST_AMOUNT)
    items = numbers.IntegerField(label=_("Items on test"), min_value=1, max_value=10**9)
    each = numbers.FloatField(label=_("Use of each item"), min_value=0, max_value=LARGEST_AMOUNT)

    def expected_failures(self) -> float | None:
        if not self.is_valid():
            return None
        return self.cleaned_data["items"] * self.cleaned_data["each"] / self.cleaned_data["mtbf"]


SIMULATION_FORMS: dict[str, type[CriterionForm]] = {
    "detection": DetectionForm,
    "localisation": LocalisationForm,
    "duration": DurationForm,
}

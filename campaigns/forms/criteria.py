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
            raise forms.ValidationError(
                _("Write a percentage such as 90 %, or a fraction such as 0.9.")
            ) from error


class CriterionForm(forms.Form):
    folded: tuple[str, ...] = ()

    def criterion(self) -> Any:
        """What the cleaned fields describe. Raises InputError, naming the field at fault."""
        raise NotImplementedError


class RisksForm(CriterionForm):
    alpha = ShareField(
        _("Supplier's risk (α)"),
        initial="10 %",
        help_text=_("The chance that equipment which just meets the requirement fails the test."),
    )
    beta = ShareField(
        _("Administration's risk (β)"),
        required=False,
        help_text=_(
            "The chance that poor equipment passes the test. Leave it empty to make it the same as "
            "the supplier's risk."
        ),
    )


class DetectionForm(RisksForm):
    field_order = ["p0", "alpha", "d", "n"]
    folded = ("beta",)

    p0 = ShareField(
        _("Required detection probability (p0)"),
        help_text=_(
            "The share of failures that the equipment must detect by itself, such as 90 %."
        ),
    )
    d = numbers.SmallFloatField(
        label=_("Discrimination ratio (D)"),
        required=False,
        initial=3,
        help_text=_(
            "With 3, poor equipment overlooks three times as many failures as is allowed. "
            "Choose 3 or less."
        ),
    )
    n = numbers.IntegerField(
        label=_("Number of trials (n)"),
        required=False,
        help_text=_(
            "Give it if your contract does. Otherwise reltest finds the fewest that are enough."
        ),
    )

    def criterion(self) -> DetectionPlan:
        given = self.cleaned_data
        return design_detection(
            given["p0"], given["alpha"], n=given["n"], d=given["d"], beta=given["beta"]
        )


class LocalisationForm(RisksForm):
    field_order = ["k", "m", "p1", "p2", "q1", "q2", "alpha"]
    folded = ("beta", "n", "criterion_value")

    k = numbers.IntegerField(
        label=_("Most units in a precise diagnosis (k)"),
        help_text=_("A diagnosis points to one or more replaceable units. The fewer, the better."),
        initial=1,
    )
    m = numbers.IntegerField(label=_("Most units in a rough diagnosis (m)"), initial=3)
    p1 = ShareField(_("Required share of precise diagnoses (p1)"), help_text=_("Such as 85 %."))
    p2 = ShareField(
        _("Required share of rough diagnoses (p2)"),
        help_text=_("Not counting the precise ones. Such as 10 %."),
    )
    q1 = ShareField(
        _("Share of precise diagnoses in poor equipment (q1)"), help_text=_("Such as 65 %.")
    )
    q2 = ShareField(
        _("Share of rough diagnoses in poor equipment (q2)"), help_text=_("Such as 20 %.")
    )
    n = numbers.IntegerField(
        label=_("Number of trials (N)"),
        required=False,
        help_text=_("Give it only if your contract does."),
    )
    criterion_value = numbers.FloatField(
        label=_("Score needed to pass (C)"),
        required=False,
        help_text=_("Give it only if your contract does, together with the number of trials."),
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
        label=_("What is timed"), choices=lambda: [(str(one), one.label) for one in Activity]
    )
    m0 = numbers.FloatField(label=_("Acceptable mean, in minutes (m0)"))
    alpha = ShareField(
        _("Each party's risk"),
        initial="10 %",
        help_text=_("The chance of rejecting good equipment, and of accepting poor equipment."),
    )
    d = numbers.SmallFloatField(
        label=_("Discrimination ratio (D)"),
        initial=2,
        help_text=_("With 2, poor equipment takes twice as long as is acceptable."),
    )
    sigma = numbers.SmallFloatField(
        label=_("Standard deviation, in minutes (σ)"),
        required=False,
        help_text=_(
            "How much the times vary. If you leave it empty, the first 30 trials show how many "
            "are needed."
        ),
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
    each = numbers.FloatField(
        label=_("Use of each item during the test"), min_value=0, max_value=LARGEST_AMOUNT
    )

    def expected_failures(self) -> float | None:
        if not self.is_valid():
            return None
        return self.cleaned_data["items"] * self.cleaned_data["each"] / self.cleaned_data["mtbf"]


SIMULATION_FORMS: dict[str, type[CriterionForm]] = {
    "detection": DetectionForm,
    "localisation": LocalisationForm,
    "duration": DurationForm,
}

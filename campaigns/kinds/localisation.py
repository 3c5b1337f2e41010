"""An efficiency of localisation."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from accounts.forms import numbers
from analysis.kinds.base import RequirementKind
from analysis.trials import LocalisationResult
from campaigns.kinds.base import Values, standard
from campaigns.kinds.forms import ShareField
from campaigns.kinds.simulated import RisksForm, RisksShape, Simulated
from campaigns.models.requirement import Characteristic
from plans.simulation.localisation import LocalisationPlan, Shares, design_localisation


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

    def values(self) -> dict[str, Any]:
        values = super().values()
        values["criterion"] = values.pop("criterion_value", None)
        return values


class LocalisationShape(RisksShape):
    p1 = serializers.FloatField(help_text="The required share traced to at most k units.")
    p2 = serializers.FloatField(help_text="The required share traced to k + 1 to m units.")
    q1 = serializers.FloatField(help_text="The unacceptable value of p1.")
    q2 = serializers.FloatField(help_text="The unacceptable value of p2.")
    k = serializers.IntegerField(default=1)
    m = serializers.IntegerField(default=3)
    n = serializers.IntegerField(required=False, help_text="If a contract fixes it.")
    criterion = serializers.FloatField(required=False, help_text="If a contract fixes it, with n.")


class Localisation(Simulated[LocalisationPlan, LocalisationResult]):
    name = RequirementKind.LOCALISATION
    label = Characteristic.LOCALISATION_EFFICIENCY.label
    characteristics = standard(Characteristic.LOCALISATION_EFFICIENCY)
    form_class = LocalisationForm
    shape = LocalisationShape
    example = {"p1": 0.85, "p2": 0.1, "q1": 0.65, "q2": 0.2, "alpha": 0.1}
    design_route = "localisation"
    report_template = "reports/findings/localisation.html"

    def criterion(self, values: Values) -> LocalisationPlan:
        rest = dict(values)
        shares = Shares(*(rest.pop(name) for name in ("p1", "p2", "q1", "q2")))
        units = {name: rest.pop(name) for name in ("k", "m")}
        return replace(design_localisation(shares, **rest), **units)

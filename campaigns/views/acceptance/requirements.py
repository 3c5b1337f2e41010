"""Adding a requirement of any kind, by the method that is recommended for it."""

from typing import Any

from django import forms
from django.http import Http404
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from analysis.method import recommend
from analysis.prediction import Predicted
from analysis.requirement import RequirementKind
from campaigns import access
from campaigns.forms.criteria import SIMULATION_FORMS, CriterionForm, ExposureForm, TargetForm
from campaigns.models.requirement import Characteristic, Method
from campaigns.services import criteria
from campaigns.views.base import CampaignPage
from campaigns.views.setup import SpecificationForm

EXAMPLES = {
    Characteristic.GLOBAL_FAILURE_RATE: _("How often the equipment fails, whatever the effect."),
    Characteristic.FUNCTIONAL_FAILURE_RATE: _(
        "How often a failure has a given consequence, such as a loss of service."
    ),
    Characteristic.COMPLETE_UNAVAILABILITY: _("How long the whole equipment is out of service."),
    Characteristic.PARTIAL_UNAVAILABILITY: _("How long part of the equipment's service is lost."),
    Characteristic.DETECTION_PROBABILITY: _("How many of its own failures the equipment notices."),
    Characteristic.LOCALISATION_EFFICIENCY: _(
        "How precisely the equipment's own diagnosis points to the failed unit."
    ),
    Characteristic.MEAN_DURATION: _("How long it takes to detect, localise, repair or restore."),
}


class ChooseRequirement(CampaignPage):
    template_name = "campaigns/acceptance/choose.html"
    roles = access.ADMINISTRATION
    tab = "campaigns:specification"
    title = _("Add a requirement")

    @cached_property
    def exposure(self) -> ExposureForm:
        return ExposureForm(self.request.GET or None)

    def choices(self) -> list[dict[str, Any]]:
        return [self._choice(characteristic) for characteristic in Characteristic]

    def _choice(self, characteristic: Characteristic) -> dict[str, Any]:
        advice = recommend(characteristic, self.exposure.expected_failures())
        return {
            "characteristic": characteristic,
            "meaning": EXAMPLES[characteristic],
            "reason": advice.reason,
            "methods": [
                self._method(characteristic, kind)
                for kind in (advice.kind, advice.alternative)
                if kind
            ],
        }

    def _method(self, characteristic: Characteristic, kind: RequirementKind) -> tuple[Method, str]:
        if kind is RequirementKind.FIELD_DATA:
            return Method.FIELD_DATA, self.url("add-field-requirement")
        method = Method.PREDICTION if kind is RequirementKind.PREDICTION else Method.SIMULATION
        return method, self.url("add-requirement", characteristic)


class AddRequirement(SpecificationForm):
    """By simulation or by prediction, as the characteristic in the address calls for."""

    submit_label = _("Add the requirement")
    done_message = _("The requirement was added.")

    def load(self) -> None:
        if self.kwargs["characteristic"] not in Characteristic.values:
            raise Http404
        self.characteristic = Characteristic(self.kwargs["characteristic"])
        self.design_form = SIMULATION_FORMS.get(recommend(self.characteristic).kind)
        method = Method.SIMULATION if self.design_form else Method.PREDICTION
        self.title = self.characteristic.label
        self.intro = _("%(meaning)s It is verified by %(method)s.") % {
            "meaning": EXAMPLES[self.characteristic],
            "method": method.label.lower(),
        }
        # The planner hands its design over in the address.
        self.initial = self.request.GET.dict()

    def get_form(self, form_class: Any = None) -> CriterionForm:
        arguments = self.get_form_kwargs()
        if self.design_form:
            form = self.design_form(**arguments)
        else:
            form = TargetForm(characteristic=Predicted(self.characteristic), **arguments)
        title = forms.CharField(label=_("Title"), max_length=200, required=False)
        form.fields = {"title": title, **form.fields}
        return form

    def perform(self, form: CriterionForm) -> str:
        add: Any = criteria.add_predicted_requirement
        if self.design_form:
            add = criteria.add_simulated_requirement
        add(self.user, self.campaign, form.criterion(), title=form.cleaned_data["title"])
        return self.url("specification")

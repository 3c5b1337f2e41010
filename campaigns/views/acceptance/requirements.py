"""Adding a requirement of any kind, by the method that is recommended for it."""

from typing import Any

from django import forms
from django.http import Http404
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from analysis.method import recommend
from analysis.requirement import RequirementKind
from campaigns import access
from campaigns.forms.exposure import ExposureForm
from campaigns.kinds import PRESENTATIONS, presentation_of
from campaigns.kinds.forms import CriterionForm
from campaigns.models.requirement import Characteristic, Method
from campaigns.services.requirements import add_criterion
from campaigns.views.base import CampaignPage
from campaigns.views.previews import PreviewForm
from campaigns.views.setup import SpecificationForm
from plans.text import InputError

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
        return presentation_of(kind).method, self.url("add-requirement", characteristic)


class ChooseClause(CampaignPage):
    template_name = "campaigns/kinds/choose_clause.html"
    roles = access.ADMINISTRATION
    tab = "campaigns:specification"
    title = _("Add a clause from the contract")

    def clauses(self) -> list[dict[str, Any]]:
        return [
            {
                "shown": each,
                "obstacle": each.obstacle(self.campaign),
                "url": self.url("add-requirement", each.name),
            }
            for each in PRESENTATIONS
            if each.clause
        ]


class AddRequirement(SpecificationForm, PreviewForm):
    """Of the kind that has a form for the characteristic in the address."""

    submit_label = _("Add the requirement")
    preview_label = _("Show what this means")
    done_message = _("The requirement was added.")

    def load(self) -> None:
        self.characteristic = name = self.kwargs["characteristic"]
        for each in PRESENTATIONS:
            if each.form_class and name in each.characteristics:
                self.shown, self.form_class = each, each.form_class
                break
        else:
            raise Http404
        self.title = self.shown.characteristics[name]
        if self.shown.clause:
            self.intro = self.shown.obstacle(self.campaign) or self.shown.meaning
            self.submit_label = _("Add the clause")
            self.takes_times = True
            self.preview_template = "campaigns/kinds/preview.html"
        else:
            self.intro = _("%(meaning)s It is verified by %(method)s.") % {
                "meaning": EXAMPLES.get(name, self.shown.meaning),
                "method": self.shown.method.label.lower(),
            }
        # The planner hands its design over in the address.
        self.initial = self.request.GET.dict()

    def get_form(self, form_class: Any = None) -> CriterionForm:
        setting = {"characteristic": self.characteristic, "unit": self.campaign.unit}
        form = self.get_form_class()(**setting, **self.get_form_kwargs())
        title = {"title": forms.CharField(label=_("Title"), max_length=200, required=False)}
        if self.shown.clause:
            form.fields, form.folded = form.fields | title, (*form.folded, "title")
        else:
            form.fields = title | form.fields
        self.form = form
        return form

    def preview(self, values: dict[str, Any] | None) -> dict[str, Any]:
        if not (self.preview_template and self.form.is_valid()):
            return {}
        try:
            criterion = self.shown.criterion(self.form.values())
            return {"terms": self.shown.terms(criterion, self.campaign.unit, None)}
        except InputError as refusal:
            return {"obstacle": str(refusal)}

    def perform(self, form: CriterionForm) -> str:
        criterion = self.shown.criterion(form.values())
        add_criterion(self.user, self.campaign, criterion, title=form.cleaned_data["title"])
        return self.url("specification")

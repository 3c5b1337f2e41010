"""Taking a plan out of the planner: into a campaign, or into a file."""

import json
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.views.base import SignedInView
from accounts.views.service_form import ServiceFormView
from campaigns.forms.campaign import NewCampaignForm
from campaigns.planner.signed_plan import SignedPlanField
from campaigns.planner.targets import targets_of
from campaigns.services import requirements
from campaigns.views.setup import NewCampaign
from plans import wording
from plans.document import to_document
from plans.plan import Plan
from plans.text import InputError

NEW = "new"


class PlanForm(forms.Form):
    plan = SignedPlanField()


class TargetForm(PlanForm):
    target = forms.ChoiceField(
        label=_("Use the plan for"),
        error_messages={
            "invalid_choice": _(
                "You can no longer change that campaign, or it is not yours. Choose another."
            )
        },
    )


class PlannedCampaignForm(NewCampaignForm, PlanForm):
    target = forms.CharField(widget=forms.HiddenInput)


class WithPlan(SignedInView):
    """Takes the plan that a planner page posted. Without one, it leads back there."""

    http_method_names = ["post"]

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if request.method != "POST":
            return self.http_method_not_allowed(request)
        form = PlanForm(request.POST)
        if form.is_valid():
            self.chosen: Plan = form.cleaned_data["plan"]
            return super().dispatch(request, *args, **kwargs)
        messages.warning(request, str(form.errors["plan"][0]))
        return redirect("planner")


class Download(WithPlan):
    def post(self, request: HttpRequest) -> HttpResponse:
        headers = {"Content-Disposition": 'attachment; filename="plan.json"'}
        content = json.dumps(to_document(self.chosen), indent=2, allow_nan=False)
        return HttpResponse(content, content_type="application/json", headers=headers)


class Adopt(WithPlan, ServiceFormView):
    form_class = TargetForm
    title = _("Use this plan")
    submit_label = _("Use this plan")
    done_message = _("The campaign has its plan. You can change it until the campaign starts.")

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if request.POST.get("target") == NEW:
            return NewPlannedCampaign.as_view()(request)
        return super().post(request, *args, **kwargs)

    def get_form(self, form_class: Any = None) -> forms.Form:
        self.targets = {target.key: target for target in targets_of(self.user)}
        form = super().get_form(form_class)
        choices = [(key, target.label) for key, target in self.targets.items()]
        new = [(NEW, _("A new campaign"))] if self.user.may_create_campaigns else []
        form.fields["target"].choices = [*choices, *new]
        return form

    def form_invalid(self, form: Any) -> HttpResponse:
        response = super().form_invalid(form)
        if form.has_error("target"):
            response.status_code = 404
        return response

    def perform(self, form: TargetForm) -> str:
        target = self.targets[form.cleaned_data["target"]]
        plan = _in_campaign_unit(self.chosen, target.campaign.unit)
        if target.requirement:
            requirements.change_plan(self.user, target.requirement, plan)
        else:
            requirements.add_field_requirement(self.user, target.campaign, plan)
        return reverse("campaigns:specification", args=[target.campaign.pk])

    def cancel_url(self) -> str:
        return reverse("planner")


class NewPlannedCampaign(WithPlan, NewCampaign):
    """Asks for the rest of the campaign. The planner's own post only opens the form."""

    form_class = PlannedCampaignForm
    preface = ""
    intro: Any

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        self.intro = f"{wording.title(self.chosen)}. {wording.rule(self.chosen)}"
        if "name" in request.POST:
            return super().post(request, *args, **kwargs)
        initial = {"plan": request.POST["plan"], "target": NEW, "unit": self.chosen.unit}
        form = self.form_class(initial=initial | {"repairable": self.chosen.replaced})
        return self.render_to_response(self.get_context_data(form=form))

    def plan(self, form: Any) -> Plan:
        return _in_campaign_unit(self.chosen, form.cleaned_data["unit"])


def _in_campaign_unit(plan: Plan, unit: str) -> Plan:
    try:
        return plan.in_unit(unit)
    except InputError:
        message = _(
            "The plan is in %(plan)s, but the campaign counts in %(campaign)s. "
            "Give both the same unit."
        )
        raise InputError(message % {"plan": plan.unit, "campaign": unit}, field="unit") from None

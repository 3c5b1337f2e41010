"""Designing a test by failure simulation, before or apart from any campaign."""

from typing import Any

from django.http import Http404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.generic import TemplateView

from accounts.views.base import SignedInView
from accounts.views.service_form import show_refusal
from campaigns import access
from campaigns.forms.criteria import SIMULATION_FORMS
from campaigns.planner.views import planner_tabs
from campaigns.services.criteria import SIMULATED
from plans.text import InputError

TESTS = {
    "detection": _("Detection probability"),
    "localisation": _("Localisation efficiency"),
    "duration": _("Mean duration"),
}


class SimulationPlanner(SignedInView, TemplateView):
    template_name = "campaigns/acceptance/planner.html"
    title = _("Plan a test by failure simulation")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        if context["test"] not in SIMULATION_FORMS:
            raise Http404
        form, plan = SIMULATION_FORMS[context["test"]](self.request.GET or None), None
        try:
            plan = form.criterion() if form.is_valid() else None
        except InputError as error:
            show_refusal(form, error)
        drafts = self._drafts(SIMULATED[type(plan)]) if plan else []
        context |= {"tabs": planner_tabs(), "tests": TESTS}
        return super().get_context_data(form=form, plan=plan, drafts=drafts, **context)

    def _drafts(self, characteristic: str) -> list[tuple[str, str]]:
        """The user's drafts, each with the address that adds this plan to it."""
        route, query = "campaigns:add-requirement", self.request.GET
        return [
            (draft.name, reverse(route, args=[draft.pk, characteristic], query=query))
            for draft in access.drafts_administered_by(self.user)
        ]

"""Designing a test by failure simulation, before or apart from any campaign."""

from typing import Any

from django.http import Http404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.generic import TemplateView

from accounts.views.base import SignedInView
from accounts.views.service_form import show_refusal
from campaigns import access
from campaigns.kinds import PRESENTATIONS
from campaigns.models.requirement import Method
from campaigns.planner.views import planner_tabs
from plans.text import InputError

TESTS = {str(each.name): each for each in PRESENTATIONS if each.method == Method.SIMULATION}


class SimulationPlanner(SignedInView, TemplateView):
    template_name = "campaigns/acceptance/planner.html"
    title = _("Plan a test by failure simulation")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        test = TESTS.get(context["test"])
        if not (test and test.form_class):
            raise Http404
        form, plan = test.form_class(self.request.GET or None), None
        try:
            plan = test.criterion(form.values()) if form.is_valid() else None
        except InputError as error:
            show_refusal(form, error)
        drafts = self._drafts(test.characteristic(plan)) if plan else []
        context |= {
            "tabs": planner_tabs(),
            "tests": {name: each.label for name, each in TESTS.items()},
        }
        return super().get_context_data(form=form, plan=plan, drafts=drafts, **context)

    def _drafts(self, characteristic: str) -> list[tuple[str, str]]:
        """The user's drafts, each with the address that adds this plan to it."""
        route, query = "campaigns:add-requirement", self.request.GET
        return [
            (draft.name, reverse(route, args=[draft.pk, characteristic], query=query))
            for draft in access.drafts_administered_by(self.user)
        ]

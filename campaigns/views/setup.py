"""Creating a campaign, its specification, and its life cycle."""

from itertools import chain, islice
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.views.service_form import ServiceFormView
from analysis.acceptance import Finding
from analysis.reservations import Reservation
from campaigns import access
from campaigns.circumstances import stated_reservations
from campaigns.forms import campaign as forms
from campaigns.forms.fields import ReasonForm
from campaigns.forms.plan_choice import PlanChoiceForm, initial_choice
from campaigns.models import Campaign, Requirement
from campaigns.models.base import Proposal, State
from campaigns.planner.follow_up import follow_up
from campaigns.planner.targets import Target
from campaigns.results import result_of
from campaigns.reversals import Reversal, known_reversals
from campaigns.services import campaigns, requirements
from campaigns.services.proposals import proposal_models
from campaigns.views.base import CampaignForm, CampaignPage
from campaigns.views.optimistic_lock import OptimisticLockForm
from campaigns.views.previews import EffectForm
from plans.decision import Outcome
from plans.plan import Plan

MAX_LISTED = 10


class NewCampaign(ServiceFormView):
    form_class: type[forms.NewCampaignForm] = forms.NewCampaignWithPlanForm
    title = _("New campaign")
    intro = _("It begins as a draft, which you can change until you start it.")
    submit_label = _("Create the draft")
    planner_query = ""
    preface = "planner/parts/invitation.html"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        campaigns.require_creator(self.user)
        return super().dispatch(request, *args, **kwargs)

    def plan(self, form: Any) -> Plan | None:
        return form.chosen

    def perform(self, form: forms.NewCampaignForm) -> str:
        supplier = form.cleaned_data["supplier"]
        campaign = campaigns.create_campaign(
            self.user,
            supplier=supplier,
            plan=self.plan(form),
            monitoring=form.cleaned_data.get("monitoring", False),
            **form.settings(),
        )
        url = campaign.get_absolute_url()
        if isinstance(form, PlanChoiceForm) and form.chosen:
            return follow_up(self.request, form, Requirement.objects.get(campaign=campaign), url)
        return url

    def cancel_url(self) -> str:
        return reverse("home")


class Specification(CampaignPage):
    template_name = "campaigns/specification.html"
    tab = "campaigns:specification"
    title = _("Specification")

    def requirements(self) -> QuerySet[Requirement]:
        return self.records(Requirement)


class SpecificationForm(CampaignForm):
    roles = access.ADMINISTRATION
    statuses = access.DRAFT
    takes_times = False  # which an acceleration factor makes equivalent ones

    def cancel_url(self) -> str:
        return self.url("specification")


class EditCampaign(SpecificationForm):
    statuses = access.NOT_CLOSED
    form_class = forms.EditCampaignForm
    title = _("Change the campaign")
    done_message = _("The campaign was changed.")

    def perform(self, form: forms.EditCampaignForm) -> str:
        version = form.cleaned_data["version"]
        campaigns.update_campaign(self.user, self.campaign, version=version, **form.settings())
        return self.url("specification")


class AddFieldRequirement(SpecificationForm):
    form_class = forms.FieldRequirementForm
    takes_times = True
    title = _("Add an MTBF requirement")
    submit_label = _("Add the requirement")
    preface = "planner/parts/invitation.html"

    def planner_query(self) -> str:
        return f"?target={Target(self.campaign).key}"

    def perform(self, form: Any) -> str:
        requirement = requirements.add_field_requirement(
            self.user,
            self.campaign,
            form.chosen,
            title=form.cleaned_data["title"],
            consequences=form.cleaned_data.get("consequences", ()),
        )
        return follow_up(self.request, form, requirement, self.url("specification"))


class RequirementForm(SpecificationForm, OptimisticLockForm):
    def load(self) -> None:
        self.requirement = self.record(Requirement)

    def watched_records(self) -> list[QuerySet[Any]]:
        return [self.records(Requirement).filter(pk=self.requirement.pk)]


class ChangePlan(RequirementForm):
    form_class = forms.ChangePlanForm
    takes_times = True
    title = _("Change the test plan")
    preface = "planner/parts/invitation.html"
    done_message = _("The plan was changed.")

    def planner_query(self) -> str:
        return f"?target={Target(self.campaign, self.requirement).key}"

    def get_initial(self) -> dict[str, Any]:
        return initial_choice(self.requirement.plan)

    def perform(self, form: Any) -> str:
        requirements.change_plan(self.user, self.requirement, form.chosen)
        return follow_up(self.request, form, self.requirement, self.url("specification"))


class RemoveRequirement(RequirementForm):
    title = _("Remove the requirement")
    submit_label = _("Remove the requirement")

    def load(self) -> None:
        super().load()
        self.intro = _("“%s” and its plan will be removed from the draft.") % self.requirement

    def perform(self, form: Any) -> str:
        requirements.remove_requirement(self.user, self.requirement)
        return self.url("specification")


class StartCampaign(OptimisticLockForm):
    roles = access.ADMINISTRATION
    statuses = access.DRAFT
    form_class = forms.StartForm
    title = _("Start the campaign")
    intro = _(
        "From the start, the requirements, their plans and the counting rules can never change."
    )
    preface = "campaigns/parts/to_be_frozen.html"
    submit_label = _("Freeze and start")
    done_message = _("The campaign is running. Time and failures can now be logged.")

    def watched_records(self) -> list[QuerySet[Any]]:
        return [Campaign.objects.filter(pk=self.campaign.pk), self.records(Requirement)]

    def findings(self) -> tuple[Finding, ...]:
        return result_of(self.campaign).assessment.findings

    def perform(self, form: forms.StartForm) -> str:
        campaigns.start_campaign(self.user, self.campaign, **form.cleaned_data)
        return self.url("overview")


class CloseCampaign(EffectForm):
    roles = access.ADMINISTRATION
    form_class = forms.CloseForm
    title = _("Close the campaign")
    intro = _(
        "The verdict is provisional until you close the campaign. State the date up to which all "
        "time and failures are logged: nothing later counts, and nothing more can be logged."
    )
    submit_label = _("Close the campaign")
    done_message = _("The campaign is closed.")
    preface = "campaigns/parts/before_closing.html"

    def load(self) -> None:
        if self.monitors:
            self.intro = _(
                "The figures are provisional until you state how far the logs are complete. "
                "Nothing more can be logged after closing."
            )

    def pending_proposals(self) -> list[Proposal]:
        pending = (
            model.listed().filter(campaign=self.campaign, state=State.PROPOSED)
            for model in proposal_models()
        )
        return list(islice(chain.from_iterable(each[:MAX_LISTED] for each in pending), MAX_LISTED))

    def open_reversals(self) -> list[Reversal]:
        return [each for each in known_reversals(self.campaign) if not each.accepted]

    def other_reservations(self) -> list[Reservation]:
        """Those that would outlast the closing, and are not listed by themselves."""
        passing = ("reversal_not_accepted", "unconfirmed_time")
        return [each for each in stated_reservations(self.campaign) if each.code not in passing]

    def undecided(self) -> list[Finding]:
        findings = result_of(self.campaign).assessment.findings
        return [each for each in findings if each.verdict is Outcome.CONTINUE]

    def act(self, values: dict[str, Any]) -> None:
        campaigns.close_campaign(self.user, self.campaign, **values)

    def perform(self, form: forms.CloseForm) -> str:
        self.act(form.cleaned_data)
        return self.url("overview")


class ReopenCampaign(CampaignForm):
    roles = access.ADMINISTRATION
    statuses = access.CLOSED
    form_class = ReasonForm
    title = _("Reopen the campaign")
    intro = _("The verdict becomes provisional again. Reports already issued do not change.")
    submit_label = _("Reopen the campaign")
    done_message = _("The campaign is running again.")

    def load(self) -> None:
        if self.monitors:
            self.intro = _(
                "The figures become provisional again. Reports already issued do not change."
            )

    def perform(self, form: ReasonForm) -> str:
        campaigns.reopen_campaign(self.user, self.campaign, **form.cleaned_data)
        return self.url("overview")

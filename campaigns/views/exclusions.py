"""Proposing that failures do not count: one at a time, or a whole type by a corrective action."""

from typing import Any

from django.http import Http404
from django.utils.translation import gettext_lazy as _

from campaigns import access
from campaigns.annotations import note_exclusions
from campaigns.forms.classification import EXCLUSION_FORMS, CorrectiveActionForm, ExclusionForm
from campaigns.models import CorrectiveAction, Failure
from campaigns.models.classification import FailureClass
from campaigns.services import corrective_actions
from campaigns.services.attachments import attach, attachments_of
from campaigns.services.classifications import propose_classification
from campaigns.views.base import CampaignForm, CampaignList


class ProposeExclusion(CampaignForm):
    preface = "campaigns/parts/failure_summary.html"
    submit_label = _("Propose the exclusion")
    done_message = _("The failure still counts until the administration approves.")

    def load(self) -> None:
        self.failure = self.record(Failure)
        self.failure_class = self.request.GET.get("class", FailureClass.SECONDARY)
        further = self.campaign.further_classes
        labels = dict(FailureClass.choices) | {name: name for name in further}
        if self.failure_class not in labels:
            raise Http404
        self.title = _("Propose an exclusion: %s") % labels[self.failure_class]
        self.intro = further.get(self.failure_class, "")
        self.form_class = EXCLUSION_FORMS.get(self.failure_class, ExclusionForm)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"failure": self.failure}

    def perform(self, form: ExclusionForm) -> str:
        files = form.cleaned_data.pop("file")
        proposal = propose_classification(
            self.user, self.failure, failure_class=self.failure_class, **form.cleaned_data
        )
        for file in files:
            attach(self.user, proposal, file)
        return self.cancel_url()

    def cancel_url(self) -> str:
        return self.failure.get_absolute_url()


class ProposeCorrectiveAction(CampaignForm):
    form_class = CorrectiveActionForm
    title = _("Propose a corrective action")
    intro = _(
        "If a change to every item removes a type of failure, and both parties agree, the earlier "
        "failures of that type no longer count."
    )
    submit_label = _("Propose the action")

    def load(self) -> None:
        pk = self.request.GET.get("failure", "")
        failure = self.records(Failure).filter(pk=pk).first() if pk.isdecimal() else None
        if failure and failure.failure_type:
            self.initial = {"failure_type": failure.failure_type}
        elif failure:
            self.intro = _(
                "A corrective action covers a type of failure, and this failure has none yet. "
                "Go back and correct it to give it a type first."
            )

    def perform(self, form: CorrectiveActionForm) -> str:
        files = form.cleaned_data.pop("file")
        action = corrective_actions.propose_corrective_action(
            self.user, self.campaign, **form.cleaned_data
        )
        for file in files:
            attach(self.user, action, file)
        return action.get_absolute_url()


class CorrectiveActionPage(CampaignList):
    template_name = "campaigns/corrective_action.html"
    tab = "campaigns:approvals"
    title = _("Corrective action")

    def load(self) -> None:
        self.action = self.record(CorrectiveAction)

    def get_queryset(self) -> Any:
        return corrective_actions.failures_of_type(self.action)

    def annotate(self, rows: list[Any]) -> None:
        note_exclusions(rows)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(
            action=self.action,
            attachments=attachments_of([self.action]),
            recurrences=sum(failure.at > self.action.applied_at for failure in self.object_list),
        )


class AgreeCorrectiveAction(CampaignForm):
    roles = access.SUPPLIER
    statuses = access.STARTED
    title = _("Agree to the corrective action")
    submit_label = _("Agree")
    done_message = _("The administration can now approve the action.")

    def load(self) -> None:
        self.action = self.record(CorrectiveAction)
        self.intro = self.action.description

    def perform(self, form: Any) -> str:
        corrective_actions.agree_corrective_action(self.user, self.action)
        return self.action.get_absolute_url()

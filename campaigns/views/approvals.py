"""The list of proposals, and settling one."""

from typing import Any

from django.db.models import QuerySet, Value
from django.http import Http404
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from campaigns import access
from campaigns.annotations import merged_records
from campaigns.forms.classification import DelayedApprovalForm
from campaigns.forms.fields import ReasonForm
from campaigns.models import Classification, CorrectiveAction, Failure
from campaigns.models.base import Proposal, State
from campaigns.services import proposals
from campaigns.services.approvals import approve
from campaigns.services.attachments import attachments_of
from campaigns.services.corrective_actions import count_covered, failures_of_type
from campaigns.views.base import CampaignForm, CampaignList
from campaigns.views.optimistic_lock import OptimisticLockForm


class ApprovalList(CampaignList):
    template_name = "campaigns/approvals.html"
    tab = "campaigns:approvals"
    title = _("Approvals")

    def get_queryset(self) -> Any:
        parts = []
        for model in proposals.proposal_models():
            listed = model.listed().filter(campaign=self.campaign).order_by()
            chosen = listed.exclude if self.show == "settled" else listed.filter
            parts.append(
                chosen(state=State.PROPOSED).values_list("logged_at", Value(model.kind()), "pk")
            )
        newest_first = "-" if self.show == "settled" else ""
        return parts[0].union(*parts[1:], all=True).order_by(f"{newest_first}logged_at", "pk")

    def annotate(self, rows: list[Any]) -> None:
        rows[:] = merged_records(rows, [model.listed() for model in proposals.proposal_models()])


class ProposalForm(CampaignForm):
    roles = access.ADMINISTRATION
    statuses = access.ANY_STATUS
    form_class: type[ReasonForm] = ReasonForm
    preface = "campaigns/parts/proposal_summary.html"

    def load(self) -> None:
        self.proposal: Any = self.record_of_kind(Proposal)

    def cancel_url(self) -> str:
        return self.proposal.get_absolute_url()


class Approve(ProposalForm, OptimisticLockForm):
    title = submit_label = _("Approve")
    done_message = _("It is approved.")

    def load(self) -> None:
        super().load()
        if isinstance(self.proposal, CorrectiveAction) and self.proposal.is_pending:
            count = count_covered(self.proposal)
            self.intro = (
                ngettext(
                    "%d failure will no longer count.", "%d failures will no longer count.", count
                )
                % count
            )

    def watched_records(self) -> list[QuerySet[Any]]:
        proposal, failures = self.proposal, []
        if isinstance(proposal, Classification):
            failures = [pk for pk in (proposal.failure_id, proposal.primary_id) if pk]
        elif isinstance(proposal, CorrectiveAction):
            failures = [failure.pk for failure in failures_of_type(proposal)]
        return [self.records(Failure).filter(pk__in=failures), attachments_of([proposal])]

    def get_form_class(self) -> type[ReasonForm]:
        delayed = isinstance(self.proposal, Classification) and self.proposal.is_delayed
        return DelayedApprovalForm if delayed else ReasonForm

    def perform(self, form: ReasonForm) -> str:
        approve(self.user, self.proposal, **form.cleaned_data)
        return self.cancel_url()


class Decline(ProposalForm):
    title = submit_label = _("Decline")
    done_message = _("It is declined.")

    def perform(self, form: ReasonForm) -> str:
        proposals.decline(self.user, self.proposal, **form.cleaned_data)
        return self.cancel_url()


class Withdraw(ProposalForm):
    roles = access.PARTIES
    title = submit_label = _("Withdraw")
    done_message = _("It is withdrawn.")

    def perform(self, form: ReasonForm) -> str:
        proposals.withdraw(self.user, self.proposal, **form.cleaned_data)
        return self.cancel_url()


class Revoke(ProposalForm):
    statuses = access.RUNNING
    title = submit_label = _("Revoke the approval")
    done_message = _("The approval is revoked, and its failures count again.")

    def load(self) -> None:
        super().load()
        if not isinstance(self.proposal, Classification | CorrectiveAction):
            raise Http404

    def perform(self, form: ReasonForm) -> str:
        proposals.revoke(self.user, self.proposal, **form.cleaned_data)
        return self.cancel_url()

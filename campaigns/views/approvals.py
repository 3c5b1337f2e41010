"""The list of proposals, and settling one."""

from collections.abc import Collection
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet, Value
from django.forms import BaseForm, BooleanField
from django.http import Http404
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django_stubs_ext import StrOrPromise

from campaigns import access
from campaigns.annotations import merged_records
from campaigns.correction_values import correction_changes
from campaigns.discussion import note_turns
from campaigns.display import FieldChange
from campaigns.forms.classification import DelayedApprovalForm
from campaigns.forms.comments import RequestForm
from campaigns.forms.fields import ReasonForm
from campaigns.models import Classification, Correction, CorrectiveAction, Failure
from campaigns.models.base import Proposal, State
from campaigns.review import review_queue
from campaigns.services import proposals
from campaigns.services.approvals import approve
from campaigns.services.attachments import attachments_of
from campaigns.services.comments import ask_for_evidence
from campaigns.services.corrective_actions import count_covered, failures_of_type
from campaigns.views.base import CampaignForm, CampaignList
from campaigns.views.optimistic_lock import OptimisticLockForm
from campaigns.views.previews import EffectForm

MAX_NAMED = 20
APPROVED = _("Approved: %(kind)s, %(subject)s.")
DECLINED = _("Declined: %(kind)s, %(subject)s.")
ASKED = _("You have asked for more evidence: %(kind)s, %(subject)s.")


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
        note_turns(rows)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        queue = review_queue(self.campaign, self.role)
        review_url = queue[0].url(self.campaign) if queue else ""
        return super().get_context_data(review_url=review_url, queued=len(queue), **context)


class ProposalForm(CampaignForm):
    roles = access.PARTIES
    statuses = access.ANY_STATUS
    form_class: type[BaseForm] = ReasonForm
    settles = True  # and so can settle with it the corrections that were proposed together
    preface = "campaigns/parts/proposal_summary.html"

    def load(self) -> None:
        self.proposal: Any = self.record_of_kind(Proposal)
        access.membership_in(self.user, self.campaign.pk, self.allowed_roles())

    def allowed_roles(self) -> Collection[str]:
        return (self.proposal.approver,)

    def changes(self) -> list[FieldChange]:
        return correction_changes(self.proposal)

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if not (self.settles and isinstance(self.proposal, Correction)):
            return form
        siblings = proposals.made_together(self.proposal).exclude(pk=self.proposal.pk)
        if others := siblings.count():
            names = dict.fromkeys(siblings.values_list("subject", flat=True)[:MAX_NAMED])
            label = ngettext(
                "Do the same for the other change that was proposed with it",
                "Do the same for the %(count)d other changes that were proposed with it",
                others,
            )
            form.fields["together"] = BooleanField(
                label=label % {"count": others},
                required=False,
                initial=True,
                help_text=", ".join(names) + ("…" if others > MAX_NAMED else ""),
            )
        return form

    def cancel_url(self) -> str:
        return self.proposal.get_absolute_url()


class DecisionForm(ProposalForm):
    def next_url(self) -> str:
        """After a decision, the next proposal that awaits this member."""
        queue = review_queue(self.campaign, self.role)
        return queue[0].url(self.campaign, decided=1) if queue else self.cancel_url()

    def report(self, news: StrOrPromise) -> str:
        """The news names the proposal, since the next page may show another."""
        words = {"kind": self.proposal.kind_label(), "subject": self.proposal}
        messages.success(self.request, news % words)
        return self.next_url()


class Approve(DecisionForm, EffectForm, OptimisticLockForm):
    title = _("Approve the proposal")
    submit_label = _("Approve")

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

    def act(self, values: dict[str, Any]) -> None:
        # The form insists on the delay's own approval, so only a preview comes without it.
        values["approve_delay"] = True
        approve(self.user, self.proposal, **values)

    def perform(self, form: ReasonForm) -> str:
        self.act(form.cleaned_data)
        return self.report(APPROVED)


class Decline(DecisionForm):
    title = _("Decline the proposal")
    submit_label = _("Decline")
    intro = _("Say why. The other party sees your reason, and can propose again.")

    def perform(self, form: ReasonForm) -> str:
        proposals.decline(self.user, self.proposal, **form.cleaned_data)
        return self.report(DECLINED)


class AskForEvidence(DecisionForm):
    form_class = RequestForm
    settles = False
    title = _("Ask for more evidence")
    intro = _("The proposal stays open, and comes back to you once the other party has answered.")
    submit_label = _("Send the request")

    def perform(self, form: RequestForm) -> str:
        ask_for_evidence(self.user, self.proposal, **form.cleaned_data)
        return self.report(ASKED)


class Withdraw(ProposalForm):
    title = _("Withdraw your proposal")
    submit_label = _("Withdraw")
    done_message = _("Your proposal is withdrawn.")

    def allowed_roles(self) -> Collection[str]:
        return access.PARTIES

    def perform(self, form: ReasonForm) -> str:
        proposals.withdraw(self.user, self.proposal, **form.cleaned_data)
        return self.cancel_url()


class Revoke(ProposalForm, EffectForm):
    roles = access.ADMINISTRATION
    statuses = access.RUNNING
    title = submit_label = _("Revoke the approval")
    done_message = _("The approval is revoked, and its failures count again.")

    def load(self) -> None:
        super().load()
        if not isinstance(self.proposal, Classification | CorrectiveAction):
            raise Http404

    def allowed_roles(self) -> Collection[str]:
        return self.roles

    def act(self, values: dict[str, Any]) -> None:
        proposals.revoke(self.user, self.proposal, **values)

    def perform(self, form: ReasonForm) -> str:
        self.act(form.cleaned_data)
        return self.cancel_url()

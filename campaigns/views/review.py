"""Deciding proposals in a row: one page for each, with its evidence and all three answers."""

from bisect import bisect_left
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from campaigns.annotations import note_action_results
from campaigns.forms.fields import ReasonForm
from campaigns.models import Classification, Correction, CorrectiveAction
from campaigns.review import Place, review_queue
from campaigns.services import proposals
from campaigns.services.attachments import attachments_of
from campaigns.services.comments import ask_for_evidence
from campaigns.services.corrections import corrected_record
from campaigns.views.approvals import ASKED, DECLINED, Approve
from plans.text import InputError


class Review(Approve):
    template_name = "campaigns/review.html"
    tab = "campaigns:approvals"
    title = _("Decide on a proposal")

    def load(self) -> None:
        super().load()
        decided = self.request.GET.get("decided", "")
        self.decided = int(decided) if decided.isdecimal() and len(decided) < 7 else 0
        self.decision = self.request.POST.get("decision")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.proposal.is_pending:  # by a colleague, or before going back to this page
            return redirect(self._following(self._queue(), self.decided))
        return super().get(request, *args, **kwargs)

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        form.fields["reason"].label = _("Your reason, or what you need to see")
        if "approve_delay" in form.fields:
            form.fields["approve_delay"].required = self.decision == "approve"
        return form

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        here, queue = Place.of(self.proposal), self._queue()
        shown = [self.proposal]
        if isinstance(self.proposal, Classification):
            shown.append(self.proposal.failure)
        elif isinstance(self.proposal, CorrectiveAction):
            note_action_results(self.campaign, shown)
        elif isinstance(self.proposal, Correction):
            context["target"] = corrected_record(self.proposal)
        return super().get_context_data(
            proposal=self.proposal,
            shown=shown,
            attachments=attachments_of(shown),
            place=self.decided + bisect_left(queue, here) + 1,
            total=self.decided + len({*queue, here}),
            skip_url=self._following(queue, self.decided),
            reviewing=True,
            **context,
        )

    def perform(self, form: ReasonForm) -> str:
        values = form.cleaned_data
        if self.decision == "approve":
            return super().perform(form)
        if self.decision == "decline":
            together = values.get("together", False)
            proposals.decline(self.user, self.proposal, reason=values["reason"], together=together)
            return self.report(DECLINED)
        if self.decision == "ask":
            ask_for_evidence(self.user, self.proposal, reason=values["reason"])
            return self.report(ASKED)
        raise InputError(gettext("Choose whether to approve, decline or ask for more evidence."))

    def next_url(self) -> str:
        queue = self._queue()
        if queue and queue[-1] < Place.of(self.proposal):
            left = ngettext(
                "%(count)d proposal that you skipped still awaits you.",
                "%(count)d proposals that you skipped still await you.",
                len(queue),
            )
            messages.info(self.request, left % {"count": len(queue)})
        return self._following(queue, self.decided + 1)

    def _queue(self) -> list[Place]:
        return review_queue(self.campaign, self.role)

    def _following(self, queue: list[Place], decided: int) -> str:
        here = Place.of(self.proposal)
        following = next((place for place in queue if place > here), None)
        return following.url(self.campaign, decided) if following else self.url("approvals")

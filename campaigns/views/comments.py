"""Commenting, answering a request for evidence, and dismissing a notice."""

from typing import Any

from django.http import Http404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from campaigns import access
from campaigns.forms.comments import AnswerForm, CommentForm
from campaigns.models.base import CampaignRecord, other_party
from campaigns.services import comments
from campaigns.services.notices import dismiss_notice
from campaigns.views.approvals import ProposalForm
from campaigns.views.base import CampaignForm


class AddComment(CampaignForm):
    statuses = access.ANY_STATUS
    form_class = CommentForm
    title = _("Add a comment")
    preface = "campaigns/parts/target_name.html"
    submit_label = _("Add the comment")

    def load(self) -> None:
        self.target = self.record_of_kind(CampaignRecord)
        if not isinstance(self.target, comments.DISCUSSED):
            raise Http404

    def perform(self, form: CommentForm) -> str:
        return comments.add_comment(self.user, self.target, **form.cleaned_data).get_absolute_url()

    def cancel_url(self) -> str:
        return self.target.get_absolute_url()


class Answer(ProposalForm):
    form_class = AnswerForm
    settles = False
    title = _("Answer the request for evidence")
    submit_label = _("Send the answer")
    done_message = _("Your answer is sent. The proposal awaits a decision again.")

    def allowed_roles(self) -> access.Roles:
        return (other_party(self.proposal.approver),)

    def perform(self, form: AnswerForm) -> str:
        text, files = form.cleaned_data["text"], form.cleaned_data.get("file", ())
        comments.answer_request(self.user, self.proposal, text=text, files=files)
        return self.cancel_url()


class DismissNotice(CampaignForm):
    statuses = access.ANY_STATUS
    title = _("Dismiss the notice")
    intro = _("It disappears for you alone. The proposal stays under Approvals.")
    submit_label = pgettext_lazy("a notice", "Dismiss")

    def perform(self, form: Any) -> str:
        dismiss_notice(self.user, self.campaign, self.kwargs["sequence"])
        return reverse("home") if "home" in self.request.POST else self.cancel_url()

from django import forms
from django.utils.translation import gettext_lazy as _

from campaigns.forms.fields import CampaignBoundForm, ReasonForm, TextField
from campaigns.forms.files import AttachmentsField
from campaigns.models.campaign import Status

FOR_ALL = _("Every member of the campaign can read it. It cannot be changed or deleted.")


class CommentForm(forms.Form):
    text = TextField(label=_("Your comment"), help_text=FOR_ALL, rows=2)


class RequestForm(ReasonForm):
    reason = TextField(label=_("What you need to see"), help_text=FOR_ALL)


class AnswerForm(CampaignBoundForm):
    text = TextField(label=_("Your answer"), help_text=FOR_ALL, rows=4)
    file = AttachmentsField()

    def adapt(self) -> None:
        if self.campaign.status == Status.CLOSED:
            del self.fields["file"]

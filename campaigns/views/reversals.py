from django.utils.translation import gettext_lazy as _

from campaigns import access
from campaigns.forms.sign_offs import AcceptanceForm
from campaigns.services.reversals import accept_reversal, reversals_to_accept
from campaigns.views.base import CampaignForm


class AcceptReversal(CampaignForm):
    statuses = access.STARTED
    form_class = AcceptanceForm
    title = submit_label = _("Accept the reversal")
    intro = _(
        "The other party made a change that undid a verdict. Accept it if you agree that the "
        "change was right. The warning beside the verdict then goes, but the report still lists "
        "the change. You cannot take this back."
    )
    preface = "campaigns/parts/reversal_preface.html"
    done_message = _("The reversal is accepted.")

    def load(self) -> None:
        self.reversals = reversals_to_accept(self.campaign, self.kwargs["sequence"], self.role)

    def perform(self, form: AcceptanceForm) -> str:
        accept_reversal(self.user, self.campaign, self.kwargs["sequence"], **form.cleaned_data)
        return self.url("overview")

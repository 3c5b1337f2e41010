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
        "Accept it if you agree that the entry was right. It then stops being a reservation, and "
        "the report still lists it. This cannot be taken back."
    )
    preface = "campaigns/parts/reversal_preface.html"
    done_message = _("The reversal is accepted.")

    def load(self) -> None:
        self.reversals = reversals_to_accept(self.campaign, self.kwargs["sequence"], self.role)

    def perform(self, form: AcceptanceForm) -> str:
        accept_reversal(self.user, self.campaign, self.kwargs["sequence"], **form.cleaned_data)
        return self.url("overview")

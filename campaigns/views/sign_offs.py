"""Signing the log off, disputing it, and the list of both."""

from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.forms import Form
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from campaigns import access
from campaigns.forms.fields import this_minute
from campaigns.forms.sign_offs import DisputeForm, FiguresSeenForm, SignOffForm
from campaigns.models import SignOff
from campaigns.models.base import other_party
from campaigns.results.totals import totals_through
from campaigns.reversals import known_reversals
from campaigns.services.sign_offs import sign_off
from campaigns.sign_offs import SignOffs, start_of_month
from campaigns.views.base import CampaignList
from campaigns.views.previews import PreviewForm


class SignOffList(CampaignList):
    template_name = "campaigns/sign_offs.html"
    tab = "campaigns:sign-offs"
    title = _("Sign-offs")

    def get_queryset(self) -> QuerySet[SignOff]:
        return self.records(SignOff).select_related("logged_by").order_by("-pk")


class SignOffPage(PreviewForm):
    statuses = access.STARTED
    form_class: type[Form] = SignOffForm
    preview_template = "campaigns/parts/totals.html"
    preview_label = _("Show the figures for this date")
    title = _("Sign off the log")
    intro = _(
        "You state, for your side, that all operating time and every failure up to this date is "
        "in the log. Once both parties have, neither can change that time without the other's "
        "approval. A sign-off cannot be taken back."
    )
    submit_label = _("Sign off")
    done_message = _("The log is signed off for your side.")

    @cached_property
    def sign_offs(self) -> SignOffs:
        return SignOffs.of(self.campaign)

    def get_initial(self) -> dict[str, Any]:
        return {"through": self._usual_date()}

    def _usual_date(self) -> datetime:
        """The other party's if it is ahead, since time is agreed up to the earlier of the two."""
        positions = self.sign_offs.positions
        own, other = positions[self.role].through, positions[other_party(self.role)].through
        if other and not (own and own >= other):
            return other
        if self.sign_offs.owes_last_month(self.role):
            return start_of_month(self.campaign)
        usual = self.campaign.logs_complete_through or this_minute()
        return max(usual, own or usual)

    def preview(self, values: dict[str, Any] | None) -> dict[str, Any]:
        if not (values and (through := values["through"])):
            return {}
        reversals = [] if "dispute" in values else known_reversals(self.campaign)
        return {
            "through": through,
            "totals": totals_through(self.campaign, through),
            "accepts": [r for r in reversals if r.is_accepted_by_signing(self.role, through)],
        }

    def perform(self, form: Form) -> str:
        sign_off(self.user, self.campaign, **form.cleaned_data, **self._figures_seen())
        return self.url("overview")

    def _figures_seen(self) -> dict[str, Any]:
        """They come with the preview, and not with the form's own fields."""
        seen = FiguresSeenForm(self.request.POST)
        return seen.cleaned_data if seen.is_valid() else {}


class Dispute(SignOffPage):
    form_class = DisputeForm
    title = _("Dispute the log")
    intro = _(
        "Your dispute is shown beside the verdict, and on page one of the report, until your side "
        "signs that time off. It changes nothing in the log."
    )
    submit_label = _("Enter the dispute")
    done_message = _("Your dispute is on record.")

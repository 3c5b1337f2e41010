"""The supplier's statements: the list, and the three forms."""

from typing import Any

from django.forms import Form
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from analysis.acceptance import Assessment
from analysis.reservations import Circumstances, Reservation
from campaigns import access
from campaigns.circumstances import stated_reservations
from campaigns.forms.statements import DissentForm
from campaigns.results import result_of
from campaigns.services import statements
from campaigns.statements.digests import result_digest, specification_digest
from campaigns.views.base import CampaignForm, CampaignPage
from campaigns.views.setup import Specification


class StatementList(CampaignPage):
    template_name = "campaigns/statements/list.html"
    title = _("The supplier's statements")
    tab = "campaigns:overview"


class ConsentForm(CampaignForm):
    """`seen` is the digest of what the page shows. The form sends it back."""

    roles = access.SUPPLIER

    @property
    def sent_digest(self) -> str | None:
        return self.request.POST.get("seen")


class AgreeSpecification(ConsentForm, Specification):
    template_name = "campaigns/statements/agree.html"
    statuses = access.DRAFT
    title = _("Agree to the specification")
    done_message = _("You have agreed to the specification.")

    def load(self) -> None:
        # Before the page reads the requirements, so that it never stands for newer ones.
        self.seen = specification_digest(self.campaign)

    def perform(self, form: Form) -> str:
        statements.agree_specification(self.user, self.campaign, digest=self.sent_digest)
        return self.cancel_url()


class Countersign(ConsentForm):
    statuses = access.CLOSED
    title = _("Countersign the result")
    intro = _(
        "You state that the supplier agrees with this result, and page one of the report will say "
        "so. Your signature no longer holds if the campaign is reopened or the result changes."
    )
    preface = "campaigns/statements/to_be_signed.html"
    submit_label = _("Countersign")
    done_message = _("You have countersigned the result.")

    @cached_property
    def assessment(self) -> Assessment:
        return result_of(self.campaign).assessment

    @property
    def seen(self) -> str:
        return result_digest(self.assessment)

    def reservations(self) -> tuple[Reservation, ...]:
        stated = stated_reservations(self.campaign)
        return self.assessment.reservations(
            Circumstances(pending_proposals=self.pending_count, stated=stated)
        )

    def perform(self, form: Form) -> str:
        statements.countersign(self.user, self.campaign, digest=self.sent_digest)
        return self.cancel_url()


class Dissent(CampaignForm):
    roles = access.SUPPLIER_OR_STAND_IN
    statuses = access.STARTED
    form_class = DissentForm
    title = _("Enter a statement of dissent")
    intro = _(
        "Use this if you disagree with the result. Every later report prints your statement in "
        "full, and it is shown beside a report that is already issued. It does not change the "
        "verdict."
    )
    submit_label = _("Enter the dissent")
    done_message = _("Your statement of dissent is entered.")

    def perform(self, form: Any) -> str:
        statements.dissent(self.user, self.campaign, **form.cleaned_data)
        return self.cancel_url()

    def cancel_url(self) -> str:
        if self.is_member:
            return self.url("statements")
        return reverse("reports:list", args=[self.campaign.pk])

"""A campaign whose records are made when a row of the table first asks for them."""

from functools import cached_property

from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.services.tokens import create_token
from campaigns.models import Membership, Requirement
from campaigns.services import approvals, corrections, invitations
from campaigns.services.attachments import attach
from campaigns.services.classifications import propose_classification
from campaigns.services.corrective_actions import propose_corrective_action
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from campaigns.services.readings import log_reading
from campaigns.services.sign_offs import sign_off
from tests.cast import hour

ACTION = {
    "failure_type": "seal",
    "description": "A new seal",
    "applied_at": hour(50),
    "applied_to_all": True,
    "proof": "A bench test",
}
MISUSE = {"evidence": "A photograph", "stress": "Dropped"}


def upload(name="note.txt", content=b"A note"):
    return SimpleUploadedFile(name, content)


def secret_in(link):
    return link.split("/")[-2]


class World:
    def __init__(self, cast, status, campaign=None):
        self.cast = cast
        self.campaign = campaign or (cast.draft() if status == "draft" else cast.running())

    @cached_property
    def requirement(self):
        return Requirement.objects.filter(campaign=self.campaign).earliest("pk")

    @cached_property
    def item(self):
        """Named A, and not running."""
        return add_items(self.cast.maker, self.campaign, ["A"])[0]

    @cached_property
    def period(self):
        return log_period(self.cast.maker, self.item, start=hour(0), end=hour(10))

    @cached_property
    def reading(self):
        metered = add_items(self.cast.maker, self.campaign, ["M"])[0]
        return log_reading(self.cast.maker, metered, at=hour(0), value=5)

    @cached_property
    def failure(self):
        return log_failure(self.cast.maker, self.period.item, at=hour(5), failure_type="seal")

    @cached_property
    def proposal(self):
        """The supplier's pending exclusion."""
        return propose_classification(
            self.cast.maker, self.failure, failure_class="misuse", **MISUSE
        )

    @cached_property
    def approved(self):
        approvals.approve(self.cast.buyer, self.proposal, reason="Shown")
        return self.proposal

    @cached_property
    def action(self):
        """The administration's corrective action, to which the supplier has yet to agree."""
        return propose_corrective_action(self.cast.buyer, self.failure.campaign, **ACTION)

    @cached_property
    def correction(self):
        return corrections.void(self.cast.maker, self.failure, reason="Logged twice")

    @cached_property
    def agreed_change(self):
        """The administration's voiding of a period that both parties have signed off."""
        period = self.period
        for party in (self.cast.buyer, self.cast.maker):
            sign_off(party, self.campaign, through=hour(20))
        return corrections.void(self.cast.buyer, period, reason="It never ran")

    @cached_property
    def reversal(self):
        """The audit entry at which the administration undid an Accept."""
        period = log_period(self.cast.maker, self.item, start=hour(0), end=hour(3000))
        return corrections.void(self.cast.buyer, period, reason="It never ran").created_in

    @cached_property
    def attachment(self):
        return attach(self.cast.maker, self.failure, upload())

    @cached_property
    def membership(self):
        """The auditor's."""
        return Membership.objects.get(campaign=self.campaign, user=self.cast.auditor)

    @cached_property
    def issued(self):
        """An invitation to an address that has no account, with its link."""
        return invitations.invite(self.cast.buyer, self.campaign, "new@example.org", "supplier")

    @cached_property
    def invitation(self):
        return self.issued.invitation

    @cached_property
    def token(self):
        """The supplier's."""
        return create_token(self.cast.maker, "Logger").token

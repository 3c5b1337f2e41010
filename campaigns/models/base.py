"""What all audited records share, and the guard that keeps writes inside the ledger."""

from typing import Any, ClassVar, NoReturn, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from accounts.models.instants import InstantField
from accounts.models.users import Role

MAX_TEXT_LENGTH = 10_000


class UnauditedWrite(RuntimeError):
    """Code tried to write a record without the ledger."""


def _refuse(*_arguments: Any, **_keywords: Any) -> NoReturn:
    raise UnauditedWrite("Write through campaigns.audit.ledger.recording, from a service.")


class ReadOnlyQuerySet(models.QuerySet):
    update = delete = bulk_create = bulk_update = _refuse


class Recorded(models.Model):
    """A row whose every state is in its campaign's audit trail."""

    # The audit entry that last changed it. An edit names the version that its author saw.
    version = models.PositiveIntegerField(default=0, editable=False)

    objects = ReadOnlyQuerySet.as_manager()

    class Meta:
        abstract = True

    save = delete = _refuse


class CampaignRecord(Recorded):
    """A record within a campaign. The ledger fills in these fields."""

    campaign = models.ForeignKey("campaigns.Campaign", models.PROTECT, related_name="+")
    created_in = models.PositiveIntegerField(default=0, editable=False)  # an audit entry
    logged_by = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    logged_as = models.CharField(max_length=20, choices=Role, editable=False)
    logged_at = InstantField(editable=False)

    # Whether the ledger also gives it the next `number` of its kind within the campaign.
    numbered: ClassVar[bool] = False

    class Meta:
        abstract = True

    @classmethod
    def kind(cls) -> str:
        """The name by which corrections, attachments and the API refer to this model."""
        return cls.__name__.lower()

    @classmethod
    def kind_label(cls) -> str:
        return str(cls._meta.verbose_name)

    def get_absolute_url(self) -> str:
        return self.campaign.get_absolute_url()


class Voidable(CampaignRecord):
    """A record that stays, marked void, when it turns out to be wrong."""

    voided = models.BooleanField(default=False)

    class Meta:
        abstract = True


class State(models.TextChoices):
    PROPOSED = "proposed", _("Awaiting approval")
    APPROVED = "approved", _("Approved")
    DECLINED = "declined", _("Declined")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    REVOKED = "revoked", _("Revoked")


class Proposal(CampaignRecord):
    """Something that takes effect only once its `approver` approves it."""

    state = models.CharField(max_length=20, choices=State, default=State.PROPOSED)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    decided_at = InstantField(null=True, blank=True)
    decision_reason = models.TextField(blank=True, max_length=MAX_TEXT_LENGTH)

    class Meta:
        abstract = True

    @classmethod
    def listed(cls) -> models.QuerySet[Self]:
        """The proposals that are decided one by one, with what a list shows of them."""
        return cls.objects.select_related("logged_by", "decided_by")

    @property
    def is_pending(self) -> bool:
        return self.state == State.PROPOSED

    @property
    def approver(self) -> Role:
        return Role.ADMINISTRATION

    @property
    def awaits_agreement(self) -> bool:
        """Whether the other party must agree before the approver can approve."""
        return False


class LogChange(Proposal):
    """A change to the log. If it waits, it waits for the party that did not make it."""

    class Meta:
        abstract = True

    @property
    def approver(self) -> Role:
        return other_party(self.logged_as)


def other_party(role: str) -> Role:
    return Role.SUPPLIER if role == Role.ADMINISTRATION else Role.ADMINISTRATION

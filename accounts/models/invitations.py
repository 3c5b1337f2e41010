from datetime import datetime, timedelta

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models.instants import InstantField
from accounts.models.users import Organisation, User

INVITATION_LIFE = timedelta(days=7)


def invitation_expiry() -> datetime:
    return timezone.now() + INVITATION_LIFE


class InvitationState(models.TextChoices):
    OPEN = "open", _("Open")
    ACCEPTED = "accepted", _("Accepted")
    REVOKED = "revoked", _("Revoked")


class InvitationLink(models.Model):
    """An expiring, single-use link for one address."""

    email = models.EmailField(_("email address"))
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    link_digest = models.CharField(max_length=64, unique=True, editable=False)
    by_mail = models.BooleanField(default=False)  # 1.0.0 set only `mailed`, and at once.
    mailed = models.BooleanField(default=False)  # The mail server took it.
    expires_at = InstantField(default=invitation_expiry)
    state = models.CharField(max_length=20, choices=InvitationState, default=InvitationState.OPEN)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.email

    @property
    def goes_by_mail(self) -> bool:
        """If not, its sender saw the link too."""
        return self.by_mail or self.mailed

    @staticmethod
    def in_force() -> models.Q:
        return models.Q(state=InvitationState.OPEN, expires_at__gt=timezone.now())


class SiteInvitation(InvitationLink):
    """A site administrator's invitation into an organisation."""

    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")

from django.db import models
from django.utils import timezone

from accounts.models.instants import InstantField
from accounts.models.users import User

MAX_CLAIM_LENGTH = 255  # OpenID Connect's own limit for a subject


class ProviderLink(models.Model):
    """Binds an account, which then has no password, to one person at an identity provider."""

    user = models.OneToOneField(User, models.PROTECT, related_name="provider_link")
    issuer = models.CharField(max_length=MAX_CLAIM_LENGTH)
    subject = models.CharField(max_length=MAX_CLAIM_LENGTH)
    # The provider's address for the person. It is shown, and never used to find an account.
    known_as = models.CharField(max_length=MAX_CLAIM_LENGTH, blank=True)
    created_at = InstantField(default=timezone.now)
    # A fresh sign-in at the provider earns a one-time password, for one act that asks for one.
    one_time_digest = models.CharField(max_length=64, blank=True, editable=False)
    one_time_expires_at = InstantField(null=True, blank=True)

    @property
    def label(self) -> str:
        return self.known_as or self.subject

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["issuer", "subject"], name="one_account_a_subject")
        ]

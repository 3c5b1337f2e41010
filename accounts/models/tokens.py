from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models.instants import InstantField
from accounts.models.users import User


class ApiToken(models.Model):
    """Lets a program act as its user."""

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(_("name"), max_length=100)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = InstantField(default=timezone.now)
    expires_at = InstantField()
    revoked_at = InstantField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

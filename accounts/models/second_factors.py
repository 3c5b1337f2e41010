from django.db import models
from django.utils import timezone

from accounts.models.instants import InstantField
from accounts.models.users import User


class SecondFactor(models.Model):
    """An authenticator app, which shows time-based codes (TOTP, RFC 6238)."""

    user = models.OneToOneField(User, models.PROTECT, related_name="second_factor")
    # Not encrypted with the installation's secret: a backup lacks that, and must restore this.
    key = models.CharField(max_length=128, editable=False)
    created_at = InstantField(default=timezone.now)
    last_step = models.BigIntegerField(default=0)  # of the last code accepted, against replay
    wrong_codes = models.PositiveIntegerField(default=0)  # in a row
    locked_until = InstantField(null=True, blank=True)


class RecoveryCode(models.Model):
    """Stands in for the app's code once, and is then deleted."""

    factor = models.ForeignKey(SecondFactor, models.CASCADE, related_name="recovery_codes")
    digest = models.CharField(max_length=64, editable=False)

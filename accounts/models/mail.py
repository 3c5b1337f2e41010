from datetime import timedelta

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models.instants import InstantField
from accounts.models.mail_causes import Cause

# A shorter delay is common, and mends itself.
LATE_AFTER = timedelta(minutes=15)


class MailKind(models.TextChoices):
    NOTIFICATION = "notification", _("Notification")
    INVITATION = "invitation", _("Invitation")
    RESET = "reset", _("Password reset link")


class MailState(models.TextChoices):
    WAITING = "waiting", pgettext_lazy("mail", "Waiting")
    SENDING = "sending", pgettext_lazy("mail", "Being sent")
    SENT = "sent", pgettext_lazy("mail", "Sent")  # The mail server took it.
    FAILED = "failed", pgettext_lazy("mail", "Failed")
    CANCELLED = "cancelled", pgettext_lazy("mail", "Cancelled")


UNDER_WAY = (MailState.WAITING, MailState.SENDING)
AT_REST = (MailState.WAITING, MailState.FAILED)  # unsent, and not in the worker's hands
UNSENT = (*UNDER_WAY, MailState.FAILED)


class MailQuerySet(models.QuerySet["Mail"]):
    def in_trouble(self) -> "MailQuerySet":
        late = models.Q(state__in=UNDER_WAY, queued_at__lt=timezone.now() - LATE_AFTER)
        return self.filter(late | models.Q(state=MailState.FAILED))

    def overdue(self) -> "MailQuerySet":
        """Those that the worker should have tried a while ago."""
        return self.filter(state__in=UNDER_WAY, due_at__lt=timezone.now() - LATE_AFTER)

    def retriable(self) -> "MailQuerySet":
        return self.filter(state__in=AT_REST).exclude(expires_at__lte=timezone.now())

    def cancel(self) -> int:
        at_rest = self.filter(state__in=AT_REST)
        return at_rest.update(state=MailState.CANCELLED, subject="", body="", due_at=None)


class Mail(models.Model):
    """One message to one address. Its text is erased once it is sent or cancelled."""

    address = models.EmailField()
    kind = models.CharField(max_length=20, choices=MailKind)
    handler = models.CharField(max_length=200)  # the import path of a `mail.handlers.Handler`
    about = models.CharField(max_length=64, blank=True, db_index=True)  # the handler's own key
    subject = models.TextField()
    body = models.TextField(blank=True)
    message_id = models.TextField()  # The same at each attempt, so a mailbox can drop a repeat.
    queued_at = InstantField()
    expires_at = InstantField(null=True)  # of the link in it

    state = models.CharField(
        max_length=20, choices=MailState, default=MailState.WAITING, db_index=True
    )
    attempts = models.PositiveIntegerField(default=0)
    deferrals = models.PositiveIntegerField(default=0)  # since it was queued, or asked for again
    tried_at = InstantField(null=True)
    due_at = InstantField(null=True)  # of the next attempt
    cause = models.CharField(max_length=20, choices=Cause, blank=True)
    detail = models.TextField(blank=True)

    objects = MailQuerySet.as_manager()

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()

    @property
    def is_at_rest(self) -> bool:
        return self.state in AT_REST

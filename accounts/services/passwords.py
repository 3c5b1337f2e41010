"""Changing and resetting a password.

A reset link goes only to the account's mailbox or to the server's operator. No page shows one:
a site administrator is often a party to a contract, and could then act as the other party.
"""

from datetime import timedelta

from axes.utils import reset as forget_failures
from django.conf import settings
from django.contrib.auth.tokens import default_token_generator as reset_tokens
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django_tasks import task

from accounts import mail
from accounts.errors import Conflict
from accounts.events import account_event, describe
from accounts.mail.handlers import LinkHandler
from accounts.mail.queue import queue_mail
from accounts.models import Mail, User
from accounts.models.mail import MailKind
from accounts.services import rules
from accounts.services.links import LinkExpired
from accounts.services.tokens import revoke_all_tokens

# Anyone can ask for a reset, so this keeps them from flooding a mailbox.
BETWEEN_MAILS = timedelta(minutes=5)
RESET_HOURS = settings.PASSWORD_RESET_TIMEOUT // 3600


def change_password(user: User, new_password: str) -> None:
    """For a user who has just passed `confirm_identity`. It ends their other sessions."""
    rules.set_checked_password(user, new_password)
    with account_event(user, gettext_noop("password changed")) as event:
        rules.require_active(user)
        rules.require_password_account(user)
        user.save(update_fields=["password"])
        event.subject = user.email
        _tell_of_change(user)


def request_reset(email: str) -> None:
    """The worker looks the address up, so that not even the time taken tells who has an account."""
    if not mail.mail_is_set_up():
        raise Conflict(_("This installation sends no mail. Ask its operator for a reset link."))
    mail_reset_link.enqueue(rules.checked_email(email))


@task()
@transaction.atomic
def mail_reset_link(email: str) -> None:
    user, now = _resettable().filter(email=email).first(), timezone.now()
    earlier = Mail.objects.filter(kind=MailKind.RESET, address=email)
    if user is None or earlier.filter(queued_at__gt=now - BETWEEN_MAILS).exists():
        return
    earlier.cancel()  # Or all that an outage held back would arrive together.
    with translation.override(user.mail_language):
        subject = _("Reset your password")
    until = now + timedelta(hours=RESET_HOURS)
    queue_mail(ResetMail, email, subject, about=str(user.pk), expires_at=until)


class ResetMail(LinkHandler):
    """Its link is made at each attempt, so it is never stored, and lasts as long as it says."""

    kind = MailKind.RESET

    def is_wanted(self) -> bool:
        return _resettable().filter(pk=int(self.mail.about), email=self.mail.address).exists()

    def body(self) -> str:
        user = User.objects.get(pk=int(self.mail.about))
        with translation.override(user.mail_language):
            return _(
                "Someone asked to reset your password. This link works once, for %(hours)d hours:"
                "\n\n%(link)s\n\nIf it was not you, do nothing: your password stays as it is.\n"
            ) % {"hours": RESET_HOURS, "link": _reset_link(user)}

    def note_sent(self) -> None:
        with account_event(None, gettext_noop("reset link mailed")) as event:
            event.subject = self.mail.address


def operator_reset_link(user: User) -> str:
    if not user.is_active:
        raise Conflict(_("This account has been deactivated."))
    rules.require_password_account(user)
    with account_event(None, gettext_noop("reset link given to the operator")) as event:
        event.subject = user.email
    return _reset_link(user)


def user_of_reset_link(user_id: int, secret: str) -> User:
    user = _resettable().filter(pk=user_id).first()
    if user is None or not reset_tokens.check_token(user, secret):
        raise LinkExpired
    return user


def reset_password(user_id: int, secret: str, new_password: str) -> User:
    """Take the account back: every session and API token ends, and so does a lock-out."""
    with account_event(None, gettext_noop("password reset")) as event:
        user = user_of_reset_link(user_id, secret)
        rules.set_checked_password(user, new_password)
        user.save(update_fields=["password"])
        forget_failures(username=user.email)
        event.actor, event.subject = user, user.email
        event.changes = describe(tokens_revoked=revoke_all_tokens(user))
        _tell_of_change(user)
    return user


def _resettable() -> QuerySet[User]:
    """Not an account with single sign-on: a password would let it get round the provider."""
    return User.objects.filter(is_active=True, provider_link=None)


def _reset_link(user: User) -> str:
    path = reverse("accounts:reset-password", args=[user.pk, reset_tokens.make_token(user)])
    return mail.absolute_url(path)


def _tell_of_change(user: User) -> None:
    link = mail.absolute_url(reverse("accounts:forgotten-password"))
    with translation.override(user.mail_language):
        body = _("Your password has just been changed. If it was not you, reset it now:\n\n%s\n")
        mail.send_later([user.email], _("Your password was changed"), body % link)

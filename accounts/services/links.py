"""What invitations into an organisation and to a campaign have in common."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from accounts import mail
from accounts.languages import mail_languages
from accounts.models import User
from accounts.models.invitations import INVITATION_LIFE, InvitationLink
from plans.text import InputError


class Issued(NamedTuple):
    invitation: InvitationLink
    link: str | None  # None when it is mailed: then only the mailbox's owner can use it.


class LinkExpired(PermissionDenied):
    """The link was used, revoked or never issued. Its holder is not told which."""


def hand_over(invitation: InvitationLink, path: str, news_of: Callable[[Any], str]) -> Issued:
    """Mail the link once the invitation is committed, or else give it to the inviter."""
    link = mail.absolute_url(path)
    if not invitation.mailed:
        return Issued(invitation, link)
    with translation.override(mail_languages([invitation.email])[invitation.email]):
        subject = _("You are invited")
        body = _("%(news)s\n\nThis link works once, for %(days)d days:\n\n%(link)s\n")
        body %= {"news": news_of(invitation), "days": INVITATION_LIFE.days, "link": link}
    transaction.on_commit(lambda: _send(invitation.email, subject, body))
    return Issued(invitation, None)


def require_invited(user: User, invitation: InvitationLink) -> None:
    if user.email != invitation.email or not user.is_active:
        raise PermissionDenied(_("This invitation is for another account."))


def _send(address: str, subject: str, body: str) -> None:
    """Not through the worker, whose queue would store the link."""
    try:
        mail.deliver.call(address, subject, body)
    except OSError as error:
        raise InputError(
            _(
                "The invitation could not be mailed, so nobody has its link. Check the address and"
                " invite again. If that fails too, tell the operator of the server."
            )
        ) from error

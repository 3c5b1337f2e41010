"""What invitations into an organisation and to a campaign have in common."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.db.models import OuterRef, QuerySet, Subquery
from django.utils import translation
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts import mail
from accounts.languages import mail_languages
from accounts.mail.handlers import LinkHandler
from accounts.mail.queue import queue_mail
from accounts.models import Mail, User
from accounts.models.invitations import InvitationLink

INVITATION_MAILED = gettext_noop("invitation mailed")


class Issued(NamedTuple):
    invitation: InvitationLink
    link: str | None  # None when it goes by mail: then only the mailbox's owner can use it.


class LinkExpired(PermissionDenied):
    """The link was used, revoked or never issued. Its holder is not told which."""


def action_of_inviting() -> str:
    if mail.mail_is_set_up():
        return gettext_noop("invitation queued for mail")
    return gettext_noop("invitation sent")


def hand_over(
    invitation: InvitationLink, path: str, news_of: Callable[[Any], str], handler: type[LinkHandler]
) -> Issued:
    """Queue the link for its mailbox, or else give it to the inviter."""
    link = mail.absolute_url(path)
    if not invitation.by_mail:
        return Issued(invitation, link)
    with translation.override(mail_languages([invitation.email])[invitation.email]):
        subject = _("You are invited")
        body = _("%(news)s\n\nThis link works once, until %(day)s:\n\n%(link)s\n")
        day = date_format(invitation.expires_at, "j F Y")
        body %= {"news": news_of(invitation), "day": day, "link": link}
    about, expires_at = invitation.link_digest, invitation.expires_at
    queue_mail(handler, invitation.email, subject, body, about=about, expires_at=expires_at)
    return Issued(invitation, None)


def with_delivery(invitations: QuerySet[Any]) -> QuerySet[Any]:
    """Give each its `delivery`: the state of its message, if it has one."""
    message = Mail.objects.filter(about=OuterRef("link_digest"))
    return invitations.annotate(delivery=Subquery(message.values("state")[:1]))


def require_invited(user: User, invitation: InvitationLink) -> None:
    if user.email != invitation.email or not user.is_active:
        raise PermissionDenied(_("This invitation is for another account."))

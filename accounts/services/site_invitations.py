"""A site administrator's invitations. They make an account, and open no campaign."""

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.events import account_event, describe, lock_installation
from accounts.mail import mail_is_set_up
from accounts.mail.handlers import LinkHandler
from accounts.models import SiteInvitation, User
from accounts.models.invitations import InvitationState
from accounts.models.mail import MailKind
from accounts.models.users import Role
from accounts.secrets import digest_of, new_secret
from accounts.services import rules
from accounts.services.links import (
    INVITATION_MAILED,
    Issued,
    LinkExpired,
    action_of_inviting,
    hand_over,
    with_delivery,
)
from accounts.services.organisations import named_organisation
from accounts.services.users import Newcomer, create_account
from plans.text import InputError


def open_invitations() -> QuerySet[SiteInvitation]:
    found = with_delivery(SiteInvitation.objects.filter(SiteInvitation.in_force()))
    return found.select_related("organisation", "invited_by").order_by("email")


def invitation_of(secret: str) -> SiteInvitation:
    invitation = open_invitations().filter(link_digest=digest_of(secret)).first()
    if invitation is None:
        raise LinkExpired
    return invitation


@transaction.atomic
def invite(actor: User, email: str, organisation: str, kind: Role) -> Issued:
    """Invite an address, in place of any open invitation to it."""
    lock_installation()
    rules.require_site_administrator(actor)
    email, secret = rules.checked_email(email), new_secret()
    if User.objects.filter(email=email).exists():
        raise InputError(_("This address already has an account."), field="email")
    employer = named_organisation(actor, organisation, kind)
    with account_event(actor, action_of_inviting()) as event:
        open_invitations().filter(email=email).update(state=InvitationState.REVOKED)
        invitation = SiteInvitation.objects.create(
            email=email,
            organisation=employer,
            link_digest=digest_of(secret),
            by_mail=mail_is_set_up(),
            invited_by=actor,
        )
        event.subject = email
        event.changes = describe(organisation=employer.name, by_mail=invitation.by_mail)
    return hand_over(invitation, reverse("accounts:join", args=[secret]), news_of, InvitationMail)


class InvitationMail(LinkHandler):
    kind = MailKind.INVITATION

    def is_wanted(self) -> bool:
        return open_invitations().filter(link_digest=self.mail.about).exists()

    def note_sent(self) -> None:
        with account_event(None, INVITATION_MAILED) as event:
            SiteInvitation.objects.filter(link_digest=self.mail.about).update(mailed=True)
            event.subject = self.mail.address


def news_of(invitation: SiteInvitation) -> str:
    return _("%(inviter)s invites you to use reltest, on the staff of %(organisation)s.") % {
        "inviter": invitation.invited_by,
        "organisation": invitation.organisation,
    }


def revoke_invitation(actor: User, invitation: SiteInvitation) -> None:
    with account_event(actor, gettext_noop("invitation revoked")) as event:
        rules.require_site_administrator(actor)
        if not open_invitations().filter(pk=invitation.pk).update(state=InvitationState.REVOKED):
            raise Conflict(_("The invitation is no longer open."))
        event.subject = invitation.email


@transaction.atomic
def join_as_newcomer(secret: str, newcomer: Newcomer) -> User:
    lock_installation()
    invitation = invitation_of(secret)
    invitation.state = InvitationState.ACCEPTED
    invitation.save()
    return create_account(invitation.email, invitation.organisation, newcomer)

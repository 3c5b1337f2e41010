"""Invitations to a campaign. Sending one never looks at who has an account."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.events import lock_installation
from accounts.mail import mail_is_set_up
from accounts.mail.handlers import LinkHandler
from accounts.models import AccountEvent, Organisation, User
from accounts.models.invitations import InvitationState
from accounts.models.mail import MailKind
from accounts.models.users import Role
from accounts.secrets import digest_of, new_secret
from accounts.services.links import (
    INVITATION_MAILED,
    Issued,
    LinkExpired,
    action_of_inviting,
    hand_over,
    require_invited,
    with_delivery,
)
from accounts.services.organisations import named_organisation
from accounts.services.rules import checked_email
from accounts.services.users import DEACTIVATED, Newcomer, create_account
from campaigns import access
from campaigns.audit import milestones
from campaigns.audit.ledger import Ledger, lock_campaign, recording
from campaigns.models import Campaign, Invitation, Membership
from campaigns.notifications import announce_invitation
from campaigns.services.ledger_access import Recording
from campaigns.services.members import admit, members_of
from plans.text import InputError

MAX_OPEN_BY_SUPPLIER = 50


def open_invitations(campaign: Campaign, role: str = Role.ADMINISTRATION) -> QuerySet[Invitation]:
    """The administration sees all of them, and the supplier those that it sent."""
    found = with_delivery(_usable().filter(campaign=campaign)).order_by("email")
    return found if role == Role.ADMINISTRATION else found.filter(logged_as=role)


def may_invite(user: User, campaign: Campaign, role: str) -> bool:
    """For the supplier, only its own staff may: not a subcontractor, nor the administration's."""
    is_staff = role == Role.SUPPLIER and user.organisation_id == campaign.supplier_id
    return is_staff or role == Role.ADMINISTRATION


def require_inviter(user: User, campaign: Campaign, role: str) -> None:
    if not may_invite(user, campaign, role):
        raise PermissionDenied(
            _("Only the administration and the supplier's own staff can invite.")
        )


def invitation_of(secret: str) -> Invitation:
    invitation = _usable().filter(link_digest=digest_of(secret)).first()
    if invitation is None:
        raise LinkExpired
    return invitation


@transaction.atomic
def invite(user: User, campaign: Campaign, email: str, role: str, organisation: str = "") -> Issued:
    """Invite an address, in place of any open invitation to it.

    `organisation` names an auditor's employer, or a supplier's subcontractor. The supplier can
    invite only its own staff, in its own role.
    """
    own_role = access.membership_in(user, campaign.pk, access.PARTIES).role
    require_inviter(user, campaign, own_role)
    if own_role == Role.SUPPLIER and (role != Role.SUPPLIER or organisation.strip()):
        raise PermissionDenied(
            _("You can invite only your own colleagues, in the supplier's role.")
        )
    email, secret = checked_email(email), new_secret()
    employer = _employer(user, campaign, role, organisation)
    with _as_party(user, campaign, action_of_inviting()) as ledger:
        if members_of(campaign).filter(user__email=email).exists():
            raise Conflict(_("%s is already a member.") % email, field="email")
        if ledger.role == Role.SUPPLIER:
            _check_suppliers_choice(ledger, email)
        earlier = ledger.records(Invitation).filter(Invitation.in_force(), email=email)
        ledger.change_rows(earlier, state=InvitationState.REVOKED)
        invitation = ledger.add(
            Invitation(
                email=email,
                role=role,
                organisation=employer,
                link_digest=digest_of(secret),
                by_mail=mail_is_set_up(),
            )
        )
        if ledger.role == Role.SUPPLIER:
            announce_invitation(invitation)
    return hand_over(invitation, reverse("campaigns:join", args=[secret]), news_of, InvitationMail)


class InvitationMail(LinkHandler):
    kind = MailKind.INVITATION

    def is_wanted(self) -> bool:
        return _usable().filter(link_digest=self.mail.about).exists()

    def note_sent(self) -> None:
        """In the name of the inviter, whose act this completes."""
        found = Invitation.objects.filter(link_digest=self.mail.about)
        campaign = lock_campaign(found.get().campaign_id)
        # An accepted one keeps its version, which ties it to the membership that it made.
        if sent := found.exclude(state=InvitationState.ACCEPTED).first():
            ledger = Ledger(sent.logged_by, campaign, sent.logged_as, INVITATION_MAILED)
            ledger.change(sent, mailed=True)
            ledger.finish()


def news_of(invitation: Invitation) -> str:
    """The administration's does not name the supplier, in case the address is a competitor's."""
    return _(
        "%(inviter)s, of %(organisation)s, invites you to the campaign “%(campaign)s”. "
        "Your role: %(role)s."
    ) % {
        "inviter": invitation.logged_by,
        "organisation": invitation.logged_by.organisation,
        "campaign": invitation.campaign.name,
        "role": Role(invitation.role).label.lower(),
    }


def require_revocable(invitation: Invitation, role: str) -> None:
    if role not in (Role.ADMINISTRATION, invitation.logged_as):
        raise PermissionDenied(_("Only the administration can revoke an invitation that it sent."))


def revoke_invitation(user: User, campaign: Campaign, invitation: Invitation) -> None:
    with _as_party(user, campaign, gettext_noop("invitation revoked")) as ledger:
        require_inviter(user, campaign, ledger.role)
        current = ledger.current(invitation)
        require_revocable(current, ledger.role)
        if current.state != InvitationState.OPEN:
            raise Conflict(_("The invitation is no longer open."))
        ledger.change(current, state=InvitationState.REVOKED)


@transaction.atomic
def accept_invitation(user: User, secret: str) -> Membership:
    campaign = lock_campaign(invitation_of(secret).campaign_id)
    invitation = invitation_of(secret)  # again, now that nobody else can use or revoke it
    require_invited(user, invitation)
    if invitation.role == Role.SUPPLIER and user.organisation != invitation.organisation:
        raise Conflict(
            _(
                "This invitation is for the staff of another organisation. "
                "If it was meant for you, ask its sender to name yours, %s, in a new one."
            )
            % user.organisation
        )
    # The newcomer acts here, on the invitation's authority and before being a member.
    ledger = Ledger(user, campaign, invitation.role, milestones.JOINED)
    membership = admit(ledger, user, invitation.role)
    ledger.change(invitation, state=InvitationState.ACCEPTED)
    ledger.finish()
    return membership


@transaction.atomic
def join_as_newcomer(secret: str, newcomer: Newcomer) -> User:
    lock_installation()
    invitation = invitation_of(secret)
    user = create_account(invitation.email, invitation.organisation, newcomer)
    accept_invitation(user, secret)
    return user


def _as_party(user: User, campaign: Campaign, action: str) -> Recording:
    return recording(user, campaign, action, roles=access.PARTIES, statuses=access.ANY_STATUS)


def _check_suppliers_choice(ledger: Ledger, email: str) -> None:
    """The supplier cannot undo what the administration has decided about a person."""
    pending = open_invitations(ledger.campaign)
    if pending.filter(email=email, logged_as=Role.ADMINISTRATION).exists():
        message = _("The administration has already invited %(email)s.")
    elif ledger.records(Membership).filter(user__email=email, active=False).exists():
        message = _("%(email)s was removed, so only the administration can invite them again.")
    elif pending.filter(logged_as=ledger.role).exclude(email=email).count() >= MAX_OPEN_BY_SUPPLIER:
        message = _("You have %(limit)d open invitations, which is the limit. Revoke one first.")
    else:
        return
    raise Conflict(message % {"email": email, "limit": MAX_OPEN_BY_SUPPLIER}, field="email")


def _usable() -> QuerySet[Invitation]:
    # Reactivation revives none: the account may have been in the wrong hands when it sent them.
    deactivations = AccountEvent.objects.filter(
        action=DEACTIVATED, subject=OuterRef("logged_by__email"), at__gte=OuterRef("logged_at")
    )
    found = Invitation.objects.filter(
        Invitation.in_force(), ~Exists(deactivations), logged_by__is_active=True
    )
    return found.select_related("logged_by__organisation", "organisation", "campaign")


def _employer(user: User, campaign: Campaign, role: str, name: str) -> Organisation:
    if role not in Role.values:
        raise InputError(_("Choose administration, supplier or auditor."), field="role")
    if role == Role.SUPPLIER and not name.strip():
        return campaign.supplier
    if role != Role.ADMINISTRATION:
        return named_organisation(user, name, Role(role))
    if name.strip().casefold() not in ("", campaign.administration.name.casefold()):
        message = _("Only the staff of %s can act for it.") % campaign.administration
        raise InputError(message, field="organisation")
    return campaign.administration

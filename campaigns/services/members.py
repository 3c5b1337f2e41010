"""Who takes part in a campaign."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from accounts.models.invitations import InvitationState
from accounts.models.users import Role
from campaigns.audit.ledger import Ledger
from campaigns.models import Campaign, Invitation, Membership
from campaigns.services.ledger_access import as_administration


def members_of(campaign: Campaign) -> QuerySet[Membership]:
    members = Membership.objects.filter(campaign=campaign, active=True)
    return members.select_related("user__organisation").order_by("role", "user__name", "pk")


def add_member(user: User, campaign: Campaign, newcomer: User, role: str) -> Membership:
    """For scripts that set a campaign up. Pages and the API invite, since that asks consent."""
    with as_administration(user, campaign, gettext_noop("member added")) as ledger:
        return admit(ledger, newcomer, role)


def admit(ledger: Ledger, newcomer: User, role: str) -> Membership:
    """A step of a service that has checked permission."""
    campaign = ledger.campaign
    if members_of(campaign).filter(user=newcomer).exists():
        raise Conflict(_("%s is already a member.") % newcomer)
    if role == Role.ADMINISTRATION and newcomer.organisation_id != campaign.administration_id:
        raise Conflict(_("Only the staff of %s can act for it.") % campaign.administration)
    if role == Role.AUDITOR and newcomer.organisation.kind == Role.SUPPLIER:
        raise Conflict(_("A supplier's staff cannot be auditors."))
    return ledger.add(Membership(user=newcomer, role=role))


def remove_member(user: User, campaign: Campaign, membership: Membership, *, reason: str) -> None:
    """End a membership, and the open invitations that the member sent. Their entries stay."""
    with as_administration(user, campaign, gettext_noop("member removed"), reason) as ledger:
        leaving = ledger.current(membership)
        if not leaving.active:
            raise Conflict(_("%s is no longer a member.") % leaving)
        others = members_of(campaign).filter(user__is_active=True).exclude(pk=leaving.pk)
        if not others.filter(role=Role.ADMINISTRATION).exists():
            raise Conflict(
                _(
                    "You are the administration's last member. Let a colleague join before you "
                    "leave."
                )
            )
        ledger.change(leaving, active=False)
        sent = ledger.records(Invitation).filter(Invitation.in_force(), logged_by=leaving.user)
        ledger.change_rows(sent, state=InvitationState.REVOKED)

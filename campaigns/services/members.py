"""Who takes part in a campaign."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from accounts.models.users import Role
from campaigns import access
from campaigns.audit.ledger import recording
from campaigns.models import Campaign, Membership


def add_member(user: User, campaign: Campaign, newcomer: User, role: str) -> Membership:
    with recording(
        user,
        campaign,
        gettext_noop("member added"),
        roles=access.ADMINISTRATION,
        statuses=access.ANY_STATUS,
    ) as ledger:
        if ledger.records(Membership).filter(user=newcomer, active=True).exists():
            raise Conflict(_("%s is already a member.") % newcomer)
        if role == Role.ADMINISTRATION and newcomer.organisation_id != campaign.administration_id:
            raise Conflict(_("Only the staff of %s can act for it.") % campaign.administration)
        return ledger.add(Membership(user=newcomer, role=role))

"""The usual ways into a campaign's ledger, each for its roles and the states that allow it."""

from contextlib import AbstractContextManager

from accounts.models import User
from campaigns import access
from campaigns.audit.ledger import Ledger, recording
from campaigns.models import Campaign

Gate = AbstractContextManager[Ledger]


def specifying(user: User, campaign: Campaign, action: str) -> Gate:
    return recording(user, campaign, action, roles=access.ADMINISTRATION, statuses=access.DRAFT)


def preparing(user: User, campaign: Campaign, action: str, reason: str | None = None) -> Gate:
    roles, statuses = access.PARTIES, access.NOT_CLOSED
    return recording(user, campaign, action, roles=roles, statuses=statuses, reason=reason)


def entering(user: User, campaign: Campaign, action: str) -> Gate:
    return recording(user, campaign, action, roles=access.PARTIES, statuses=access.RUNNING)


def administering(user: User, campaign: Campaign, action: str, reason: str | None = None) -> Gate:
    roles, statuses = access.ADMINISTRATION, access.ANY_STATUS
    return recording(user, campaign, action, roles=roles, statuses=statuses, reason=reason)

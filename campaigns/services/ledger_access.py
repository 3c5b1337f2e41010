"""The usual ways into a campaign's ledger, each for its roles and the states that allow it."""

from contextlib import AbstractContextManager

from accounts.models import User
from campaigns import access
from campaigns.audit.ledger import Ledger, recording
from campaigns.models import Campaign

Recording = AbstractContextManager[Ledger]


def as_administration_in_draft(user: User, campaign: Campaign, action: str) -> Recording:
    return recording(user, campaign, action, roles=access.ADMINISTRATION, statuses=access.DRAFT)


def as_party_until_closed(
    user: User, campaign: Campaign, action: str, reason: str | None = None
) -> Recording:
    roles, statuses = access.PARTIES, access.NOT_CLOSED
    return recording(user, campaign, action, roles=roles, statuses=statuses, reason=reason)


def as_party_while_running(user: User, campaign: Campaign, action: str) -> Recording:
    return recording(user, campaign, action, roles=access.PARTIES, statuses=access.RUNNING)


def as_administration(
    user: User, campaign: Campaign, action: str, reason: str | None = None
) -> Recording:
    roles, statuses = access.ADMINISTRATION, access.ANY_STATUS
    return recording(user, campaign, action, roles=roles, statuses=statuses, reason=reason)

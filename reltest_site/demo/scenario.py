"""The made-up people and the calendar that the demonstration's campaigns share."""

import secrets
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_noop

from accounts.events import account_event
from accounts.models import User
from accounts.models.users import Role
from accounts.services.organisations import named_organisation
from campaigns.models import Campaign
from campaigns.services.campaigns import create_campaign
from campaigns.services.members import add_member
from campaigns.services.sign_offs import sign_off

ORGANISATIONS = {
    Role.ADMINISTRATION: "Example Public Authority",
    Role.SUPPLIER: "Example Equipment Works",
    Role.AUDITOR: "Example Audit Office",
}


@dataclass(frozen=True)
class Scenario:
    administration: User
    supplier: User
    auditor: User
    passwords: dict[str, str]  # by email address
    today: datetime

    def days_ago(self, days: float) -> datetime:
        return self.today - timedelta(minutes=round(days * 24 * 60))

    def sign_off(self, campaign: Campaign, through: datetime) -> None:
        for party in (self.supplier, self.administration):
            sign_off(party, campaign, through=through)

    def draft(self, **settings: Any) -> Campaign:
        settings.setdefault("time_zone", "Europe/Paris")
        campaign = create_campaign(
            self.administration,
            supplier=ORGANISATIONS[Role.SUPPLIER],
            is_made_up=True,
            **settings,
        )
        add_member(self.administration, campaign, self.supplier, Role.SUPPLIER)
        add_member(self.administration, campaign, self.auditor, Role.AUDITOR)
        return campaign


def set_stage() -> Scenario:
    passwords = {f"{role.value}@example.org": secrets.token_urlsafe(9) for role in Role}
    administration, supplier, auditor = map(_person, Role, passwords, passwords.values())
    today = timezone.now().replace(hour=0, minute=0, second=0, microsecond=0)
    return Scenario(administration, supplier, auditor, passwords, today)


def _person(role: Role, email: str, password: str) -> User:
    organisation = named_organisation(None, ORGANISATIONS[role], role)
    with account_event(None, gettext_noop("demonstration account created")) as event:
        user = User(
            email=email,
            name=f"Demo {role.label}",
            organisation=organisation,
            is_site_administrator=role == Role.ADMINISTRATION,
        )
        user.set_password(password)
        user.save()
        event.actor, event.subject = user, email
    return user

"""The fixed cast of every test, and short ways to give it a campaign. All of it is made up."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from accounts.models import Organisation, User
from campaigns.services.campaigns import create_campaign, start_campaign
from campaigns.services.members import add_member
from plans.catalogue import catalogue_plan

PASSWORD = "a long made-up password"
NEW_YEAR = datetime(2024, 1, 1, tzinfo=UTC)


def hour(number):
    """So many hours into 2024."""
    return NEW_YEAR + timedelta(hours=number)


def make_user(name, organisation, kind, **fields):
    organisation, _ = Organisation.objects.get_or_create(name=organisation, kind=kind)
    user = User(email=f"{name}@example.org", name=name.title(), organisation=organisation, **fields)
    user.set_password(PASSWORD)
    user.save()
    return user


@dataclass
class Cast:
    buyer: User  # the administration
    maker: User  # the supplier
    auditor: User
    rival: User  # a competing supplier, and a member of nothing

    @classmethod
    def create(cls):
        return cls(
            buyer=make_user("buyer", "Buying Office", "administration"),
            maker=make_user("maker", "Making Works", "supplier"),
            auditor=make_user("auditor", "Audit Bureau", "auditor"),
            rival=make_user("rival", "Rival Works", "supplier"),
        )

    def draft(self, **settings):
        """Plan 4:2 at m0 = 1000 h, in UTC, with all three roles."""
        settings = {"name": "Radios", "equipment": "Radio", "supplier": "Making Works"} | settings
        settings.setdefault("plan", catalogue_plan("4:2", 1000, settings.get("unit", "h")))
        campaign = create_campaign(self.buyer, **settings)
        add_member(self.buyer, campaign, self.maker, "supplier")
        add_member(self.buyer, campaign, self.auditor, "auditor")
        return campaign

    def running(self, **settings):
        campaign = self.draft(**settings)
        start_campaign(self.buyer, campaign)
        return campaign

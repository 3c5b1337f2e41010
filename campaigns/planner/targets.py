"""Where a user may put a plan: a new campaign, or a draft that they administer."""

from collections import defaultdict
from dataclasses import dataclass

from django.utils.translation import gettext as _

from accounts.models import User
from campaigns import access
from campaigns.models import Campaign, Requirement
from campaigns.models.requirement import Method


@dataclass(frozen=True)
class Target:
    """A draft's requirement whose plan is replaced or, without one, a requirement to add."""

    campaign: Campaign
    requirement: Requirement | None = None

    @property
    def key(self) -> str:
        if self.requirement:
            return f"requirement-{self.requirement.pk}"
        return f"campaign-{self.campaign.pk}"

    @property
    def label(self) -> str:
        if self.requirement:
            text = _("%(campaign)s: replace the plan of “%(requirement)s”")
        else:
            text = _("%(campaign)s: add it as a new requirement")
        return text % {"campaign": self.campaign, "requirement": self.requirement}


def targets_of(user: User) -> list[Target]:
    drafts = access.drafts_administered_by(user)
    requirements = defaultdict(list)
    for requirement in Requirement.objects.filter(campaign__in=drafts, method=Method.FIELD_DATA):
        requirements[requirement.campaign_id].append(requirement)
    return [Target(draft, row) for draft in drafts for row in (*requirements[draft.pk], None)]

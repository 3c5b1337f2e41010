"""The shape of a headline, and the words for a verdict's state."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from analysis.sentences import outcome_word
from campaigns.forecast import Forecast
from campaigns.models import Campaign
from campaigns.models.campaign import Status
from plans.decision import Outcome


@dataclass(frozen=True)
class Headline:
    outcome: Outcome | None  # None for figures alone
    state: str
    lead: str
    details: tuple[str, ...] = ()
    forecast: Forecast | None = None
    progress: float | None = None  # the share of the time needed to pass, if nothing more fails
    caution: str = ""
    decided_on: str = ""  # by a plan


def verdict_word(outcome: str) -> str:
    """Of a verdict at some other time, or under some other reading of the log."""
    if outcome == Outcome.CONTINUE:
        return pgettext("verdict", "Undecided")
    return outcome_word(Outcome(outcome))


def state_word(campaign: Campaign, outcome: Outcome) -> str:
    """Until the campaign is closed, a late entry can undo any decision."""
    if campaign.status == Status.CLOSED:
        return {
            Outcome.ACCEPT: pgettext("verdict", "Accepted"),
            Outcome.REJECT: pgettext("verdict", "Rejected"),
            Outcome.CONTINUE: _("No verdict"),
        }[outcome]
    return {
        Outcome.ACCEPT: _("Provisionally accepted"),
        Outcome.REJECT: _("Provisionally rejected"),
        Outcome.CONTINUE: pgettext("verdict", "Undecided"),
    }[outcome]

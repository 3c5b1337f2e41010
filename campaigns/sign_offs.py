"""Where the parties' sign-offs and disputes leave a campaign."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from accounts.models.users import Role
from analysis import Evaluation
from analysis.acceptance import Assessment, Finding
from analysis.kinds.condition import ConditionResult
from analysis.reservations import Reservation
from campaigns import access
from campaigns.display import show_instant
from campaigns.models import Campaign, Failure, SignOff
from plans.decision import Outcome

MAX_QUOTED_CHARACTERS = 200


@dataclass(frozen=True)
class PartyPosition:
    role: Role
    confirmed: SignOff | None  # a party's date never goes back, so this is also its furthest
    disputes: tuple[SignOff, ...]  # those that it has not settled by signing that time off
    is_behind: bool

    @property
    def through(self) -> datetime | None:
        return self.confirmed.through if self.confirmed else None


@dataclass(frozen=True)
class SignOffs:
    campaign: Campaign
    records: tuple[SignOff, ...]  # oldest first

    @classmethod
    def of(cls, campaign: Campaign) -> "SignOffs":
        return cls.of_each([campaign])[campaign.pk]

    @classmethod
    def of_each(cls, campaigns: Sequence[Campaign]) -> dict[int, "SignOffs"]:
        """By campaign, in one query."""
        rows = defaultdict(list)
        for record in SignOff.objects.filter(campaign__in=campaigns):
            rows[record.campaign_id].append(record)
        return {each.pk: cls(each, tuple(rows[each.pk])) for each in campaigns}

    @cached_property
    def positions(self) -> dict[str, PartyPosition]:
        return {role: self._position(role) for role in access.PARTIES}

    def _position(self, role: Role) -> PartyPosition:
        confirmed, disputes = None, []
        for record in self.records:
            if record.logged_as == role and record.dispute:
                disputes.append(record)
            elif record.logged_as == role:
                confirmed = record
                disputes = [each for each in disputes if each.through > record.through]
        return PartyPosition(role, confirmed, tuple(disputes), self._is_behind(role))

    def agreed_through(self, before_entry: float = float("inf")) -> datetime | None:
        """The earlier of the two parties' dates, as they stood before an audit entry."""
        earlier = (each for each in self.records if each.created_in < before_entry)
        dates = {each.logged_as: each.through for each in earlier if not each.dispute}
        return min(dates.values()) if len(dates) == len(access.PARTIES) else None

    def is_late(self, failure: Failure) -> bool:
        """Whether it was reported after both parties had signed off the time that it lies in."""
        agreed = self.agreed_through(before_entry=failure.created_in)
        return agreed is not None and failure.at <= agreed

    def _is_behind(self, role: str) -> bool:
        """Behind the other party, or yet to answer for last month."""
        others = (each for each in self.records if each.logged_as != role and not each.dispute)
        other = max((each.through for each in others), default=None)
        return self.owes_last_month(role) or not (other is None or self._has_answered(role, other))

    def owes_last_month(self, role: str) -> bool:
        campaign, due = self.campaign, start_of_month(self.campaign)
        began = campaign.counts_from or campaign.started_at
        was_running = campaign.status in access.RUNNING and began is not None and began < due
        # Signing through 23:59 on the last day means the whole month.
        return was_running and not self._has_answered(role, due - timedelta(minutes=1))

    def _has_answered(self, role: str, instant: datetime) -> bool:
        return any(each.logged_as == role and each.through >= instant for each in self.records)

    def reservations(self) -> Iterator[Reservation]:
        messages = {
            Role.ADMINISTRATION: _("The administration disputes the log through %(at)s: “%(why)s”"),
            Role.SUPPLIER: _("The supplier disputes the log through %(at)s: “%(why)s”"),
        }
        for position in self.positions.values():
            for dispute in position.disputes[-1:]:
                at = show_instant(dispute.through, self.campaign.zone)
                why = Truncator(" ".join(dispute.dispute.split())).chars(MAX_QUOTED_CHARACTERS)
                yield Reservation("log_disputed", messages[position.role] % {"at": at, "why": why})


def verdict_on_agreed_data(assessment: Assessment, through: datetime | None) -> Outcome | None:
    """A decision is the first crossing, so on a shorter log it is the same one, or none yet."""

    def verdict(finding: Finding) -> Outcome | None:
        result = finding.result
        if isinstance(result, Evaluation):
            at = result.decision.at
        elif isinstance(result, ConditionResult) and not finding.is_provisional:
            at = result.decided_at or result.figures.as_of
        else:
            return finding.verdict
        is_agreed = through is not None and at is not None and at <= through.timestamp()
        return finding.verdict if is_agreed else Outcome.CONTINUE

    return assessment.conclusion_if(verdict)


def rests_on_unconfirmed_time(campaign: Campaign, assessment: Assessment) -> bool:
    """Running items earn time whether or not their failures are reported."""
    is_provisional = campaign.status in access.RUNNING and assessment.conclusion is Outcome.ACCEPT
    agreed = verdict_on_agreed_data(assessment, campaign.agreed_through)
    return is_provisional and agreed is not Outcome.ACCEPT


def start_of_month(campaign: Campaign) -> datetime:
    """The instant at which last month ended, in the campaign's zone."""
    now = timezone.now().astimezone(campaign.zone)
    return datetime(now.year, now.month, 1, tzinfo=campaign.zone)

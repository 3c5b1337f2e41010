"""Which of the supplier's statements hold. It is worked out when read, so no write can miss it."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from campaigns import access
from campaigns.audit.milestones import last_closing
from campaigns.display import show_instant
from campaigns.models import AuditEntry, Campaign, Statement
from campaigns.models.statement import Stance
from campaigns.results import result_of
from campaigns.statements import wording
from campaigns.statements.digests import result_digest, specification_digest
from campaigns.statements.wording import Standing


@dataclass(frozen=True)
class SupplierPosition:
    campaign: Campaign
    statements: tuple[Statement, ...]  # oldest first

    @classmethod
    def of(cls, campaign: Campaign) -> "SupplierPosition":
        return cls.of_each([campaign])[0]

    @classmethod
    def of_each(cls, campaigns: list[Campaign]) -> list["SupplierPosition"]:
        found = defaultdict(list)
        for each in Statement.objects.filter(campaign__in=campaigns).select_related("logged_by"):
            found[each.campaign_id].append(each)
        return [cls(campaign, tuple(found[campaign.pk])) for campaign in campaigns]

    @cached_property
    def agreement(self) -> Statement | None:
        """The last one, if the specification is the one that it saw."""
        last = self._last_agreement
        return last if last and last.digest == specification_digest(self.campaign) else None

    @cached_property
    def countersignature(self) -> Statement | None:
        """The supplier's last word, if it signed this closing and this result."""
        last = self._last_on_result
        if last is None or last.stance == Stance.DISSENT or not self._is_of_this_closing(last):
            return None
        return last if last.digest == result_digest(result_of(self.campaign).assessment) else None

    @property
    def dissents(self) -> list[Statement]:
        """All that were ever entered. Only a countersignature that holds sets them aside."""
        return [each for each in self.statements if each.stance == Stance.DISSENT]

    @property
    def dissent(self) -> Statement | None:
        return None if self.countersignature else self._last(Stance.DISSENT)

    @property
    def has_spoken_on_result(self) -> bool:
        return self._last_on_result is not None

    def standing(self, statement: Statement) -> Standing:
        if statement.stance == Stance.DISSENT:
            return Standing.REPLACED if self.countersignature else Standing.HOLDS
        if statement in (self.agreement, self.countersignature):
            return Standing.HOLDS
        is_last = statement in (self._last_agreement, self._last_on_result)
        return Standing.LAPSED if is_last else Standing.REPLACED

    def said_in(self, statement: Statement) -> wording.Said:
        zone, through = self.campaign.zone, statement.logs_complete_through
        return wording.Said(
            stance=statement.stance,
            standing=self.standing(statement),
            name=self._signers[statement.created_in],
            at=show_instant(statement.logged_at.replace(second=0), zone),
            text=statement.text,
            conclusion=statement.conclusion,
            through=show_instant(through, zone) if through else "",
        )

    @cached_property
    def said(self) -> list[wording.Said]:
        return list(map(self.said_in, self.statements))

    @property
    def specification_sentence(self) -> str:
        return wording.on_specification(self.said)

    @property
    def result_sentence(self) -> str:
        return wording.on_result(self.said)

    @cached_property
    def _signers(self) -> dict[int, str]:
        """By audit entry, which keeps a name as it was at the time."""
        numbers = [each.created_in for each in self.statements]
        entries = AuditEntry.objects.filter(campaign=self.campaign, sequence__in=numbers)
        return {entry.sequence: entry.person for entry in entries.only("sequence", "actor_name")}

    @property
    def _last_agreement(self) -> Statement | None:
        return self._last(Stance.AGREEMENT)

    @property
    def _last_on_result(self) -> Statement | None:
        return self._last(Stance.COUNTERSIGNATURE, Stance.DISSENT)

    def _last(self, *stances: Stance) -> Statement | None:
        return next((each for each in reversed(self.statements) if each.stance in stances), None)

    def _is_of_this_closing(self, statement: Statement) -> bool:
        closing = last_closing(self.campaign) if self.campaign.status in access.CLOSED else None
        return closing is not None and closing.sequence == statement.closed_in

"""From a campaign's rows to its verdict. Pages, API, mail and reports all start here."""

import threading
from dataclasses import dataclass
from datetime import datetime

from django.core.cache import cache
from django.utils import timezone

from accounts.snapshot import consistent_reading
from analysis.acceptance import Assessment, Finding, assess
from analysis.case import Case
from analysis.log import Integers, Log
from campaigns.audit.position import Position
from campaigns.columns import ColumnReader, read_log
from campaigns.evidence import case_evidence
from campaigns.models import Campaign, Requirement
from campaigns.numeric_rows import live_columns, updated_columns

# Running items earn time by themselves, so figures older than this are worked out again.
FIGURES_LIFETIME_SECONDS = 300

_turns: dict[int, threading.Lock] = {}


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A campaign's inputs at one point of its audit trail."""

    campaign: Campaign
    as_of: datetime
    case: Case
    failure_ids: Integers  # for each row of `case.log.failures`


@dataclass(frozen=True, eq=False)
class Result:
    audit_head: str
    as_of: datetime
    assessment: Assessment
    failure_ids: Integers

    def finding(self, requirement: Requirement) -> Finding | None:
        findings = self.assessment.findings
        return next((f for f in findings if f.requirement.key == str(requirement.pk)), None)


def case_of(campaign: Campaign, log: Log) -> Case:
    """The campaign's requirements, settings and evidence, to be judged with this log."""
    rows = Requirement.objects.filter(campaign=campaign)
    requirements = tuple(row.for_analysis() for row in rows)
    return Case(
        log,
        requirements,
        confidence=campaign.confidence,
        validity_test=campaign.validity_test,
        **case_evidence(campaign, requirements),
    )


def take_snapshot(campaign_id: int, read: ColumnReader = live_columns) -> Snapshot:
    """Read all inputs at one instant. To read more then, wrap it in `consistent_reading`."""
    with consistent_reading():
        campaign = Campaign.objects.select_related("administration", "supplier").get(pk=campaign_id)
        as_of = campaign.logs_complete_through or timezone.now()
        log, failure_ids = read_log(campaign, as_of.timestamp(), read)
        case = case_of(campaign, log)
    return Snapshot(campaign, as_of, case, failure_ids)


def result_of(campaign: Campaign) -> Result:
    """The verdict for the campaign as it was read, or a later one.

    A kept result is never stale: it is filed under the head of the audit trail, which every write
    moves, and it lapses before running items could cross a boundary.
    """
    if kept := _kept_result(campaign, campaign.audit_head):
        return kept
    current = Campaign.objects.get(pk=campaign.pk)
    # Those who ask together wait for one computation, rather than each slowing the others.
    with _turns.setdefault(campaign.pk, threading.Lock()):
        last: Position | None = cache.get(f"last-result:{campaign.pk}")
        is_recent = last and last.length >= current.audit_length and last.is_on_trail()
        if last and is_recent and (kept := _kept_result(current, last.head)):
            return kept
        return _new_result(campaign.pk, replacing=last)


def _new_result(campaign_id: int, replacing: Position | None) -> Result:
    snapshot = take_snapshot(campaign_id, updated_columns)
    position = Position.of(snapshot.campaign)
    result = Result(position.head, snapshot.as_of, assess(snapshot.case), snapshot.failure_ids)
    if replacing:
        cache.delete(_key(replacing.head))
    cache.set_many({_key(position.head): result, f"last-result:{campaign_id}": position}, None)
    return result


def _kept_result(campaign: Campaign, audit_head: str) -> Result | None:
    kept: Result | None = cache.get(_key(audit_head))
    is_closed = campaign.logs_complete_through and audit_head == campaign.audit_head
    return kept if kept and (is_closed or _still_holds(kept)) else None


def _key(audit_head: str) -> str:
    return f"result:{audit_head}"


def _still_holds(result: Result) -> bool:
    lapses_at = result.as_of.timestamp() + FIGURES_LIFETIME_SECONDS
    return timezone.now().timestamp() < min(lapses_at, result.assessment.accepts_at or lapses_at)

"""A campaign's result, cached for as long as it cannot have changed."""

import threading
from dataclasses import dataclass
from datetime import datetime

from django.core.cache import cache
from django.utils import timezone

from accounts.languages import in_english
from analysis.acceptance import Assessment, Finding, assess
from analysis.cautions import placeholder_date
from analysis.log import Integers
from campaigns.audit.position import Position
from campaigns.models import Campaign, Requirement
from campaigns.results.column_queries import updated_columns
from campaigns.results.snapshot import take_snapshot
from plans.text import Notice

# Running items earn time by themselves, so figures older than this are worked out again.
FIGURES_LIFETIME_SECONDS = 300

_locks: dict[int, threading.Lock] = {}


@dataclass(frozen=True, eq=False)
class Result:
    audit_head: str
    as_of: datetime
    assessment: Assessment
    failure_ids: Integers
    item_ids: Integers
    placeholder_date: Notice | None

    def finding(self, requirement: Requirement) -> Finding | None:
        findings = self.assessment.findings
        return next((f for f in findings if f.requirement.key == str(requirement.pk)), None)


def result_of(campaign: Campaign) -> Result:
    """The verdict for the campaign as it was read, or a later one.

    A cached result is never stale: it is filed under the head of the audit trail, which every write
    moves, and it lapses before running items could cross a boundary.
    """
    if cached := _cached_result(campaign, campaign.audit_head):
        return cached
    current = Campaign.objects.get(pk=campaign.pk)
    # Those who ask together wait for one computation, rather than each slowing the others.
    with _locks.setdefault(campaign.pk, threading.Lock()):
        last: Position | None = cache.get(f"last-result:{campaign.pk}")
        is_recent = last and last.length >= current.audit_length and last.is_on_trail()
        if last and is_recent and (cached := _cached_result(current, last.head)):
            return cached
        return _new_result(campaign.pk, replacing=last)


@in_english()
def _new_result(campaign_id: int, replacing: Position | None) -> Result:
    snapshot = take_snapshot(campaign_id, updated_columns)
    position = Position.of(snapshot.campaign)
    assessment, placeholder = assess(snapshot.case), placeholder_date(snapshot.case.log)
    ids = snapshot.failure_ids, snapshot.item_ids
    result = Result(position.head, snapshot.as_of, assessment, *ids, placeholder)
    if replacing:
        cache.delete(_key(replacing.head))
    cache.set_many({_key(position.head): result, f"last-result:{campaign_id}": position}, None)
    return result


def _cached_result(campaign: Campaign, audit_head: str) -> Result | None:
    cached: Result | None = cache.get(_key(audit_head))
    is_closed = campaign.logs_complete_through and audit_head == campaign.audit_head
    return cached if cached and (is_closed or _still_holds(cached)) else None


def _key(audit_head: str) -> str:
    return f"result:{audit_head}"


def _still_holds(result: Result) -> bool:
    lapses_at = result.as_of.timestamp() + FIGURES_LIFETIME_SECONDS
    return timezone.now().timestamp() < min(lapses_at, result.assessment.changes_at or lapses_at)

"""What a list needs of a campaign's verdict: small, and cached under the head of its trail."""

import math
from dataclasses import dataclass

from django.core.cache import cache
from django.utils import timezone
from django.utils.translation import get_language

from analysis.acceptance import Assessment, Finding
from analysis.prediction import PredictionResult
from analysis.reservations import Circumstances
from campaigns.circumstances import stated_reservations
from campaigns.models import Campaign, Item
from campaigns.models.campaign import Status
from campaigns.results import result_of
from campaigns.results.cache import FIGURES_LIFETIME_SECONDS
from campaigns.statements.position import SupplierPosition
from campaigns.views.overview.headline import overall_headline
from campaigns.views.overview.state import Headline


@dataclass(frozen=True)
class Glance:
    audit_head: str
    made_at: float
    is_agreed: bool  # the specification, by the supplier
    is_countersigned: bool = False
    has_dissent: bool = False
    headline: Headline | None = None  # A draft has none.
    reservations: tuple[str, ...] = ()  # their codes
    changes_at: float | None = None
    keeps_log: bool = False
    awaits_span: bool = False  # Closing now would leave a clause undecided.
    has_lagging_items: bool = False
    trials_to_draw: int = 0
    unfinished_predictions: tuple[tuple[str, str], ...] = ()  # the key and title of each

    @property
    def outcome(self) -> str:
        return (self.headline and self.headline.outcome) or ""

    @property
    def tone(self) -> str:
        return tone_of(self.outcome, self.reservations)


def tone_of(outcome: str | None, in_doubt: object = False) -> str:
    """Amber is for doubt, so an acceptance with a reservation is never shown in green."""
    if in_doubt and outcome != "reject":
        return "continue"
    return outcome if outcome and outcome != "continue" else "info"


def glance_of(campaign: Campaign, *, shown: bool = True) -> Glance:
    """The verdict is never stale. If it is not to be `shown`, its date and figures may be."""
    key, now = f"glance:{campaign.pk}:{get_language()}", timezone.now().timestamp()
    cached: Glance | None = cache.get(key)
    if cached and cached.audit_head == campaign.audit_head:
        is_recent = now < cached.made_at + FIGURES_LIFETIME_SECONDS
        if now < (cached.changes_at or math.inf) and (is_recent or not shown):
            return cached
    glance = _new_glance(campaign, now)
    cache.set(key, glance, None)
    return glance


def _new_glance(campaign: Campaign, now: float) -> Glance:
    position = SupplierPosition.of(campaign)
    if campaign.status == Status.DRAFT:
        return Glance(campaign.audit_head, now, is_agreed=bool(position.agreement))
    result = result_of(campaign)
    assessment = result.assessment
    circumstances = Circumstances(stated=stated_reservations(campaign, result))
    return Glance(
        campaign.audit_head,
        now,
        is_agreed=bool(position.agreement),
        is_countersigned=bool(position.countersignature),
        has_dissent=bool(position.dissent),
        headline=overall_headline(campaign, assessment),
        reservations=tuple(each.code for each in assessment.reservations(circumstances)),
        changes_at=assessment.changes_at if campaign.status == Status.RUNNING else None,
        keeps_log=assessment.figures is not None,
        awaits_span=any(map(_awaits_span, assessment.findings)),
        has_lagging_items=_has_lagging_items(campaign, assessment),
        trials_to_draw=assessment.trials_to_draw,
        unfinished_predictions=tuple(
            (each.requirement.key, each.title)
            for each in assessment.findings
            if isinstance(each.result, PredictionResult) and {*each.result.missing} - {"agreement"}
        ),
    )


def _awaits_span(finding: Finding) -> bool:
    requirement = finding.requirement
    return finding.is_provisional and requirement.definition.has_fixed_end(requirement.criterion)


def _has_lagging_items(campaign: Campaign, assessment: Assessment) -> bool:
    """Nobody is asked for the time of a retired item."""
    warnings = (warning for each in assessment.log_results for warning in each.warnings)
    names = {name for each in warnings if each.code == "lagging_items" for name in each.about}
    retired = Item.objects.filter(campaign=campaign, retired=True, voided=False)
    return bool(names and names.difference(retired.values_list("name", flat=True)))

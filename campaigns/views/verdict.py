"""The campaign's verdict, and each requirement's."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from django.core.cache import cache
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.functional import cached_property
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from analysis import Evaluation
from analysis.acceptance import Assessment, Finding
from analysis.availability import Availability
from analysis.kinds.availability import MeasuredAvailability
from analysis.log_figures import LogFigures
from analysis.outlook import Scenario
from analysis.reservations import Circumstances, Reservation, other_warnings
from campaigns.attention import Notice, notices_for
from campaigns.audit.wording import in_own_words
from campaigns.circumstances import stated_reservations
from campaigns.models import AuditEntry, Failure, Item, Membership, Requirement
from campaigns.models.campaign import Status
from campaigns.results import Result, result_of
from campaigns.reversals import Reversal, known_reversals, reversals_known_from
from campaigns.sign_offs import SignOffs, rests_on_unconfirmed_time, verdict_on_agreed_data
from campaigns.views.base import CampaignList, CampaignView
from campaigns.views.overview.conditions import is_condition
from campaigns.views.overview.glance import glance_of, tone_of
from campaigns.views.overview.headline import headline_of, overall_headline
from campaigns.views.overview.state import Headline
from campaigns.views.overview.tasks import Desk, Task, find_tasks
from plans.decision import Outcome

MAX_ACTIONS = 5
CHART_POLICY = "default-src 'none'; style-src 'unsafe-inline'; sandbox"


class FindingPage(CampaignList):
    """Shows one finding, if there is one to show; its table of T_k is the paged list."""

    tab = "campaigns:overview"
    finding: Finding | None = None

    @cached_property
    def result(self) -> Result:
        return result_of(self.campaign)

    @property
    def evaluation(self) -> Evaluation | None:
        shown = self.finding and self.finding.result
        return shown if isinstance(shown, Evaluation) else None

    @property
    def figures(self) -> LogFigures | None:
        return self.result.assessment.figures

    def judged(self) -> Assessment:
        """What the page's verdict is of."""
        return self.result.assessment

    @cached_property
    def reservations(self) -> tuple[Reservation, ...]:
        """The line above them says what is pending."""
        stated = stated_reservations(self.campaign, self.result)
        return self.judged().reservations(Circumstances(stated=stated))

    @cached_property
    def is_unconfirmed(self) -> bool:
        return rests_on_unconfirmed_time(self.campaign, self.result.assessment)

    @cached_property
    def headline(self) -> Headline:
        return overall_headline(self.campaign, self.result.assessment)

    def tone(self) -> str:
        return tone_of(self.headline.outcome, self.reservations)

    def prospects(self) -> list[tuple[Scenario, float | None]]:
        """Each scenario, dated at the pace that the headline uses."""
        outlook = self.evaluation and self.evaluation.outlook
        scenarios = outlook.scenarios if outlook and self.headline.forecast else ()
        return [(each, self._instant_after(each.expected_further_time)) for each in scenarios]

    def latest_end(self) -> float | None:
        outlook = self.evaluation and self.evaluation.outlook
        longest = outlook.longest_further_time if outlook else None
        return self._instant_after(longest) if longest else None

    def _instant_after(self, time: float) -> float | None:
        pace = self.headline.forecast and self.headline.forecast.pace
        at = pace.instant_earning(time) if pace else None
        return at if pace and at and at >= pace.as_of else None

    def warnings(self) -> list[str]:
        shown = self.evaluation or (None if self.result.assessment.evaluations else self.figures)
        return other_warnings(self.reservations, shown.warnings if shown else ())

    def get_queryset(self) -> Any:
        return self.evaluation.breakdown if self.evaluation else ()

    def annotate(self, rows: list[Any]) -> None:
        ids = self.result.failure_ids if rows else ()
        shown = [int(ids[line.row]) for line in rows]
        failures = self.records(Failure).select_related("item").in_bulk(shown)
        rows[:] = [line._asdict() | {"failure": failures[int(ids[line.row])]} for line in rows]

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(finding=self.finding, evaluation=self.evaluation, **context)


class Overview(FindingPage):
    title = _("Overview")

    def load(self) -> None:
        self.requirements = list(self.records(Requirement))
        if self.campaign.status == Status.DRAFT:
            self.template_name = "campaigns/draft.html"
            return
        self.template_name = "campaigns/overview.html"
        findings = self.result.assessment.findings
        main = [each for each in findings if not is_condition(each)] or findings
        if len(main) == 1 and (len(findings) == 1 or isinstance(main[0].result, Evaluation)):
            self.finding = main[0]

    def availability(self) -> Availability | None:
        """For information, where stops are logged and no clause or tile gives it already."""
        if not self.campaign.repairable:
            return None  # A failed item would count as down for ever.
        measured = self.figures.availability if self.figures else None
        is_specified = any(
            each.kind == MeasuredAvailability.name for each in self.judged().findings
        )
        return (
            measured
            if measured and measured.outages and not (is_specified or self.monitors)
            else None
        )

    def findings(self) -> list[tuple[Requirement, Finding, Headline]]:
        pairs = zip(self.requirements, self.result.assessment.findings, strict=True)
        return [(row, found, headline_of(self.campaign, found)) for row, found in pairs]

    @cached_property
    def charted(self) -> Finding | None:
        """Among several field tests, the one that counts every failure."""
        tests = [f for f in self.result.assessment.findings if isinstance(f.result, Evaluation)]
        return min(tests, key=lambda test: bool(test.requirement.consequences), default=None)

    @cached_property
    def notices(self) -> list[Notice]:
        return notices_for(self.user, self.campaign.pk)

    @cached_property
    def tasks(self) -> list[Task]:
        desk = Desk(self.campaign, self.role, glance_of(self.campaign, shown=False))
        find_tasks([desk], self.notices)
        return desk.tasks

    def activity(self) -> list[AuditEntry]:
        """The latest actions. A large one fills several entries, and is shown once."""
        entries = AuditEntry.objects.filter(campaign=self.campaign).defer("changes").reverse()
        actions = {(each.action, each.subject): each for each in entries[: 4 * MAX_ACTIONS][::-1]}
        return sorted(actions.values(), key=lambda entry: -entry.sequence)[:MAX_ACTIONS]

    @cached_property
    def reversals(self) -> list[Reversal]:
        return known_reversals(self.campaign)

    def reversals_known_from(self) -> datetime | None:
        return reversals_known_from(self.campaign)

    def sign_offs(self) -> SignOffs:
        return SignOffs.of(self.campaign)

    def agreed_verdict(self) -> Outcome | None:
        return verdict_on_agreed_data(self.result.assessment, self.campaign.agreed_through)

    @cached_property
    def item_count(self) -> int:
        return self.records(Item).filter(voided=False).count()

    def member_roles(self) -> set[str]:
        return set(self.records(Membership).filter(active=True).values_list("role", flat=True))


class RequirementPage(FindingPage):
    template_name = "campaigns/requirement.html"

    def load(self) -> None:
        self.requirement = self.record(Requirement)
        self.title = in_own_words(self.requirement.title)
        finding = self.result.finding(self.requirement)
        if finding is None:
            raise Http404
        self.finding: Finding = finding

    def judged(self) -> Assessment:
        return replace(self.result.assessment, findings=(self.finding,))

    @cached_property
    def headline(self) -> Headline:
        return headline_of(self.campaign, self.finding)


class Chart(CampaignView):
    """A request of its own, so that drawing never holds up the page."""

    def get(self, request: HttpRequest, campaign_id: int, pk: int, name: str) -> HttpResponse:
        requirement, result = self.record(Requirement), result_of(self.campaign)
        finding = result.finding(requirement)
        if not (finding and isinstance(evaluation := finding.result, Evaluation)):
            raise Http404
        compact = "compact" in request.GET
        drawn = f"chart:{result.audit_head}:{result.as_of.timestamp()}:{pk}:{name[:20]}:{compact}"
        svg = cache.get_or_set(
            f"{drawn}:{get_language()}", lambda: _draw(name, evaluation, compact)
        )
        headers = {"Content-Security-Policy": CHART_POLICY}
        return HttpResponse(svg, content_type="image/svg+xml", headers=headers)


def _draw(name: str, evaluation: Evaluation, compact: bool) -> str:
    from analysis import charts

    match name:
        case "staircase":
            return charts.staircase(evaluation.plan, evaluation, compact=compact)
        case "cumulative":
            return charts.cumulative_failures(evaluation, compact=compact)
        case "types":
            return charts.pareto(evaluation.diagnosis.by_type, compact=compact)
        case "items":
            return charts.pareto(evaluation.diagnosis.by_item, compact=compact)
    raise Http404

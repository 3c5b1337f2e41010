"""The sections on one requirement that is verified by field data."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from analysis import charts, sentences
from analysis.result import Evaluation
from plans import meaning, wording
from plans.catalogue import PrintedRisks, printed_risks
from plans.decision import Outcome
from plans.figures import unit_name
from plans.oc import TrueRisks, true_risks
from plans.plan import Kind, Plan
from plans.units import rate_in_fit
from reports.content.entries import Entry, results_entries
from reports.content.tables import TruncatedTable, cut

BOUNDARY_ROWS = 48
BOUNDARY_COLUMNS = 3


class Boundary(NamedTuple):
    failures: int
    reject: float | None
    accept: float | None


@dataclass(frozen=True)
class FieldSections:
    """Holds the evaluation and adds what templates cannot work out."""

    number: int  # in the table of requirements
    title: str
    evaluation: Evaluation

    @property
    def plan(self) -> Plan:
        return self.evaluation.plan

    @cached_property
    def entries(self) -> list[Entry]:
        return results_entries(self.evaluation)

    @property
    def risks(self) -> TrueRisks:
        return true_risks(self.plan)

    @property
    def chances(self) -> list[tuple[str, ...]]:
        return wording.suppliers_chances(self.plan)[1:]

    @property
    def printed_risks(self) -> PrintedRisks | None:
        return printed_risks(self.plan)

    @property
    def boundaries(self) -> list[list[Boundary]]:
        """Columns of a sequential plan's rows; of a long table, those nearest the test's own."""
        plan, reached = self.plan, self.evaluation.decision.failures
        if plan.kind is Kind.TERMINATED:
            return []
        end = max(reached + 4, 12) if plan.reject_count is None else plan.reject_count + 1
        start = max(0, min(reached - BOUNDARY_ROWS // 2, end - BOUNDARY_ROWS))
        rows = [
            Boundary(count, plan.reject_time(count), plan.accept_time(count))
            for count in range(start, min(end, start + BOUNDARY_ROWS))
        ]
        height = max(4, -(-len(rows) // BOUNDARY_COLUMNS))
        return [rows[first : first + height] for first in range(0, len(rows), height)]

    @property
    def boundaries_are_cut(self) -> bool:
        return self.plan.reject_count is None or self.plan.reject_count >= BOUNDARY_ROWS

    @cached_property
    def breakdown(self) -> TruncatedTable:
        return cut(self.evaluation.breakdown[: self.evaluation.decision.failures])

    @property
    def time_after_last_failure(self) -> float:
        decision = self.evaluation.decision
        last = self.evaluation.breakdown[decision.failures - 1].time if decision.failures else 0.0
        return max(0.0, decision.time - last)

    @cached_property
    def later_failures(self) -> TruncatedTable:
        return cut(self.evaluation.breakdown[self.evaluation.decision.failures :])

    @property
    def later_time(self) -> float:
        return max(0.0, self.evaluation.total_time - self.evaluation.decision.time)

    @property
    def is_decided(self) -> bool:
        return self.evaluation.decision.outcome is not Outcome.CONTINUE

    @property
    def rates(self) -> list[tuple[str, list[float | None]]]:
        """The failure rate and its limits, also in FIT where the unit is one of time."""
        unit, estimate = self.evaluation.unit, self.evaluation.estimate
        scales = {_("Failures per million %(units)s") % {"units": unit_name(unit)}: 1e6}
        if fit := rate_in_fit(1.0, unit):
            scales[_("FIT (failures per 10⁹ hours)")] = fit
        rates = (estimate.rate, estimate.rate_lower, estimate.rate_upper)
        return [(label, [rate and rate * by for rate in rates]) for label, by in scales.items()]

    @cached_property
    def words(self) -> dict[str, str | list[str]]:
        evaluation, unit = self.evaluation, self.evaluation.unit
        return {
            "plan": wording.title(self.plan),
            "origin": wording.origin(self.plan),
            "caveat": wording.caveat(self.plan),
            "stated": meaning.stated_sentence(self.plan),
            "meaning": meaning.accept_meaning(self.plan),
            "validity": sentences.validity_sentence(evaluation.validity),
            "advice": sentences.validity_advice(evaluation.validity),
            "diagnosis": sentences.diagnosis_sentences(evaluation.diagnosis),
            "estimate": sentences.estimate_sentence(evaluation.estimate, unit),
            "validity_all_data": sentences.validity_sentence(evaluation.validity_all_data),
            "estimate_all_data": sentences.estimate_sentence(evaluation.estimate_all_data, unit),
            "decision": sentences.decision_sentence(evaluation, evaluation.decision),
            "if_approved": sentences.decision_sentence(evaluation, evaluation.decision_if_approved),
            "without_exclusions": sentences.decision_sentence(
                evaluation, evaluation.decision_without_exclusions
            ),
        }

    def staircase_chart(self) -> str:
        return charts.data_uri(charts.staircase(self.plan, self.evaluation))

    def oc_chart(self) -> str:
        return charts.data_uri(charts.oc_curves([self.plan], compact=True))

    def expected_time_chart(self) -> str:
        return charts.data_uri(charts.expected_time_curves([self.plan], compact=True))

    def trend_chart(self) -> str:
        return charts.data_uri(charts.cumulative_failures(self.evaluation))

    def pareto_charts(self) -> list[tuple[str, str]]:
        """Each with its caption, and only where some type or item stands out."""
        diagnosis = self.evaluation.diagnosis
        rankings = {
            _("The commonest types of failure."): diagnosis.by_type,
            _("The items that failed most often."): diagnosis.by_item,
        }
        return [
            (charts.data_uri(charts.pareto(ranking, compact=True)), caption)
            for caption, ranking in rankings.items()
            if len(ranking.bars) > 1 and ranking.bars[0].count > 1
        ]

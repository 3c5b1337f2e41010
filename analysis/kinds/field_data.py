"""A failure rate, verified by a plan on the log (IEC 605-7; T/N 45-01, 4.1)."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from analysis import sentences
from analysis.evaluation import decision_of
from analysis.judging import Judging
from analysis.kinds.base import Evidence, Kind, RequirementKind, Words
from analysis.kinds.log_reservations import of_exclusions, of_log
from analysis.reservations import Reservation, warnings_to_json
from analysis.result import Evaluation
from plans import document as field_plans
from plans import wording
from plans.acceleration import both_times
from plans.decision import Outcome
from plans.figures import NO_VALUE, amount, percent
from plans.plan import Plan
from plans.text import gettext as _

if TYPE_CHECKING:
    from analysis.requirement import Requirement


class FieldData(Kind[Plan, Evaluation]):
    name = RequirementKind.FIELD_DATA
    criterion_type = Plan
    result_type = Evaluation
    evidence = Evidence.LOG
    essential_keys = (
        *("total_time", "relevant_failures", "breakdown.time"),
        *("decision.outcome", "decision.time", "decision.failures"),
        *("validity.outcome", "validity.time", "validity.failures"),
        *("estimate.mtbf", "estimate.lower", "estimate.upper"),
    )

    def to_document(self, plan: Plan) -> dict[str, Any]:
        return field_plans.to_document(plan)

    def from_document(self, document: Mapping[str, Any]) -> Plan:
        return field_plans.from_document(document)

    def judge(self, plan: Plan, requirement: "Requirement", judging: Judging) -> Evaluation:
        return judging.plan_judge.evaluate(plan, requirement.consequences)

    def decision(
        self, plan: Plan, requirement: "Requirement", judging: Judging
    ) -> tuple[Outcome, float | None]:
        decision = decision_of(judging.history, plan, requirement.consequences)
        return decision.outcome, decision.at

    def verdict(self, evaluation: Evaluation) -> Outcome:
        return evaluation.decision.outcome

    def changes_at(self, evaluation: Evaluation) -> float | None:
        return evaluation.accepts_at

    def words(self, plan: Plan, evaluation: Evaluation) -> Words:
        unit = evaluation.unit
        found = NO_VALUE
        if evaluation.estimate.mtbf:
            found = _("MTBF %(mtbf)s") % {"mtbf": amount(evaluation.estimate.mtbf, unit, 4)}
        elif evaluation.decision.time:
            found = _("No failure in %(time)s") % {
                "time": both_times(evaluation.decision.time, unit, evaluation.acceleration, 4)
            }
        return Words(
            specified=wording.stated_in_brief(evaluation.plan),
            found=found,
            method=_("Field data, plan %(name)s") % {"name": plan.name},
            sentence=sentences.headline(evaluation),
        )

    def reservations(self, evaluation: Evaluation) -> tuple[Reservation, ...]:
        verdict = evaluation.decision.outcome
        others = evaluation.decision_without_exclusions, evaluation.decision_if_approved
        return (
            *_of_decision(evaluation),
            *of_log(evaluation, rejected=verdict is Outcome.REJECT),
            *of_exclusions(verdict, *(each.outcome for each in others)),
        )

    def result_to_json(self, evaluation: Evaluation) -> dict[str, Any]:
        warnings = warnings_to_json(self.reservations(evaluation), evaluation.warnings)
        return evaluation.to_json() | warnings

    def signed_figures(self, evaluation: Evaluation) -> tuple[float | None, ...]:
        decision = evaluation.decision
        return decision.time, decision.failures, evaluation.total_time, evaluation.relevant_failures


def _of_decision(evaluation: Evaluation) -> Iterator[Reservation]:
    overall, unit = evaluation.estimate_all_data, evaluation.unit
    accepted = evaluation.decision.outcome is Outcome.ACCEPT
    if accepted and overall.upper is not None and overall.upper < evaluation.plan.m1:
        message = _(
            "The equipment was accepted, but the failures that came later contradict it. On all "
            "the data the MTBF is at most %(upper)s with %(confidence)s confidence, which is below"
            " the unacceptable %(m1)s. Check the dates of the failures, and whether the items wear"
            " out."
        )
        values = {
            "upper": amount(overall.upper, unit, 4),
            "confidence": percent((1 + overall.confidence) / 2),
            "m1": amount(evaluation.plan.m1, unit, 4),
        }
        yield Reservation("accept_contradicted", message % values)
    if evaluation.decision.outcome is Outcome.REJECT and not evaluation.decision.time:
        message = _(
            "The equipment was rejected before any operating time was logged. If the items had run"
            " by then, log that time."
        )
        yield Reservation("rejected_without_time", message)
    if evaluation.validity.rejected:
        doubt = _("The plan assumes a constant rate, so its verdict stands but is in question.")
        text = f"{sentences.validity_sentence(evaluation.validity)} {doubt}"
        yield Reservation("rate_not_constant", text)

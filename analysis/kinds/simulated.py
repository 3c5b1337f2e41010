"""What the tests by failure simulation have in common."""

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from analysis import sentences
from analysis.kinds.base import Evidence, Kind
from analysis.trials import DetectionResult, DurationResult, LocalisationResult
from plans.decision import Outcome
from plans.simulation import document as simulation_plans
from plans.simulation.detection import DetectionPlan
from plans.simulation.duration import DurationPlan
from plans.simulation.localisation import LocalisationPlan
from plans.text import gettext as _

NUMBERS_SHOWN = 40

P = TypeVar("P", DetectionPlan, LocalisationPlan, DurationPlan)
R = TypeVar("R", bound=DetectionResult | LocalisationResult | DurationResult)


class Simulated(Kind[P, R]):
    evidence = Evidence.TRIALS

    def to_document(self, criterion: P) -> dict[str, Any]:
        return simulation_plans.to_document(criterion)

    def from_document(self, document: Mapping[str, Any]) -> P:
        return cast(P, simulation_plans.from_document(self.criterion_type, document))

    def verdict(self, result: R) -> Outcome:
        return result.outcome


def trial_sentence(result: DetectionResult | LocalisationResult, tally: str) -> str:
    values = {"outcome": sentences.outcome_word(result.outcome), "count": result.remaining}
    if result.outcome is not Outcome.CONTINUE:
        message = _("%(outcome)s: %(tally)s")
    elif result.remaining == 1:
        message = _("%(outcome)s: 1 more trial is needed; %(tally)s")
    else:
        message = _("%(outcome)s: %(count)d more trials are needed; %(tally)s")
    return message % (values | {"tally": tally})

"""A specified characteristic and the criterion by which it is verified."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from analysis.prediction import Predicted, PredictionTarget
from plans import document as field_plans
from plans.plan import Plan
from plans.simulation import document as simulation_plans
from plans.simulation.detection import DetectionPlan
from plans.simulation.duration import DurationPlan
from plans.simulation.localisation import LocalisationPlan
from plans.simulation.typed import ObjectReader, require_format

Criterion = Plan | DetectionPlan | LocalisationPlan | DurationPlan | PredictionTarget
_TARGET_FORMAT, _TARGET_VERSION = "reltest-prediction-target", 1


class RequirementKind(StrEnum):
    FIELD_DATA = "field_data"
    DETECTION = "detection"
    LOCALISATION = "localisation"
    DURATION = "duration"
    PREDICTION = "prediction"


_SIMULATED: dict[str, type[simulation_plans.SimulationPlan]] = {
    RequirementKind.DETECTION: DetectionPlan,
    RequirementKind.LOCALISATION: LocalisationPlan,
    RequirementKind.DURATION: DurationPlan,
}
SIMULATED_KINDS = tuple(_SIMULATED)
_KINDS: dict[type, str] = {
    Plan: RequirementKind.FIELD_DATA,
    PredictionTarget: RequirementKind.PREDICTION,
    **{criterion: kind for kind, criterion in _SIMULATED.items()},
}


@dataclass(frozen=True)
class Requirement:
    """`key` is unique in its case. `consequences` make a field test's failure rate functional."""

    key: str
    title: str
    criterion: Criterion
    consequences: tuple[str, ...] = ()

    @property
    def kind(self) -> RequirementKind:
        return kind_of(self.criterion)


def kind_of(criterion: Criterion) -> RequirementKind:
    return RequirementKind(_KINDS[type(criterion)])


def criterion_to_document(criterion: Criterion) -> dict[str, Any]:
    if isinstance(criterion, Plan):
        return field_plans.to_document(criterion)
    if isinstance(criterion, PredictionTarget):
        return {
            "format": _TARGET_FORMAT,
            "version": _TARGET_VERSION,
            "characteristic": str(criterion.characteristic),
            "limit": criterion.limit,
            "unit": criterion.unit,
        }
    return simulation_plans.to_document(criterion)


def criterion_from_document(kind: str, document: Mapping[str, Any]) -> Criterion:
    if kind == RequirementKind.FIELD_DATA:
        return field_plans.from_document(document)
    if kind == RequirementKind.PREDICTION:
        require_format(document, _TARGET_FORMAT, _TARGET_VERSION)
        stored = ObjectReader(document)
        return PredictionTarget(
            characteristic=stored.required("characteristic", Predicted),
            limit=stored.required("limit", float),
            unit=stored.required("unit", str),
        )
    return simulation_plans.from_document(_SIMULATED[kind], document)

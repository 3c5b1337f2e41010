"""The simulation plans as versioned documents. Derived figures are written but never read."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from plans.simulation.detection import DetectionPlan
from plans.simulation.duration import DurationPlan
from plans.simulation.localisation import LocalisationPlan, Shares
from plans.simulation.typed import read_record, require_format

VERSION = 1
SimulationPlan = DetectionPlan | LocalisationPlan | DurationPlan
_FORMATS = {
    DetectionPlan: "reltest-success-ratio",
    LocalisationPlan: "reltest-localisation",
    DurationPlan: "reltest-mean-duration",
}


def to_document(plan: SimulationPlan) -> dict[str, Any]:
    stated = {key: str(v) if isinstance(v, str) else v for key, v in asdict(plan).items()}
    shares = asdict(plan.shares) if isinstance(plan, LocalisationPlan) else {}
    stated.pop("shares", None)
    return {
        "format": _FORMATS[type(plan)],
        "version": VERSION,
        **shares,
        **stated,
        **plan.figures(),
    }


def from_document(kind: type[SimulationPlan], document: Mapping[str, Any]) -> SimulationPlan:
    require_format(document, _FORMATS[kind], VERSION)
    if kind is LocalisationPlan:
        document = {**document, "shares": asdict(read_record(Shares, document))}
    return read_record(kind, document)

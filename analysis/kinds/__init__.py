"""The kinds of requirement, one module each. docs/architecture.md says how to add one."""

from typing import Any

from analysis.kinds.availability import MeasuredAvailability
from analysis.kinds.base import Kind
from analysis.kinds.detection import Detection
from analysis.kinds.duration import Duration
from analysis.kinds.field_data import FieldData
from analysis.kinds.item_time import ItemTime
from analysis.kinds.localisation import Localisation
from analysis.kinds.monitoring import Monitoring
from analysis.kinds.pattern import Pattern
from analysis.kinds.prediction import ByPrediction
from analysis.kinds.windows import Windows
from analysis.reservations import Reservation
from plans.simulation.typed import malformed

AnyKind = Kind[Any, Any]

# They are judged in this order, so a kind may read the findings of those above it.
KINDS: list[AnyKind] = [
    FieldData(),
    Monitoring(),
    MeasuredAvailability(),
    Windows(),
    Pattern(),
    ItemTime(),
    Detection(),
    Localisation(),
    Duration(),
    ByPrediction(),
]


def kind_named(name: str) -> AnyKind:
    """Raises InputError for a kind that this reltest does not know."""
    for kind in KINDS:
        if kind.name == name:
            return kind
    raise malformed("requirements.kind")


def kind_for(criterion: object) -> AnyKind:
    return {kind.criterion_type: kind for kind in KINDS}[type(criterion)]


def reservations_of(result: object) -> tuple[Reservation, ...]:
    """Those that follow from one requirement's result, the gravest first."""
    return tuple({kind.result_type: kind for kind in KINDS}[type(result)].reservations(result))

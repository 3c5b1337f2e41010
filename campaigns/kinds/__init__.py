"""How each kind of requirement is set up and shown. docs/architecture.md says how to add one."""

from typing import Any

from campaigns.kinds.availability import MeasuredAvailability
from campaigns.kinds.base import Presentation
from campaigns.kinds.detection import Detection
from campaigns.kinds.duration import Duration
from campaigns.kinds.field_data import FieldData
from campaigns.kinds.item_time import ItemTime
from campaigns.kinds.localisation import Localisation
from campaigns.kinds.monitoring import Monitoring
from campaigns.kinds.pattern import Pattern
from campaigns.kinds.prediction import ByPrediction
from campaigns.kinds.windows import Windows

AnyPresentation = Presentation[Any, Any]

PRESENTATIONS: list[AnyPresentation] = [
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


def presentation_of(kind: str) -> AnyPresentation:
    return {each.name: each for each in PRESENTATIONS}[kind]

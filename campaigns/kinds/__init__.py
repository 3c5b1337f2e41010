"""How each kind of requirement is set up and shown. docs/architecture.md says how to add one."""

from typing import Any

from campaigns.kinds.base import Presentation
from campaigns.kinds.detection import Detection
from campaigns.kinds.duration import Duration
from campaigns.kinds.field_data import FieldData
from campaigns.kinds.localisation import Localisation
from campaigns.kinds.prediction import ByPrediction

AnyPresentation = Presentation[Any, Any]

PRESENTATIONS: list[AnyPresentation] = [
    FieldData(),
    Detection(),
    Localisation(),
    Duration(),
    ByPrediction(),
]


def presentation_of(kind: str) -> AnyPresentation:
    return {each.name: each for each in PRESENTATIONS}[kind]

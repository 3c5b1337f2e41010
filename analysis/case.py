"""Everything that a campaign's verdict depends on."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from analysis import case_document
from analysis.evaluation import DEFAULT_CONFIDENCE
from analysis.kinds.base import RequirementKind
from analysis.log import Log
from analysis.log_document import log_from_json, log_to_json
from analysis.prediction import Prediction
from analysis.requirement import (
    Requirement,
    criterion_from_document,
    criterion_to_document,
)
from analysis.trials import Trial
from analysis.validity import ValidityTest
from plans.simulation.checks import require_count
from plans.simulation.schedule import Component, Draw
from plans.simulation.typed import ObjectReader, malformed, read_value, require_format
from plans.text import InputError
from plans.text import gettext as _

FORMAT = "reltest-case"
# Adds estimated failures, stops, acceleration and further kinds. A case with none is version 1.
VERSION = 2


@dataclass(frozen=True, eq=False)
class Case:
    log: Log
    requirements: tuple[Requirement, ...]
    confidence: float = DEFAULT_CONFIDENCE
    validity_test: str = ValidityTest.PREFERRED
    trials: tuple[Trial, ...] = ()
    predictions: tuple[Prediction, ...] = ()  # at most one for each requirement
    parts: tuple[Component, ...] = ()
    draws: tuple[Draw, ...] = ()
    running: bool = False  # more is still to be logged, so a condition is met only so far

    def __post_init__(self) -> None:
        _require_distinct((requirement.key for requirement in self.requirements), "requirements")
        _require_distinct((trial.number for trial in self.trials), "trials")
        _require_distinct((entry.requirement for entry in self.predictions), "predictions")
        if self.draws:
            require_count(sum(draw.count for draw in self.draws), "draws")

    @property
    def _fits_first_version(self) -> bool:
        failures, kinds = self.log.failures, {each.kind for each in self.requirements}
        has_more = failures.estimated.any() or failures.stops.stopped.any()
        return not has_more and self.log.acceleration == 1 and kinds <= set(RequirementKind)

    def to_json(self) -> dict[str, Any]:
        """Strict JSON from which `from_json` restores every number exactly, rows in order."""
        running = self.running and any(each.definition.reads_running for each in self.requirements)
        return {
            "format": FORMAT,
            "version": 1 if self._fits_first_version else VERSION,
            "requirements": [_requirement_to_json(entry) for entry in self.requirements],
            "confidence": self.confidence,
            "validity_test": str(self.validity_test),
            "trials": list(map(case_document.trial_to_json, self.trials)),
            "predictions": list(map(case_document.prediction_to_json, self.predictions)),
            "parts": list(map(case_document.component_to_json, self.parts)),
            "draws": list(map(case_document.draw_to_json, self.draws)),
            **({"running": True} if running else {}),
            "log": log_to_json(self.log),
        }

    @classmethod
    def from_json(cls, document: Any) -> "Case":
        """Raises InputError, and nothing else, on a document that is not a sound case."""
        is_first = isinstance(document, dict) and document.get("version") == 1
        require_format(document, FORMAT, 1 if is_first else VERSION)
        if not isinstance(requirements := document.get("requirements"), list):
            raise malformed("requirements")
        stored = ObjectReader(document)
        return cls(
            log=log_from_json(document.get("log")),
            requirements=tuple(map(_requirement_from_json, requirements)),
            confidence=stored.required("confidence", float),
            validity_test=stored.required("validity_test", ValidityTest),
            trials=tuple(map(case_document.read_trial, stored.objects("trials"))),
            predictions=tuple(map(case_document.read_prediction, stored.objects("predictions"))),
            parts=tuple(map(case_document.read_component, stored.objects("parts"))),
            draws=tuple(map(case_document.read_draw, stored.objects("draws"))),
            running=stored.optional("running", bool, False),
        )


def _requirement_to_json(requirement: Requirement) -> dict[str, Any]:
    return {
        "key": requirement.key,
        "title": requirement.title,
        "kind": str(requirement.kind),
        "consequences": list(requirement.consequences),
        "criterion": criterion_to_document(requirement.criterion),
    }


def _requirement_from_json(document: Any) -> Requirement:
    if not isinstance(document, dict):
        raise malformed("requirements")

    def read(key: str, kind: Any) -> Any:
        return read_value(kind, document.get(key), f"requirements.{key}")

    criterion = criterion_from_document(read("kind", str), document.get("criterion", {}))
    consequences = read("consequences", tuple[str, ...])
    return Requirement(read("key", str), read("title", str), criterion, consequences)


def _require_distinct(keys: Iterable[Hashable], field: str) -> None:
    for key, count in Counter(keys).most_common(1):
        if count > 1:
            message = _("Among the %(field)s, %(key)s occurs more than once.")
            raise InputError(message % {"field": field, "key": key}, field=field)

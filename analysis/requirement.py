"""A specified characteristic and the criterion by which it is verified."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from analysis.kinds import KINDS, AnyKind, kind_for, kind_named
from analysis.kinds.base import Evidence, RequirementKind

__all__ = [
    "SIMULATED_KINDS",
    "Criterion",
    "Requirement",
    "RequirementKind",
    "criterion_from_document",
    "criterion_to_document",
    "kind_of",
]

Criterion = Any  # the `criterion_type` of a kind
SIMULATED_KINDS = tuple(kind.name for kind in KINDS if kind.evidence is Evidence.TRIALS)


@dataclass(frozen=True)
class Requirement:
    """`key` is unique in its case. `consequences` make a field test's failure rate functional."""

    key: str
    title: str
    criterion: Criterion
    consequences: tuple[str, ...] = ()

    @property
    def definition(self) -> AnyKind:
        """How a requirement of its kind is stored, judged and worded."""
        return kind_for(self.criterion)

    @property
    def kind(self) -> str:
        return self.definition.name

    @property
    def evidence(self) -> Evidence:
        return self.definition.evidence


def kind_of(criterion: Criterion) -> str:
    return kind_for(criterion).name


def criterion_to_document(criterion: Criterion) -> dict[str, Any]:
    return kind_for(criterion).to_document(criterion)


def criterion_from_document(kind: str, document: Mapping[str, Any]) -> Criterion:
    return kind_named(kind).from_document(document)

"""What every kind of requirement provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from analysis.reservations import Reservation
from plans.decision import Outcome
from plans.wording import Fact

if TYPE_CHECKING:
    from analysis.judging import Judging
    from analysis.requirement import Requirement

C = TypeVar("C")  # the criterion
R = TypeVar("R")  # the result


class RequirementKind(StrEnum):
    """The names of the kinds of T/N 45-01. Any other kind's name is a plain string."""

    FIELD_DATA = "field_data"
    DETECTION = "detection"
    LOCALISATION = "localisation"
    DURATION = "duration"
    PREDICTION = "prediction"


class Evidence(Enum):
    LOG = auto()
    TRIALS = auto()
    PREDICTION = auto()


@dataclass(frozen=True)
class Words:
    """A requirement and its result, as a line of the summary table and a sentence."""

    specified: str
    found: str
    method: str
    sentence: str
    reservations: tuple[str, ...] = ()


class Kind(ABC, Generic[C, R]):
    """A kind's criterion, stored form, judgement and wording.

    Results are cached and shared between languages, so they hold figures and no words.
    """

    name: str  # stored in campaigns and proofs, for good
    criterion_type: type[C]
    result_type: type[R]
    evidence: Evidence
    # Whether its judgement depends on `Case.running`, which a proof must then state.
    reads_running = False
    gives_verdict = True
    reads_failure_types = False  # so that a corrected type needs consent like any other input
    # Dotted paths in the result's JSON that a proof must state. Adding one fails earlier reports.
    essential_keys: tuple[str, ...] = ("outcome",)

    @abstractmethod
    def to_document(self, criterion: C, /) -> dict[str, Any]:
        """The criterion as strict JSON, with a `format` and a `version`."""

    @abstractmethod
    def from_document(self, document: Mapping[str, Any], /) -> C:
        """Raises InputError, and nothing else, on a document that is not sound."""

    @abstractmethod
    def judge(self, criterion: C, requirement: "Requirement", judging: "Judging", /) -> R: ...

    @abstractmethod
    def verdict(self, result: R, /) -> Outcome | None:
        """None for figures that are judged against nothing."""

    @abstractmethod
    def words(self, criterion: C, result: R, /) -> Words:
        """In the reader's language. The reservations are added to them."""

    @abstractmethod
    def result_to_json(self, result: R, /) -> dict[str, Any]:
        """Reports store these keys, and programs read them."""

    @abstractmethod
    def signed_figures(self, result: R, /) -> tuple[float | None, ...]:
        """What a countersignature covers beside the verdict. A change lapses those given."""

    def decision(
        self, criterion: C, requirement: "Requirement", judging: "Judging", /
    ) -> tuple[Outcome, float | None]:
        """What is decided, beyond the provisional, and by which instant if that is known.

        The search for reversals asks this of many past states, so a kind may make it cheaper.
        """
        result = self.judge(criterion, requirement, judging)
        verdict = None if self.is_provisional(result) else self.verdict(result)
        return verdict or Outcome.CONTINUE, None

    def is_provisional(self, result: R, /) -> bool:
        """Whether an Accept says only that the condition has not been broken so far."""
        return False

    def has_fixed_end(self, criterion: C, /) -> bool:
        """Whether it runs for a stated span, so that closing earlier leaves it undecided."""
        return False

    def changes_at(self, result: R, /) -> float | None:
        """The first instant at which the verdict could change with nothing more logged."""
        return None

    def reservations(self, result: R, /) -> Iterable[Reservation]:
        """What puts the verdict in doubt without changing it, the gravest first."""
        return ()

    def working(self, result: R, /) -> list[Fact]:
        """The figures behind the verdict, for the requirement's page and its report section."""
        return []

    def trials_needed(self, criterion: C, result: R, /) -> int:
        """The length of schedule that it calls for so far, while it is undecided."""
        return 0

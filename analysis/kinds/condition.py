"""What the conditions beside a plan share. Each leaves the plan's decision and risks alone."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeVar

from analysis import sentences
from analysis.evaluation import counted_failures
from analysis.history import History
from analysis.instants import to_iso
from analysis.judging import Judging
from analysis.kinds.base import C, Evidence, Kind
from analysis.kinds.log_reservations import of_exclusions, of_log
from analysis.log import Flags, Standing
from analysis.log_figures import LogFigures
from analysis.reservations import Reservation
from plans.decision import Outcome
from plans.simulation.typed import ObjectReader, require_format
from plans.text import gettext as _

if TYPE_CHECKING:
    from analysis.requirement import Requirement


@dataclass(frozen=True, kw_only=True)
class ConditionResult:
    outcome: Outcome
    provisional: bool = False  # It accepts only in that it has not been broken so far.
    decided_at: float | None = None  # None too where the end of the log decided
    changes_at: float | None = None
    # `Condition.judge` fills in the rest.
    figures: LogFigures = None  # type: ignore[assignment]
    running: bool = False
    without_exclusions: Outcome = Outcome.CONTINUE
    if_approved: Outcome = Outcome.CONTINUE
    stands_alone: bool = True  # No earlier requirement has stated the doubts about the log.

    def iso(self, instant: float | None) -> str | None:
        return to_iso(instant, self.figures.time_zone) if self.figures.dated else None


R = TypeVar("R", bound=ConditionResult)


class Condition(Kind[C, R]):
    evidence = Evidence.LOG
    reads_running = True
    rests_on_time = True  # so that time missing from the log could make it reject
    version = 1  # of the stored form

    @abstractmethod
    def measure(self, criterion: C, history: History, counted: Flags, judging: Judging, /) -> R:
        """Judge by these of `history.rows`."""

    @abstractmethod
    def values(self, criterion: C, /) -> dict[str, Any]:
        """The keys of the stored form."""

    @abstractmethod
    def read(self, stored: ObjectReader, /) -> C: ...

    @abstractmethod
    def details(self, result: R, /) -> dict[str, Any]:
        """The keys of the result's JSON, beside those that all conditions have."""

    def doubts(self, result: R, /) -> Iterator[Reservation]:
        """The reservations of this kind alone."""
        yield from ()

    def to_document(self, criterion: C) -> dict[str, Any]:
        return {"format": f"reltest-{self.name}", "version": self.version, **self.values(criterion)}

    def from_document(self, document: Mapping[str, Any]) -> C:
        require_format(document, f"reltest-{self.name}", self.version)
        return self.read(ObjectReader(document))

    def judge(self, criterion: C, requirement: "Requirement", judging: Judging) -> R:
        history = judging.history
        standing = history.log.failures.standing[history.rows]
        counted = standing != Standing.EXCLUDED
        result = self.measure(criterion, history, counted, judging)

        def outcome_by(rows: Flags) -> Outcome:
            same = bool((rows == counted).all())
            return (result if same else self.measure(criterion, history, rows, judging)).outcome

        earlier = (each.requirement.evidence for each in judging.findings.values())
        return replace(
            result,
            figures=judging.plan_judge.figures(),
            running=judging.case.running,
            without_exclusions=outcome_by(standing >= 0),
            if_approved=outcome_by(standing == Standing.RELEVANT),
            stands_alone=Evidence.LOG not in earlier,
        )

    def decision(
        self, criterion: C, requirement: "Requirement", judging: Judging
    ) -> tuple[Outcome, float | None]:
        counted = counted_failures(judging.history)
        result = self.measure(criterion, judging.history, counted, judging)
        return (Outcome.CONTINUE if result.provisional else result.outcome), result.decided_at

    def verdict(self, result: R) -> Outcome:
        return result.outcome

    def is_provisional(self, result: R) -> bool:
        return result.provisional

    def changes_at(self, result: R) -> float | None:
        return result.changes_at

    def reservations(self, result: R) -> tuple[Reservation, ...]:
        rests_on_time = result.outcome is Outcome.REJECT and self.rests_on_time
        about_log = of_log(result.figures, rejected=rests_on_time, alone=result.stands_alone)
        exclusions = of_exclusions(result.outcome, result.without_exclusions, result.if_approved)
        return (*self.doubts(result), *about_log, *exclusions)

    def result_to_json(self, result: R) -> dict[str, Any]:
        return {
            "outcome": str(result.outcome),
            "provisional": result.provisional,
            "decided_at": result.iso(result.decided_at),
            **self.details(result),
        }


def sentence(result: ConditionResult, grounds: str) -> str:
    """`grounds` is a whole sentence."""
    outcome = _("Met so far") if result.provisional else sentences.outcome_word(result.outcome)
    return _("%(outcome)s. %(grounds)s") % {"outcome": outcome, "grounds": grounds}

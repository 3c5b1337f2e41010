"""Every requirement's finding, and the one conclusion that they lead to."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from analysis import wording
from analysis.case import Case
from analysis.finding_document import schedule_to_json, words_to_json
from analysis.judging import Judging
from analysis.kinds import KINDS
from analysis.kinds.base import Evidence
from analysis.log_figures import LogFigures
from analysis.requirement import Requirement
from analysis.reservations import Circumstances, Reservation
from analysis.result import Evaluation
from analysis.rules import Rules, current_rules
from analysis.titles import shown_title
from analysis.wording import Result
from plans.decision import Outcome
from plans.simulation.schedule import Schedule, draw_schedule
from plans.text import gettext as _

VERSION = 1


@dataclass(frozen=True)
class Finding:
    """One requirement's result. Its words are made when read, in the reader's language."""

    requirement: Requirement
    result: Result

    @property
    def kind(self) -> str:
        return self.requirement.kind

    @property
    def title(self) -> str:
        return self.requirement.title

    @property
    def verdict(self) -> Outcome | None:
        """None for figures that are judged against nothing."""
        return self.requirement.definition.verdict(self.result)

    @property
    def is_provisional(self) -> bool:
        """Whether it accepts only in that its condition has not been broken so far."""
        return self.requirement.definition.is_provisional(self.result)

    @property
    def specified(self) -> str:
        return self._words.specified

    @property
    def found(self) -> str:
        return self._words.found

    @property
    def method(self) -> str:
        return self._words.method

    @property
    def sentence(self) -> str:
        return self._words.sentence

    @property
    def reservations(self) -> tuple[str, ...]:
        """What puts the verdict in question without changing it."""
        return self._words.reservations

    @property
    def _words(self) -> wording.Words:
        return wording.describe(self.requirement.criterion, self.result)

    def to_json(self) -> dict[str, Any]:
        """Only `text`, and `warnings` within a result, depend on the language."""
        return {
            "key": self.requirement.key,
            "title": self.title,
            "kind": str(self.kind),
            "verdict": self.verdict and str(self.verdict),
            **({"provisional": True} if self.is_provisional else {}),
            "text": words_to_json(self._words),
            "result": self.requirement.definition.result_to_json(self.result),
        }


@dataclass(frozen=True)
class Assessment:
    findings: tuple[Finding, ...]
    schedule: Schedule | None = None  # of simulated failures, where there is a parts list
    rules: Rules = field(default_factory=current_rules)  # by which it was judged
    figures: LogFigures | None = None  # of all relevant failures, if any requirement reads the log

    @property
    def judged(self) -> tuple[Finding, ...]:
        """The findings that have a verdict."""
        return tuple(finding for finding in self.findings if finding.verdict)

    @property
    def conclusion(self) -> Outcome | None:
        """None if there are figures alone, and nothing to judge them against."""
        return self.conclusion_if(lambda finding: finding.verdict)

    def conclusion_if(self, verdict_of: Callable[[Finding], Outcome | None]) -> Outcome | None:
        """The conclusion, if the findings had these verdicts."""
        if self.findings and not self.judged:
            return None
        verdicts = [(verdict_of(finding), finding.is_provisional) for finding in self.judged]
        # A condition that holds so far stands in nobody's way, but cannot accept by itself.
        return conclusion_of(
            verdict
            for verdict, is_provisional in verdicts
            if verdict and not (is_provisional and verdict is Outcome.ACCEPT)
        )

    @property
    def sentence(self) -> str:
        judged, conclusion = self.judged, self.conclusion
        if conclusion is None or len(judged) == 1:
            return (judged or self.findings)[0].sentence
        verdicts = [each.verdict for each in judged if each.verdict]
        return wording.conclusion(verdicts, conclusion, sum(each.is_provisional for each in judged))

    @property
    def evaluations(self) -> tuple[Evaluation, ...]:
        """The results of the requirements that are verified by field data."""
        return tuple(f.result for f in self.findings if isinstance(f.result, Evaluation))

    @property
    def log_results(self) -> tuple[Evaluation | LogFigures, ...]:
        """What the log gave to each plan, or where there is no plan, its figures."""
        return self.evaluations or ((self.figures,) if self.figures else ())

    def reservations(self, circumstances: Circumstances) -> tuple[Reservation, ...]:
        """All that puts the conclusion in doubt. Among several, each requirement is named."""
        found = []
        for finding in self.findings:
            for each in finding.requirement.definition.reservations(finding.result):
                title = shown_title(finding.title)
                named = _("%(title)s: %(text)s") % {"title": title, "text": each.text}
                text = named if len(self.findings) > 1 else each.text
                found.append(replace(each, text=text, requirement=finding.requirement.key))
        return (*circumstances.stated, *found, *circumstances.reservations())

    @property
    def trials_needed(self) -> int:
        """The length of schedule that the undecided tests by simulation call for so far."""
        needs = (
            each.requirement.definition.trials_needed(each.requirement.criterion, each.result)
            for each in self.findings
            if each.verdict is Outcome.CONTINUE
        )
        return max(needs, default=0)

    @property
    def trials_to_draw(self) -> int:
        return max(0, self.trials_needed - (len(self.schedule.failures) if self.schedule else 0))

    @property
    def accepts_at(self) -> float | None:
        """The first instant at which open periods alone would make a plan accept."""
        instants = (evaluation.accepts_at for evaluation in self.evaluations)
        return min((instant for instant in instants if instant is not None), default=None)

    @property
    def changes_at(self) -> float | None:
        """The first instant at which any verdict could change with nothing more logged."""
        instants = (each.requirement.definition.changes_at(each.result) for each in self.findings)
        return min((instant for instant in instants if instant is not None), default=None)

    def to_json(self) -> dict[str, Any]:
        return {
            "version": VERSION,
            "conclusion": self.conclusion and str(self.conclusion),
            "sentence": self.sentence,
            "findings": [finding.to_json() for finding in self.findings],
            "schedule": self.schedule and schedule_to_json(self.schedule),
        }


def conclusion_of(verdicts: Iterable[Outcome]) -> Outcome:
    """Accept when every requirement complies; reject as soon as one does not."""
    found = set(verdicts)
    if Outcome.REJECT in found:
        return Outcome.REJECT
    return Outcome.ACCEPT if found == {Outcome.ACCEPT} else Outcome.CONTINUE


def assess(case: Case, *, rules: Rules | None = None) -> Assessment:
    """Judge every requirement of a case. The log is accumulated once for all of them.

    Parameters
    ----------
    case : Case
        The requirements, with the log, trials and predictions that bear on them.
    rules : Rules, optional
        The version of the rules to judge by. The default is today's.

    Returns
    -------
    Assessment
        A finding for each requirement, in the case's order, and the conclusion from them all.

    Raises
    ------
    InputError
        If records contradict one another.

    References
    ----------
    T/N 45-01, clauses 3 and 4.

    Examples
    --------
    A made-up prediction of 4 minutes of outage a year fails a limit of 3.

    >>> from analysis.log import Log
    >>> from analysis.prediction import Predicted, Prediction, PredictionTarget
    >>> target = PredictionTarget(Predicted.COMPLETE_UNAVAILABILITY, 3, "minutes_per_year")
    >>> requirement = Requirement("1", "Outage", target)
    >>> case = Case(Log([]), (requirement,), predictions=(Prediction("1", 4.0),))
    >>> print(assess(case).conclusion)
    reject
    """
    judging = Judging(case, rules or current_rules())
    for entry in sorted(case.requirements, key=lambda each: KINDS.index(each.definition)):
        result = entry.definition.judge(entry.criterion, entry, judging)
        judging.findings[entry.key] = Finding(entry, result)
    findings = tuple(judging.findings[entry.key] for entry in case.requirements)
    schedule = draw_schedule(case.parts, case.draws) if case.parts or case.draws else None
    reads_log = any(entry.evidence is Evidence.LOG for entry in case.requirements)
    figures = judging.plan_judge.figures() if reads_log else None
    return Assessment(findings, schedule, judging.rules, figures)

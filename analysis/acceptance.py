"""Every requirement's finding, and the one conclusion that they lead to."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from analysis import wording
from analysis.case import Case
from analysis.evaluation import Judge
from analysis.finding_document import result_to_json, schedule_to_json, words_to_json
from analysis.history import accumulate
from analysis.prediction import PredictionTarget, judge_prediction
from analysis.requirement import Requirement, RequirementKind
from analysis.reservations import Circumstances, Reservation, reservations_of
from analysis.result import Evaluation
from analysis.rules import Rules, current_rules
from analysis.trials import DurationResult, judge_detection, judge_duration, judge_localisation
from analysis.wording import Result
from plans.decision import Outcome
from plans.plan import Plan
from plans.simulation.detection import DetectionPlan
from plans.simulation.duration import DurationPlan
from plans.simulation.localisation import LocalisationPlan
from plans.simulation.schedule import Schedule, draw_schedule
from plans.text import gettext as _

VERSION = 1


@dataclass(frozen=True)
class Finding:
    """One requirement's result. Its words are made when read, in the reader's language."""

    requirement: Requirement
    result: Result

    @property
    def kind(self) -> RequirementKind:
        return self.requirement.kind

    @property
    def title(self) -> str:
        return self.requirement.title

    @property
    def verdict(self) -> Outcome:
        result = self.result
        return result.decision.outcome if isinstance(result, Evaluation) else result.outcome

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
            "verdict": str(self.verdict),
            "text": words_to_json(self._words),
            "result": result_to_json(self.result),
        }


@dataclass(frozen=True)
class Assessment:
    findings: tuple[Finding, ...]
    schedule: Schedule | None = None  # of simulated failures, where there is a parts list
    rules: Rules = field(default_factory=current_rules)  # by which it was judged

    @property
    def conclusion(self) -> Outcome:
        return conclusion_of(finding.verdict for finding in self.findings)

    @property
    def sentence(self) -> str:
        if len(self.findings) == 1:
            return self.findings[0].sentence
        return wording.conclusion([finding.verdict for finding in self.findings], self.conclusion)

    @property
    def evaluations(self) -> tuple[Evaluation, ...]:
        """The results of the requirements that are verified by field data."""
        return tuple(f.result for f in self.findings if isinstance(f.result, Evaluation))

    def reservations(self, circumstances: Circumstances) -> tuple[Reservation, ...]:
        """All that puts the conclusion in doubt. Among several, each requirement is named."""
        found = []
        for finding in self.findings:
            for each in reservations_of(finding.result):
                named = _("%(title)s: %(text)s") % {"title": finding.title, "text": each.text}
                text = named if len(self.findings) > 1 else each.text
                found.append(replace(each, text=text, requirement=finding.requirement.key))
        return (*circumstances.stated, *found, *circumstances.reservations())

    @property
    def trials_needed(self) -> int:
        """The length of schedule that the undecided tests by simulation call for so far."""
        needs = [0]
        for finding in self.findings:
            plan, result = finding.requirement.criterion, finding.result
            if finding.verdict is Outcome.CONTINUE:
                if isinstance(result, DurationResult):
                    needs.append(result.last_trial)
                elif isinstance(plan, DetectionPlan | LocalisationPlan):
                    needs.append(plan.n)
        return max(needs)

    @property
    def trials_to_draw(self) -> int:
        return max(0, self.trials_needed - (len(self.schedule.failures) if self.schedule else 0))

    @property
    def accepts_at(self) -> float | None:
        """The first instant at which open periods alone would change a verdict."""
        instants = (evaluation.accepts_at for evaluation in self.evaluations)
        return min((instant for instant in instants if instant is not None), default=None)

    def to_json(self) -> dict[str, Any]:
        return {
            "version": VERSION,
            "conclusion": str(self.conclusion),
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
    >>> from analysis.prediction import Predicted, Prediction
    >>> target = PredictionTarget(Predicted.COMPLETE_UNAVAILABILITY, 3, "minutes_per_year")
    >>> requirement = Requirement("1", "Outage", target)
    >>> case = Case(Log([]), (requirement,), predictions=(Prediction("1", 4.0),))
    >>> print(assess(case).conclusion)
    reject
    """
    rules = rules or current_rules()
    results = _field_results(case, rules) | _trial_results(case, rules)
    findings = {
        entry.key: Finding(entry, results[entry.key])
        for entry in case.requirements
        if entry.key in results
    }
    duration_tests = {
        key: (finding.title, finding.verdict)
        for key, finding in findings.items()
        if finding.kind is RequirementKind.DURATION
    }
    predictions = {prediction.requirement: prediction for prediction in case.predictions}
    for entry in case.requirements:
        if isinstance(entry.criterion, PredictionTarget):
            prediction = predictions.get(entry.key)
            result = judge_prediction(entry.criterion, prediction, duration_tests, rules=rules)
            findings[entry.key] = Finding(entry, result)
    schedule = draw_schedule(case.parts, case.draws) if case.parts or case.draws else None
    return Assessment(tuple(findings[entry.key] for entry in case.requirements), schedule, rules)


def _field_results(case: Case, rules: Rules) -> dict[str, Result]:
    results: dict[str, Result] = {}
    judge = None
    for entry in case.requirements:
        if isinstance(entry.criterion, Plan):
            if judge is None:
                history = accumulate(case.log, rules=rules)
                judge = Judge(history, case.confidence, case.validity_test)
            results[entry.key] = judge.evaluate(entry.criterion, entry.consequences)
    return results


def _trial_results(case: Case, rules: Rules) -> dict[str, Result]:
    results: dict[str, Result] = {}
    for entry in case.requirements:
        match entry.criterion:
            case DetectionPlan() as plan:
                results[entry.key] = judge_detection(plan, case.trials)
            case LocalisationPlan() as plan:
                results[entry.key] = judge_localisation(plan, case.trials)
            case DurationPlan() as plan:
                results[entry.key] = judge_duration(plan, case.trials, rules=rules)
    return results

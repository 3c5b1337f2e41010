"""A requirement of any kind and its result, as a line of the summary table and a sentence."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from analysis import sentences
from analysis.prediction import PredictionResult, PredictionTarget
from analysis.requirement import Criterion
from analysis.reservations import reservations_of
from analysis.result import Evaluation
from analysis.trials import DetectionResult, DurationResult, LocalisationResult
from plans.decision import Outcome
from plans.figures import NO_VALUE, amount, number, percent
from plans.plan import Plan
from plans.simulation.detection import DetectionPlan
from plans.simulation.duration import DurationPlan
from plans.simulation.localisation import LocalisationPlan
from plans.simulation.wording import share
from plans.text import gettext as _

Result = Evaluation | DetectionResult | LocalisationResult | DurationResult | PredictionResult


@dataclass(frozen=True)
class Words:
    specified: str
    found: str
    method: str
    sentence: str
    reservations: tuple[str, ...] = ()


def describe(criterion: Criterion, result: Result) -> Words:
    describers: dict[type, Any] = {
        Plan: _field_data,
        DetectionPlan: _detection,
        LocalisationPlan: _localisation,
        DurationPlan: _duration,
        PredictionTarget: _prediction,
    }
    words = describers[type(criterion)](criterion, result)
    return replace(words, reservations=tuple(map(str, reservations_of(result))))


def conclusion(verdicts: Sequence[Outcome], outcome: Outcome) -> str:
    if not verdicts:
        return _("There is no requirement to judge yet.")
    message = {
        Outcome.ACCEPT: _("Accept: all %(total)d requirements are met."),
        Outcome.REJECT: _("Reject: the equipment fails %(failed)d of its %(total)d requirements."),
        Outcome.CONTINUE: _(
            "Continue: the equipment has met %(met)d of its %(total)d requirements so far, and "
            "failed none."
        ),
    }[outcome]
    met, failed = verdicts.count(Outcome.ACCEPT), verdicts.count(Outcome.REJECT)
    return message % {"total": len(verdicts), "met": met, "failed": failed}


def _field_data(plan: Plan, evaluation: Evaluation) -> Words:
    unit = evaluation.unit
    found = NO_VALUE
    if evaluation.estimate.mtbf:
        found = _("MTBF %(mtbf)s") % {"mtbf": amount(evaluation.estimate.mtbf, unit, 4)}
    elif evaluation.decision.time:
        found = _("No failure in %(time)s") % {"time": amount(evaluation.decision.time, unit, 4)}
    return Words(
        specified=_("MTBF %(mtbf)s") % {"mtbf": amount(evaluation.plan.m0, unit)},
        found=found,
        method=_("Field data, plan %(name)s") % {"name": plan.name},
        sentence=sentences.headline(evaluation),
    )


def _detection(plan: DetectionPlan, result: DetectionResult) -> Words:
    values = {
        "p0": share(plan.p0),
        "n": plan.n,
        "c": plan.c,
        "trials": result.trials,
        "detected": result.detected,
        "undetected": len(result.undetected),
        "share": percent(result.detected / result.trials if result.trials else None),
    }
    tally = _(
        "%(undetected)d of %(trials)d simulated failures went undetected, and the plan allows "
        "%(c)d in %(n)d."
    )
    found = _("%(share)s (%(detected)d of %(trials)d)") % values
    return Words(
        specified=_("%(p0)s detected") % values,
        found=found if result.trials else NO_VALUE,
        method=_("Failure simulation, success ratio"),
        sentence=_trial_sentence(result, tally % values),
    )


def _localisation(plan: LocalisationPlan, result: LocalisationResult) -> Words:
    def shares(first: float, second: float) -> str:
        if plan.k == 1:
            message = _("%(first)s to 1 unit, %(both)s to at most %(m)d")
        else:
            message = _("%(first)s to at most %(k)d units, %(both)s to at most %(m)d")
        both = percent(first + second)
        return message % {"first": percent(first), "both": both, "k": plan.k, "m": plan.m}

    values = {
        "score": number(result.score),
        "best": number(result.best_score),
        "criterion": number(plan.criterion),
        "trials": result.trials,
        "n": plan.n,
    }
    tally = _(
        "the score is %(score)s after %(trials)d of %(n)d trials, and %(criterion)s is needed."
    )
    if result.outcome is Outcome.REJECT and result.remaining:
        tally = _("the score can reach %(best)s at most, and %(criterion)s is needed.")
    done = result.trials
    return Words(
        specified=shares(plan.shares.p1, plan.shares.p2),
        found=shares(result.x1 / done, result.x2 / done) if done else NO_VALUE,
        method=_("Failure simulation, multinomial test"),
        sentence=_trial_sentence(result, tally % values),
    )


def _trial_sentence(result: DetectionResult | LocalisationResult, tally: str) -> str:
    values = {"outcome": sentences.outcome_word(result.outcome), "count": result.remaining}
    if result.outcome is not Outcome.CONTINUE:
        message = _("%(outcome)s: %(tally)s")
    elif result.remaining == 1:
        message = _("%(outcome)s: 1 more trial is needed; %(tally)s")
    else:
        message = _("%(outcome)s: %(count)d more trials are needed; %(tally)s")
    return message % (values | {"tally": tally})


def _duration(plan: DurationPlan, result: DurationResult) -> Words:
    values = {
        "m0": amount(plan.m0, "min"),
        "mean": amount(result.mean, "min", 4),
        "limit": amount(result.limit, "min", 4),
        "remaining": result.remaining,
        "before": result.extended_from,
        "highest": amount(plan.highest_mean, "min", 4),
    }
    if result.outcome is Outcome.ACCEPT:
        sentence = _("Accept: the mean duration is %(mean)s, within the limit of %(limit)s.")
    elif result.outcome is Outcome.REJECT:
        sentence = _("Reject: the mean duration is %(mean)s, above the limit of %(limit)s.")
    elif result.remaining == 1:
        sentence = _("Continue: 1 more observation is needed.")
    else:
        sentence = _("Continue: %(remaining)d more observations are needed.")
    if result.required is None:
        sentence += " " + _("The spread of the first 30 may call for more.")
    if result.extended_from:
        sentence += " " + _(
            "The test was extended: the first %(before)d durations varied too widely to reject, "
            "and their mean was above the %(highest)s that can be accepted."
        )
    return Words(
        specified=_("Mean %(m0)s") % values,
        found=NO_VALUE if result.mean is None else _("Mean %(mean)s") % values,
        method=_("Failure simulation, mean duration"),
        sentence=sentence % values,
    )


def _prediction(target: PredictionTarget, result: PredictionResult) -> Words:
    value = result.prediction.value if result.prediction else None
    values = {
        "limit": amount(target.limit, target.unit_name),
        "value": amount(value, target.unit_name),
        "missing": "; ".join(result.missing_labels),
    }
    sentence = {
        Outcome.ACCEPT: _("Accept: the predicted %(value)s is within the specified %(limit)s."),
        Outcome.REJECT: _("Reject: the predicted %(value)s is above the specified %(limit)s."),
        Outcome.CONTINUE: _("Continue: the prediction is incomplete. Missing: %(missing)s."),
    }[result.outcome]
    if result.prediction is None:
        sentence = _("Continue: the supplier has not submitted a prediction yet.")
    return Words(
        specified=_("At most %(limit)s") % values,
        found=str(values["value"]),
        method=_("Prediction"),
        sentence=sentence % values,
    )

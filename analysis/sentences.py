"""An evaluation in plain words, the same on the page, the command line and the report."""

import math

from analysis.availability import Availability
from analysis.crossing import DatedDecision
from analysis.diagnosis import Diagnosis
from analysis.estimate import Estimate
from analysis.instants import local_text
from analysis.log_figures import LogFigures
from analysis.outlook import Assumption
from analysis.result import Evaluation
from analysis.validity import RateTrend, Validity
from plans.acceleration import both_times
from plans.decision import Needed, Outcome
from plans.figures import NO_VALUE, amount, in_fit, number, percent, unit_name
from plans.plan import TOLERANCE
from plans.text import gettext as _
from plans.wording import Fact


def outcome_word(outcome: Outcome) -> str:
    return {
        Outcome.ACCEPT: _("Accept"),
        Outcome.REJECT: _("Reject"),
        Outcome.CONTINUE: _("Continue"),
    }[outcome]


def headline(evaluation: Evaluation) -> str:
    """The decision, or else what would accept the equipment and what would reject it."""
    if evaluation.needed:
        sentence = _continue_sentence(evaluation.needed, evaluation.unit)
        return _with_real_time(sentence, evaluation.needed.time_to_accept, evaluation, up=True)
    return decision_sentence(evaluation, evaluation.decision)


def decision_sentence(evaluation: Evaluation, decision: DatedDecision) -> str:
    """Any of an evaluation's three decisions, with its figures and its date."""
    values = {
        "outcome": outcome_word(decision.outcome),
        "failures": _failures(decision.failures),
        "time": number(decision.time),
        "units": unit_name(evaluation.unit),
    }
    if decision.outcome is Outcome.CONTINUE:
        message = _("%(outcome)s: %(failures)s in %(time)s %(units)s so far.")
    elif decision.at is None:
        message = _("%(outcome)s: decided after %(time)s %(units)s with %(failures)s.")
    else:
        values["at"] = local_text(decision.at, evaluation.time_zone)
        message = _("%(outcome)s: decided on %(at)s, after %(time)s %(units)s with %(failures)s.")
    return _with_real_time(message % values, decision.time, evaluation)


def _with_real_time(
    sentence: str, time: float, figures: Evaluation | LogFigures, *, up: bool = False
) -> str:
    """A sentence travels alone, in mail and lists, so it must itself say which time it means."""
    if figures.acceleration == 1:
        return sentence
    times = both_times(time, figures.unit, figures.acceleration, 4 if up else 6, up=up)
    return f"{sentence} " + _("The test is accelerated, so that time is %(times)s.") % {
        "times": times
    }


def validity_sentence(validity: Validity) -> str:
    if validity.estimated:
        return _("A constant rate cannot be tested: some failures are known only as a count.")
    return {
        RateTrend.CONSTANT: _("The failures are consistent with a constant failure rate."),
        RateTrend.INCREASING: _("The failure rate is not constant: it is increasing."),
        RateTrend.DECREASING: _("The failure rate is not constant: it is decreasing."),
        RateTrend.NOT_CONSTANT: _("The failure rate is not constant."),
        RateTrend.NOT_REQUIRED: _(
            "With fewer than 3 failures no test is required, and a constant rate is assumed."
        ),
        RateTrend.NOT_COMPUTABLE: _(
            "A constant rate cannot be tested: a failure came before any time was accumulated."
        ),
    }[validity.outcome]


def validity_advice(validity: Validity) -> str:
    """What to do about a rejected constant rate; empty otherwise."""
    if not validity.rejected:
        return ""
    remedy = {
        RateTrend.INCREASING: _("A rising rate suggests preventive replacement or a redesign."),
        RateTrend.DECREASING: _("A falling rate suggests burn-in or better production control."),
    }.get(validity.outcome, _("Look for what changed when the failures bunched together."))
    return " ".join(
        (
            _("The plan assumes a constant rate, so its verdict stands but is in question."),
            remedy,
            _(
                "Test again after the change. This check rejects one truly constant rate in "
                "ten, which adds to the supplier's risk."
            ),
        )
    )


def estimate_sentence(estimate: Estimate, unit: str) -> str:
    values = {
        "mtbf": amount(estimate.mtbf, unit, 4),
        "lower": amount(estimate.lower, unit, 4),
        "upper": amount(estimate.upper, unit, 4),
        "confidence": percent(estimate.confidence),
        "one_sided": percent((1 + estimate.confidence) / 2),
        "method": estimate.method.label,
    }
    if not estimate.lower:
        return _("No time has been accumulated, so the MTBF cannot be estimated.")
    if estimate.mtbf is None:
        message = _(
            "With no failure there is no estimate, but the MTBF is at least %(lower)s with "
            "%(one_sided)s confidence, by %(method)s."
        )
    else:
        message = _(
            "The estimated MTBF is %(mtbf)s: between %(lower)s and %(upper)s with "
            "%(confidence)s confidence, by %(method)s."
        )
    return " ".join(filter(None, (message % values, fit_sentence(estimate, unit))))


def fit_sentence(estimate: Estimate, unit: str) -> str:
    """Empty unless the MTBF is very large."""
    if not (rate := in_fit(estimate.mtbf or estimate.lower, unit)):
        return ""
    if estimate.mtbf:
        return _("That is a failure rate of about %(rate)s.") % {"rate": rate}
    return _("That is a failure rate of at most %(rate)s.") % {"rate": rate}


def figures_sentence(figures: LogFigures) -> str:
    values = {
        "failures": _failures(figures.relevant_failures),
        "time": number(figures.total_time),
        "units": unit_name(figures.unit),
    }
    message = _("No plan applies, so there is no verdict: %(failures)s in %(time)s %(units)s.")
    return _with_real_time(message % values, figures.total_time, figures)


def acceleration_sentence(figures: Evaluation | LogFigures) -> str:
    message = _(
        "The items really ran %(real)s. The agreed acceleration factor of %(factor)s makes that "
        "equivalent to %(equivalent)s of normal use. The result is only as good as that factor."
    )
    return message % {
        "real": amount(figures.real_time, figures.unit),
        "factor": number(figures.acceleration),
        "equivalent": amount(figures.total_time, figures.unit),
    }


def fine_percent(fraction: float | None, beside: float | None = None) -> str:
    """Three digits beyond its nines, and as many as tell it from the target `beside` it."""
    if fraction is None:
        return NO_VALUE
    digits = 3 + (math.floor(-math.log10(1 - fraction)) if 0 < fraction < 1 else 0)
    if beside and (gap := abs(fraction - beside)) > TOLERANCE:
        digits = max(digits, math.ceil(-math.log10(gap)))
    return f"{number(100 * fraction, digits)} %"


def availability_facts(measured: Availability, unit: str) -> list[Fact]:
    facts = [(_("Availability"), fine_percent(measured.value))]
    if measured.lower is not None:
        label = _("Its limits, with %(confidence)s confidence")
        limits = {"lower": fine_percent(measured.lower), "upper": fine_percent(measured.upper)}
        confidence = {"confidence": percent(measured.confidence)}
        facts.append((label % confidence, _("%(lower)s to %(upper)s") % limits))
    facts += [
        (_("Time in service"), amount(measured.up_time, unit)),
        (_("Time down after relevant failures"), amount(measured.down_time, unit)),
        (_("Outages"), number(measured.outages)),
    ]
    if measured.outages:
        facts += [
            (_("Mean down time"), amount(measured.mean_down_time, unit, 4)),
            (_("Median down time"), amount(measured.median_down_time, unit, 4)),
            (_("Longest down time"), amount(measured.longest_down_time, unit, 4)),
        ]
    if measured.unrecorded:
        facts.append((_("Failures with no downtime in the log"), number(measured.unrecorded)))
    return facts


def assumption_label(assumption: Assumption) -> str:
    return {
        Assumption.M0: _("acceptable (m0)"),
        Assumption.M1: _("unacceptable (m1)"),
        Assumption.ESTIMATE: _("as estimated so far"),
    }[assumption]


def diagnosis_sentences(diagnosis: Diagnosis) -> list[str]:
    sentences = []
    if laplace := diagnosis.laplace:
        sentences.append(
            _(
                "Whether failures come early or late is measured by the Laplace statistic, here "
                "%(statistic)s: above 1.645 they come late, and below −1.645 they come early."
            )
            % {"statistic": number(laplace.statistic, 3)}
        )
    if fit := diagnosis.power_law:
        sentences.append(
            _(
                "The power-law (Crow-AMSAA) shape is %(shape)s, between %(lower)s and %(upper)s "
                "with %(confidence)s confidence: 1 is a constant rate, more is a rising one."
            )
            % {
                "shape": number(fit.shape, 3),
                "lower": number(fit.lower, 3),
                "upper": number(fit.upper, 3),
                "confidence": percent(fit.confidence),
            }
        )
    return sentences


def _failures(count: int) -> str:
    if count == 0:
        return _("no relevant failure")
    if count == 1:
        return _("1 relevant failure")
    return _("%(count)s relevant failures") % {"count": number(count)}


def _continue_sentence(needed: Needed, unit: str) -> str:
    values = {
        "time": number(needed.time_to_accept, 4, up=True),
        "units": unit_name(unit),
        "count": number(needed.failures_to_reject),
    }
    # Under a sloping reject line, the same failures would not reject if they came much later.
    soon = needed.reject_by is not None
    if needed.failures_to_reject == 1:
        reject = _("1 more failure occurs now") if soon else _("1 more failure occurs")
    elif soon:
        reject = _("%(count)s more failures occur now") % values
    else:
        reject = _("%(count)s more failures occur") % values
    message = _(
        "Continue: the equipment is accepted after %(time)s more %(units)s without a failure, and "
        "rejected if %(reject)s."
    )
    return message % (values | {"reject": reject})

"""The fifteen entries of a results report (IEC 605-7, Amendment 1, 6.10)."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from analysis import sentences
from analysis.instants import local_text
from analysis.kinds import reservations_of
from analysis.result import Evaluation
from plans.decision import Outcome
from plans.figures import amount, in_fit, number, percent, unit_name
from plans.plan import Kind, Plan
from reports.content.figures import RATIO_DIGITS, ResultFigures


class Entry(NamedTuple):
    label: str
    symbol: str
    value: str
    remark: str = ""


def results_entries(evaluation: Evaluation) -> list[Entry]:
    plan, figures = evaluation.plan, ResultFigures.of(evaluation)
    nominal_risks = f"α = {percent(plan.alpha)}, β = {percent(plan.beta)}"
    at_m1 = _("chance of acceptance if the MTBF is only %(m1)s") % {
        "m1": amount(plan.m1, plan.unit)
    }
    return [
        Entry(_("Acceptable MTBF and failure rate"), "m₀, λ₀", *_specified(plan)),
        Entry(_("Test time per item"), "t*", *_time_per_item(evaluation)),
        Entry(_("Number of items"), "n", *_items(evaluation, figures.n)),
        Entry(_("Accumulated relevant test time"), "T*", *_accumulated(evaluation)),
        Entry(_("Nominal risks"), "α, β", nominal_risks),
        Entry(
            _("True producer’s (supplier’s) risk"),
            "α′",
            percent(figures.true_alpha),
            _("chance of rejection if the MTBF is %(m0)s") % {"m0": amount(plan.m0, plan.unit)},
        ),
        Entry(
            _("True consumer’s (administration’s) risk"), "β′", percent(figures.true_beta), at_m1
        ),
        Entry(_("Maximum discrimination ratio"), "D", *_maximum_d(plan)),
        Entry(_("Expected number of failures"), "ρ₀", *_expected_failures(plan, figures.rho0)),
        Entry(_("True discrimination ratio"), "D′", *_true_d(plan, figures.true_d)),
        Entry(_("Acceptable number of failures"), "c", *_allowed_failures(evaluation)),
        Entry(_("Observed relevant failures"), "r", *_observed(evaluation)),
        Entry(
            _("Stopping time, if before the planned end"),
            "",
            *_stopping_time(evaluation, figures.stopping_time),
        ),
        Entry(_("Other analyses"), "", "", sentences.validity_sentence(evaluation.validity)),
        Entry(_("Conclusions"), "", *_conclusions(evaluation)),
    ]


def _not_applicable(reason: str) -> tuple[str, str]:
    return "", _("Not applicable: %(reason)s.") % {"reason": reason}


def _specified(plan: Plan) -> tuple[str, str]:
    values = {"rate": number(1e6 / plan.m0, 4), "units": unit_name(plan.unit)}
    rate, fit = (
        _("λ₀ = %(rate)s failures per million %(units)s") % values,
        in_fit(plan.m0, plan.unit),
    )
    return amount(plan.m0, plan.unit), f"{rate} ({fit})" if fit else rate


def _time_entry(time: float, remark: str, evaluation: Evaluation) -> tuple[str, str]:
    """The value stays one figure, since verification reads it back."""
    unit, factor = evaluation.unit, evaluation.acceleration
    if factor != 1:
        real = _("equivalent (%(real)s real)") % {"real": amount(time / factor, unit)}
        remark = ", ".join(filter(None, (real, remark)))
    return amount(time, unit), remark


def _time_per_item(evaluation: Evaluation) -> tuple[str, str]:
    plan = evaluation.plan
    if plan.time_per_item is None:
        return _not_applicable(_("the plan counts the time of all items together"))
    remark = _("ends the test") if plan.ends_per_item else _("planned; the test ends on T*")
    return _time_entry(plan.time_per_item, remark, evaluation)


def _items(evaluation: Evaluation, n: int) -> tuple[str, str]:
    remarks = []
    if (idle := evaluation.units - n) > 0:
        remarks.append(_("listed but never run: %(count)s more") % {"count": number(idle)})
    if evaluation.units != evaluation.items:
        remarks.append(
            _("items or batches logged: %(count)s") % {"count": number(evaluation.items)}
        )
    if evaluation.plan.items:
        remarks.append(_("planned: %(count)s") % {"count": number(evaluation.plan.items)})
    return number(n), ", ".join(remarks)


def _accumulated(evaluation: Evaluation) -> tuple[str, str]:
    plan, unit = evaluation.plan, evaluation.unit
    stage = _("so far") if evaluation.needed else _("at the decision")
    if evaluation.item_end:
        limit = "n·t* = " + amount(evaluation.item_end.nominal_time, unit)
    elif plan.max_time is None:
        limit = _("the plan has no longest time")
    else:
        limit = _("the plan’s longest time is %(time)s") % {"time": amount(plan.max_time, unit)}
    return _time_entry(evaluation.decision.time, f"{stage}, {limit}", evaluation)


def _maximum_d(plan: Plan) -> tuple[str, str]:
    return number(plan.d, RATIO_DIGITS), _("the plan’s nominal ratio, m₀/m₁")


def _expected_failures(plan: Plan, rho0: float) -> tuple[str, str]:
    if plan.rho0 is not None:
        return number(rho0, RATIO_DIGITS), _("in the planned time, if the MTBF is m₀")
    return number(rho0, RATIO_DIGITS), _("in T*, if the MTBF is m₀")


def _true_d(plan: Plan, ratio: float | None) -> tuple[str, str]:
    if ratio is not None:
        return number(ratio, RATIO_DIGITS), ""
    if plan.kind is Kind.SEQUENTIAL:
        return _not_applicable(_("a sequential plan’s true risks are given at D"))
    return _not_applicable(_("no ratio keeps this plan’s risks in proportion"))


def _allowed_failures(evaluation: Evaluation) -> tuple[str, str]:
    plan, failures = evaluation.plan, evaluation.decision.failures
    if plan.c is not None:
        return number(plan.c), _("one more rejects")
    accept, reject = plan.accept_time(failures), plan.reject_time(failures)
    values = {
        "r": number(failures),
        "accept": amount(accept, plan.unit),
        "reject": amount(reject, plan.unit),
    }
    if accept is None:
        reason = _("the plan is sequential; r = %(r)s rejects at any time")
    elif reject is None:
        reason = _("the plan is sequential; r = %(r)s accepts from %(accept)s")
    else:
        reason = _(
            "the plan is sequential; r = %(r)s rejects up to %(reject)s and accepts from %(accept)s"
        )
    return _not_applicable(reason % values)


def _observed(evaluation: Evaluation) -> tuple[str, str]:
    remarks = []
    if later := evaluation.relevant_failures - evaluation.decision.failures:
        remarks.append(_("after the decision: %(count)s more") % {"count": number(later)})
    if excluded := evaluation.excluded_failures:
        remarks.append(_("excluded as non-relevant: %(count)s") % {"count": number(excluded)})
    return number(evaluation.decision.failures), ", ".join(remarks)


def _stopping_time(evaluation: Evaluation, time: float | None) -> tuple[str, str]:
    decision = evaluation.decision
    if decision.outcome is Outcome.CONTINUE:
        return _not_applicable(_("the test has not stopped"))
    if time is None:
        return _not_applicable(_("the test ran to its planned end"))
    when = "" if decision.at is None else local_text(decision.at, evaluation.time_zone)
    return _time_entry(time, when, evaluation)


def _conclusions(evaluation: Evaluation) -> tuple[str, str]:
    outcome = evaluation.decision.outcome
    meaning = {
        Outcome.ACCEPT: _("the equipment complies with the requirement"),
        Outcome.REJECT: _("the equipment does not comply with the requirement"),
        Outcome.CONTINUE: _("the data allow no decision yet"),
    }[outcome]
    if reservations_of(evaluation):
        meaning = _("%(conclusion)s, with a reservation") % {"conclusion": meaning}
    return sentences.outcome_word(outcome), meaning

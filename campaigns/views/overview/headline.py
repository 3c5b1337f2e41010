"""A verdict as a manager reads it: a state, a date, and then the figures."""

from dataclasses import replace

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis import Evaluation
from analysis.acceptance import Assessment, Finding
from analysis.kinds.condition import ConditionResult
from analysis.log_figures import LogFigures
from analysis.outlook import Assumption
from analysis.sentences import outcome_word
from campaigns.days import day_in_words
from campaigns.forecast import forecast_of
from campaigns.models import Campaign
from campaigns.models.campaign import Status
from campaigns.views.overview.conditions import condition_headline, is_condition, with_conditions
from campaigns.views.overview.state import Headline, state_word
from plans.acceleration import both_times
from plans.decision import Needed, Outcome
from plans.figures import amount, number, percent


def headline_of(campaign: Campaign, finding: Finding) -> Headline:
    outcome, evaluation = finding.verdict, finding.result
    if outcome is None:
        return _of_figures(finding.result)
    if isinstance(evaluation, ConditionResult):
        return condition_headline(finding, outcome)
    state = state_word(campaign, outcome)
    if not isinstance(evaluation, Evaluation):
        word, _colon, rest = finding.sentence.partition(":")
        repeats_state = word.strip() == outcome_word(outcome)
        lead = capfirst(rest.strip()) if repeats_state else finding.sentence
        return Headline(outcome, state, lead)
    if not (needed := evaluation.needed):
        date = day_in_words(evaluation.decision.at or 0.0, campaign.zone)
        lead = _("Decided on %(date)s.") % {"date": date}
        return Headline(outcome, state, lead, _how(evaluation), decided_on=date)
    left = {"time": both_times(needed.time_to_accept, evaluation.unit, campaign.factor, 4, up=True)}
    if campaign.status == Status.CLOSED:
        short = _("It would have passed after another %(time)s of test time without a failure.")
        return Headline(outcome, state, _("Closed before the test could decide."), (short % left,))
    forecast = forecast_of(campaign, evaluation, needed)
    needs = _("To pass, all items together must run another %(time)s without a failure.") % left
    details = (_to_reject(needed), f"{needs} {forecast.grounds}")
    progress = evaluation.total_time / (evaluation.total_time + needed.time_to_accept)
    return Headline(
        outcome, state, forecast.lead, details, forecast, progress, _caution(evaluation)
    )


def overall_headline(campaign: Campaign, assessment: Assessment) -> Headline:
    conditions = [each for each in assessment.findings if is_condition(each)]
    others = replace(
        assessment, findings=tuple(f for f in assessment.findings if not is_condition(f))
    )
    main = _of_all(campaign, others) if others.findings or not conditions else None
    if main and not conditions:
        return main
    outcome = assessment.conclusion or Outcome.CONTINUE
    return with_conditions(Headline(outcome, state_word(campaign, outcome), ""), main, conditions)


def _of_figures(figures: LogFigures) -> Headline:
    estimate, unit = figures.estimate_all_data, figures.unit
    time = both_times(figures.total_time, unit, figures.acceleration, 4)
    values = {"mtbf": amount(estimate.mtbf, unit, 4), "time": time}
    lead = _("No time is logged yet.")
    if estimate.mtbf:
        lead = _("The MTBF is about %(mtbf)s.") % values
    elif figures.total_time:
        lead = _("No failure counts in %(time)s.") % values
    return Headline(None, _("Monitoring"), lead)


def _of_all(campaign: Campaign, assessment: Assessment) -> Headline:
    parts = [headline_of(campaign, finding) for finding in assessment.findings]
    if len(parts) == 1:
        return parts[0]
    outcome = assessment.conclusion or Outcome.CONTINUE
    state, outcomes = state_word(campaign, outcome), [part.outcome for part in parts]
    counts = {"total": len(parts), "count": outcomes.count(Outcome.ACCEPT)}
    if outcome is Outcome.ACCEPT:
        return Headline(outcome, state, _("All %(total)d requirements are met.") % counts)
    if outcome is Outcome.REJECT:
        counts["count"] = outcomes.count(Outcome.REJECT)
        lead = _("The equipment fails %(count)d of its %(total)d requirements.")
        return Headline(outcome, state, lead % counts)
    met = _("The equipment has met %(count)d of its %(total)d requirements, and failed none.")
    undecided = [part for part in parts if part.outcome is Outcome.CONTINUE]
    progress = min((part.progress for part in parts if part.progress is not None), default=None)
    dated = [part.forecast for part in undecided if part.forecast and part.forecast.at]
    if not dated or len(dated) < len(undecided) or any(part.caution for part in undecided):
        return Headline(outcome, state, met % counts, progress=progress)
    last = max(dated, key=lambda forecast: forecast.at or 0.0)
    return Headline(outcome, state, last.lead, (met % counts, last.grounds), last, progress)


def _how(evaluation: Evaluation) -> tuple[str]:
    decision = evaluation.decision
    time = both_times(decision.time, evaluation.unit, evaluation.acceleration)
    values = {"time": time, "count": number(decision.failures)}
    if not decision.failures:
        return (
            _("All items together had then run %(time)s, with no failure that counts.") % values,
        )
    message = ngettext(
        "All items together had then run %(time)s, with %(count)s failure that counts.",
        "All items together had then run %(time)s, with %(count)s failures that count.",
        decision.failures,
    )
    return (message % values,)


def _caution(evaluation: Evaluation) -> str:
    """A date "if nothing fails" would flatter equipment that is likely to be rejected."""
    for each in evaluation.outlook.scenarios if evaluation.outlook else ():
        if each.assumption is Assumption.ESTIMATE and each.accept_probability < 0.5:
            message = _(
                "If failures go on as they have so far, the chance of passing is %(chance)s."
            )
            chance = each.accept_probability
            shown = percent(round(chance, 2), 0) if chance >= 0.01 else f"<\u00a0{percent(0.01)}"
            return message % {"chance": shown}
    return ""


def _to_reject(needed: Needed) -> str:
    count = needed.failures_to_reject
    if needed.reject_by is None:
        message = ngettext(
            "%(count)s more failure would reject the equipment.",
            "%(count)s more failures would reject the equipment.",
            count,
        )
    else:  # Under a sloping boundary, the same failures would not reject if they came much later.
        message = ngettext(
            "%(count)s more failure now would reject the equipment.",
            "%(count)s more failures now would reject the equipment.",
            count,
        )
    return message % {"count": number(count)}

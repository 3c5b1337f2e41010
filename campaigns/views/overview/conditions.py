"""What a headline says of the conditions beside a plan."""

from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from analysis.acceptance import Finding
from analysis.kinds.condition import ConditionResult
from campaigns.audit.wording import in_own_words
from campaigns.views.overview.state import Headline
from plans.decision import Outcome


def is_condition(finding: Finding) -> bool:
    return isinstance(finding.result, ConditionResult)


def with_conditions(whole: Headline, main: Headline | None, conditions: list[Finding]) -> Headline:
    """The plan's headline, `main`, keeps the lead unless a condition is what stands in the way."""
    if main and main.outcome is Outcome.REJECT:
        return main
    if failed := [each for each in conditions if each.verdict is Outcome.REJECT]:
        lead = ngettext(
            "The equipment breaks %(count)d clause of the contract.",
            "The equipment breaks %(count)d clauses of the contract.",
            len(failed),
        )
        return replace(
            whole, lead=lead % {"count": len(failed)}, details=tuple(map(_named, failed))
        )
    if unmet := [each for each in conditions if each.verdict is Outcome.CONTINUE]:
        return _waiting(whole, main, unmet)
    if not main:
        if whole.outcome is Outcome.ACCEPT:
            return replace(whole, lead=_("Every clause is met."))
        when = _(
            "The equipment is accepted if that still holds when the clauses have run their course."
        )
        return replace(whole, lead=_("Every clause is met so far."), details=(when,))
    so_far = any(each.is_provisional for each in conditions)
    met = _("Every further clause is met so far.") if so_far else _("Every further clause is met.")
    return replace(main, lead=_acceptance(main) or main.lead, details=(*main.details, met))


def _waiting(whole: Headline, main: Headline | None, unmet: list[Finding]) -> Headline:
    waiting = ngettext(
        "%(count)d clause of the contract is still to be met.",
        "%(count)d clauses of the contract are still to be met.",
        len(unmet),
    ) % {"count": len(unmet)}
    if main and main.outcome is Outcome.CONTINUE:
        # The plan's date alone would promise too much.
        return replace(main, lead=f"{main.lead} {waiting}")
    rest = (_acceptance(main) or main.lead,) if main else ()
    return replace(whole, lead=waiting, details=(*rest, *map(_named, unmet)))


def _acceptance(main: Headline) -> str:
    """The date is the plan's alone, since a condition may have been settled later."""
    message = _("The test plan accepted on %(date)s.")
    return message % {"date": main.decided_on} if main.decided_on else ""


def _named(finding: Finding) -> str:
    return _("%(title)s: %(text)s") % {
        "title": in_own_words(finding.title),
        "text": _grounds(finding),
    }


def _grounds(finding: Finding) -> str:
    """A condition's sentence, less the verdict that opens it."""
    return finding.sentence.partition(". ")[2]


def condition_headline(finding: Finding, outcome: Outcome) -> Headline:
    state = {
        Outcome.ACCEPT: _("Met so far") if finding.is_provisional else pgettext("clause", "Met"),
        Outcome.REJECT: pgettext("clause", "Not met"),
        Outcome.CONTINUE: pgettext("verdict", "Undecided"),
    }[outcome]
    return Headline(
        Outcome.CONTINUE if finding.is_provisional else outcome, state, _grounds(finding)
    )

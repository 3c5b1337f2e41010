"""A requirement of any kind and its result, as a line of the summary table and a sentence."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from analysis.kinds import kind_for
from analysis.kinds.base import Words
from analysis.requirement import Criterion
from plans.decision import Outcome
from plans.text import gettext as _

__all__ = ["Result", "Words", "conclusion", "describe"]

Result = Any  # the `result_type` of a kind


def describe(criterion: Criterion, result: Result) -> Words:
    kind = kind_for(criterion)
    reservations = tuple(map(str, kind.reservations(result)))
    return replace(kind.words(criterion, result), reservations=reservations)


def conclusion(verdicts: Sequence[Outcome], outcome: Outcome, provisional: int = 0) -> str:
    """`provisional` counts the acceptances that say only that a condition holds so far."""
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
    if provisional and outcome is Outcome.ACCEPT:
        message = _(
            "Accept: all %(total)d requirements are met, but %(provisional)d of them only so far."
        )
    met, failed = verdicts.count(Outcome.ACCEPT), verdicts.count(Outcome.REJECT)
    return message % {
        "total": len(verdicts),
        "met": met,
        "failed": failed,
        "provisional": provisional,
    }

"""Whatever puts a verdict in doubt without changing it, as one list for every place that shows it.

Programs rely on the codes, which docs/methods.md lists. The words are made when they are read, in
the reader's language.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from analysis import sentences
from analysis.prediction import PredictionResult
from analysis.result import Evaluation
from analysis.trials import DurationResult
from plans.decision import Outcome
from plans.figures import amount, number, percent
from plans.text import Notice
from plans.text import gettext as _


@dataclass(frozen=True)
class Reservation:
    code: str
    text: str
    requirement: str | None = None  # its key; None if it concerns them all

    @classmethod
    def of(cls, notice: Notice) -> "Reservation":
        return cls(notice.code, str(notice))

    def __str__(self) -> str:
        return self.text

    def to_json(self) -> dict[str, Any]:
        return {"code": self.code, "text": self.text, "requirement": self.requirement}


@dataclass(frozen=True)
class Circumstances:
    """What is known of the data beside the case itself. The defaults raise no doubt."""

    closed: bool = True
    pending_proposals: int = 0
    outside_campaign: bool = False
    stated: tuple[Reservation, ...] = ()  # by the reader of the files, or by the campaign

    def reservations(self) -> Iterator[Reservation]:
        """Of the state that the data are in. They come last, and the `stated` ones first."""
        if self.outside_campaign:
            message = _("Made from files, outside any campaign: no party has approved these data.")
            yield Reservation("outside_campaign", message)
        if self.pending_proposals:
            message = _(
                "Proposals pending: %(count)s. They have no effect until they are approved."
            )
            yield Reservation(
                "pending_proposals", message % {"count": number(self.pending_proposals)}
            )
        if not self.closed:
            message = _("Provisional: the campaign is not closed, so its logs may be incomplete.")
            yield Reservation("provisional", message)


def reservations_of(result: object) -> tuple[Reservation, ...]:
    """Those that follow from one requirement's result, the gravest first."""
    match result:
        case Evaluation():
            return (*_of_decision(result), *_of_log(result), *_of_exclusions(result))
        case DurationResult() if result.untimed:
            message = _("Trials recorded without this duration, and passed over: %(untimed)d.")
            return (Reservation("untimed_trials", message % {"untimed": len(result.untimed)}),)
        case PredictionResult():
            return tuple(_of_prediction(result))
    return ()


def warnings_to_json(
    reservations: Sequence[Reservation], warnings: Sequence[Notice]
) -> dict[str, list[str]]:
    """Reservations stand among the warnings too, for programs that read only those."""
    listed = (*map(Reservation.of, warnings), *reservations)
    merged = dict.fromkeys((each.code, each.text) for each in listed)
    return {
        "warnings": [text for _code, text in merged],
        "warning_codes": [code for code, _text in merged],
    }


def other_warnings(
    reservations: Sequence[Reservation | str], warnings: Sequence[Notice]
) -> list[str]:
    """The warnings that are still to be shown, where the reservations are."""
    shown = set(map(str, reservations))
    return [text for text in map(str, warnings) if text not in shown]


def _of_decision(evaluation: Evaluation) -> Iterator[Reservation]:
    overall, unit = evaluation.estimate_all_data, evaluation.unit
    accepted = evaluation.decision.outcome is Outcome.ACCEPT
    if accepted and overall.upper is not None and overall.upper < evaluation.plan.m1:
        message = _(
            "The equipment was accepted, but the failures that came later contradict it. On all "
            "the data the MTBF is at most %(upper)s with %(confidence)s confidence, which is below"
            " the unacceptable %(m1)s. Check the dates of the failures, and whether the items wear"
            " out."
        )
        values = {
            "upper": amount(overall.upper, unit, 4),
            "confidence": percent((1 + overall.confidence) / 2),
            "m1": amount(evaluation.plan.m1, unit, 4),
        }
        yield Reservation("accept_contradicted", message % values)
    if evaluation.decision.outcome is Outcome.REJECT and not evaluation.decision.time:
        message = _(
            "The equipment was rejected before any operating time was logged. If the items had run"
            " by then, log that time."
        )
        yield Reservation("rejected_without_time", message)
    if evaluation.validity.rejected:
        doubt = _("The plan assumes a constant rate, so its verdict stands but is in question.")
        text = f"{sentences.validity_sentence(evaluation.validity)} {doubt}"
        yield Reservation("rate_not_constant", text)


def _of_log(evaluation: Evaluation) -> Iterator[Reservation]:
    yield from map(Reservation.of, evaluation.broken_rules)
    if count := evaluation.estimated_failures:
        message = _(
            "Failures known only as a count, and spread evenly over its span: %(count)s. The "
            "verdict rests on that assumed order. Give their dates to remove the doubt."
        )
        yield Reservation("failures_spread", message % {"count": number(count)})
    grave = {"no_consequence", "failures_while_down"}
    if evaluation.decision.outcome is Outcome.REJECT:
        grave |= {"lagging_items", "down_through_periods"}
    yield from (Reservation.of(each) for each in evaluation.warnings if each.code in grave)


def _of_exclusions(evaluation: Evaluation) -> Iterator[Reservation]:
    verdict = evaluation.decision.outcome
    if (outcome := evaluation.decision_without_exclusions.outcome) is not verdict:
        message = _("The verdict rests on the exclusions: without them it would be “%(outcome)s”.")
        yield Reservation(
            "rests_on_exclusions", message % {"outcome": sentences.outcome_word(outcome)}
        )
    if (outcome := evaluation.decision_if_approved.outcome) is not verdict:
        message = _("With the proposed exclusions the verdict would be “%(outcome)s”.")
        yield Reservation(
            "proposed_exclusions", message % {"outcome": sentences.outcome_word(outcome)}
        )


def _of_prediction(result: PredictionResult) -> Iterator[Reservation]:
    message = _("The prediction assumes a mean duration that failed its test: %(title)s.")
    for title in result.failed_assumptions:
        yield Reservation("assumption_failed", message % {"title": title})
    message = _("The prediction assumes a mean duration whose test is not finished: %(title)s.")
    for title in result.open_assumptions:
        yield Reservation("assumption_untested", message % {"title": title})

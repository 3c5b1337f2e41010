"""The reservations that any verdict on the log can have."""

from collections.abc import Iterator

from analysis import sentences
from analysis.log_figures import LogFigures
from analysis.reservations import Reservation
from analysis.result import Evaluation
from plans.decision import Outcome
from plans.figures import number
from plans.text import gettext as _

_MISSING_TIME = (
    "lagging_items",
    "down_through_periods",
    "spares_without_time",
    "batch_units_unclear",
)


def of_log(
    figures: LogFigures | Evaluation, *, rejected: bool, alone: bool = True
) -> Iterator[Reservation]:
    """Unless it stands `alone`, those that hold whatever the verdict are stated already."""
    grave = set(_MISSING_TIME if rejected else ())
    if alone:
        grave |= {"no_consequence", "failures_while_down", "spares_run_on", "batch_counted_whole"}
        yield from map(Reservation.of, figures.broken_rules)
    if alone and (count := figures.estimated_failures):
        message = _(
            "Failures known only as a count, and spread evenly over its span: %(count)s. The "
            "verdict rests on that assumed order. Give their dates to remove the doubt."
        )
        yield Reservation("failures_spread", message % {"count": number(count)})
    yield from (Reservation.of(each) for each in figures.warnings if each.code in grave)


def of_exclusions(
    verdict: Outcome, without: Outcome, if_approved: Outcome
) -> Iterator[Reservation]:
    if without is not verdict:
        message = _("The verdict rests on the exclusions: without them it would be “%(outcome)s”.")
        yield Reservation(
            "rests_on_exclusions", message % {"outcome": sentences.outcome_word(without)}
        )
    if if_approved is not verdict:
        message = _("With the proposed exclusions the verdict would be “%(outcome)s”.")
        yield Reservation(
            "proposed_exclusions", message % {"outcome": sentences.outcome_word(if_approved)}
        )

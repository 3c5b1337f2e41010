"""Figures with no plan, and so no verdict."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from analysis import sentences
from analysis.judging import Judging
from analysis.kinds.base import Evidence, Kind, Words
from analysis.kinds.log_reservations import of_log
from analysis.log_figures import LogFigures
from analysis.reservations import Reservation, warnings_to_json
from plans.acceleration import both_times
from plans.figures import NO_VALUE, amount, number, percent
from plans.simulation.typed import require_format
from plans.text import gettext as _
from plans.wording import Fact

if TYPE_CHECKING:
    from analysis.requirement import Requirement

_FORMAT, _VERSION = "reltest-monitoring", 1


@dataclass(frozen=True)
class NoCriterion:
    """The log is measured, and set against nothing."""


class Monitoring(Kind[NoCriterion, LogFigures]):
    name = "monitoring"
    criterion_type = NoCriterion
    result_type = LogFigures
    evidence = Evidence.LOG
    gives_verdict = False
    essential_keys = (
        *("total_time", "relevant_failures", "breakdown.time", "availability", "months"),
        *("validity.outcome", "estimate.mtbf", "estimate.lower", "estimate.upper"),
    )

    def to_document(self, criterion: NoCriterion) -> dict[str, Any]:
        return {"format": _FORMAT, "version": _VERSION}

    def from_document(self, document: Mapping[str, Any]) -> NoCriterion:
        require_format(document, _FORMAT, _VERSION)
        return NoCriterion()

    def judge(
        self, criterion: NoCriterion, requirement: "Requirement", judging: Judging
    ) -> LogFigures:
        return judging.plan_judge.figures(requirement.consequences)

    def verdict(self, figures: LogFigures) -> None:
        return None

    def words(self, criterion: NoCriterion, figures: LogFigures) -> Words:
        mtbf = figures.estimate_all_data.mtbf
        return Words(
            specified=NO_VALUE,
            found=_("MTBF %(mtbf)s") % {"mtbf": amount(mtbf, figures.unit, 4)}
            if mtbf
            else NO_VALUE,
            method=_("Field data, with no plan"),
            sentence=sentences.figures_sentence(figures),
        )

    def reservations(self, figures: LogFigures) -> tuple[Reservation, ...]:
        found = list(of_log(figures, rejected=False))
        if figures.validity_all_data.rejected:
            doubt = _("One MTBF for the whole log therefore says little about today's.")
            text = f"{sentences.validity_sentence(figures.validity_all_data)} {doubt}"
            found.insert(0, Reservation("rate_not_constant", text))
        return tuple(found)

    def working(self, figures: LogFigures) -> list[Fact]:
        estimate, unit = figures.estimate_all_data, figures.unit
        limits = {
            "lower": amount(estimate.lower, unit, 4),
            "upper": amount(estimate.upper, unit, 4),
        }
        label, confidence = _("Its limits, with %(confidence)s confidence"), estimate.confidence
        between = _("%(lower)s to %(upper)s")
        if estimate.mtbf is None:
            between, confidence = _("At least %(lower)s"), (1 + confidence) / 2
        facts = [
            (_("Units that ran"), number(figures.units_run)),
            (_("Test time, T*"), both_times(figures.total_time, unit, figures.acceleration)),
            (_("Relevant failures"), number(figures.relevant_failures)),
            (_("MTBF found"), amount(estimate.mtbf, unit, 4)),
            (label % {"confidence": percent(confidence)}, between % limits),
            (_("Trend"), sentences.validity_sentence(figures.validity_all_data)),
        ]
        measured = figures.availability
        return facts + (sentences.availability_facts(measured, unit) if measured else [])

    def result_to_json(self, figures: LogFigures) -> dict[str, Any]:
        return figures.to_json() | warnings_to_json(self.reservations(figures), figures.warnings)

    def signed_figures(self, figures: LogFigures) -> tuple[float | None, ...]:
        return figures.total_time, figures.relevant_failures

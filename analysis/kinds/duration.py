"""A mean duration of maintenance, verified by simulation (T/N 45-01, 4.6)."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from analysis.judging import Judging
from analysis.kinds.base import RequirementKind, Words
from analysis.kinds.simulated import NUMBERS_SHOWN, Simulated
from analysis.reservations import Reservation
from analysis.trials import (
    DurationResult,
    judge_duration,
)
from plans.decision import Outcome
from plans.figures import NO_VALUE, amount, first_few, number
from plans.simulation.duration import DurationPlan
from plans.text import gettext as _
from plans.wording import Fact

if TYPE_CHECKING:
    from analysis.requirement import Requirement


class Duration(Simulated[DurationPlan, DurationResult]):
    name = RequirementKind.DURATION
    criterion_type = DurationPlan
    result_type = DurationResult

    def judge(
        self, plan: DurationPlan, requirement: "Requirement", judging: Judging
    ) -> DurationResult:
        return judge_duration(plan, judging.case.trials, rules=judging.rules)

    def trials_needed(self, plan: DurationPlan, result: DurationResult) -> int:
        return result.last_trial

    def words(self, plan: DurationPlan, result: DurationResult) -> Words:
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
                "The test was extended: the first %(before)d durations varied too widely to "
                "reject, and their mean was above the %(highest)s that can be accepted."
            )
        return Words(
            specified=_("Mean %(m0)s") % values,
            found=NO_VALUE if result.mean is None else _("Mean %(mean)s") % values,
            method=_("Failure simulation, mean duration"),
            sentence=sentence % values,
        )

    def reservations(self, result: DurationResult) -> Iterator[Reservation]:
        if result.untimed:
            message = _("Trials recorded without this duration, and passed over: %(untimed)d.")
            yield Reservation("untimed_trials", message % {"untimed": len(result.untimed)})

    def working(self, result: DurationResult) -> list[Fact]:
        return [
            (_("Deviation that sized the test"), amount(result.sizing_deviation, "min", 4)),
            (_("Observations required N"), number(result.required)),
            (_("Observations made"), number(result.observations)),
            (_("Their mean"), amount(result.mean, "min", 4)),
            (_("Their standard deviation S"), amount(result.deviation, "min", 4)),
            (_("Limit L"), amount(result.limit, "min", 4)),
            (_("Extended from N"), number(result.extended_from)),
            (_("Trials without this duration"), first_few(result.untimed, NUMBERS_SHOWN)),
        ]

    def result_to_json(self, result: DurationResult) -> dict[str, Any]:
        return {
            "outcome": str(result.outcome),
            "observations": result.observations,
            "required": result.required,
            "remaining": result.remaining,
            "last_trial": result.last_trial,
            "untimed": list(result.untimed),
            "sizing_deviation": result.sizing_deviation,
            "mean": result.mean,
            "deviation": result.deviation,
            "limit": result.limit,
            "extended_from": result.extended_from,
        }

    def signed_figures(self, result: DurationResult) -> tuple[float | None, ...]:
        return result.observations, result.mean, result.deviation

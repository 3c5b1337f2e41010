"""A probability of detecting a failure, verified by simulation (T/N 45-01, 4.4)."""

from typing import TYPE_CHECKING, Any

from analysis.judging import Judging
from analysis.kinds.base import RequirementKind, Words
from analysis.kinds.simulated import NUMBERS_SHOWN, Simulated, trial_sentence
from analysis.trials import (
    DetectionResult,
    judge_detection,
)
from plans.figures import NO_VALUE, first_few, number, percent
from plans.simulation.detection import DetectionPlan
from plans.simulation.wording import share
from plans.text import gettext as _
from plans.wording import Fact

if TYPE_CHECKING:
    from analysis.requirement import Requirement


class Detection(Simulated[DetectionPlan, DetectionResult]):
    name = RequirementKind.DETECTION
    criterion_type = DetectionPlan
    result_type = DetectionResult

    def judge(
        self, plan: DetectionPlan, requirement: "Requirement", judging: Judging
    ) -> DetectionResult:
        return judge_detection(plan, judging.case.trials)

    def trials_needed(self, plan: DetectionPlan, result: DetectionResult) -> int:
        return plan.n

    def words(self, plan: DetectionPlan, result: DetectionResult) -> Words:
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
        if result.trials == 1:
            tally = _(
                "%(undetected)d of 1 simulated failure went undetected, and the plan allows "
                "%(c)d in %(n)d."
            )
        found = _("%(share)s (%(detected)d of %(trials)d)") % values
        return Words(
            specified=_("%(p0)s detected") % values,
            found=found if result.trials else NO_VALUE,
            method=_("Failure simulation, success ratio"),
            sentence=trial_sentence(result, tally % values),
        )

    def working(self, result: DetectionResult) -> list[Fact]:
        return [
            (_("Trials recorded"), number(result.trials)),
            (_("Failures detected"), number(result.detected)),
            (_("Failures undetected"), number(len(result.undetected))),
            (_("Undetected in trials"), first_few(result.undetected, NUMBERS_SHOWN)),
        ]

    def result_to_json(self, result: DetectionResult) -> dict[str, Any]:
        return {
            "outcome": str(result.outcome),
            "trials": result.trials,
            "undetected": list(result.undetected),
            "remaining": result.remaining,
        }

    def signed_figures(self, result: DetectionResult) -> tuple[float | None, ...]:
        return result.trials, result.detected

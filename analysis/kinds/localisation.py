"""An efficiency of localisation, verified by simulation (T/N 45-01, 4.5)."""

from typing import TYPE_CHECKING, Any

from analysis.judging import Judging
from analysis.kinds.base import RequirementKind, Words
from analysis.kinds.simulated import Simulated, trial_sentence
from analysis.trials import (
    LocalisationResult,
    judge_localisation,
)
from plans.decision import Outcome
from plans.figures import NO_VALUE, number, percent
from plans.simulation.localisation import LocalisationPlan
from plans.text import gettext as _
from plans.wording import Fact

if TYPE_CHECKING:
    from analysis.requirement import Requirement


class Localisation(Simulated[LocalisationPlan, LocalisationResult]):
    name = RequirementKind.LOCALISATION
    criterion_type = LocalisationPlan
    result_type = LocalisationResult

    def judge(
        self, plan: LocalisationPlan, requirement: "Requirement", judging: Judging
    ) -> LocalisationResult:
        return judge_localisation(plan, judging.case.trials)

    def trials_needed(self, plan: LocalisationPlan, result: LocalisationResult) -> int:
        return plan.n

    def words(self, plan: LocalisationPlan, result: LocalisationResult) -> Words:
        def shares(first: float, second: float) -> str:
            if plan.k == 1:
                message = _("%(first)s traced to 1 unit, %(both)s to at most %(m)d")
            else:
                message = _("%(first)s traced to at most %(k)d units, %(both)s to at most %(m)d")
            both = percent(first + second)
            return message % {"first": percent(first), "both": both, "k": plan.k, "m": plan.m}

        values = {
            "score": number(result.score),
            "best": number(result.best_score),
            "criterion": number(plan.criterion),
            "trials": result.trials,
            "n": plan.n,
        }
        tally = _(
            "the score is %(score)s after %(trials)d of %(n)d trials, and %(criterion)s is needed."
        )
        if result.outcome is Outcome.REJECT and result.remaining:
            tally = _("the score can reach %(best)s at most, and %(criterion)s is needed.")
        done = result.trials
        return Words(
            specified=shares(plan.shares.p1, plan.shares.p2),
            found=shares(result.x1 / done, result.x2 / done) if done else NO_VALUE,
            method=_("Failure simulation, multinomial test"),
            sentence=trial_sentence(result, tally % values),
        )

    def working(self, result: LocalisationResult) -> list[Fact]:
        return [
            (_("Trials recorded"), number(result.trials)),
            (_("Traced precisely (to at most k units), X1"), number(result.x1)),
            (_("Traced roughly (to at most m units), X2"), number(result.x2)),
            (_("Traced to more, or not at all"), number(result.x3)),
            (_("Score A1·X1 + A2·X2"), number(result.score)),
        ]

    def result_to_json(self, result: LocalisationResult) -> dict[str, Any]:
        return {
            "outcome": str(result.outcome),
            "trials": result.trials,
            "x1": result.x1,
            "x2": result.x2,
            "score": result.score,
            "best_score": result.best_score,
            "remaining": result.remaining,
        }

    def signed_figures(self, result: LocalisationResult) -> tuple[float | None, ...]:
        return result.trials, result.x1, result.x2

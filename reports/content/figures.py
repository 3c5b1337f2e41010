"""The figures in the entries of IEC 605-7, 6.10: what page one prints, and a verifier looks for."""

from dataclasses import dataclass

from analysis.result import Evaluation
from plans.decision import Outcome
from plans.oc import true_risks
from plans.plan import TOLERANCE

RATIO_DIGITS = 4


@dataclass(frozen=True)
class ResultFigures:
    """None where an entry is not applicable."""

    m0: float
    time_per_item: float | None
    n: int
    time: float
    alpha: float
    beta: float
    true_alpha: float
    true_beta: float
    d: float
    rho0: float
    true_d: float | None
    c: int | None
    r: int
    stopping_time: float | None

    @classmethod
    def of(cls, evaluation: Evaluation) -> "ResultFigures":
        plan, decision, risks = evaluation.plan, evaluation.decision, true_risks(evaluation.plan)
        return cls(
            m0=plan.m0,
            time_per_item=plan.time_per_item,
            n=evaluation.units_run,
            time=decision.time,
            alpha=plan.alpha,
            beta=plan.beta,
            true_alpha=risks.alpha,
            true_beta=risks.beta,
            d=plan.d,
            rho0=decision.time / plan.m0 if plan.rho0 is None else plan.rho0,
            true_d=risks.d,
            c=plan.c,
            r=decision.failures,
            stopping_time=decision.time if _stopped_early(evaluation) else None,
        )


def _stopped_early(evaluation: Evaluation) -> bool:
    decision, longest = evaluation.decision, evaluation.plan.max_time
    items_finished = evaluation.item_end and decision.outcome is Outcome.ACCEPT
    time_is_up = longest is not None and decision.time >= longest * (1 - TOLERANCE)
    return not (decision.outcome is Outcome.CONTINUE or items_finished or time_is_up)

"""What a plan's verdicts show and do not show, in plain words and with the true risks."""

from plans.figures import amount, percent
from plans.oc import true_risks
from plans.plan import Plan, Stated
from plans.text import gettext as _


def stated_sentence(plan: Plan) -> str:
    """Which of the plan's two MTBFs the contract states, and what the other is."""
    if plan.stated is Stated.M1:
        text = _(
            "The contract's %(m1)s is the minimum MTBF to be demonstrated (m1). The MTBF that "
            "should pass (m0) is %(m0)s."
        )
    else:
        text = _(
            "The contract's %(m0)s is the MTBF that should pass (m0). The minimum that the test "
            "demonstrates (m1) is %(m1)s."
        )
    return text % _figures(plan)


def accept_meaning(plan: Plan) -> str:
    """Reports print it, and `reports.verification.meaning` reads its figures back in this order."""
    text = _(
        "An Accept is evidence that the MTBF is above %(m1)s: equipment with just that MTBF "
        "passes %(beta)s of the time. It does not show that the MTBF reaches %(m0)s; equipment "
        "with that MTBF is still rejected %(alpha)s of the time."
    )
    return text % _figures(plan)


def _figures(plan: Plan) -> dict[str, str]:
    risks = true_risks(plan)
    return {
        "m0": amount(plan.m0, plan.unit),
        "m1": amount(plan.m1, plan.unit),
        "alpha": percent(risks.alpha),
        "beta": percent(risks.beta),
    }

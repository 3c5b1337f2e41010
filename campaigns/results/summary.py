from typing import Any

from analysis.acceptance import Assessment
from analysis.reservations import Circumstances
from plans.decision import Outcome

NO_VERDICT = "none"


def verdict_code(outcome: Outcome | None) -> str:
    """As the API and the records state it. Their keys have never been null."""
    return str(outcome or NO_VERDICT)


def summary(assessment: Assessment) -> dict[str, Any]:
    """One column of a table of now and after, as JSON."""
    totals = next(iter(assessment.log_results), None)
    return {
        "conclusion": verdict_code(assessment.conclusion),
        "sentence": assessment.sentence,
        "reservations": [each.text for each in assessment.reservations(Circumstances())],
        "total_time": totals and float(totals.total_time),
        "real_time": totals and float(totals.real_time),
        "relevant_failures": totals and totals.relevant_failures,
    }

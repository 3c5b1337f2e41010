from typing import Any

from analysis.acceptance import Assessment
from analysis.reservations import Circumstances


def summary(assessment: Assessment) -> dict[str, Any]:
    """One column of a table of now and after, as JSON."""
    evaluation = next(iter(assessment.evaluations), None)
    return {
        "conclusion": str(assessment.conclusion),
        "sentence": assessment.sentence,
        "reservations": [each.text for each in assessment.reservations(Circumstances())],
        "total_time": evaluation and float(evaluation.total_time),
        "relevant_failures": evaluation and evaluation.relevant_failures,
    }

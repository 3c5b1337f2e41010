"""A comparison as JSON, the same from the API and from the command line."""

from typing import Any

from plans.comparison import Comparison
from plans.document import to_document
from plans.recommendation import Candidate, Span


def comparison_to_json(comparison: Comparison) -> dict[str, Any]:
    found = comparison.recommendation
    return {
        "d": comparison.d,
        "m0": found.need.m0,
        "m1": comparison.m1,
        "recommendation": {
            "candidate": comparison.candidates.index(found.candidate),
            "meets_need": found.meets_need,
            "basis": found.basis.value,
            "reason": found.reason,
            "changes": [
                {"field": change.field, "value": change.value, "text": text}
                for change, text in found.advice
            ],
        },
        "candidates": [
            _candidate(one, one is comparison.recommended) for one in comparison.candidates
        ],
        "warnings": [str(notice) for notice in comparison.notices],
    }


def _candidate(one: Candidate, recommended: bool) -> dict[str, Any]:
    return {
        "plan": to_document(one.plan),
        "true_alpha": one.true_alpha,
        "true_beta": one.true_beta,
        "keeps_risks": one.keeps_risks,
        "recommended": recommended,
        "fits": one.fits,
        "shortened": one.shortened,
        "expected_at_m0": _span(one.expected_at_m0),
        "expected_at_m1": _span(one.expected_at_m1),
        "longest": _span(one.longest),
    }


def _span(span: Span) -> dict[str, float | None]:
    return {"time": span.time, "days": span.days}

"""Digests of what the supplier puts its name to.

Stored statements are compared with these, so the same content must give the same digest in every
release: no wording enters them.
"""

import hashlib
import json
from typing import Any

from analysis.acceptance import Assessment
from analysis.prediction import PredictionResult
from analysis.result import Evaluation
from analysis.trials import DetectionResult, DurationResult, LocalisationResult
from analysis.wording import Result
from campaigns.models import Campaign, Requirement
from campaigns.models.campaign import SPECIFICATION


def specification_digest(campaign: Campaign) -> str:
    # Defaults are left out, so that a release can add a setting and lapse no agreement.
    settings = {
        field.name: value
        for field in Campaign._meta.concrete_fields
        if field.name in SPECIFICATION
        and (value := getattr(campaign, field.name)) != field.get_default()
    }
    requirements = Requirement.objects.filter(campaign=campaign).values_list(
        "title", "characteristic", "method", "plan", "consequences"
    )
    return _digest([settings, list(requirements)])


def result_digest(assessment: Assessment) -> str:
    """Of each requirement's verdict, and the figures that it rests on."""
    return _digest(
        [
            [finding.requirement.key, str(finding.verdict), *map(_text, _figures(finding.result))]
            for finding in assessment.findings
        ]
    )


def _figures(result: Result) -> tuple[float | None, ...]:
    match result:
        case Evaluation(decision=decision):
            return decision.time, decision.failures, result.total_time, result.relevant_failures
        case DetectionResult():
            return result.trials, result.detected
        case LocalisationResult():
            return result.trials, result.x1, result.x2
        case DurationResult():
            return result.observations, result.mean, result.deviation
        case PredictionResult(prediction=prediction):
            return (prediction.value if prediction else None,)


def _text(figure: float | None) -> str:
    """Rounded, since the last digits of a sum depend on the order of its terms."""
    return "" if figure is None else f"{figure:.9g}"


def _digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()

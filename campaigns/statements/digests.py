"""Digests of what the supplier puts its name to.

Stored statements are compared with these, so the same content must give the same digest in every
release: no wording enters them.
"""

import hashlib
import json
from typing import Any

from analysis.acceptance import Assessment, Finding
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
            [finding.requirement.key, str(finding.verdict), *map(_text, _figures(finding))]
            for finding in assessment.findings
        ]
    )


def _figures(finding: Finding) -> tuple[float | None, ...]:
    return finding.requirement.definition.signed_figures(finding.result)


def _text(figure: float | None) -> str:
    """Rounded, since the last digits of a sum depend on the order of its terms."""
    return "" if figure is None else f"{figure:.9g}"


def _digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()

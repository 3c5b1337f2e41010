"""Records that a request names by their kind and id."""

from typing import Any

from campaigns.audit.rows import recorded_models
from campaigns.models.base import CampaignRecord


def kinds_of(base: type[CampaignRecord]) -> dict[str, Any]:
    return {model.kind(): model for model in recorded_models() if issubclass(model, base)}

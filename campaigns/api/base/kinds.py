"""Records that a request names by their kind and id."""

from typing import Any

from campaigns.audit.rows import recorded_models


def kinds_of(base: type) -> dict[str, Any]:
    models: list[Any] = [model for model in recorded_models() if issubclass(model, base)]
    return {model.kind(): model for model in models}

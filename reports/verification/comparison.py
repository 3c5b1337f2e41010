"""Where what a proof states differs from what was computed again."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from plans.text import gettext as _

# Machines and library versions differ in the last digits; a report prints six at most.
RELATIVE_TOLERANCE = 1e-6
ABSOLUTE_TOLERANCE = 1e-9
# Differences between two large times, whose rounding error is that of the larger time.
SUBTRACTED = {"interval", "time_since_last_failure"}

# No verdict rests on these, so a release may improve them and earlier reports still verify.
WORDING = {"text", "sentence", "warnings", "warning_codes"}
FORECASTS = {
    *("outlook", "accepts_at", "needed", "last_trial"),
    *("expected_time", "expected_time_at_m1"),
}
INFORMATION = {
    *("diagnosis", "diagnosis_all_data", "version"),
    *("hand_c", "hand_d", "printed_alpha", "printed_beta"),
}
NOT_COMPARED = WORDING | FORECASTS | INFORMATION


class Comparison:
    """A later reltest may compute more than a proof states, but never less."""

    def __init__(self, longest_time: float) -> None:
        self._time_tolerance = max(ABSOLUTE_TOLERANCE, longest_time * 1e-11)

    def differences(self, stated: Any, computed: Any, place: str) -> Iterator[str]:
        if isinstance(stated, dict) and isinstance(computed, dict):
            yield from self._in_objects(stated, computed, place)
        elif isinstance(stated, list) and isinstance(computed, list):
            if len(stated) != len(computed):
                message = _("%(place)s has %(stated)d entries, but the inputs give %(computed)d")
                yield message % {"place": place, "stated": len(stated), "computed": len(computed)}
            for index, (ours, theirs) in enumerate(zip(stated, computed, strict=False)):
                yield from self.differences(ours, theirs, f"{place}[{index}]")
        elif not self._same(stated, computed, place.rpartition(".")[2]):
            message = _("%(place)s is stated as %(stated).60r, but the inputs give %(computed).60r")
            yield message % {"place": place, "stated": stated, "computed": computed}

    def _in_objects(
        self, stated: dict[str, Any], computed: dict[str, Any], place: str
    ) -> Iterator[str]:
        for key, value in stated.items():
            if key in NOT_COMPARED:
                continue
            if key in computed:
                yield from self.differences(value, computed[key], f"{place}.{key}")
            else:
                message = _("%(place)s states %(key).60r, which this reltest does not compute")
                yield message % {"place": place, "key": key}

    def _same(self, stated: Any, computed: Any, key: str) -> bool:
        if isinstance(computed, float) and type(stated) in (int, float):
            slack = self._time_tolerance if key in SUBTRACTED else ABSOLUTE_TOLERANCE
            return math.isclose(stated, computed, rel_tol=RELATIVE_TOLERANCE, abs_tol=slack)
        is_instant = key in ("at", "as_of") or key.endswith("_at")
        if is_instant and isinstance(stated, str) and isinstance(computed, str):
            # As instants, since time-zone rules get revised; each was rounded to the second.
            gap = datetime.fromisoformat(stated) - datetime.fromisoformat(computed)
            return abs(gap.total_seconds()) <= 1
        return stated == computed


def omissions(stated: Any, path: Sequence[str], place: str) -> Iterator[str]:
    """Where a path of keys is missing. In a list, every entry must have the rest of it."""
    if not path:
        return
    if isinstance(stated, list):
        for index, entry in enumerate(stated):
            yield from omissions(entry, path, f"{place}[{index}]")
    elif isinstance(stated, dict) and path[0] in stated:
        yield from omissions(stated[path[0]], path[1:], f"{place}.{path[0]}")
    else:
        yield _("%s is missing") % f"{place}.{path[0]}"

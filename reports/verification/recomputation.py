"""Whether the results that a proof states follow from its inputs."""

import math
from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from typing import Any

from analysis.acceptance import Assessment, assess
from analysis.case import Case
from analysis.log import Standing
from analysis.requirement import criterion_to_document
from plans.figures import number
from plans.text import gettext as _
from reports.proof import Proof
from reports.verification.checks import Check, failed, passed

# Machines and library versions differ in the last digits; a report prints six at most.
RELATIVE_TOLERANCE = 1e-6
ABSOLUTE_TOLERANCE = 1e-9
# Differences between two large times, whose rounding error is that of the larger time.
SUBTRACTED = {"interval", "time_since_last_failure", "time_to_accept", "longest_further_time"}
WORDING = {"text", "sentence", "warnings", "warning_codes"}
# A later reltest may compute more than an old proof states, but these it must state.
ESSENTIAL = {
    *("conclusion", "findings", "verdict", "result", "decision", "outcome", "time", "failures"),
    *("total_time", "relevant_failures", "validity", "estimate", "breakdown"),
}
MAX_NAMED = 3


def check_results(proof: Proof) -> tuple[Check, Assessment | None]:
    try:
        case = Case.from_json(proof["case"])
        assessment = assess(case)
        faults = list(islice(_faults(proof, case, assessment), MAX_NAMED))
    except Exception as error:  # Whatever a forged proof provokes, the finding is the same.
        return failed("recomputation", _("The inputs cannot be judged: %s") % error), None
    if faults:
        return failed("recomputation", _("They do not: %s.") % "; ".join(faults)), assessment
    message = _("Computed again, with the same results (%s).")
    return passed("recomputation", message % _sizes(case)), assessment


def _sizes(case: Case) -> str:
    log = case.log
    counts = {
        _("items: %s"): len(log.items),
        _("periods: %s"): len(log.periods.item),
        _("readings: %s"): len(log.readings.item),
        _("failures: %s"): len(log.failures.item),
    }
    if case.trials:
        counts[_("trials: %s")] = len(case.trials)
    return ", ".join(label % number(count) for label, count in counts.items())


def _faults(proof: Proof, case: Case, assessment: Assessment) -> Iterator[str]:
    longest = max((each.total_time for each in assessment.evaluations), default=0.0)
    comparison = _Comparison(longest)
    yield from comparison.differences(proof["results"], assessment.to_json(), "results")
    for index, requirement in enumerate(case.requirements):
        stated = proof["case"]["requirements"][index]["criterion"]
        computed = criterion_to_document(requirement.criterion)
        yield from comparison.differences(stated, computed, f"requirements[{index}]")
    if proof["campaign"] is not None:
        approved = {each["failure"] for each in proof["exclusions"] if each["state"] == "approved"}
        for row, standing in enumerate(case.log.failures.standing.tolist()):
            if standing == Standing.EXCLUDED and row not in approved:
                yield _("failures[%d] is left out of the count with no approved exclusion") % row


class _Comparison:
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
        for key, value in computed.items():
            if key in stated and key not in WORDING:
                yield from self.differences(stated[key], value, f"{place}.{key}")
            elif key in ESSENTIAL:
                yield _("%s is missing") % f"{place}.{key}"
        for key in sorted(stated.keys() - computed.keys() - WORDING):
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

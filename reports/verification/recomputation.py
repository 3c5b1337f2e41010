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
MOST_NAMED = 3


def check_results(proof: Proof) -> tuple[Check, Assessment | None]:
    try:
        case = Case.from_json(proof["case"])
        assessment = assess(case)
        faults = list(islice(_faults(proof, case, assessment), MOST_NAMED))
    except Exception as error:  # Whatever a forged proof provokes, the finding is the same.
        return failed("recomputation", f"The inputs cannot be judged: {error}"), None
    if faults:
        return failed("recomputation", f"They do not: {'; '.join(faults)}."), assessment
    log = case.log
    inputs = (
        f"items: {len(log.items):,}, periods: {len(log.periods.item):,}, readings: "
        f"{len(log.readings.item):,}, failures: {len(log.failures.item):,}"
    )
    if case.trials:
        inputs += f", trials: {len(case.trials):,}"
    return passed("recomputation", f"Computed again, with the same results ({inputs})."), assessment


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
                yield f"failures[{row}] is left out of the count with no approved exclusion"


class _Comparison:
    def __init__(self, longest_time: float) -> None:
        self._time_tolerance = max(ABSOLUTE_TOLERANCE, longest_time * 1e-11)

    def differences(self, stated: Any, computed: Any, place: str) -> Iterator[str]:
        if isinstance(stated, dict) and isinstance(computed, dict):
            yield from self._in_objects(stated, computed, place)
        elif isinstance(stated, list) and isinstance(computed, list):
            if len(stated) != len(computed):
                yield f"{place} has {len(stated)} entries, but the inputs give {len(computed)}"
            for index, (ours, theirs) in enumerate(zip(stated, computed, strict=False)):
                yield from self.differences(ours, theirs, f"{place}[{index}]")
        elif not self._same(stated, computed, place.rpartition(".")[2]):
            yield f"{place} is stated as {stated!r:.60}, but the inputs give {computed!r:.60}"

    def _in_objects(
        self, stated: dict[str, Any], computed: dict[str, Any], place: str
    ) -> Iterator[str]:
        for key, value in computed.items():
            if key in stated and key not in WORDING:
                yield from self.differences(stated[key], value, f"{place}.{key}")
            elif key in ESSENTIAL:
                yield f"{place}.{key} is missing"
        for key in sorted(stated.keys() - computed.keys() - WORDING):
            yield f"{place} states {key!r:.60}, which this reltest does not compute"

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

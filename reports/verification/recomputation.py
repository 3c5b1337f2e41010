"""Whether the results that a proof states follow from its inputs, by the rules that it names."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from analysis.acceptance import Assessment, assess
from analysis.case import Case
from analysis.log import Standing
from analysis.requirement import criterion_to_document
from analysis.rules import rules_of
from plans.figures import number
from plans.text import InputError
from plans.text import gettext as _
from reports.proof import Proof, rules_version
from reports.verification.acceleration import factor_faults
from reports.verification.checks import Check, failed, passed
from reports.verification.comparison import Comparison, omissions
from reports.verification.reassessment import Reassessment, reassess

# What every proof has stated since 1.0.0. Adding to these would fail the reports issued before.
ESSENTIAL = ("conclusion", "findings.verdict", "findings.result")
MAX_NAMED = 3


class Recomputation(NamedTuple):
    check: Check
    assessment: Assessment | None = None  # unless the inputs cannot be judged
    reassessment: Reassessment | None = None  # only if the check passed


def check_results(proof: Proof) -> Recomputation:
    try:
        rules = rules_of(rules_version(proof))
    except InputError as error:
        return Recomputation(failed("recomputation", str(error)))
    try:
        case = Case.from_json(proof["case"])
        assessment = assess(case, rules=rules)
        faults = list(islice(_faults(proof, case, assessment), MAX_NAMED))
    except Exception as error:  # Whatever a forged proof provokes, the finding is the same.
        return Recomputation(failed("recomputation", _("The inputs cannot be judged: %s") % error))
    if faults:
        message = _("They do not: %s.") % "; ".join(dict.fromkeys(faults))
        return Recomputation(failed("recomputation", message), assessment)
    message = _("Computed again, with the same results (%s).") % _sizes(case)
    return Recomputation(passed("recomputation", message), assessment, reassess(case, assessment))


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
    comparison = Comparison(assessment.figures.total_time if assessment.figures else 0.0)
    yield from comparison.differences(proof["results"], assessment.to_json(), "results")
    yield from _missing_results(proof["results"], case)
    yield from factor_faults(proof, case.log.acceleration)
    for index, requirement in enumerate(case.requirements):
        stated = proof["case"]["requirements"][index]["criterion"]
        computed = criterion_to_document(requirement.criterion)
        yield from comparison.differences(stated, computed, f"requirements[{index}]")
    if proof["campaign"] is not None:
        approved = {each["failure"] for each in proof["exclusions"] if each["state"] == "approved"}
        for row, standing in enumerate(case.log.failures.standing.tolist()):
            if standing == Standing.EXCLUDED and row not in approved:
                yield _("failures[%d] is left out of the count with no approved exclusion") % row


def _missing_results(results: dict[str, Any], case: Case) -> Iterator[str]:
    missing = [
        fault for key in ESSENTIAL for fault in omissions(results, key.split("."), "results")
    ]
    if missing:
        yield from missing
        return
    findings = zip(results["findings"], case.requirements, strict=False)
    for index, (finding, requirement) in enumerate(findings):
        place = f"results.findings[{index}].result"
        for key in requirement.definition.essential_keys:
            yield from omissions(finding["result"], key.split("."), place)

"""Every report that a release signed verifies, today and after ordinary changes to the code."""

import ast
import json
import shutil
import subprocess
import sys

import pytest

from analysis import outlook
from analysis.case import Case
from reports.verification.recomputation import check_results
from reports.verification.verify import verify
from tests.compatibility.comparing import changed_values, json_keys
from tests.compatibility.releases import FIRST_RELEASE, REPORTS, ROOT, certificates_for
from tests.reports.cases import proof_in

CONCLUSIONS = {
    "report": "accept",
    "undecided": "continue",
    "rejected": "reject",
    "simulation": "accept",
    "prediction": "accept",
    "french": "accept",
    "command-line": "continue",
}
# At least one from each kind of record that a proof stores.
ATTRIBUTES = {
    *("pace_per_day", "expected_at", "failures_to_reject", "finished_units", "p_value"),
    *("cumulative_share", "rate_lower", "interval", "best_score", "undetected", "untimed"),
    *("sources_agreed", "open_assumptions", "characteristic", "detected", "modes", "seed"),
    *("component", "failure_type", "repairable", "quantity", "reset", "standing", "sigma"),
    *("specified", "validity_test"),
}
RECOMPUTE = """
import json, sys
from analysis.case import Case
from analysis.outlook import Outlook
from reports.verification.recomputation import check_results

assert "pace_per_day_renamed" in Outlook.__annotations__
for proof in json.load(sys.stdin):
    check, assessment, _ = check_results(proof)
    assert check.passed, check.detail
    case = Case.from_json(proof["case"])
    print(json.dumps({"case": case.to_json(), "results": assessment.to_json()}))
"""


@pytest.fixture(scope="module")
def proofs():
    return [proof_in(report.read_bytes()) for report in REPORTS]


def check_nothing_is_lost(proof, case, results):
    assert changed_values(proof["case"], case, {"version", "criterion"}) == []
    assert json_keys(proof["case"]) - json_keys(case) == set()
    assert json_keys(proof["results"]) - json_keys(results) == set()


@pytest.mark.parametrize("report", REPORTS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_released_report_verifies_and_keeps_its_keys(report):
    pdf = report.read_bytes()
    found = verify(pdf, certificates_for(report)).to_json()
    assert [check for check in found["checks"] if check["status"] != "passed"] == []
    assert found["recomputed"]["conclusion"] == CONCLUSIONS[report.stem]
    proof = proof_in(pdf)
    check_nothing_is_lost(proof, Case.from_json(proof["case"]).to_json(), found["recomputed"])


def test_another_pace_window_changes_the_forecast_and_fails_no_report(proofs, monkeypatch):
    def pace(results):
        return results["findings"][0]["result"]["outlook"]["pace_per_day"]

    monkeypatch.setattr(outlook, "PACE_WINDOW", 28 * outlook.DAY)
    assert [check_results(proof).check.passed for proof in proofs] == [True] * len(REPORTS)
    undecided = proofs[REPORTS.index(FIRST_RELEASE / "reports" / "undecided.pdf")]
    # One item runs. The other's meter gained 24 h a day, and then 60 h in the last 29 days.
    assert pace(undecided["results"]) == pytest.approx(24 + (24 + 60) / 30)
    assert pace(check_results(undecided).assessment.to_json()) == pytest.approx(24 + 60 / 29)


def with_attributes_renamed(source):
    """As an editor renames: definitions and uses, but no text in quotes."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        for field in ("id", "attr", "arg", "name"):
            if getattr(node, field, None) in ATTRIBUTES:
                setattr(node, field, f"{getattr(node, field)}_renamed")
    return ast.unparse(tree)


@pytest.mark.processes
def test_renamed_attributes_change_no_key_and_fail_no_report(proofs, tmp_path):
    for package in ("plans", "analysis", "reports"):
        shutil.copytree(ROOT / package, tmp_path / package)
    changed = (
        "analysis/**/*.py",
        "plans/decision.py",
        "plans/simulation/*.py",
        "reports/ver*/*.py",
    )
    for path in (path for pattern in changed for path in tmp_path.glob(pattern)):
        path.write_text(with_attributes_renamed(path.read_bytes()), "utf-8")
    done = subprocess.run(
        [sys.executable, "-c", RECOMPUTE],
        cwd=tmp_path,
        input=json.dumps(proofs),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    for proof, line in zip(proofs, done.stdout.splitlines(), strict=True):
        check_nothing_is_lost(proof, **json.loads(line))

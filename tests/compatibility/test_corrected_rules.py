"""A report is recomputed by the rules that it names. The corrections here are made up."""

import json
from dataclasses import dataclass, replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from analysis import evaluation, history
from analysis.acceptance import assess
from analysis.case import Case
from analysis.log import Log
from analysis.prediction import Predicted, Prediction, PredictionTarget
from analysis.requirement import Requirement
from analysis.rules import KNOWN_RULES, Rules, current_rules
from analysis.trials import Trial
from plans.catalogue import catalogue_plan
from plans.simulation.duration import Activity, DurationPlan
from plans.text import InputError
from reltest_site.cli import main
from reports.certificates import to_pem
from reports.verification.verify import verify
from tests.analysis.logs import failure, make_log, period
from tests.compatibility.releases import FIRST_RELEASE, certificates_for
from tests.reports.authority import make_key
from tests.reports.cases import case_of, proof_in, report_on

KEY = make_key("Made-up ministry")
LENIENT = Rules("99.0.0", limit_tolerance=0.5)
# Repairs of 24 min where 20 are promised, and an outage of 4 min a year where 3 are.
OVER_THE_LIMITS = Case(
    Log([]),
    (
        Requirement("1", "Repair", DurationPlan(Activity.REPAIR, 20, 0.1)),
        Requirement(
            "2",
            "Outage",
            PredictionTarget(Predicted.COMPLETE_UNAVAILABILITY, 3, "minutes_per_year"),
        ),
    ),
    trials=tuple(Trial(n, True, 1, {Activity.REPAIR: 24.0}) for n in range(1, 31)),
    predictions=(Prediction("2", 4.0),),
)
pytestmark = pytest.mark.usefixtures("quick_pages")


@pytest.fixture
def register():
    """`register(rules)` makes them today's, as a later release would."""
    known = list(KNOWN_RULES)
    yield KNOWN_RULES.append
    KNOWN_RULES[:] = known


@dataclass(frozen=True)
class TimeRules(Rules):
    share_earned: float = 1.0


@pytest.fixture
def less_time_earned(monkeypatch, register):
    """Corrects how time is accumulated: periods and meters earn a hundredth of what they did."""
    history_of = history.history_of

    def corrected(log, as_of, spans, rows, *, rules):
        spans = replace(spans, amount=spans.amount * getattr(rules, "share_earned", 1))
        return history_of(log, as_of, spans, rows, rules=rules)

    monkeypatch.setattr(history, "history_of", corrected)
    register(TimeRules("99.0.0", share_earned=0.01))


@pytest.fixture
def run_verify(tmp_path, capsys):
    def run(pdf, *options):
        (tmp_path / "r.pdf").write_bytes(pdf)
        (tmp_path / "c.pem").write_bytes(to_pem(KEY.certificate))
        words = ["verify", str(tmp_path / "r.pdf"), "--trust", str(tmp_path / "c.pem"), *options]
        return main(words), " ".join(capsys.readouterr().out.split())

    return run


@pytest.fixture
def outdated(register):
    """A rejection that the rules of today would not give."""
    pdf = report_on(OVER_THE_LIMITS, KEY)
    register(LENIENT)
    return pdf


def test_the_rules_decide_the_verdict():
    def verdicts(**rules):
        return [finding.verdict for finding in assess(OVER_THE_LIMITS, **rules).findings]

    assert verdicts() == ["reject", "reject"]
    assert verdicts(rules=LENIENT) == ["accept", "continue"]


def test_the_rules_reach_every_history_of_a_plan_that_ends_per_item(monkeypatch):
    seen, history_type = [], history.History

    def recorded(*fields):
        seen.append(history_type(*fields))
        return seen[-1]

    monkeypatch.setattr(history, "History", recorded)
    plan = replace(catalogue_plan("5:3", 100), items=2, time_per_item=155, ends_per_item=True)
    log = make_log([period("A", 0, None), period("B", 0, None)], [failure("A", 5)], as_of=10)
    assessment = assess(Case(log, (Requirement("1", "MTBF", plan),)), rules=LENIENT)
    assert assessment.accepts_at == pytest.approx(155 * 3600)
    assert {each.rules for each in seen} == {LENIENT}


def test_a_new_report_names_todays_rules_and_is_judged_by_them(register):
    register(LENIENT)
    pdf = report_on(OVER_THE_LIMITS, KEY)
    assert (proof_in(pdf)["rules"], proof_in(pdf)["results"]["conclusion"]) == (
        "99.0.0",
        "continue",
    )
    result = verify(pdf, [KEY.certificate])
    assert (result.verified, result.warnings) == (True, [])


def test_the_command_passes_an_earlier_verdict_and_says_that_it_would_change(outdated, run_verify):
    status, printed = run_verify(outdated)
    assert status == 0
    assert "Verified: report RT-TEST" in printed
    assert "The corrected rules of 99.0.0 would judge it otherwise" in printed
    assert "For “Repair” they give Accept, not Reject." in printed


def test_the_json_gives_both_verdicts(outdated, run_verify):
    found = json.loads(run_verify(outdated, "--json")[1])
    assert (found["verified"], found["recomputed"]["conclusion"]) == (True, "reject")
    assert found["rules"] == {
        "version": proof_in(outdated)["rules"],
        "current_version": "99.0.0",
        "current_conclusion": "continue",
        "changes": [
            {"key": "1", "title": "Repair", "verdict": "reject", "current_verdict": "accept"},
            {"key": "2", "title": "Outage", "verdict": "reject", "current_verdict": "continue"},
        ],
    }


def test_the_page_and_the_api_say_so_too(outdated, cast, signed_in, api):
    def files():
        return {
            "report": SimpleUploadedFile("r.pdf", outdated),
            "certificate": SimpleUploadedFile("c.pem", to_pem(KEY.certificate)),
        }

    client = signed_in(cast.auditor)
    page = " ".join(client.post(reverse("reports:verify"), files()).text.split())
    assert "Verified: report RT-TEST" in page
    assert "they give Accept, not Reject" in page
    assert "they give" not in client.get(reverse("reports:verify")).text
    found = api(cast.auditor).post("verify/", files(), format="multipart").json()
    assert (found["verified"], found["rules"]["current_conclusion"]) == (True, "continue")
    assert "they give Accept, not Reject" in found["warnings"][0]


def test_a_correction_that_changes_no_verdict_needs_no_warning(register):
    pdf = report_on(case_of(), KEY)
    register(LENIENT)
    result = verify(pdf, [KEY.certificate])
    assert (result.verified, result.warnings, result.to_json()["rules"]["changes"]) == (
        True,
        [],
        [],
    )


def test_a_proof_that_names_no_rules_is_recomputed_by_those_of_1_0_0(less_time_earned):
    report = FIRST_RELEASE / "report.pdf"
    pdf, trusted = report.read_bytes(), certificates_for(report)
    assert "rules" not in proof_in(pdf)
    found = verify(pdf, trusted).to_json()
    assert (found["verified"], found["rules"]["version"]) == (True, "1.0.0")
    assert found["recomputed"]["conclusion"] == "accept" != found["rules"]["current_conclusion"]


def test_data_that_a_tightened_rule_refuses_still_verify(register, monkeypatch, run_verify):
    pdf = report_on(case_of(), KEY)
    log_cautions = evaluation.log_cautions

    def tightened(accumulated):
        if accumulated.rules is LENIENT:
            raise InputError("A log needs dates.")
        return log_cautions(accumulated)

    monkeypatch.setattr(evaluation, "log_cautions", tightened)
    register(LENIENT)
    status, printed = run_verify(pdf, "--json")
    found = json.loads(printed)
    assert (status, found["rules"]["current_conclusion"], found["rules"]["changes"]) == (
        0,
        None,
        [],
    )
    assert found["warnings"][0].endswith("They give no verdict on its data: A log needs dates.")


def test_rules_from_a_later_release_call_for_an_upgrade(register, run_verify):
    today = current_rules().version
    register(LENIENT)
    pdf = report_on(case_of(), KEY)
    KNOWN_RULES.remove(LENIENT)
    status, printed = run_verify(pdf)
    assert status == 1
    assert f"'99.0.0', and this reltest knows those up to {today}. Upgrade reltest." in printed

"""A report cannot hide or misstate the factor that its results rest on."""

from dataclasses import replace

import pytest

from plans.acceleration import Acceleration, Arrhenius
from reltest_site.cli import main
from reports import rendering
from tests.reports.cases import case_of, pages_of, proof_in
from tests.reports.signer import CAMPAIGN, KEY, faults_of

AGREED = Acceleration(12.5, "Clause 4").to_json()
FROM_OVEN = Acceleration.by_arrhenius(Arrhenius(0.7, 55, 125)).to_json()


def signed(factor=12.5, stated=AGREED, language="en"):
    """400 h with no failure."""
    case = case_of([], 400)
    heading = {"number": "RT-1", "kind": "final", "language": language}
    heading |= {"made_at": "2024-06-01T12:00:00+00:00", "approval": None, "supersedes": None}
    record = dict.fromkeys(("exclusions", "corrections", "contributions", "files", "notices"), ())
    record |= {"campaign": CAMPAIGN} | ({"acceleration": stated} if stated else {})
    case = replace(case, log=replace(case.log, acceleration=factor))
    return rendering.render_report(heading, record, case, KEY).pdf


def test_the_french_sentence_is_read_back():
    assert faults_of(signed(language="fr")) == []


@pytest.mark.parametrize(("factor", "stated"), [(20.0, AGREED), (12.5, None), (1.0, AGREED)])
def test_inputs_with_another_factor_than_the_agreed_one_fail(factor, stated):
    assert "the agreed acceleration factor is" in faults_of(signed(factor, stated))[0]


def test_a_factor_must_follow_from_its_temperatures():
    assert "Arrhenius" in faults_of(signed(1.0, FROM_OVEN | {"factor": 1.0}))[0]


@pytest.mark.parametrize(
    "edit", [{"really ran 400 h": "really ran 5,000 h"}, {"only as good as": "better than"}]
)
def test_page_one_cannot_misstate_it(forge, edit):
    forge(edit)
    assert "sentence on the acceleration factor" in faults_of(signed())[0]


def test_evaluate_puts_the_arrhenius_inputs_in_its_report(tmp_path, monkeypatch):
    monkeypatch.setenv("RELTEST_HOME", str(tmp_path))
    (log := tmp_path / "oven.csv").write_text("item,start,end\nA,2024-01-01,2024-01-11")
    out = tmp_path / "out.pdf"
    main(["evaluate", str(log), "--arrhenius", "0.7", "55", "125", "--report", str(out)])
    assert proof_in(out.read_bytes())["acceleration"] == FROM_OVEN
    assert "really ran 240 h" in pages_of(out.read_bytes())[0]

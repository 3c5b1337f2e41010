import json
import shlex
from pathlib import Path

import pytest

from reltest_site.cli import main

TABLE = Path(__file__).parents[3] / "examples" / "contract-table.csv"


@pytest.fixture
def plan(capsys):
    def run(words, status=0):
        assert main(["plan", *shlex.split(words)]) == status
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    return run


def test_list_shows_every_plan(plan):
    assert len(json.loads(plan("list --json"))["plans"]) == 47
    assert "4:2 2 10 % 10 % 12.8 % 12.8 % 5.12" in " ".join(plan("list").split())


def test_recommend_gives_one_plan_and_the_changes_that_would_keep_the_risks(plan):
    need = "recommend --m0 50000 --items 40 --days '1 year'"
    assert "  - Allow 501 days instead of 365." in plan(need)
    found = json.loads(plan(f"{need} --json"))
    assert (found["max_time"], found["recommendation"]["basis"]) == (40 * 8760, "higher_risks")
    assert json.loads(plan(f"{need} --best-d --json"))["d"] == pytest.approx(2.2, abs=0.01)
    assert "not both" in plan(f"{need} --best-d --d 2", status=2)


def test_show_gives_the_exact_and_the_printed_risk(plan):
    assert "12.22 % (nominal 10 %, printed 13 %)" in plan("show 4:4 --m0 1000")


def test_a_rate_may_replace_m0(plan):
    assert json.loads(plan("show 5:3 --lambda0 '1000 FIT' --json"))["max_time"] == 3.1e6
    assert json.loads(plan("show 5:3 --lambda0 0.5/year --unit d --json"))["m0"] == 730


def test_the_oc_of_an_untruncated_plan_has_walds_values_too(plan):
    points = json.loads(plan("show 2F --m0 1000 --oc --json"))["oc"]
    at_m0 = next(point for point in points if point["mtbf"] == 1000)
    assert at_m0["wald"]["accept_probability"] == pytest.approx(0.95)
    assert "Wald: failures" in plan("show 2F --m0 1000 --oc")


def test_a_terminated_design_comes_with_neighbours_and_hand_formulas(plan):
    words = "terminated --lambda0 900FIT --d 3 --alpha 10% --time-per-item '6 months' --max-d 2"
    document = json.loads(plan(f"{words} --json"))
    assert (document["c"], document["items"]) == (5, 800)
    assert [other["c"] for other in document["alternatives"]] == [4, 6]
    assert "exceeds 2" in document["warnings"][0]
    assert "(u/(√D − 1))²" in plan(words)


def test_a_design_can_be_saved_and_shown_again(plan, tmp_path):
    saved = tmp_path / "plan.json"
    saved.write_text(plan("sequential --m0 1000 --d 3 --alpha 0.1 --max-time 4000 --json"))
    assert plan(f"show {saved}") == plan("sequential --m0 1000 --d 3 --alpha 0.1 --max-time 4000")


def test_a_wald_plan_that_overshoots_says_so(plan):
    words = "sequential --m0 1000 --d 2 --alpha 0.1 --beta 0.1 --method wald --max-time 9000"
    assert "exceeds the one asked" in " ".join(plan(words).split())


def test_a_contract_table_is_scaled(plan):
    document = json.loads(plan(f"contract {TABLE} --times-in m1 --m0 1000 --d 2 --json"))
    assert document["boundaries"][2] == {"failures": 2, "reject": 200, "accept": 3000}
    assert len(document["boundaries"]) == 8


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("show 4:2", "--m0"),
        ("show 9:9 --m0 5", "no plan '9:9'"),
        ("show 4:2 --m0 nan", "m0"),
        ("show 4:2 --m0 '5 km'", "cannot be converted"),
        ("show missing.json", "missing.json"),
        ("terminated --m0 1000 --d 1 --alpha 0.1", "greater than 1"),
        ("terminated --m0 1000 --d 2 --alpha 0.1 --items " + "9" * 400, "items"),
        ("sequential --m0 1000 --d 2", "--alpha"),
        ("sequential --m0 1000 --d 2 --alpha 0.1 --max-time 5000", "9,612 h"),
        (f"contract {TABLE} --times-in m1 --m0 1000", "needs the discrimination ratio D"),
    ],
)
def test_bad_input_exits_with_its_cause(plan, words, cause):
    assert cause in plan(words, status=2)


@pytest.mark.parametrize(
    "words",
    [
        "show xviid",
        "recommend --items 5 --days 100 --best-d",
        "terminated --total-time 5000 --alpha 0.1",
        "sequential --d 3 --alpha 0.2",
        f"contract {TABLE} --times-in m1",
        "demonstrate --confidence 80% --failures 2",
    ],
)
def test_every_subcommand_takes_the_minimum(plan, words):
    found = json.loads(plan(f"{words} --m1 500 --json"))
    assert (found["m1"], found["stated"], found["version"]) == (500, "m1", 2)


def test_one_figure_must_be_given(plan):
    assert "--m0 and --m1 cannot be given together" in plan("show 4:2 --m0 2 --m1 1", status=2)
    assert "--m1 for the minimum to be demonstrated" in plan("show 4:2", status=2)
    assert json.loads(plan("show 4:2 --lambda1 '1000 FIT' --json"))["m0"] == 2e6


def test_the_handbooks_plans_are_listed_apart_and_never_without_their_note(plan):
    listed = json.loads(plan("list --json"))["mil_plans"]
    assert (len(listed), {each["m1"] for each in listed}) == (20, {1})
    for words in ("list", "show I-D --m1 1", "show I-D --m1 1 --json"):
        assert "with your contract's" in " ".join(plan(words).split())


def test_the_optimal_plan_is_offered_and_can_be_taken(plan):
    named = "show XVII-D --m1 500"
    assert "with 10 items on test" in " ".join(plan(f"{named} --items 10").split())
    offered = json.loads(plan(f"{named} --saving --json"))["saving"]["plan"]
    assert json.loads(plan(f"{named} --optimal --json")) == offered | {"warnings": []}
    assert "would save no time" in plan("show XXI-D --m1 500 --optimal", status=2)

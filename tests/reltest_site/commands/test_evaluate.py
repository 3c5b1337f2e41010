import json
from pathlib import Path

import pytest

from reltest_site.cli import main

EXAMPLES = Path(__file__).parents[3] / "examples"
PLAN = "--plan 5:3 --m0 10000"


@pytest.fixture
def evaluate(tmp_path, monkeypatch, capsys):
    """Runs the command on `log.csv`, and gives its exit status and what it printed."""
    monkeypatch.chdir(tmp_path)

    def run(text, options=PLAN):
        Path("log.csv").write_text(text)
        status = main(["evaluate", "log.csv", *options.split()])
        return status, "".join(capsys.readouterr())

    return run


def test_the_summary_leads_with_the_verdict(evaluate):
    status, output = evaluate("item,time,event\nA,300,end\n", "--plan 4:2 --m0 100")
    assert status == 0
    assert output.startswith("Accept: decided after 220 hours with no relevant failure.\n")
    assert "log.csv: running time, 1 row" in output


def test_json_holds_the_readers_warnings_and_its_mapping(evaluate):
    _status, output = evaluate("SN,From,To\nA,2024-01-01,2024-01-03\n", PLAN + " --json")
    result = json.loads(output)
    assert result["total_time"] == 48
    assert result["warning_codes"] == ["bare_dates", "utc_assumed", "no_place_for_failures"]
    assert result["tables"][0]["columns"] == {"item": "SN", "start": "From", "end": "To"}


def test_the_as_of_instant_is_in_the_stated_zone(evaluate):
    options = f"{PLAN} --json --timezone Europe/Paris --as-of 2024-04-01"
    assert json.loads(evaluate("item,start,end\nA,2024-03-31,\n", options)[1])["total_time"] == 23


@pytest.mark.parametrize(
    ("text", "options", "advice"),
    [
        ("item,start,end\nA,01/02/2024,03/04/2024\n", "", "--date-order dmy"),
        ("item,time,event\nA,5,DBE\n", "", "--failure-event"),
        ("item;time\nA;1,200\n", "", "--decimal"),
        ("item,start,end\nA,2024-01-01,\nA,2024-01-02,\n", "", "--merge-overlaps"),
        ("item,at\nA,2024-01-01\n", "", "no operating time"),
        ("item,time\nA,5\n", "--column serial=x", "ROLE=HEADER"),
        ("item,time\nA,5\n", "--as-of yesterday", "--as-of: cannot read"),
        ("item,time\nA,5\n", "--timezone Paris", "no time zone"),
        ("item,time\nA,5\n", "--confidence 2", "confidence"),
        ("item,time\nA,5\n", "--failure-event x --ignore-event X", "two meanings"),
    ],
)
def test_bad_input_exits_with_2_and_says_what_to_do(evaluate, text, options, advice):
    status, output = evaluate(text, f"{PLAN} {options}")
    assert status == 2
    assert advice in output


def test_a_plan_file_brings_its_own_m0(evaluate, capsys):
    main(["plan", "show", "4:2", "--m0", "100", "--unit", "km", "--json"])
    Path("plan.json").write_text(capsys.readouterr().out)
    log = "item,km,event\nA,300,end\n"
    assert "after 220 km" in evaluate(log, "--plan plan.json")[1]
    assert evaluate(log, "--plan plan.json --m0 200")[0] == 2


@pytest.mark.parametrize(
    ("words", "total", "failures"),
    [
        ("readings.csv", 1790 + 585 + 1150, 2),
        ("running-time.csv", 4 * 2200, 15),
        ("releves.csv --unit km", 23_619.5 + 21_350, 1),
        ("downtime.csv --as-of 2025-07-01", (181 + 150 + 122) * 24 - 54 - 6, 1),
    ],
)
def test_the_sample_logs(monkeypatch, capsys, words, total, failures):
    monkeypatch.chdir(EXAMPLES)
    assert main(["evaluate", *words.split(), *PLAN.split(), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["total_time"], result["relevant_failures"]) == (pytest.approx(total), failures)


def test_a_verdict_that_rests_on_an_open_period_says_so_under_the_headline(evaluate):
    log = "item,start,end,event\nA,2024-01-01,2024-01-02,\nB,2024-01-01,,\n"
    options = "--plan 4:2 --m0 100 --timezone UTC"
    headline, reservation, *_rest = evaluate(log, options)[1].split("\n\n")
    assert headline.startswith("Accept")
    assert reservation.startswith("RESERVATIONS")
    result = json.loads(evaluate(log, f"{options} --json")[1])
    (listed,) = result["reservations"]
    assert listed["code"] == "rests_on_open_periods"
    assert "log.csv:3" in listed["text"]
    assert listed["text"] in result["warnings"]
    for settled in (f"{options} --as-of 2024-06-01", "--plan 4:2 --m0 10 --timezone UTC"):
        assert json.loads(evaluate(log, f"{settled} --json")[1])["reservations"] == []


def test_a_question_about_a_column_that_is_named_like_a_role_is_printed(evaluate):
    status, output = evaluate("aircraft,time\nA,194\nA,15\nA,41\nA,29\n")
    assert (status, "--intervals" in output, "ROLE=HEADER" in output) == (2, True, False)


def test_a_question_calls_a_role_by_what_it_holds(evaluate):
    _status, output = evaluate("Unit,Hours,Major failures,Minor failures\nA,900,2,5\n")
    assert "which column is the number of failures" in output

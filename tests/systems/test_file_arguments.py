"""Windows's shells hand a wildcard to the program as it was typed."""

import json

import pytest

from reports.certificates import to_pem
from tests.reports.cases import case_of, report_on
from tests.reports.signer import KEY


def log(item, hours):
    return f"item,time,event\n{item},{hours},end\n"


def total_time(outcome):
    assert outcome[0] == 0, outcome[1]
    return json.loads(outcome[1])["total_time"]


def test_wildcards_are_expanded_but_for_the_locks_of_open_workbooks(reltest):
    files = {"a1.csv": log("A", 1), "a2.csv": log("B", 20), "b.csv": log("C", 300)}
    files["~$b.csv"] = b"\x05Someone\x00\x01\x02\x03"
    assert total_time(reltest("evaluate", "*.csv", "--json", files=files)) == 321
    assert total_time(reltest("evaluate", "a?.csv", "--json")) == 21


@pytest.mark.parametrize("name", ["log[1].csv", "log*.csv", "log?.csv"])
def test_a_real_name_is_never_a_pattern(reltest, name):
    files = {name: log("A", 1), "log1.csv": log("B", 20)}
    assert total_time(reltest("evaluate", name, "--json", files=files)) == 1


def test_brackets_stay_brackets_in_a_pattern(reltest):
    files = {"logs [2024]/a.csv": log("A", 1), "logs 2/b.csv": log("B", 20)}
    assert total_time(reltest("evaluate", "logs [2024]/*.csv", "--json", files=files)) == 1


def test_a_tilde_is_the_home_folder(reltest, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path / "me"))
    assert (
        total_time(reltest("evaluate", "~/a.csv", "--json", files={"me/a.csv": log("A", 1)})) == 1
    )


@pytest.mark.parametrize(
    "command",
    [
        "verify *.json",
        "restore *.json",
        "plan show *.json",
        "plan contract *.json --times-in m0 --m0 100",
        "evaluate a.json --plan *.json",
    ],
)
def test_where_one_file_is_wanted_none_is_chosen_from_several(reltest, command):
    status, output = reltest(*command.split(), files={"a.json": "", "b.json": ""})
    assert (status, "*.json matches 2 files (a.json, b.json)" in output) == (2, True)


def test_a_pattern_that_matches_nothing_is_never_passed_over(reltest):
    outcome = reltest("evaluate", "a.csv", "failures*.csv", files={"a.csv": log("A", 1)})
    assert outcome == (2, "reltest: no file matches failures*.csv.\n")


def test_a_plan_saved_by_powershell_is_found_and_read(reltest):
    saved = reltest("plan", "show", "4:2", "--m0", "100", "--json")[1].encode("utf-16")
    output = reltest("plan", "show", "pl*", "--json", files={"plan.json": saved})[1]
    assert json.loads(output)["m0"] == 100


def test_verify_finds_the_report_and_every_certificate(reltest, quick_pages):
    files = {"RT-1.pdf": report_on(case_of(), KEY)}
    files["issuer.pem"] = to_pem(KEY.certificate).decode().replace("\n", "\r\n").encode("utf-16")
    status, output = reltest("verify", "RT-*.pdf", "--trust", "*.pem", files=files)
    assert (status, "Verified: report RT-TEST" in output) == (0, True)

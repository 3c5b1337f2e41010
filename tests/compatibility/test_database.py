"""A release's database, with work in hand, is migrated, shown and carried on with."""

import json
import os
import subprocess
import sys

import pytest

from tests.compatibility.comparing import breaks, changed_values
from tests.compatibility.releases import ROOT, each_release, load

pytestmark = pytest.mark.processes

# Their keys must stay, but not their values.
WORDING = {"text", "sentence", "warnings", "warning_codes", "subject", "message"}
MOVING = {"as_of", "outlook", "percent"}


def resumed(release, folder):
    done = subprocess.run(
        [sys.executable, "-m", "tests.compatibility.resume", release],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


# One test, because tests that are dealt to several workers would each start the process.
@each_release
def test_it_opens_whole_and_its_work_and_commands_go_on(release, tmp_path):
    then, now = load(release / "resumed.json.gz"), resumed(release, tmp_path)
    for name in ("records", "uploads", "result", "tasks"):
        assert changed_values(then[name], now[name], WORDING | MOVING, name) == []
    assert set(now["pages"].values()) == {200}
    assert breaks(then["commands"], now["commands"]) == []
    _check_the_work_in_hand(now)
    _check_the_work_done(now)


def _check_the_work_in_hand(now):
    proposals = now["records"]["approvals/"]["results"]
    assert [each["state"] for each in proposals] == ["proposed"] * 5
    assert [each["stage"] for each in now["uploads"]["results"]] == ["importing", "ready", "done"]
    assert _totals(now["result"]) == (1000 + 300, 4)


def _check_the_work_done(now):
    assert list(now["tasks"].values()) == [["SUCCESSFUL"]] * 4
    recipients = {line.partition("@")[0] for line in now["mail"]}
    assert {"buyer", "auditor"} <= recipients  # of the proposals, and of a password reset
    after = now["after"]
    assert {each["state"] for each in after["approvals/"]["results"]} == {"approved"}
    assert [each["stage"] for each in after["uploads/"]["results"]] == ["done"] * 3
    # The uploads hold 2 and 10 days. Two failures are excluded, one is void and one withdrawn.
    assert _totals(after["result/"]) == (1300 + 12 * 24, 0)
    assert after["trail"]["intact"]


def _totals(result):
    figures = result["findings"][0]["result"]
    return round(figures["total_time"], 6), figures["relevant_failures"]

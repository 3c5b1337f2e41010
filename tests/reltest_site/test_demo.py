import re
import shlex
import sqlite3
from contextlib import closing

import pytest

from campaigns.models import Classification
from campaigns.results import result_of
from reltest_site.demo import generators, radios, routers, trams, tubes
from reltest_site.demo.scenario import set_stage
from tests.installation import QuickInstallation


@pytest.fixture
def told(db):
    def tell(story):
        campaign = story.load(set_stage())
        assert campaign.is_made_up
        return result_of(campaign).assessment.evaluations[0]

    return tell


def test_the_fleet_is_still_running_with_a_proposal(told):
    result = told(routers)
    assert (result.decision.outcome, result.proposed_failures) == ("continue", 1)


def test_the_radios_are_accepted_with_an_exclusion_of_each_class(told):
    # Plan 4:2 accepts three failures at 4.28 m0.
    assert told(radios).decision.time == pytest.approx(4.28 * 6000)
    classes = Classification.objects.filter(state="approved").values_list(
        "failure_class", flat=True
    )
    assert set(classes) == {"secondary", "misuse", "design_corrected"}


def test_the_generators_are_rejected_with_a_rising_rate(told):
    result = told(generators)
    assert (result.decision.outcome, result.validity.outcome) == ("reject", "increasing")


def test_the_trams_meet_both_their_clauses_so_far(db):
    windows, pattern = result_of(trams.load(set_stage())).assessment.findings
    assert [(each.verdict, each.is_provisional) for each in (windows, pattern)] == [
        ("accept", True)
    ] * 2
    # Fifteen months hold four windows, and doors failed on days 371, 402 and 433.
    assert len(windows.result.windows) == 4
    assert pattern.result.clusters[0][:2] == ("Door drive", 3)


def test_the_tubes_give_liebermans_result(told):
    decision = told(tubes).decision
    assert (decision.outcome, decision.failures) == ("accept", 11)
    assert decision.time == pytest.approx(9875.91, abs=0.01)


@pytest.mark.processes
@pytest.mark.slow
def test_it_runs_twice_and_leaves_real_data_alone(tmp_path):
    real = tmp_path / "reltest.sqlite3"
    real.write_bytes(b"real data")
    installation = QuickInstallation(tmp_path, f"sqlite:///{real}")
    runs = [installation.run("demo", "--no-serve", status=0) for _ in range(2)]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["demo", "reltest.sqlite3"]
    assert real.read_bytes() == b"real data"
    assert len({word for run in runs for word in re.findall(r"password (\S+)", run.stdout)}) == 6
    with closing(sqlite3.connect(tmp_path / "demo/reltest.sqlite3")) as database:
        assert database.execute("SELECT count(*) FROM accounts_user").fetchone() == (3,)
    check = shlex.split(re.search(r"To check it: reltest (.*)", runs[-1].stdout)[1])
    QuickInstallation(tmp_path).run(*check, status=0)


@pytest.mark.processes
@pytest.mark.slow
def test_it_refuses_a_folder_that_is_not_its_own(tmp_path):
    (tmp_path / "demo").mkdir()
    (tmp_path / "demo/reltest.sqlite3").write_bytes(b"real data")
    QuickInstallation(tmp_path).run("demo", "--no-serve", status=2)
    assert (tmp_path / "demo/reltest.sqlite3").read_bytes() == b"real data"

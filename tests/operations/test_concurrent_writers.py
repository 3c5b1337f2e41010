from functools import partial
from itertools import pairwise

import pytest

from tests.cast import hour
from tests.operations.writers import (
    check_trail,
    failure,
    period,
    references,
    stored,
    together,
    writing,
)

pytestmark = pytest.mark.processes


@pytest.fixture(scope="module")
def servers(site):
    with site.serving() as first, site.serving("--no-worker") as second:
        yield first, second
        assert "ERROR" not in first.log + second.log


@pytest.fixture
def clients(servers, api):
    """Eight, spread over two server processes."""
    return [api(server) for server in servers * 4]


def test_no_entry_is_lost_or_doubled(site, campaign_id, clients):
    with writing(clients) as writers:
        writers.await_more(80, 201, 500)

    assert set(writers.answers.values()) == {201}
    assert sorted(references(site, campaign_id)) == sorted(writers.answers)
    check_trail(site, campaign_id, clients[0])


def test_one_entry_sent_by_all_at_once_is_kept_once(site, campaign_id, clients):
    for number in range(4):
        answers = together(*(partial(c.post, "failures/", json=failure(number)) for c in clients))
        assert sorted(answer.status_code for answer in answers) == [200] * 7 + [201]

    assert references(site, campaign_id) == ["A0", "A1", "A2", "A3"]


def test_of_overlapping_periods_sent_at_once_one_is_kept(site, campaign_id, clients):
    for start in (0, 100, 200, 300):
        answers = together(
            *(
                partial(client.post, "periods/", json=period(start + shift, start + shift + 50))
                for shift, client in enumerate(clients)
            )
        )
        assert sorted(answer.status_code for answer in answers) == [201] + [400] * 7

    spans = stored(site, campaign_id, "operatingperiod", 'start, "end"')
    assert len(spans) == 4
    assert all(first[1] <= second[0] for first, second in pairwise(spans))


def test_a_failure_that_races_the_closing_counts_or_is_refused(
    site, campaign_id, clients, servers, api
):
    buyer = api(servers[0], "buyer")
    with writing(clients[:6]) as writers:
        writers.await_more(12, 201)
        closing = buyer.post("close/", json={"logs_complete_through": hour(5000).isoformat()})
        assert closing.status_code == 200
        writers.await_more(6, 409)

    assert set(writers.answers.values()) == {201, 409}
    assert set(references(site, campaign_id)) == writers.answered(201)
    assert stored(site, campaign_id, "auditentry", "action")[-1] == ("campaign closed",)
    result = buyer.get("result/").json()["findings"][0]["result"]
    assert result["relevant_failures"] == len(writers.answered(201))
    check_trail(site, campaign_id, buyer)


def test_one_server_shows_at_once_what_another_wrote(clients):
    writer, reader = clients[:2]
    for count in (1, 2, 3):
        writer.post("periods/", json=period(10 * count, 10 * count + 5)).raise_for_status()
        writer.post("failures/", json=failure(10 * count + 5)).raise_for_status()
        result = reader.get("result/").json()["findings"][0]["result"]
        assert (result["total_time"], result["relevant_failures"]) == (5 * count, count)


def test_a_backup_taken_among_writers_is_of_one_instant(
    site, campaign_id, clients, new_installation, tmp_path
):
    with writing(clients[:2]) as writers:
        writers.await_more(5, 201)
        before = writers.answered(201)
        site.run("backup", tmp_path / "backup")
    copy = new_installation()
    copy.run("restore", tmp_path / "backup")

    assert before <= set(references(copy, campaign_id)) <= writers.answered(201)
    assert set(writers.answers.values()) == {201}
    assert copy.json("audit", "verify")["intact"]

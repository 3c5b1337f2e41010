import pytest

from tests.installation import Client, wait_for
from tests.operations.writers import check_trail, failure, references, writing

pytestmark = [pytest.mark.processes, pytest.mark.crash]


def check_nothing_lost_or_doubled(site, campaign_id, writers, client):
    """What went unanswered may be there or not; sent again, it is there once."""
    assert writers.answered(201) <= set(references(site, campaign_id))
    for reference in writers.answered(None, 500, 503):
        client.post("failures/", json=failure(int(reference[1:]), reference[0])).raise_for_status()
    assert sorted(references(site, campaign_id)) == sorted(writers.answers)
    check_trail(site, campaign_id, client)


def test_every_acknowledged_write_survives_a_killed_server(site, campaign_id, api):
    with site.serving("--no-worker") as server, writing([api(server) for _ in range(4)]) as writers:
        writers.await_more(20, 201)
        server.kill()
        writers.await_more(4, None)

    with site.serving("--no-worker") as server:
        check_nothing_lost_or_doubled(site, campaign_id, writers, api(server))


@pytest.mark.parametrize("kind", ["postgresql"], indirect=True)
def test_server_and_worker_outlast_a_crash_of_postgresql(site, campaign_id, api, cluster):
    with site.serving() as server:
        visitor = Client(server.url)
        server.awaited("taking tasks")
        with writing([api(server) for _ in range(4)]) as writers:
            writers.await_more(20, 201)
            cluster.crash()
            try:
                writers.await_more(4, 500, 503)
                assert visitor.get("/health").status_code == 503
                server.awaited("waiting for the database")
            finally:
                cluster.start()
            wait_for(lambda: visitor.get("/health").ok)
            writers.await_more(20, 201)

        server.awaited("taking tasks", count=2)
        assert server.log.count("worker started") == 1
        assert cluster.password not in server.log
        check_nothing_lost_or_doubled(site, campaign_id, writers, api(server))

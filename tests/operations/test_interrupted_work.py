"""Processes killed in the middle of an import or a report."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import psycopg
import pytest
import requests

from tests.cast import PASSWORD, hour
from tests.installation import wait_for
from tests.operations.writers import check_trail, failure, period, stored

pytestmark = [pytest.mark.processes, pytest.mark.crash]

ROWS = 24_000  # Over a megabyte, so that it goes to the worker.
LOG = "item,start,end\n" + "".join(
    f"Unit {row % 100},{hour(row // 100).isoformat()},{hour(row // 100 + 0.5).isoformat()}\n"
    for row in range(ROWS)
)


def upload(site, client):
    answer = client.post("uploads/", files={"files": ("log.csv", LOG)}, data={"at_once": "true"})
    assert answer.json()["stage"] == "importing"
    if not site.database_url:
        assert site.query("PRAGMA wal_checkpoint(TRUNCATE)") == [(0, 0, 0)]
    return f"uploads/{answer.json()['id']}/"


def is_writing_periods(site):
    """Whether an open transaction has written many rows."""
    if not site.database_url:
        return (site.home / "reltest.sqlite3-wal").stat().st_size > 500_000
    return site.query(
        "SELECT 1 FROM pg_locks JOIN pg_class ON relation = oid "
        "WHERE relname = 'campaigns_operatingperiod' AND mode = 'RowExclusiveLock'"
    )


@contextmanager
def writes_held_up(site, campaign_id):
    with site.connect() as connection:
        connection.execute("BEGIN")
        connection.execute(f"UPDATE campaigns_campaign SET name = name WHERE id = {campaign_id}")
        yield


def check_imported_once(site, campaign_id, client, path):
    wait_for(lambda: client.get(path).json()["stage"] != "importing", pause=0.5)
    assert client.get(path).json()["stage"] == "done"
    assert len(stored(site, campaign_id, "operatingperiod", "id")) == ROWS
    assert client.get("result/").json()["findings"][0]["result"]["total_time"] == ROWS / 2
    check_trail(site, campaign_id, client)


def test_an_import_survives_the_killing_of_server_and_worker(site, campaign_id, api):
    trail = stored(site, campaign_id, "auditentry", "hash")
    with site.serving("--no-worker") as server:
        path = upload(site, api(server))
        with site.started("worker") as worker:
            wait_for(lambda: is_writing_periods(site), pause=0.01)
            worker.kill()
            server.kill()

    assert stored(site, campaign_id, "operatingperiod", "id") == []
    assert stored(site, campaign_id, "auditentry", "hash") == trail
    with site.serving() as server:
        server.awaited("was interrupted; running it again")
        check_imported_once(site, campaign_id, api(server), path)


@pytest.mark.parametrize("kind", ["postgresql"], indirect=True)
def test_an_import_survives_a_crash_of_postgresql(site, campaign_id, api, cluster):
    with site.serving("--no-worker") as server:
        path = upload(site, api(server))
        # So no machine is quick enough to finish the import before the crash.
        holder = psycopg.connect(site.database_url)
        holder.execute("LOCK TABLE campaigns_auditentry IN SHARE MODE")
        with closing(holder), site.started("worker") as worker:
            wait_for(lambda: is_writing_periods(site), pause=0.01)
            cluster.crash()
            cluster.start()
            worker.awaited("was interrupted; running it again")
            check_imported_once(site, campaign_id, api(server), path)


def test_a_report_is_whole_or_absent_after_a_kill(site, campaign_id, api, tmp_path):
    order = {"stage": "interim", "password": PASSWORD}
    with site.serving("--no-worker") as server, ThreadPoolExecutor() as pool:
        buyer = api(server, "buyer")
        buyer.post("periods/", json=period(0, 100)).raise_for_status()
        buyer.post("failures/", json=failure(100)).raise_for_status()
        first = buyer.post("reports/", json=order).json()
        order |= {"replaces": first["number"], "reason": "Later data"}
        with writes_held_up(site, campaign_id):  # So no machine is quick enough to answer.
            cut_off = pool.submit(buyer.post, "reports/", json=order)
            time.sleep(0.3)
            server.kill()
            assert isinstance(cut_off.exception(), requests.ConnectionError)

    with site.serving("--no-worker") as server:
        buyer = api(server, "buyer")
        assert buyer.post("reports/", json=order).status_code in (201, 409)
        second, kept = buyer.get("reports/").json()["results"]
        assert (kept["sha256"], second["replaces"]) == (first["sha256"], first["number"])
        assert second["number"].endswith("-02")
        (tmp_path / "report.pdf").write_bytes(
            buyer.get(f"reports/{second['id']}/download/").content
        )
        check_trail(site, campaign_id, buyer)
    assert site.json("verify", tmp_path / "report.pdf")["verified"]

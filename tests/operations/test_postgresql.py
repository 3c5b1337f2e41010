"""PostgreSQL servers that are set up unusually, and connections that are cut."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager

import psycopg
import pytest

from tests.installation import QuickInstallation, wait_for
from tests.operations.test_interrupted_work import LOG, ROWS, check_imported_once
from tests.operations.writers import check_trail, references, stored, writing

pytestmark = [
    pytest.mark.processes,
    pytest.mark.slow,
    pytest.mark.parametrize("kind", ["postgresql"], indirect=True),
]

LEVELS = """
from django.db import connection, transaction
from accounts.snapshot import consistent_reading
def show():
    print(connection.cursor().execute("SHOW transaction_isolation").fetchone()[0])
show()
with transaction.atomic(): show()
with consistent_reading(): show()
with transaction.atomic(): show()
"""
CHECK = ("shell", "-c", "from reltest_site.startup import *; print(check_database())")
SHORT_LOG = "".join(LOG.splitlines(keepends=True)[:11])


@contextmanager
def by_default(site, level):
    name = site.database_url.rpartition("/")[2]
    with site.connect() as connection:
        connection.execute(f"ALTER DATABASE {name} SET default_transaction_isolation = '{level}'")
        try:
            yield
        finally:
            connection.execute(f"ALTER DATABASE {name} RESET ALL")


@pytest.mark.parametrize("level", ["repeatable read", "serializable"])
def test_the_servers_default_isolation_changes_nothing(site, campaign_id, api, level):
    with by_default(site, level), site.serving("--no-worker") as server:
        with writing([api(server) for _ in range(4)]) as writers:
            writers.await_more(20, 201, 500)
        assert set(writers.answers.values()) == {201}
        assert sorted(references(site, campaign_id)) == sorted(writers.answers)
        check_trail(site, campaign_id, api(server))
        levels = site.run("shell", "--no-imports", "-c", LEVELS).stdout.splitlines()
    assert levels == ["read committed", "read committed", "repeatable read", "read committed"]


def test_a_database_that_is_not_utf8_is_refused_with_a_command_that_works(kind, cluster, tmp_path):
    with psycopg.connect(cluster.url("postgres"), autocommit=True) as server:
        server.execute("CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0")
        latin = QuickInstallation(tmp_path, cluster.url("latin"))
        for command in (["migrate"], ["audit", "verify"]):
            refusal = latin.run(*command, status=2).stderr
            assert "latin has the encoding LATIN1, and reltest needs UTF-8" in refusal
        assert latin.query("SELECT 1 FROM pg_tables WHERE schemaname = 'public'") == []
        server.execute(next(line for line in refusal.splitlines() if "CREATE DATABASE" in line))
    made = QuickInstallation(tmp_path, cluster.url("latin_utf8"))
    assert "latin_utf8" in made.run(*CHECK).stdout


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("default_transaction_read_only%3Don", "is read-only"),
        ("search_path%3Dnowhere", "may not create tables"),
    ],
)
def test_the_check_finds_a_database_that_cannot_be_written_to(site, setting, cause):
    hampered = QuickInstallation(site.home, f"{site.database_url}?options=-c{setting}")
    assert cause in hampered.run(*CHECK, status=2).stderr


@contextmanager
def cut_on_reaching(site, table, mode):
    """Cut the one connection that comes to wait for the table. The server's others stay."""
    with closing(psycopg.connect(site.database_url)) as holder:
        holder.execute(f"LOCK TABLE {table} IN {mode} MODE")
        yield
        waiting = f"FROM pg_locks WHERE relation = '{table}'::regclass AND NOT granted"
        wait_for(lambda: site.query(f"SELECT pg_terminate_backend(pid, 5000) {waiting}"))


def send(client, log, **data):
    return client.post("uploads/", files={"files": ("log.csv", log)}, data=data)


def test_a_preview_and_an_import_that_are_cut_off_are_each_run_again(site, campaign_id, api):
    with site.serving("--no-worker") as server:
        client = api(server)
        path = f"uploads/{send(client, LOG).json()['id']}/"

        def settled(stage):
            def look():
                upload = client.get(path).json()
                assert not upload["stalled"]
                return upload["stage"] != stage and upload

            return wait_for(look)

        with ExitStack() as running:
            with cut_on_reaching(site, "campaigns_meterreading", "ACCESS EXCLUSIVE"):
                worker = running.enter_context(site.started("worker"))
            preview = settled("checking")
            assert preview["preview"]["counts"]["periods"] == ROWS
            assert stored(site, campaign_id, "operatingperiod", "id") == []

            with cut_on_reaching(site, "campaigns_auditentry", "SHARE"):
                client.post(f"{path}confirm/", json={"revision": preview["revision"]})
            settled("importing")
            check_imported_once(site, campaign_id, client, path)
            assert len(stored(site, campaign_id, "import", "id")) == 1
            assert worker.log.count("was interrupted; running it again") == 2


def test_a_short_import_that_is_cut_off_in_its_request_goes_to_the_worker(site, campaign_id, api):
    with site.serving() as server, ThreadPoolExecutor() as pool:
        client = api(server)
        with cut_on_reaching(site, "campaigns_auditentry", "SHARE"):
            sent = pool.submit(send, api(server), SHORT_LOG, at_once="true")
        assert sent.result().ok
        path = f"uploads/{sent.result().json()['id']}/"
        wait_for(lambda: client.get(path).json()["stage"] == "done")
        assert len(stored(site, campaign_id, "operatingperiod", "id")) == 10
        check_trail(site, campaign_id, client)


def test_the_import_command_runs_again_when_it_is_cut_off(site, campaign_id, tmp_path):
    (tmp_path / "log.csv").write_text(SHORT_LOG)
    words = ("--campaign", campaign_id, "--user", "maker@example.org", tmp_path / "log.csv")
    with ThreadPoolExecutor() as pool:
        with cut_on_reaching(site, "campaigns_auditentry", "SHARE"):
            done = pool.submit(site.json, "import", *words)
        assert done.result()["counts"]["periods"] == 10
    assert len(stored(site, campaign_id, "operatingperiod", "id")) == 10

import re

import psycopg
import pytest

from tests.compose import SERVICES, environment_of, set_up_database
from tests.installation import ROOT

REQUIRED = {
    "POSTGRES_PASSWORD": "the superuser's",
    "DATABASE_PASSWORD": "it's made $up",
    "RELTEST_URL": "https://reltest.example",
}
SET_BY_COMPOSE = {"RELTEST_HOME", "DATABASE_URL"}


def documented_settings():
    """Those in the first column of any table in the manual."""
    pages = "".join(page.read_text() for page in ROOT.glob("docs/*.md"))
    cells = " ".join(re.findall(r"^\| (`[^|]*)\|", pages, re.MULTILINE))
    return set(re.findall(r"`([A-Z]+(?:_[A-Z0-9]+)+)`", cells))


@pytest.mark.parametrize("name", ["web", "worker"])
def test_every_documented_setting_is_passed_on(name):
    assert documented_settings() > {"RELTEST_THREADS", "EMAIL_URL", *SET_BY_COMPOSE}
    given = {setting: f"my {setting}" for setting in documented_settings()} | REQUIRED
    received = environment_of(SERVICES[name], given)
    changed = {setting for setting in given if received.get(setting) != given[setting]}
    assert changed == {*SET_BY_COMPOSE, "POSTGRES_PASSWORD"}


@pytest.mark.parametrize("name", ["web", "worker"])
def test_the_application_never_gets_the_superusers_password(name):
    assert REQUIRED["POSTGRES_PASSWORD"] not in environment_of(SERVICES[name], REQUIRED).values()


def test_the_settings_of_the_first_release_still_serve():
    released = {"POSTGRES_PASSWORD": "the only one", "RELTEST_URL": "https://reltest.example"}
    web, setup = (environment_of(SERVICES[name], released) for name in ("web", "database-setup"))
    assert web["PGPASSWORD"] == setup["DATABASE_PASSWORD"] == "the only one"


def test_the_manual_puts_a_signing_key_where_the_containers_see_it():
    manual = (ROOT / "docs/operations.md").read_text()
    outside = re.search(r"install .* (\S+)/own\.p12", manual)[1]
    inside = re.search(r"RELTEST_SIGNING_PKCS12=(\S+)/own\.p12", manual)[1]
    assert f"./{outside}:{inside}:ro" in SERVICES["web"]["volumes"]


@pytest.mark.processes
@pytest.mark.postgresql
def test_a_database_that_the_superuser_filled_is_handed_over(migrated_installation, cluster):
    """As in a volume of 1.0.0. The cluster's superuser is named as Compose's is."""
    earlier = migrated_installation("postgresql")
    name, dot_env = earlier.database_url.rpartition("/")[2], dict(REQUIRED)
    dot_env["POSTGRES_PASSWORD"] = cluster.password
    set_up_database(dot_env | {"DATABASE_PASSWORD": "an earlier one"}, cluster.port, name)
    set_up_database(dot_env, cluster.port, name)

    given = environment_of(SERVICES["web"], dot_env)
    url = re.sub("@.*", f"@127.0.0.1:{cluster.port}/{name}", given["DATABASE_URL"])
    with psycopg.connect(url, password=given["PGPASSWORD"]) as connection:
        assert connection.execute("SHOW is_superuser").fetchone() == ("off",)
        # What a later migration may do.
        connection.execute("ALTER TABLE campaigns_failure ADD later integer")
        connection.execute("ALTER SEQUENCE campaigns_failure_id_seq RESTART")
        connection.execute("ALTER FUNCTION refuse_audit_change COST 1")
        connection.execute("CREATE TABLE later ()")
        connection.rollback()

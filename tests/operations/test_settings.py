import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from plans.text import InputError
from reltest_site import environment
from reltest_site.startup import check_database, upgrade_tables
from tests.postgres import free_port


@pytest.mark.parametrize(
    "url",
    [
        "reltest.example",
        "ftp://a.example",
        "https://a.example/app",
        "https://a.example:x",
        "http://",
    ],
)
def test_an_address_that_cannot_be_served_is_refused(monkeypatch, url):
    monkeypatch.setenv("RELTEST_URL", url)
    with pytest.raises(InputError, match="RELTEST_URL"):
        environment.public_url()


def test_options_in_the_database_address_prevail(monkeypatch, tmp_path):
    monkeypatch.setenv("DATABASE_URL", "postgres://a:b@c/d?sslmode=require&connect_timeout=3")
    options = environment.database(tmp_path)["OPTIONS"]
    assert (options["sslmode"], options["connect_timeout"]) == ("require", 3)


def test_a_short_secret_is_refused(monkeypatch, tmp_path):
    monkeypatch.setenv("RELTEST_SECRET_KEY", "change me")
    with pytest.raises(InputError, match="RELTEST_SECRET_KEY"):
        environment.secret_key(tmp_path)


def test_each_installation_keeps_a_private_secret_of_its_own(monkeypatch, tmp_path):
    monkeypatch.delenv("RELTEST_SECRET_KEY", raising=False)
    first, again, other = (environment.secret_key(tmp_path / name) for name in "aab")
    assert first == again != other
    assert (tmp_path / "a" / "secret").stat().st_mode & 0o077 == 0


@pytest.mark.processes
def test_the_deployment_check_is_clean_behind_a_tls_proxy(new_installation):
    installation = new_installation(
        RELTEST_URL="https://reltest.example", DJANGO_SETTINGS_MODULE="reltest_site.settings"
    )
    assert "no issues (0 silenced)" in installation.run("check", "--deploy").stdout


@pytest.mark.processes
def test_an_absent_database_is_said_plainly(new_installation):
    url = f"postgres://reltest:hunter2@127.0.0.1:{free_port()}/reltest"
    refusal = new_installation(DATABASE_URL=url).run("serve", "--port", 0, status=2).stderr
    assert "the database cannot be opened" in refusal
    assert "hunter2" not in refusal


@pytest.mark.parametrize("look", [upgrade_tables, check_database])
def test_a_database_of_a_later_version_is_refused(db, look):
    assert "can be used" in check_database()
    MigrationRecorder(connection).record_applied("campaigns", "9999_later")
    with pytest.raises(InputError, match=r"later version.*campaigns\.9999_later"):
        look()

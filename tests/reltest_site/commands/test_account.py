import pytest
from django.test import Client

from accounts.models import ProviderLink, User
from reltest_site.cli import main
from reltest_site.commands import account
from tests.accounts.authenticator import give_second_factor
from tests.accounts.steps import NEW_PASSWORD_TWICE, events, lock_out, path_in, sign_in


@pytest.fixture
def run(db, capsys, monkeypatch):
    monkeypatch.setattr(account, "open_database", lambda: None)
    return lambda *words: (main(["account", *words]), "".join(capsys.readouterr()))


def test_first_run_prints_a_working_link(run, client):
    assert client.get(path_in(run("first-run")[1])).status_code == 200


def test_reset_link_works_and_is_recorded(run, client, cast):
    path = path_in(run("reset-password", "Maker@example.org")[1])
    assert events() == [("reset link given to the operator", cast.maker.email)]
    assert client.post(path, NEW_PASSWORD_TWICE).status_code == 302


def test_unlock(run, client, cast):
    lock_out(client, cast.maker.email)
    assert run("unlock", cast.maker.email)[0] == 0
    assert sign_in(client, cast.maker.email).status_code == 302


def test_reset_second_factor(run, client, cast):
    run("reset-second-factor", give_second_factor(cast.maker).email)
    assert events() == [("second factor reset", cast.maker.email)]
    assert sign_in(client, cast.maker.email).url == "/"


def test_end_sso_prints_a_link_that_reset_password_refuses(run, client, cast):
    ProviderLink.objects.create(user=cast.maker, issuer="https://login.example", subject="7")
    assert run("reset-password", cast.maker.email)[0] == 2
    path = path_in(run("end-sso", cast.maker.email)[1])
    assert client.post(path, NEW_PASSWORD_TWICE).url == "/"


def test_name_administrator(run, cast):
    run("name-administrator", cast.buyer.email)
    assert User.objects.get(is_site_administrator=True) == cast.buyer


def test_change_email(run, cast):
    run("change-email", cast.maker.email, "Moved@example.org")
    assert sign_in(Client(), "moved@example.org").status_code == 302
    assert events() == [("address changed", "maker@example.org")]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["first-run"], "exists already"),
        (["reset-second-factor", "maker@example.org"], "has no second factor"),
        (["end-sso", "maker@example.org"], "does not use single sign-on"),
        (["unlock", "nobody@example.org"], "no account has the address"),
        (["change-email", "maker@example.org", "rival@example.org"], "already has an account"),
    ],
)
def test_bad_request_gives_its_cause(run, cast, words, cause):
    status, output = run(*words)
    assert (status, cause in output) == (2, True)


@pytest.mark.parametrize(
    "words",
    [
        ["createsuperuser", "--noinput"],
        ["changepassword", "maker@example.org"],
        ["axes_reset"],
        ["axes_reset_ip", "192.0.2.1"],
        ["axes_reset_ip_username", "192.0.2.1", "maker@example.org"],
        ["axes_reset_username", "maker@example.org"],
    ],
)
def test_djangos_own_commands_point_to_ours(capsys, words):
    with pytest.raises(SystemExit) as stop:
        main(words)
    assert stop.value.code == 2
    assert "reltest account" in capsys.readouterr().err

"""One conversation with a real mail server."""

import socket
import threading

import pytest
import trustme
from django.core.mail import EmailMessage

from accounts.mail.smtp import check_mail_server, transmit
from accounts.models.mail_causes import NotSent
from plans.text import InputError
from tests.mail_server import CUT, new_authority, running_mail_server, send_through
from tests.postgres import free_port

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore:Requiring AUTH while not", "ignore:Session.login_data"),
]

KEY = "k" * 43


def send():
    transmit(EmailMessage("News", f"Open http://a.example/join/{KEY}/", to=["a@example.org"]))


def failure():
    with pytest.raises(NotSent) as caught:
        send()
    return caught.value


@pytest.fixture
def authority(tmp_path, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    return new_authority(tmp_path / "authority.pem")


@pytest.mark.parametrize(("scheme", "name"), [("smtp+tls", "STARTTLS"), ("smtp+ssl", "TLS")])
def test_each_kind_of_encryption(settings, authority, scheme, name):
    with running_mail_server(scheme, authority) as server:
        send_through(settings, server.url)
        assert f"with {name}, after signing in" in check_mail_server()
        assert server.offered == []
        send()
        assert [(each.was_encrypted, each.was_signed_in) for each in server.taken] == [(True, True)]

        send_through(settings, server.url.replace("made", "wrong"))
        refused = failure()
        assert (refused.cause, refused.detail) == ("sign-in", "535 Not [hidden]")
        with pytest.raises(InputError, match="could not sign in"):
            check_mail_server()


@pytest.mark.parametrize("scheme", ["smtp+tls", "smtp+ssl"])
def test_a_certificate_of_a_stranger_or_for_another_host_is_refused(settings, authority, scheme):
    for issuer, name in ((trustme.CA(), "127.0.0.1"), (authority, "other.example")):
        with running_mail_server(scheme, issuer, name) as server:
            send_through(settings, server.url)
            assert failure().cause == "certificate"


@pytest.mark.parametrize(
    ("offered", "asked", "cause"),
    [
        ("smtp+tls", "smtp+ssl", "encryption"),
        ("smtp+tls", "smtp", "sign-in"),
        ("smtp+ssl", "smtp+tls", "silent"),
        ("smtp", "smtp+tls", "encryption"),
    ],
)
def test_the_wrong_kind_of_encryption(settings, authority, offered, asked, cause):
    settings.EMAIL_TIMEOUT = 0.2 if cause == "silent" else 20
    with running_mail_server(offered, authority if "+" in offered else None) as server:
        send_through(settings, server.url.replace(offered, asked))
        assert failure().cause == cause


@pytest.mark.parametrize(
    ("command", "answer", "cause"),
    [
        ("MAIL", "421 Closing", "deferred"),
        ("RCPT", "450 Greylisted", "deferred"),
        ("DATA", "451 Try later", "deferred"),
        ("RCPT", CUT, "cut"),
        ("MAIL", "530 Sign in first", "sign-in"),
        ("MAIL", "553 Not your address", "sender"),
        ("RCPT", "550 No such user", "recipient"),
        ("DATA", "554 Spam", "refused"),
    ],
)
def test_each_answer_has_its_cause(server, command, answer, cause):
    server.script[command].append(answer)
    refused = failure()
    assert refused.cause == cause
    assert answer in (refused.detail, CUT)


def test_a_link_that_the_server_quotes_is_hidden(server):
    server.script["DATA"].append(f"554 Spam: {{body}} ({KEY})")
    assert failure().detail == "554 Spam: Open [hidden] ([hidden])"


@pytest.mark.parametrize("goodbye", [CUT, "500 What?"])
def test_a_rude_goodbye_is_no_failure(server, goodbye):
    server.script["QUIT"].append(goodbye)
    send()
    assert len(server.taken) == 1


def test_a_server_is_given_longer_to_scan_a_message_than_to_greet(server, settings):
    settings.EMAIL_TIMEOUT = 1
    server.may_answer.clear()
    threading.Timer(1.3, server.may_answer.set).start()
    send()
    assert len(server.taken) == 1


def test_no_server_and_a_silent_one(settings):
    send_through(settings, f"smtp://127.0.0.1:{free_port()}")
    assert failure().cause == "unreachable"
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.EMAIL_TIMEOUT = 0.1
        send_through(settings, f"smtp://127.0.0.1:{silent.getsockname()[1]}")
        assert failure().cause == "silent"


def test_the_check_tries_the_sender(server, settings):
    assert "with no encryption, without signing in" in check_mail_server()
    server.script["MAIL"].append("553 Not your address")
    with pytest.raises(InputError, match=r"Check RELTEST_MAIL_FROM\. \(553 Not your address\)"):
        check_mail_server()
    settings.DEFAULT_FROM_EMAIL = "a@b@c, d"
    assert failure().cause == "sender"

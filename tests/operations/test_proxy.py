"""Requests as a proxy hands them on, through all that `reltest serve` puts around Django."""

import pytest
from django.test import RequestFactory

from plans.text import InputError
from reltest_site import environment
from reltest_site.serving.web import application

SITE = "https://reltest.example"


@pytest.fixture
def ask(db, settings, monkeypatch):
    """Gives the status, headers and text of the answer, and the client's address as it was seen."""
    monkeypatch.setattr("django.db.connection.close_if_unusable_or_obsolete", lambda: None)
    settings.RELTEST_URL, settings.SECURE_SSL_REDIRECT = SITE, True

    def get(address, *, peer="10.1.2.3", trusted="10.0.0.0/8", **headers):
        settings.RELTEST_TRUSTED_PROXY, started = trusted, []
        forwarded = {f"HTTP_X_FORWARDED_{name.upper()}": text for name, text in headers.items()}
        request = RequestFactory().get(address.removeprefix(SITE), REMOTE_ADDR=peer, **forwarded)
        body = application()(request.environ, lambda *start: started.extend(start))
        text = b"".join(body).decode()
        return int(started[0][:3]), dict(started[1]), text, request.environ["REMOTE_ADDR"]

    return get


@pytest.mark.parametrize(
    ("trusted", "peer"),
    [
        ("10.0.0.0/8", "10.1.2.3"),
        ("192.0.2.1, 10.0.0.0/8", "192.0.2.1"),
        ("10.0.0.0/8", "::ffff:10.1.2.3"),
        ("2001:DB8::/32 ::1", "2001:db8::5"),
        ("*", "2001:db8::5"),
    ],
)
def test_a_listed_proxy_is_believed_about_the_last_address_only(ask, trusted, peer):
    headers = {"proto": "https", "for": "10.9.9.9, 198.51.100.7"}
    status, _, _, client = ask("/verify/", trusted=trusted, peer=peer, **headers)
    assert (status, client) == (200, "198.51.100.7")


def test_another_proxy_is_not_believed_and_is_told_why(ask):
    headers = {"proto": "https", "for": "198.51.100.7"}
    status, _, text, client = ask("/verify/", peer="192.0.2.9", **headers)
    assert (status, client) == (400, "192.0.2.9")
    assert "add 192.0.2.9 to RELTEST_TRUSTED_PROXY" in text


@pytest.mark.parametrize("headers", [{}, {"proto": "http"}])
def test_a_proxy_that_never_says_https_gets_one_redirection_only(ask, headers):
    onward = ask("/verify/?a=1", **headers)[1]["Location"]
    status, _, text, _ = ask(onward, **headers)
    assert (status, "X-Forwarded-Proto: https" in text) == (400, True)


@pytest.mark.parametrize("address", ["/verify/", "/verify/?a=%2F&b"])
def test_a_visitor_by_plain_http_ends_at_the_same_address_by_https(ask, address):
    onward = ask(address, proto="http")[1]["Location"]
    assert onward.startswith(SITE + address)
    assert ask(onward, proto="https")[1]["Location"] == SITE + address


@pytest.mark.parametrize("text", ["proxy.example", "10.0.0.5/8", "10.0.0.*", "10.0.0.1:80", ","])
def test_a_proxy_that_could_never_match_is_refused_at_start(monkeypatch, text):
    monkeypatch.setenv("RELTEST_TRUSTED_PROXY", text)
    with pytest.raises(InputError, match=r"RELTEST_TRUSTED_PROXY.*10\.0\.0\.0/24"):
        environment.trusted_proxy(behind_tls=True)

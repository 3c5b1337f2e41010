import os
import ssl
from dataclasses import replace
from io import BytesIO

import pytest
import trustme
from django.utils import translation
from pyhanko.pdf_utils.reader import PdfFileReader

from plans.text import InputError
from reports import signing, timestamping
from reports.verification.signature import check_signature
from tests.postgres import free_port
from tests.reports.authority import make_key
from tests.reports.cases import blank_pdf
from tests.reports.time_service import proxy_to, time_service

pytestmark = pytest.mark.slow

KEY = make_key("Ministry")


@pytest.fixture(autouse=True)
def _no_proxy(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with time_service(tmp_path_factory.mktemp("time")) as running:
        yield running


@pytest.fixture
def secure_service(tmp_path, monkeypatch):
    """Its authority is in the system's trust store, which OpenSSL finds by SSL_CERT_FILE."""
    authority, tls = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "store.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "store.pem"))
    with time_service(tmp_path, tls) as running:
        yield running


def sign(url):
    return signing.sign(blank_pdf(), replace(KEY, timestamp_url=url), "Trial")


def assert_stamps(service, url=None):
    pdf = sign(url or f"{service.url}/stamp")
    trusted = [KEY.certificate, service.certificate]
    checks, signer = check_signature(PdfFileReader(BytesIO(pdf)), pdf, trusted)
    assert all(check.passed for check in checks)
    assert signer.time_source == "time-stamped by Made-up time service"


def failure(url):
    with pytest.raises(InputError) as caught:
        sign(url)
    assert "made-up" not in str(caught.value)  # the password in an address
    return str(caught.value)


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("sha512-only", "refused the request: Message digest algorithm is not supported"),
        ("403", "refused the request: HTTP 403 Forbidden"),
        ("page", "cannot be used: it is not a time-stamp"),
        ("200", "cannot be used: it is not a time-stamp"),
        ("huge", "cannot be used: it is not a time-stamp"),
        ("replayed", "cannot be used: it answers another request"),
        ("forged", "cannot be used: its signature is wrong"),
        ("no-certificate", "comes without its certificate"),
        ("503", "did not answer: HTTP 503 Service Unavailable"),
        ("hangs-up", "did not answer: the connection was cut"),
    ],
)
def test_a_refusal_a_bad_reply_and_no_answer_are_told_apart(service, path, words):
    message = failure(f"http://user:made-up@{service.host}/{path}")
    assert message.startswith(f"The report was not signed. The time-stamp service {service.host} ")
    assert words in message


def test_a_silent_service_is_given_up_on(service, monkeypatch):
    monkeypatch.setattr(timestamping, "PATIENCE_SECONDS", 0.05)
    assert "did not answer: nothing came within" in failure(f"{service.url}/silent")


def test_a_closed_port_is_no_answer():
    assert "did not answer: cannot connect to" in failure(f"http://127.0.0.1:{free_port()}")


def test_the_failure_is_in_the_readers_language(service):
    with translation.override("fr"):
        assert "a refusé la demande" in failure(f"{service.url}/403")


def test_a_password_in_the_address_is_sent_to_the_service(service):
    assert_stamps(service, f"http://user:made-up@{service.host}/stamp")
    assert service.seen[-1]["Authorization"] == "Basic dXNlcjptYWRlLXVw"


@pytest.mark.parametrize("url", ["time.example", "ftp://user:made-up@host", "http://host:port"])
def test_a_malformed_address_is_refused(url):
    assert "RELTEST_TIMESTAMP_URL must be like" in failure(url)


def test_https_is_checked_against_the_systems_trust_store(secure_service, monkeypatch):
    assert_stamps(secure_service)
    monkeypatch.delenv("SSL_CERT_FILE")
    assert "does not trust the HTTPS certificate" in failure(f"{secure_service.url}/stamp")


@pytest.mark.parametrize(
    ("fixture", "variable", "method"),
    [("service", "HTTP_PROXY", "POST"), ("secure_service", "HTTPS_PROXY", "CONNECT")],
)
def test_the_proxy_settings_are_honoured(request, monkeypatch, fixture, variable, method):
    service = request.getfixturevalue(fixture)
    with proxy_to(service) as proxy:
        monkeypatch.setenv(variable, f"user:made-up@{proxy.host}")
        assert_stamps(service)
        assert {line.split()[0] for line in proxy.seen} == {method}

        monkeypatch.setenv(variable, f"http://other:made-up@{proxy.host}")
        message = failure(f"{service.url}/stamp")
        assert "The proxy did not pass the request on" in message
        assert f"(through the proxy {proxy.host}): HTTP 407" in message

    assert f"cannot connect to {proxy.host}" in failure(f"{service.url}/stamp")
    monkeypatch.setenv("NO_PROXY", "example.org,127.0.0.1")
    assert_stamps(service)


def test_a_malformed_proxy_is_named(service, monkeypatch):
    monkeypatch.setenv("HTTP_PROXY", "socks5://user:made-up@127.0.0.1:1080")
    assert "HTTP_PROXY must be like" in failure(f"{service.url}/stamp")

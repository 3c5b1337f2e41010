"""A provider that is set wrongly, is down, or gives a token that must not be believed."""

import socket
import ssl
import time
from dataclasses import replace
from threading import Thread

import pytest
import trustme
from cryptography.hazmat.primitives.asymmetric import rsa
from jwt import decode, encode
from jwt.algorithms import RSAAlgorithm
from werkzeug import Response
from werkzeug.serving import make_server

from accounts.oidc import client as oidc
from accounts.oidc import discovery
from accounts.oidc.discovery import ProviderFault
from accounts.oidc.health import check_provider, stranded_accounts
from accounts.oidc.provider import provider_from
from plans.text import InputError
from tests.accounts.steps import is_signed_in, sign_in

pytestmark = pytest.mark.slow
GIVEN = {
    "RELTEST_OIDC_ISSUER": "https://login.example/staff/",
    "RELTEST_OIDC_CLIENT_ID": "reltest",
    "RELTEST_OIDC_CLIENT_SECRET": "made-up-secret",
}


@pytest.fixture
def refused(client, cast, provider, caplog):
    """Sign in as a linked user, see it refused, and return the log."""
    provider.link(cast.buyer, "buyer-1")
    provider.describe("buyer-1")

    def attempt():
        assert "its answer cannot be accepted" in provider.sign_in(client, "buyer-1").text
        assert not is_signed_in(client)
        return caplog.text

    return attempt


@pytest.mark.parametrize(
    ("claims", "cause"),
    [
        ({"iss": "https://elsewhere.example"}, "InvalidIssuer"),
        ({"aud": "another-client"}, "InvalidAudience"),
        ({"azp": "another-client"}, "issued to another client"),
        ({"exp": 1_700_000_000}, "ExpiredSignature"),
        ({"nonce": "of-another-trip"}, "Nonce"),
    ],
)
def test_a_token_with_a_wrong_claim_is_refused(provider, refused, claims, cause):
    provider.describe("buyer-1", **claims)
    assert cause in refused()


def test_a_token_signed_with_another_key_is_refused(refused, monkeypatch):
    other = RSAAlgorithm.to_jwk(rsa.generate_private_key(65537, 2048).public_key(), as_dict=True)
    real = oidc.signing_keys
    monkeypatch.setattr(oidc, "signing_keys", lambda found: [real(found)[0] | other])
    assert "InvalidSignature" in refused()


@pytest.mark.parametrize(("algorithm", "key"), [("none", None), ("HS256", "k" * 32)])
def test_a_token_without_a_public_signature_is_refused(refused, monkeypatch, algorithm, key):
    real = oidc.Client.get_token

    def signed_anew(self, request):
        claims = decode(real(self, request)["id_token"], options={"verify_signature": False})
        return {"id_token": encode(claims, key, algorithm)}

    monkeypatch.setattr(oidc.Client, "get_token", signed_anew)
    assert "not signed with one of the provider" in refused()


def test_a_provider_whose_clock_is_a_little_ahead_is_accepted(client, cast, provider):
    provider.link(cast.buyer, "buyer-1")
    provider.describe("buyer-1", iat=int(time.time()) + 30)
    provider.sign_in(client, "buyer-1")
    assert is_signed_in(client)


def test_a_wrong_client_secret_is_named_in_the_log_but_not_shown(refused, settings):
    settings.RELTEST_OIDC = replace(settings.RELTEST_OIDC, client_secret="made-up-secret")
    log = refused()
    assert "refused the client's id or secret" in log
    assert "made-up-secret" not in log


@pytest.mark.parametrize(("listens", "cause"), [(False, "cannot be reached"), (True, "not answer")])
def test_a_provider_that_is_down_leaves_passwords_working(
    client, cast, settings, monkeypatch, caplog, listens, cause
):
    monkeypatch.setattr(discovery, "TIMEOUT_SECONDS", 0.05)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listens:
            silent.listen()
        issuer = f"http://127.0.0.1:{silent.getsockname()[1]}"
        settings.RELTEST_OIDC = provider_from(GIVEN | {"RELTEST_OIDC_ISSUER": issuer})
        assert "cannot be reached" in client.post("/accounts/sso/", follow=True).text
    assert cause in caplog.text
    sign_in(client, cast.buyer.email)
    assert is_signed_in(client)


def test_an_organisations_own_certificate_authority_can_be_trusted(tmp_path, monkeypatch):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    server = make_server("127.0.0.1", 0, Response('{"keys": []}'), ssl_context=context)
    Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    url = f"https://127.0.0.1:{server.server_port}/"
    try:
        with pytest.raises(ProviderFault, match="does not trust"):
            discovery.fetch_json(url)
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
        assert discovery.fetch_json(url) == {"keys": []}
    finally:
        server.shutdown()


def test_the_check_of_the_provider(cast, provider, settings):
    provider.link(cast.buyer, "buyer-1")
    given = settings.RELTEST_OIDC
    check_provider(given)
    assert stranded_accounts() == []
    with pytest.raises(ProviderFault, match="status 404"):
        check_provider(replace(given, issuer=given.issuer + "/staff"))
    settings.RELTEST_OIDC = None
    assert stranded_accounts() == [cast.buyer.email]


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"issuer": "https://elsewhere.example"}, "calls itself"),
        ({"token_endpoint": "http://login.example/token"}, "no https address as its token_"),
        ({"jwks_uri": None}, "jwks_uri"),
    ],
)
def test_a_wrong_description_of_the_provider_is_refused(monkeypatch, wrong, cause):
    sound = dict.fromkeys(("issuer", *discovery.ENDPOINTS), GIVEN["RELTEST_OIDC_ISSUER"])
    monkeypatch.setattr(discovery, "fetch_json", lambda _url: sound | wrong)
    with pytest.raises(ProviderFault, match=cause):
        discovery.fetch_metadata(provider_from(GIVEN))


def test_the_settings_are_read():
    read = provider_from(GIVEN)
    assert (read.issuer, read.name) == ("https://login.example/staff", "login.example")
    assert "made-up-secret" not in repr(read)
    assert provider_from({"RELTEST_OIDC_ISSUER": ""}) is None


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("RELTEST_OIDC_CLIENT_SECRET", ""),
        ("RELTEST_OIDC_ISSUER", "http://login.example"),
        ("RELTEST_OIDC_ISSUER", "login.example"),
        ("RELTEST_OIDC_ISSUER", "https://user:password@login.example"),
        ("RELTEST_OIDC_ISSUER", "https://[login.example"),
        ("RELTEST_OIDC_SCOPES", "email"),
    ],
)
def test_a_wrong_setting_is_named(name, value):
    with pytest.raises(InputError, match=name):
        provider_from(GIVEN | {name: value})

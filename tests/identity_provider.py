"""A real oidc-provider-mock on loopback, with reltest registered as its client."""

import threading
from urllib.parse import parse_qsl, urlsplit

import pytest
import requests
from django.core.cache import cache
from django.urls import reverse

from accounts.models import ProviderLink
from accounts.oidc.client import redirect_address
from accounts.oidc.provider import Provider

NAME = "Staff Login"


class MockProvider:
    def __init__(self, app, issuer):
        self.issuer, self.token_requests = issuer, []
        app.before_request(self._note_token_request)

    def _note_token_request(self):
        from flask import request

        if request.path == "/oauth2/token":
            self.token_requests.append(request.form.to_dict())

    def register(self):
        """Its secret and its address to return to are then checked, as by any provider."""
        body = {"redirect_uris": [redirect_address()]}
        client = requests.post(f"{self.issuer}/oauth2/clients", json=body).json()
        return Provider(self.issuer, client["client_id"], client["client_secret"], NAME)

    def describe(self, subject, **claims):
        """These go into the subject's ID tokens, even in place of `iss` or `exp`."""
        requests.put(f"{self.issuer}/users/{subject}", json=claims).raise_for_status()

    def link(self, user, subject):
        user.set_unusable_password()
        user.save()
        ProviderLink.objects.create(user_id=user.pk, issuer=self.issuer, subject=subject)

    def answer(self, leaving, subject, **form):
        """Sign in on the page to which the response `leaving` leads. Returns the way back."""
        data = {"sub": subject, **form}
        answer = requests.post(address_in(leaving), data, allow_redirects=False)
        back = urlsplit(answer.headers["Location"])
        return f"{back.path}?{back.query}"

    def sign_in(self, client, subject, **form):
        leaving = client.post(reverse("accounts:provider-sign-in"), form)
        return client.get(self.answer(leaving, subject), follow=True)


def address_in(leaving):
    return leaving["Refresh"].removeprefix("0; url=")


def query_in(leaving):
    return dict(parse_qsl(urlsplit(address_in(leaving)).query))


@pytest.fixture(scope="session")
def provider_server():
    import oidc_provider_mock
    from werkzeug.serving import make_server

    app = oidc_provider_mock.app(require_client_registration=True, require_nonce=True)
    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
    yield MockProvider(app, f"http://127.0.0.1:{server.server_port}")
    server.shutdown()
    server.server_close()


@pytest.fixture
def provider(provider_server, settings, monkeypatch):
    """Turns single sign-on on."""
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")  # The mock's switch for plain http.
    cache.delete(f"oidc:{provider_server.issuer}")
    settings.RELTEST_OIDC = provider_server.register()
    return provider_server

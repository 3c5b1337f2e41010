"""Where the provider's endpoints are. It is asked only when someone wants to use it."""

import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import requests
from django.core.cache import cache

from accounts.oidc.provider import DISCOVERY_PATH, Provider, is_protected

TIMEOUT_SECONDS = 5
KEPT_SECONDS = 3600
# Or each visitor would hold one of the server's few threads while the provider is silent.
FAULT_KEPT_SECONDS = 15
ENDPOINTS = ("authorization_endpoint", "token_endpoint", "jwks_uri")


class ProviderFault(Exception):
    """The provider cannot be used. The message is for the operator, and holds no secret."""


def metadata_of(provider: Provider) -> dict[str, Any]:
    key = f"oidc:{provider.issuer}"
    if (found := cache.get(key)) is None:
        try:
            found, seconds = fetch_metadata(provider), KEPT_SECONDS
        except ProviderFault as fault:
            found, seconds = str(fault), FAULT_KEPT_SECONDS
        cache.set(key, found, seconds)
    if isinstance(found, str):
        raise ProviderFault(found)
    return dict(found)


def fetch_metadata(provider: Provider) -> dict[str, Any]:
    metadata = fetch_json(provider.issuer + DISCOVERY_PATH)
    issuer = metadata.get("issuer")
    if not isinstance(issuer, str) or issuer.rstrip("/") != provider.issuer:
        raise ProviderFault(f"the provider calls itself {issuer!r:.300}, not {provider.issuer}")
    for name in ENDPOINTS:
        if not is_protected(metadata.get(name)):
            raise ProviderFault(f"the provider gives no https address as its {name}")
    return metadata


def fetch_json(url: str) -> dict[str, Any]:
    with faults_explained(url):
        response = requests.get(url, timeout=TIMEOUT_SECONDS, verify=trusted_authorities())
        response.raise_for_status()
        document = response.json()
    if not isinstance(document, dict):
        raise ProviderFault(f"{url} did not answer with a JSON object")
    return document


def trusted_authorities() -> str | bool:
    """The system's, where it has a file of them: an organisation often runs its own authority."""
    return ssl.get_default_verify_paths().cafile or True


@contextmanager
def faults_explained(url: str) -> Iterator[None]:
    """In words of our own, since a library's may quote what was sent or received."""
    try:
        yield
    except requests.RequestException as error:
        raise ProviderFault(f"{url} {_what_happened(error)}") from None


def _what_happened(error: requests.RequestException) -> str:
    match error:
        case requests.exceptions.SSLError():
            return "has a TLS certificate that this machine does not trust, or does not speak TLS"
        case requests.Timeout():
            return f"did not answer within {TIMEOUT_SECONDS} seconds"
        case requests.JSONDecodeError():
            return "did not answer with JSON"
        case requests.HTTPError(response=response) if response is not None:
            if "invalid_client" in response.text:
                return "refused the client's id or secret"
            return f"answered with status {response.status_code}"
    return "cannot be reached"

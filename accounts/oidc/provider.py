"""The identity provider as the operator gives it. Settings import this, so it needs no Django."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import urlsplit

from plans.text import InputError

PREFIX = "RELTEST_OIDC_"
NEEDED = ("ISSUER", "CLIENT_ID", "CLIENT_SECRET")
USUAL_SCOPES = "openid email profile"
DISCOVERY_PATH = "/.well-known/openid-configuration"
MAX_ISSUER_LENGTH = 255


@dataclass(frozen=True)
class Provider:
    issuer: str  # with no final slash
    client_id: str
    client_secret: str = field(repr=False)
    name: str
    scopes: str = USUAL_SCOPES


class Identity(NamedTuple):
    """Whom the provider vouches for. Only the issuer and the subject identify them."""

    issuer: str
    subject: str
    email: str = ""
    name: str = ""


def provider_from(environment: Mapping[str, str]) -> Provider | None:
    """Only the settings' form is checked: a provider that is down must not stop the server."""
    given = {
        name: environment.get(PREFIX + name, "").strip() for name in (*NEEDED, "NAME", "SCOPES")
    }
    missing = [PREFIX + name for name in NEEDED if not given[name]]
    if len(missing) == len(NEEDED):
        return None
    if missing:
        raise InputError(f"single sign-on also needs {' and '.join(missing)}.")
    issuer = given["ISSUER"].removesuffix(DISCOVERY_PATH).rstrip("/")
    if not is_protected(issuer) or set(issuer) & set("?#@") or len(issuer) > MAX_ISSUER_LENGTH:
        raise InputError(
            f"{PREFIX}ISSUER must be like https://login.example.org/realms/staff. "
            "Only a provider on this machine may use http."
        )
    scopes = given["SCOPES"] or USUAL_SCOPES
    if "openid" not in scopes.split():
        raise InputError(f"{PREFIX}SCOPES must include openid, as in “{USUAL_SCOPES}”.")
    name = given["NAME"] or str(urlsplit(issuer).hostname)
    return Provider(issuer, given["CLIENT_ID"], given["CLIENT_SECRET"], name, scopes)


def is_protected(url: object) -> bool:
    """Whether it is an address to which secrets can be sent: by TLS, or within this machine."""
    if not (isinstance(url, str) and url.isascii() and url.isprintable()) or " " in url:
        return False
    try:
        parts = urlsplit(url)
        if not parts.hostname or parts.port == 0:
            return False
    except ValueError:
        return False
    is_local = parts.hostname in ("localhost", "127.0.0.1", "::1")
    return parts.scheme == "https" or (parts.scheme == "http" and is_local)

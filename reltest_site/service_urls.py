"""Reading DATABASE_URL and EMAIL_URL.

In a malformed URL any part may be a piece of the password, and the libraries' errors and warnings
quote such parts. So the form is checked here first, and no message repeats anything of the URL.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass
from ipaddress import IPv6Address
from typing import Any
from urllib.parse import quote, unquote

from environ import Env

from plans.text import InputError

IMPLICIT_TLS_PORT = 465

_SERVER = re.compile(
    r"(?:(?P<credentials>[^/?]*)@)?(?P<hosts>[^/?]*)(?P<path>[^?]*)(?P<query>.*)", re.DOTALL
)
_HOST = re.compile(r"(?:\[(?P<ipv6>[^\]]*)\]|[\w.%-]*)(?::(?P<port>.*))?", re.DOTALL)
# The options of PostgreSQL whose values may rightly hold an @.
_FREE_TEXT = re.compile(
    r"[?&](user|password|passfile|host|application_name|options|ssl[a-z]+)=[^&]*"
)


@dataclass(frozen=True)
class _Setting:
    name: str
    form: str
    servers: Collection[str]  # the schemes that name a server
    others: Collection[str]

    def refusal(self, cause: str) -> InputError:
        return InputError(f"{self.name} cannot be used: {cause}. Write it like {self.form}.")

    def checked(self, url: str) -> str:
        """The URL, with its user and password encoded so that no parser can mistake them."""
        scheme, separator, rest = url.strip().partition("://")
        scheme = scheme.lower()
        if not separator or scheme not in (*self.servers, *self.others):
            raise self.refusal("it does not begin with a scheme that reltest knows")
        if scheme in self.others:
            # These have no use for a server, and a warning would print the one that was given.
            return f"{scheme}://{re.sub(r'^[^/]*', '', rest)}"
        parts = _SERVER.fullmatch(rest)
        assert parts
        if "@" in parts["path"] + _FREE_TEXT.sub("", parts["query"]):
            raise self.refusal(
                "it has a / or a ? before its last @. In a user name or a password, write / as "
                "%2F and ? as %3F. Anywhere else, write @ as %40"
            )
        for host in re.split(",|%2[Cc]", parts["hosts"]):
            self._check_host(host)
        credentials = self._encoded(parts["credentials"] or "")
        return f"{scheme}://{credentials}@{parts['hosts']}{parts['path']}{parts['query']}"

    def _check_host(self, host: str) -> None:
        parts = _HOST.fullmatch(host)
        if not parts or (parts["ipv6"] is not None and not _is_ipv6(parts["ipv6"])):
            raise self.refusal(
                "its host is not a name or an address. Brackets go only around an IPv6 address"
            )
        port = parts["port"]
        if port and not (re.fullmatch("[0-9]{1,5}", port) and 0 < int(port) <= 65535):
            raise self.refusal(
                "its port is not a number from 1 to 65535, or the @ after the password is missing"
            )

    def _encoded(self, credentials: str) -> str:
        # Whoever leaves one of these as it is has encoded nothing, so a % then stands for itself.
        is_raw = any(character in credentials for character in "#[]")
        encoded = quote(credentials, safe=":" if is_raw else ":%", errors="surrogateescape")
        if re.search("[\0\ufffd]", unquote(encoded)):
            raise self.refusal(
                "a % in its user name or password is read as the code of a character that cannot "
                "be used. Write % as %25"
            )
        return encoded


_DATABASE = _Setting(
    "DATABASE_URL",
    "postgres://USER:PASSWORD@HOST:5432/NAME, or leave it unset for SQLite",
    servers=("postgres", "postgresql", "psql", "pgsql"),
    others=("sqlite",),
)
_MAIL = _Setting(
    "EMAIL_URL",
    "smtp+tls://USER:PASSWORD@HOST:587 or smtp+ssl://USER:PASSWORD@HOST:465",
    servers=("smtp", "smtp+tls", "smtp+ssl", "smtps"),
    others=("consolemail", "filemail", "memorymail", "dummymail"),
)


def database_settings(url: str) -> dict[str, Any]:
    """Django's settings of the database that DATABASE_URL names."""
    url = _DATABASE.checked(url)
    has_path = re.match(r"\w+://[^/?]*/", url)
    chosen: dict[str, Any] = Env.db_url_config(url) if has_path else {}
    if chosen.get("NAME", "") in ("", ":memory:"):
        raise _DATABASE.refusal("it does not end with the name of a database")
    chosen.get("OPTIONS", {}).pop("isolation_level", None)  # See accounts/database.py.
    return chosen


def mail_settings(url: str) -> dict[str, Any]:
    """Django's EMAIL_… settings for the server that EMAIL_URL names."""
    url = _MAIL.checked(url)
    if url.partition(":")[0] in _MAIL.others:
        return Env.email_url_config(url)
    if "," in url.rpartition("@")[2]:
        raise _MAIL.refusal("it names more than one host")
    chosen: dict[str, Any] = Env.email_url_config(url)
    if not chosen["EMAIL_HOST"]:
        raise _MAIL.refusal("it names no host")
    if not f"{chosen['EMAIL_HOST_USER']}{chosen['EMAIL_HOST_PASSWORD']}".isascii():
        raise _MAIL.refusal("reltest can sign in only with a user name and a password in ASCII")
    # To the library smtps means STARTTLS, which a server on this port would never answer.
    if url.startswith("smtps:") and chosen["EMAIL_PORT"] == IMPLICIT_TLS_PORT:
        chosen |= {"EMAIL_USE_TLS": False, "EMAIL_USE_SSL": True}
    if chosen.get("EMAIL_USE_TLS") and chosen.get("EMAIL_USE_SSL"):
        raise _MAIL.refusal("it asks for both STARTTLS and TLS from the start")
    return chosen


def _is_ipv6(text: str) -> bool:
    try:
        IPv6Address(text)
    except ValueError:
        return False
    return True

"""Reading the settings that an operator gives, with a plain error for each mistake."""

import os
import re
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from plans.text import InputError
from reltest_site.home import stored_secret
from reltest_site.service_urls import database_settings

DEFAULT_PORTS = {"http": 80, "https": 443}
MIN_SECRET_LENGTH = 32
SQLITE = "django.db.backends.sqlite3"


def public_url() -> str:
    """As a browser names the origin of a form, since the two are compared as text."""
    url = os.environ.get("RELTEST_URL", "").strip().rstrip("/").lower() or "http://127.0.0.1:8000"
    try:
        parts = urlsplit(url)
        well_formed = parts.hostname and parts.port != 0 and parts.scheme in DEFAULT_PORTS
    except ValueError:
        well_formed = False
    if not well_formed or any((parts.query, parts.fragment, parts.username)):
        raise InputError("RELTEST_URL must be an address like https://reltest.example.org.")
    if parts.path:
        raise InputError(
            f"RELTEST_URL ends in {parts.path}, but reltest cannot run under a path. "
            "Give it a host name of its own, like https://reltest.example.org."
        )
    return url.removesuffix(f":{DEFAULT_PORTS[parts.scheme]}")


def trusted_proxy(*, behind_tls: bool) -> str:
    text = os.environ.get("RELTEST_TRUSTED_PROXY", "").strip()
    proxy_networks(text)
    return text or ("127.0.0.1" if behind_tls else "")


def proxy_networks(text: str) -> list[IPv4Network | IPv6Network]:
    """What a value of RELTEST_TRUSTED_PROXY stands for."""
    if text == "*":
        return [ip_network("0.0.0.0/0"), ip_network("::/0")]
    try:
        return [ip_network(word) for word in re.split(r"[,\s]+", text)] if text else []
    except ValueError as error:
        raise InputError(
            f"RELTEST_TRUSTED_PROXY is {text!r}. It takes IP addresses like 10.0.0.5 and networks "
            "like 10.0.0.0/24, with commas between them, and no host name or port. A network "
            "is written with its first address."
        ) from error


def secret_key(home: Path) -> str:
    given = os.environ.get("RELTEST_SECRET_KEY")
    if given and len(given) < MIN_SECRET_LENGTH:
        raise InputError(f"RELTEST_SECRET_KEY needs {MIN_SECRET_LENGTH} or more random characters.")
    return given or stored_secret(home)


def thread_count() -> int:
    text = os.environ.get("RELTEST_THREADS") or "8"
    if not text.isdecimal() or not 1 <= int(text) <= 200:
        raise InputError("RELTEST_THREADS must be a whole number from 1 to 200.")
    return int(text)


def second_factor_policy() -> str:
    policy = (os.environ.get("RELTEST_SECOND_FACTOR") or "optional").lower()
    if policy not in ("optional", "required", "required-with-password"):
        raise InputError(
            "RELTEST_SECOND_FACTOR must be optional, required or required-with-password."
        )
    return policy


def log_level() -> str:
    level = (os.environ.get("RELTEST_LOG_LEVEL") or "info").upper()
    if level not in ("INFO", "WARNING", "ERROR"):
        raise InputError("RELTEST_LOG_LEVEL must be info, warning or error.")
    return level


def database(home: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    default: dict[str, Any] = {"ENGINE": SQLITE, "NAME": home / "reltest.sqlite3"}
    chosen = database_settings(url) if url else default
    if "sqlite" in chosen["ENGINE"]:
        # Writers queue for the one write lock, for longer than the largest import holds it.
        options = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 300,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; "
            "PRAGMA journal_size_limit=67108864",
        }
    else:
        options = {"connect_timeout": 10, "application_name": "reltest"}
    # Connections are kept, and tested before use since the database may have restarted.
    return {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True, **chosen} | {
        "OPTIONS": options | chosen.get("OPTIONS", {})
    }

"""Reading the settings that an operator gives, with a plain error for each mistake."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ

from plans.text import InputError
from reltest_site.home import stored_secret

MIN_SECRET_LENGTH = 32
ENGINES = ("django.db.backends.postgresql", "django.db.backends.sqlite3")


def public_url() -> str:
    url = os.environ.get("RELTEST_URL", "").rstrip("/") or "http://127.0.0.1:8000"
    try:
        parts = urlsplit(url)
        well_formed = parts.hostname and parts.port != 0 and parts.scheme in ("http", "https")
    except ValueError:
        well_formed = False
    if not well_formed or any((parts.path, parts.query, parts.fragment, parts.username)):
        raise InputError("RELTEST_URL must be like https://reltest.example.org, with no path.")
    return url.lower()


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


def log_level() -> str:
    level = (os.environ.get("RELTEST_LOG_LEVEL") or "info").upper()
    if level not in ("INFO", "WARNING", "ERROR"):
        raise InputError("RELTEST_LOG_LEVEL must be info, warning or error.")
    return level


def database(home: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    default: dict[str, Any] = {"ENGINE": ENGINES[1], "NAME": home / "reltest.sqlite3"}
    chosen = _parsed(url) if url else default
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


def _parsed(url: str) -> dict[str, Any]:
    try:
        chosen = environ.Env.db_url_config(url) if "://" in url else {}
    except ValueError:
        chosen = {}
    if chosen.get("ENGINE") not in ENGINES or chosen.get("NAME") in ("", ":memory:"):
        # The URL is not repeated, as it may hold a password.
        raise InputError(
            "DATABASE_URL must be like postgres://USER:PASSWORD@HOST:5432/NAME, with any special "
            "character percent-encoded. Leave it unset for SQLite."
        )
    return chosen

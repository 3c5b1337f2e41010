"""Reading the settings that an operator gives, with a plain error for each mistake."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from plans.text import InputError
from reltest_site.home import stored_secret
from reltest_site.service_urls import database_settings

MIN_SECRET_LENGTH = 32
SQLITE = "django.db.backends.sqlite3"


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

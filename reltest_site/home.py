"""The folder that holds an installation's SQLite file, secret and signing keys."""

import os
import secrets
from pathlib import Path

from platformdirs import user_data_path

from reports.files import write_whole


def home_folder() -> Path:
    chosen = os.environ.get("RELTEST_HOME")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("reltest", False)


def stored_secret(home: Path) -> str:
    """Read the installation's secret, making it on first use."""
    path = home / "secret"
    if not path.exists():
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Processes that start together all keep the first one's secret.
        write_whole(path, secrets.token_urlsafe(50).encode(), mode=0o600, replace=False)
    return path.read_text("utf-8").strip()

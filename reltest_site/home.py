"""The folder that holds an installation's SQLite file, secret and signing keys."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path


def home_folder() -> Path:
    chosen = os.environ.get("RELTEST_HOME")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("reltest", False)


def stored_secret(home: Path) -> str:
    """Read the installation's secret, making it on first use."""
    path = home / "secret"
    if not path.exists():
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=home) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            # A link never overwrites, so processes that start together agree on one secret.
            with suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()

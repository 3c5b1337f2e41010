"""The checks of the settings, the home folder, the database and the worker."""

import os
import stat
import sys
from collections.abc import Collection
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, connection

from accounts.mail import mail_is_set_up
from plans.text import InputError
from reltest_site.doctor.findings import Finding, fault, ok, warning
from reltest_site.doctor.wrong_settings import unknown_settings
from reltest_site.locks import Lock, is_held
from reltest_site.serving.pulse import WorkerState, worker_state
from reltest_site.startup import check_database, tables_are_current
from reports.issuing import keyring


def check_settings(errors: Collection[str]) -> Finding:
    if errors:
        return fault("\n".join(fault(error).detail for error in errors))
    if settings.DEBUG:
        return warning("RELTEST_DEBUG is on, so error pages show reltest's code. Unset it.")
    if unknown := unknown_settings():
        return warning(f"reltest has no such setting: {', '.join(unknown)}. Check the spelling.")
    return ok("The settings are well formed.")


def check_folder() -> Finding:
    home: Path = settings.RELTEST_HOME
    nearest = next(path for path in (home, *home.parents) if path.exists())
    if not (nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)):
        return fault(
            f"This user cannot write in {nearest}. Run reltest as the owner of that folder, or "
            "name another folder in RELTEST_HOME."
        )
    if nearest != home:
        return warning(
            f"The folder {home} does not exist yet. `reltest serve` will create it. If reltest "
            "has run before, use the same user and the same RELTEST_HOME as it does."
        )
    for path in filter(Path.exists, (home / "secret", keyring().key_file)):
        if not os.access(path, os.R_OK):
            return fault(f"This user cannot read {path}. Run reltest as the owner of that file.")
        if sys.platform != "win32" and path.stat().st_mode & (stat.S_IRGRP | stat.S_IROTH):
            return warning(f"Other users are allowed to read {path}. Run `chmod 600` on it.")
    return ok(f"reltest keeps its files in {home}.")


def check_tables() -> Finding:
    try:
        found = check_database()
    except InputError as error:
        if not isinstance(error.__cause__, DatabaseError):
            raise  # Its words already say what to change.
        cure = "Check that PostgreSQL is running, and the host, user and password in DATABASE_URL."
        if connection.vendor == "sqlite":
            cure = f"If {connection.settings_dict['NAME']} is damaged, restore a backup."
        return fault(f"{' '.join(str(error).split())}\n{cure}")
    return ok(found) if tables_are_current() else warning(found)


def check_worker() -> Finding:
    state = worker_state()
    if state is not WorkerState.ALIVE:
        return fault(state.value)
    if mail_is_set_up() and not is_held(Lock.MAIL):
        return fault("The worker is running, but sends no mail. Restart it with this EMAIL_URL.")
    return ok(state.value)

"""Starting Django from a command."""

import os
import sqlite3
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import django
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from plans.text import InputError
from reltest_site.locks import Lock, exclusive


def start_django() -> None:
    """Load settings and apps. No database is opened."""
    django.setup()


def open_database() -> None:
    """Start Django, and create or upgrade the tables."""
    with holding_schema():
        upgrade_tables()


@contextmanager
def holding_schema() -> Iterator[None]:
    """Start Django and connect. Other reltest processes wait to start until this ends."""
    start_django()
    with ExitStack() as stack:
        with database_errors_explained("the database cannot be opened"):
            stack.enter_context(exclusive(Lock.SCHEMA))
            connection.ensure_connection()
        require_utf8()
        yield


def check_database() -> str:
    """Whether reltest can use its database. It changes nothing, and waits for no other process.

    Returns a sentence that names the database, and says if its tables are yet to be created or
    upgraded. Raises InputError, with the cause and what to change, if it cannot be opened, is not
    UTF-8, cannot be written to, or was last used by a later version. Neither holds the password.
    Django must have been started.
    """
    name = connection.settings_dict["NAME"]
    if _is_missing_file():
        return f"The SQLite file {name} does not exist yet. `reltest serve` will create it."
    require_utf8()
    with database_errors_explained("the database cannot be opened"):
        _require_writable()
        executor = MigrationExecutor(connection)
        version = ".".join(map(str, connection.get_database_version()))
    require_known_migrations(executor.loader.applied_migrations)
    found = f"The database {name} can be used ({connection.display_name} {version})."
    if _is_behind(executor):
        return f"{found} `reltest serve` will create or upgrade its tables."
    return found


def tables_are_current() -> bool:
    return not (_is_missing_file() or _is_behind(MigrationExecutor(connection)))


def _is_missing_file() -> bool:
    """To connect would create it."""
    return connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).exists()


def _is_behind(executor: MigrationExecutor) -> bool:
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def require_utf8() -> None:
    """Any other encoding refuses some names, or miscounts and missorts their letters."""
    if connection.vendor != "postgresql":
        return
    with database_errors_explained("the database cannot be opened"), connection.cursor() as cursor:
        cursor.execute(
            "SELECT current_setting('server_encoding'), current_database(), "
            "quote_ident(current_database() || '_utf8'), quote_ident(current_user)"
        )
        encoding, name, new_name, owner = cursor.fetchone()
    if encoding != "UTF8":
        raise InputError(
            f"the database {name} has the encoding {encoding}, and reltest needs UTF-8. "
            "Have PostgreSQL's administrator make one with this command:\n"
            f"  CREATE DATABASE {new_name} OWNER {owner} ENCODING 'UTF8' LOCALE 'C' "
            "TEMPLATE template0;\n"
            "Then name it in DATABASE_URL. If the present database holds data, run "
            "`reltest backup FILE` before that change, and `reltest restore FILE` after it."
        )


def _require_writable() -> None:
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        if not all(os.access(path, os.W_OK) for path in (name, Path(name).parent)):
            raise InputError(f"this user may not write to {name}, or to its folder.")
        return
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT current_setting('transaction_read_only')::boolean, "
            "has_schema_privilege(current_schema(), 'CREATE')"
        )
        is_read_only, may_create = cursor.fetchone()
    if is_read_only:
        raise InputError(
            f"the database {name} is read-only. If it is a standby, name the primary server in "
            "DATABASE_URL."
        )
    if not may_create:
        raise InputError(
            f"the user in DATABASE_URL may not create tables in {name}. Make it the owner of that "
            "database."
        )


@contextmanager
def database_errors_explained(consequence: str) -> Iterator[None]:
    try:
        yield
    except (DatabaseError, sqlite3.Error) as error:
        raise InputError(f"{consequence}: {error}") from error


def upgrade_tables() -> None:
    executor = MigrationExecutor(connection)
    require_known_migrations(executor.loader.applied_migrations)
    if _is_behind(executor):
        with database_errors_explained("the tables cannot be created or upgraded"):
            call_command("migrate", interactive=False, verbosity=0)


def require_known_migrations(applied: Collection[tuple[str, str]]) -> None:
    if unknown := unknown_migrations(applied):
        raise InputError(
            "the database was last used by a later version of reltest: it has the migration "
            f"{'.'.join(max(unknown))}. Install that version."
        )


def unknown_migrations(applied: Collection[tuple[str, str]]) -> set[tuple[str, str]]:
    loader = MigrationLoader(None)
    replaced = {key for squash in loader.replacements.values() for key in squash.replaces}
    ours = {key for key in applied if key[0] in loader.migrated_apps}
    return ours - loader.disk_migrations.keys() - replaced

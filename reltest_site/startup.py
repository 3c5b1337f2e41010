"""Starting Django from a command."""

import sqlite3
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager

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
        yield


@contextmanager
def database_errors_explained(consequence: str) -> Iterator[None]:
    try:
        yield
    except (DatabaseError, sqlite3.Error) as error:
        raise InputError(f"{consequence}: {error}") from error


def upgrade_tables() -> None:
    executor = MigrationExecutor(connection)
    require_known_migrations(executor.loader.applied_migrations)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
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

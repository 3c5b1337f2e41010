"""Starting Django from a command."""

import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import django
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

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
        try:
            stack.enter_context(exclusive(Lock.SCHEMA))
            connection.ensure_connection()
        except (DatabaseError, sqlite3.Error) as error:
            raise InputError(f"the database cannot be opened: {error}") from error
        yield


def upgrade_tables() -> None:
    executor = MigrationExecutor(connection)
    loader = executor.loader
    replaced = {key for migration in loader.replacements.values() for key in migration.replaces}
    if unknown := loader.applied_migrations.keys() - loader.disk_migrations.keys() - replaced:
        raise InputError(
            "the database was last used by a later version of reltest: it has the migration "
            f"{'.'.join(max(unknown))}. Install that version."
        )
    if executor.migration_plan(loader.graph.leaf_nodes()):
        call_command("migrate", interactive=False, verbosity=0)

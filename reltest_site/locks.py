"""Locks shared by all the processes of an installation, and freed when their holder dies."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from enum import IntEnum
from pathlib import Path

from django.db import connection, connections


class Lock(IntEnum):
    """The values are keys of PostgreSQL's advisory locks."""

    SCHEMA = 605_7_001
    WORKER = 605_7_002


def exclusive(lock: Lock) -> AbstractContextManager[Callable[[], object]]:
    """Wait for the lock and hold it. Gives a function that raises if the lock has been lost."""
    return _file_lock(lock) if connection.vendor == "sqlite" else _advisory_lock(lock)


@contextmanager
def _advisory_lock(lock: Lock) -> Iterator[Callable[[], object]]:
    # On a connection of its own, which Django will not close or replace meanwhile.
    with closing(connections.create_connection("default")) as own, own.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [lock.value])
        yield lambda: cursor.execute("SELECT 1")


@contextmanager
def _file_lock(lock: Lock) -> Iterator[Callable[[], object]]:
    """An empty SQLite file serves as the lock, since that works alike on every system."""
    path = Path(f"{connection.settings_dict['NAME']}.{lock.name.lower()}-lock")
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with closing(sqlite3.connect(path, timeout=0.5, isolation_level=None)) as file:
        while not file.in_transaction:
            try:
                file.execute("BEGIN IMMEDIATE")
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise
        yield lambda: None

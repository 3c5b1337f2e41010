"""Locks shared by all the processes of an installation, and freed when their holder dies."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from enum import IntEnum
from pathlib import Path

from django.db import connection, connections

WAIT_SECONDS = 0.2


class Lock(IntEnum):
    """The values are keys of PostgreSQL's advisory locks."""

    SCHEMA = 605_7_001
    WORKER = 605_7_002
    MAIL = 605_7_003


def exclusive(lock: Lock) -> AbstractContextManager[Callable[[], object]]:
    """Wait for the lock and hold it. Gives a function that raises if the lock has been lost."""
    return _file_lock(lock) if connection.vendor == "sqlite" else _advisory_lock(lock)


def is_held(lock: Lock) -> bool:
    if connection.vendor == "sqlite":
        if not _path(lock).exists():
            return False
        with _opened(lock) as file:
            return not _take(file)
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_locks JOIN pg_database ON pg_database.oid = database "
            "WHERE locktype = 'advisory' AND granted AND datname = current_database() "
            "AND classid = 0 AND objid = %s",
            [lock.value],
        )
        return cursor.fetchone() is not None


@contextmanager
def _advisory_lock(lock: Lock) -> Iterator[Callable[[], object]]:
    # On a connection of its own, which Django will not close or replace meanwhile.
    with closing(connections.create_connection("default")) as own, own.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [lock.value])
        yield lambda: cursor.execute("SELECT 1")


@contextmanager
def _file_lock(lock: Lock) -> Iterator[Callable[[], object]]:
    """An empty SQLite file serves as the lock, since that works alike on every system."""
    _path(lock).parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with _opened(lock) as file:
        while not _take(file):
            pass
        yield lambda: None


def _path(lock: Lock) -> Path:
    return Path(f"{connection.settings_dict['NAME']}.{lock.name.lower()}-lock")


def _opened(lock: Lock) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(_path(lock), timeout=WAIT_SECONDS, isolation_level=None))


def _take(file: sqlite3.Connection) -> bool:
    try:
        file.execute("BEGIN IMMEDIATE")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
    return file.in_transaction

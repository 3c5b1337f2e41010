"""What every part of reltest assumes of its connection to the database."""

import time
from collections.abc import Callable
from typing import TypeVar

from django.db import InterfaceError, OperationalError, connections
from django.db.backends.base.base import BaseDatabaseWrapper

T = TypeVar("T")

# Work that one of these cut off has left nothing behind, and is run again, up to so many times.
CONNECTION_ERRORS = (OperationalError, InterfaceError)
MAX_ATTEMPTS = 3
RETRY_SECONDS = 1


def again_if_cut_off(work: Callable[[], T], attempts: int = MAX_ATTEMPTS) -> T:
    """For work that is safe to repeat, and that is not part of a larger transaction."""
    for _attempt in range(attempts - 1):
        try:
            return work()
        except CONNECTION_ERRORS:
            connections["default"].close()
            time.sleep(RETRY_SECONDS)
    return work()


def read_committed(connection: BaseDatabaseWrapper, **_signal: object) -> None:
    """A writer waits for a lock and then reads what is new, which a stricter level refuses.

    Django's own option would leave out the statements that run outside a transaction.
    """
    if connection.vendor == "postgresql":
        with connection.wrap_database_errors:
            connection.connection.execute("SET default_transaction_isolation = 'read committed'")

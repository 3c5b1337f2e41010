from contextlib import contextmanager

from django.db import connection


@contextmanager
def triggers_off():
    """What the database's owner could do, to tamper with a trail or to empty the tables."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            triggers = cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
            pairs = [(f"DROP TRIGGER {name}", sql) for name, sql in triggers.fetchall()]
        else:
            pairs = [("SET session_replication_role = replica", "RESET session_replication_role")]
        for off, _ in pairs:
            cursor.execute(off)
    try:
        yield
    finally:
        with connection.cursor() as cursor:
            for _, on in pairs:
                cursor.execute(on)

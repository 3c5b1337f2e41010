"""The fastest way into a table that each database offers."""

from collections.abc import Iterable, Sequence
from itertools import islice

from django.db import connection, models

from campaigns.audit.rows import Row


def insert_rows(model: type[models.Model], columns: Sequence[str], rows: Iterable[Row]) -> None:
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            places = ", ".join(["%s"] * len(columns))
            remaining, size = iter(rows), rows_per_batch(model)
            # Django keeps every row of one call in memory until it ends.
            while batch := list(islice(remaining, size)):
                cursor.executemany(f"INSERT INTO {target} VALUES ({places})", batch)


def rows_per_batch(model: type[models.Model]) -> int:
    """Few where one value can be large: a file, or an import's audit entry."""
    kinds = {field.get_internal_type() for field in model._meta.concrete_fields}
    return 1 if "BinaryField" in kinds else 50 if "TextField" in kinds else 5000


def refresh_statistics(grown: Iterable[type[models.Model]]) -> None:
    """After a large load, or PostgreSQL plans its queries blind until it notices by itself."""
    if connection.vendor == "postgresql":
        tables = ", ".join(connection.ops.quote_name(model._meta.db_table) for model in grown)
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {tables}")

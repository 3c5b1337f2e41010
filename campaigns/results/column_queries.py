"""A million rows of numbers as arrays, without a Python object for each value."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from django.core.cache import cache
from django.db import connection, models
from django.db.models import Aggregate, Count, QuerySet

from analysis.log import Floats
from campaigns.audit.position import Position
from campaigns.models import Campaign
from campaigns.models.log import LogEntry

NULL = -(2**62)  # Far outside any id, count or instant.


class _CachedColumns(NamedTuple):
    position: Position
    columns: Floats


def live_columns(campaign: Campaign, model: type[LogEntry], names: Sequence[str]) -> Floats:
    """The ids, then an array for each name, in order of entry and with NaN for null."""
    return _read(model.objects.filter(campaign=campaign, voided=False), names)


def updated_columns(campaign: Campaign, model: type[LogEntry], names: Sequence[str]) -> Floats:
    """The same, reading only the rows that were written since this process last asked.

    The ledger never deletes a log entry, and gives it a new `version` at every change. Not for
    use within a ledger, whose rows may be ahead of its trail.
    """
    key = f"columns:{campaign.pk}:{model.kind()}"
    cached: _CachedColumns | None = cache.get(key)
    if cached and cached.position.length <= campaign.audit_length and cached.position.is_on_trail():
        written = model.objects.filter(campaign=campaign, version__gt=cached.position.length)
        changed = _read(written, [*names, "voided"])
        if not changed.size:
            return cached.columns
        unchanged = cached.columns.compress(~np.isin(cached.columns[0], changed[0]), axis=1)
        columns = _by_id(np.hstack([unchanged, changed[:-1, changed[-1] == 0]]))
    else:
        columns = live_columns(campaign, model, names)
    cache.set(key, _CachedColumns(Position.of(campaign), columns), timeout=None)
    return columns


class _JoinedIntegers(Aggregate):
    """A column of integers as one text. Those of one query list their rows in the same order."""

    template = f"GROUP_CONCAT(COALESCE(%(expressions)s, {NULL}))"
    output_field = models.TextField()

    def as_postgresql(self, *arguments: Any) -> Any:
        is_flag = isinstance(self.get_source_fields()[0], models.BooleanField)
        column = "%(expressions)s::integer" if is_flag else "%(expressions)s"
        return self.as_sql(
            *arguments, template=f"STRING_AGG(COALESCE({column}, {NULL})::text, ',')"
        )


def _read(rows: QuerySet[Any], names: Sequence[str]) -> Floats:
    """Call it within one snapshot of the database."""
    names, field = ["id", *names], rows.model._meta.get_field
    # SQLite rounds a float when it makes text of it, so floats are fetched row by row.
    floats = [name for name in names if isinstance(field(name), models.FloatField)]
    found = rows.aggregate(
        size=Count("*"),
        **{
            f"all_{name}": Count(name) if name in floats else _JoinedIntegers(name)
            for name in names
        },
    )
    columns = np.full((len(names), found["size"]), np.nan)
    for column, name in zip(columns, names, strict=True):
        if name not in floats and found["size"]:
            values = np.fromstring(found.pop(f"all_{name}"), np.int64, sep=",")
            np.copyto(column, values, where=values != NULL)
    columns = _by_id(columns)
    for column, name in zip(columns, names, strict=True):
        if name in floats and found[f"all_{name}"]:
            ids, values = _pairs(rows.filter(**{f"{name}__isnull": False}).values_list("id", name))
            column[np.searchsorted(columns[0], ids)] = values
    return columns


def _pairs(rows: QuerySet[Any, Any]) -> Floats:
    with connection.cursor() as cursor:
        cursor.execute(*rows.query.sql_with_params())
        batches = iter(lambda: cursor.fetchmany(50_000), [])
        values = np.fromiter(chain.from_iterable(chain.from_iterable(batches)), np.float64)
    return values.reshape(-1, 2).T


def _by_id(columns: Floats) -> Floats:
    ids = columns[0]
    return columns if (ids[:-1] < ids[1:]).all() else columns.take(ids.argsort(kind="stable"), 1)

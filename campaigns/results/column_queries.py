"""A million rows of numbers as arrays, without a Python object for each value."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from django.db import connection, models
from django.db.models import Aggregate, Count, QuerySet

from analysis.log import Floats
from campaigns.audit.position import Position
from campaigns.models import Campaign
from campaigns.models.base import Voidable

NULL = -(2**62)  # Far outside any id, count or instant.
MAX_ROWS_UPDATED = 900  # SQLite may take no more parameters. Beyond, the table is read again.


class _CachedColumns(NamedTuple):
    position: Position
    columns: Floats


# Not in Django's cache, which would copy these large arrays at every reading.
_cached: dict[tuple[int, str, tuple[str, ...]], _CachedColumns] = {}


def live_columns(campaign: Campaign, model: type[Voidable], names: Sequence[str]) -> Floats:
    """The ids, then an array for each name, in order of entry and with NaN for null."""
    return _read(model.objects.filter(campaign=campaign, voided=False), names)


def updated_columns(campaign: Campaign, model: type[Voidable], names: Sequence[str]) -> Floats:
    """The same, reading only the rows that were written since this process last asked.

    The result is shared, and so cannot be changed. Not for use within a ledger, whose rows may be
    ahead of its trail.
    """
    key = campaign.pk, model.kind(), tuple(names)
    cached = _cached.get(key)
    if cached and cached.position.length <= campaign.audit_length and cached.position.is_on_trail():
        columns = _brought_up_to_date(cached, campaign, model, names)
    else:
        columns = live_columns(campaign, model, names)
    columns.flags.writeable = False
    _cached[key] = _CachedColumns(Position.of(campaign), columns)
    return columns


def _brought_up_to_date(
    cached: _CachedColumns, campaign: Campaign, model: type[Voidable], names: Sequence[str]
) -> Floats:
    ids = cached.position.ids_written_since(model, at_most=MAX_ROWS_UPDATED)
    if ids is None:
        return live_columns(campaign, model, names)
    if not ids:
        return cached.columns
    written = _read(model.objects.filter(pk__in=ids, voided=False), names)
    is_stale = np.isin(cached.columns[0], list(ids))
    kept = cached.columns.compress(~is_stale, axis=1) if is_stale.any() else cached.columns
    return _by_id(np.hstack([kept, written]))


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

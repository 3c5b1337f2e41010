"""A log as JSON, column by column.

A column is a list, with null for "none". One whose rows all hold the same value is that value.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from analysis.instants import EARLIEST, LATEST
from analysis.log import FailureDetail, Failures, Log, Periods, Readings, Standing
from analysis.result import plain
from plans.checks import LARGEST_AMOUNT
from plans.simulation.typed import malformed, read_record, read_value

_LARGEST_BATCH = 1e12
_JSON_TYPES: dict[type, set[type]] = {np.bool_: {bool}, np.int64: {int}, np.float64: {int, float}}


@dataclass(frozen=True)
class _Column:
    dtype: type
    least: float = 0
    most: float = 1
    optional: bool = False


@dataclass(frozen=True)
class _Settings:
    unit: str
    dated: bool
    repairable: bool
    as_of: float | None
    time_zone: str


def log_to_json(log: Log) -> dict[str, Any]:
    details = [
        {key: value for key, value in plain(detail).items() if value}
        for detail in log.failures.details
    ]
    return {
        **{field.name: plain(getattr(log, field.name)) for field in fields(_Settings)},
        "items": list(log.items),
        "batch_sizes": log.batch_sizes.tolist(),
        "periods": _table_to_json(log.periods),
        "readings": _table_to_json(log.readings),
        "failures": _table_to_json(log.failures) | {"details": details},
    }


def log_from_json(document: Any) -> Log:
    settings = read_record(_Settings, document, "log")
    items = document.get("items")
    if not isinstance(items, list) or not set(map(type, items)) <= {str}:
        raise malformed("log.items")
    item = _Column(np.int64, 0, len(items) - 1)
    count = _Column(np.int64, 0, _LARGEST_BATCH)
    flag = _Column(np.bool_)
    span = (EARLIEST, LATEST) if settings.dated else (-LARGEST_AMOUNT, LARGEST_AMOUNT)
    at, end = _Column(np.float64, *span), _Column(np.float64, *span, optional=True)
    amount = _Column(np.float64, 0, LARGEST_AMOUNT, optional=True)
    value = _Column(np.float64, -LARGEST_AMOUNT, LARGEST_AMOUNT)
    standing = _Column(np.int64, min(Standing), max(Standing))
    _check_settings(settings, span)

    periods = _table(
        document,
        "periods",
        item=item,
        start=at,
        end=end,
        amount=amount,
        quantity=count,
        relevant=flag,
    )
    readings = _table(
        document, "readings", item=item, at=at, value=value, quantity=count, reset=flag
    )
    failures = _table(document, "failures", item=item, at=at, standing=standing)
    details = read_value(
        tuple[FailureDetail, ...], document["failures"].get("details"), "log.failures.details"
    )
    if len(details) not in (0, len(failures["item"])):
        raise malformed("log.failures.details")
    sizes = document.get("batch_sizes")
    return Log(
        items=items,
        periods=Periods(**periods),
        readings=Readings(**readings),
        failures=Failures(**failures, details=details),
        batch_sizes=_read_column(sizes, count, len(items) if sizes else 0, "log.batch_sizes"),
        **vars(settings),
    )


def _table_to_json(table: Periods | Readings | Failures) -> dict[str, Any]:
    columns = {name: column for name, column in vars(table).items() if name != "details"}
    # The item column is always whole, so that it gives the number of rows.
    return {name: _column_to_json(column, name != "item") for name, column in columns.items()}


def _column_to_json(column: np.ndarray, may_collapse: bool) -> Any:
    if may_collapse and len(column) > 1:
        same = np.isnan(column) if np.isnan(column[0]) else column == column[0]
        if same.all():
            return _column_to_json(column[:1], False)[0]
    if column.dtype.kind != "f":
        return column.tolist()
    missing = np.isnan(column)
    known = np.where(missing, 0.0, column)
    whole = np.all((known == np.rint(known)) & (np.abs(known) < 2**53))
    values = (known.astype(np.int64) if whole else known).tolist()
    for row in np.flatnonzero(missing).tolist():
        values[row] = None
    return values


def _table(document: Mapping[str, Any], name: str, **columns: _Column) -> dict[str, Any]:
    table = document.get(name)
    if not isinstance(table, Mapping) or not isinstance(table.get("item"), list):
        raise malformed(f"log.{name}")
    return {
        key: _read_column(table.get(key, ""), column, len(table["item"]), f"log.{name}.{key}")
        for key, column in columns.items()
    }


def _read_column(values: Any, column: _Column, rows: int, place: str) -> np.ndarray:
    entries = values if isinstance(values, list) else [values]
    if not set(map(type, entries)) <= _JSON_TYPES[column.dtype] | (
        {type(None)} if column.optional else set()
    ):
        raise malformed(place)
    try:
        numbers = np.array(entries, np.float64)
    except OverflowError:
        raise malformed(place) from None
    sound = (numbers >= column.least) & (numbers <= column.most)
    if not np.all(sound | (column.optional & np.isnan(numbers))):
        raise malformed(place)
    if entries is values and len(entries) != rows:
        raise malformed(place)
    return np.broadcast_to(numbers, rows).astype(column.dtype)


def _check_settings(settings: _Settings, span: tuple[float, float]) -> None:
    if settings.as_of is not None and not span[0] <= settings.as_of <= span[1]:
        raise malformed("log.as_of")
    try:
        ZoneInfo(settings.time_zone)
    except (ValueError, KeyError, OSError):
        raise malformed("log.time_zone") from None

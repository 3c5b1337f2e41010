"""A log as JSON, column by column.

A column is a list, with null for "none". One whose rows all hold the same value is that value.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.instants import EARLIEST, LATEST
from analysis.log import (
    NO_SPARE,
    FailureDetail,
    Failures,
    Log,
    Periods,
    Readings,
    Standing,
    Stops,
)
from analysis.time_zones import named_zone
from plans.checks import LARGEST_AMOUNT
from plans.simulation.typed import ObjectReader, malformed

_LARGEST_BATCH = 1e12
_JSON_TYPES: dict[type, set[type]] = {np.bool_: {bool}, np.int64: {int}, np.float64: {int, float}}


@dataclass(frozen=True)
class _Column:
    dtype: type
    least: float = 0
    most: float = 1
    optional: bool = False


def log_to_json(log: Log) -> dict[str, Any]:
    periods, readings, failures = log.periods, log.readings, log.failures
    return {
        "unit": log.unit,
        "dated": log.dated,
        "repairable": log.repairable,
        "as_of": log.as_of,
        "time_zone": log.time_zone,
        "items": list(log.items),
        "batch_sizes": log.batch_sizes.tolist(),
        **({"acceleration": log.acceleration} if log.acceleration != 1 else {}),
        # The item column is always whole, so that it gives the number of rows.
        "periods": {
            "item": periods.item.tolist(),
            "start": _column_to_json(periods.start),
            "end": _column_to_json(periods.end),
            "amount": _column_to_json(periods.amount),
            "quantity": _column_to_json(periods.quantity),
            "relevant": _column_to_json(periods.relevant),
        },
        "readings": {
            "item": readings.item.tolist(),
            "at": _column_to_json(readings.at),
            "value": _column_to_json(readings.value),
            "quantity": _column_to_json(readings.quantity),
            "reset": _column_to_json(readings.reset),
        },
        "failures": {
            "item": failures.item.tolist(),
            "at": _column_to_json(failures.at),
            "standing": _column_to_json(failures.standing),
            "details": list(map(_detail_to_json, failures.details)),
            **(
                {"estimated": _column_to_json(failures.estimated)}
                if failures.estimated.any()
                else {}
            ),
            **_stops_to_json(failures.stops),
        },
    }


def log_from_json(document: Any) -> Log:
    stored = ObjectReader(document, "log")
    items = document.get("items")
    if not isinstance(items, list) or not set(map(type, items)) <= {str}:
        raise malformed("log.items")
    dated = stored.required("dated", bool)
    span = (EARLIEST, LATEST) if dated else (-LARGEST_AMOUNT, LARGEST_AMOUNT)
    item = _Column(np.int64, 0, len(items) - 1)
    count = _Column(np.int64, 0, _LARGEST_BATCH)
    flag = _Column(np.bool_)
    at = _Column(np.float64, *span)
    at_or_none = replace(at, optional=True)
    periods, readings, failures = (
        _TableReader(document, name) for name in ("periods", "readings", "failures")
    )
    sizes = document.get("batch_sizes")
    return Log(
        items=items,
        periods=Periods(
            item=periods.column("item", item),
            start=periods.column("start", at),
            end=periods.column("end", at_or_none),
            amount=periods.column("amount", _Column(np.float64, 0, LARGEST_AMOUNT, optional=True)),
            quantity=periods.column("quantity", count),
            relevant=periods.column("relevant", flag),
        ),
        readings=Readings(
            item=readings.column("item", item),
            at=readings.column("at", at),
            value=readings.column("value", _Column(np.float64, -LARGEST_AMOUNT, LARGEST_AMOUNT)),
            quantity=readings.column("quantity", count),
            reset=readings.column("reset", flag),
        ),
        failures=Failures(
            item=failures.column("item", item),
            at=failures.column("at", at),
            standing=failures.column("standing", _Column(np.int64, min(Standing), max(Standing))),
            details=tuple(map(_read_detail, failures.objects("details"))),
            estimated=failures.column("estimated", flag, default=False),
            stops=Stops(
                stopped=failures.column("stopped", flag, default=False),
                restored=failures.column("restored", at_or_none, default=None),
                spare=failures.column("spare", replace(item, least=NO_SPARE), default=NO_SPARE),
                swapped_back=failures.column("swapped_back", at_or_none, default=None),
            ),
        ),
        unit=stored.required("unit", str),
        dated=dated,
        repairable=stored.required("repairable", bool),
        as_of=_read_as_of(stored, span),
        time_zone=_read_time_zone(stored),
        batch_sizes=_read_column(sizes, count, len(items) if sizes else 0, "log.batch_sizes"),
        acceleration=stored.optional("acceleration", float, 1.0),
    )


def _stops_to_json(stops: Stops) -> dict[str, Any]:
    if not stops.stopped.any():
        return {}
    return {
        "stopped": _column_to_json(stops.stopped),
        "restored": _column_to_json(stops.restored),
        "spare": _column_to_json(stops.spare),
        "swapped_back": _column_to_json(stops.swapped_back),
    }


def _detail_to_json(detail: FailureDetail) -> dict[str, Any]:
    words = {
        "failure_class": str(detail.failure_class),
        "evidence": detail.evidence,
        "description": detail.description,
        "reference": detail.reference,
        "failure_type": detail.failure_type,
        "consequences": list(detail.consequences),
    }
    return {key: value for key, value in words.items() if value}


def _read_detail(stored: ObjectReader) -> FailureDetail:
    return FailureDetail(
        failure_class=stored.optional("failure_class", str, ""),
        evidence=stored.optional("evidence", str, ""),
        description=stored.optional("description", str, ""),
        reference=stored.optional("reference", str, ""),
        failure_type=stored.optional("failure_type", str, ""),
        consequences=stored.optional("consequences", tuple[str, ...], ()),
    )


def _column_to_json(column: np.ndarray) -> Any:
    if len(column) > 1:
        same = np.isnan(column) if np.isnan(column[0]) else column == column[0]
        if same.all():
            return _column_to_json(column[:1])[0]
    if column.dtype.kind != "f":
        return column.tolist()
    missing = np.isnan(column)
    known = np.where(missing, 0.0, column)
    whole = np.all((known == np.rint(known)) & (np.abs(known) < 2**53))
    values = (known.astype(np.int64) if whole else known).tolist()
    for row in np.flatnonzero(missing).tolist():
        values[row] = None
    return values


class _TableReader:
    def __init__(self, log: Mapping[str, Any], name: str) -> None:
        table, self._place = log.get(name), f"log.{name}"
        if not isinstance(table, Mapping) or not isinstance(table.get("item"), list):
            raise malformed(self._place)
        self._table, self._rows = table, len(table["item"])

    def column(self, key: str, column: _Column, default: object = "") -> np.ndarray:
        return _read_column(
            self._table.get(key, default), column, self._rows, f"{self._place}.{key}"
        )

    def objects(self, key: str) -> list[ObjectReader]:
        """One for each row, or none at all."""
        entries = ObjectReader(self._table, self._place).objects(key)
        if len(entries) not in (0, self._rows):
            raise malformed(f"{self._place}.{key}")
        return entries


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


def _read_as_of(stored: ObjectReader, span: tuple[float, float]) -> float | None:
    as_of = stored.required("as_of", float | None)
    if as_of is not None and not span[0] <= as_of <= span[1]:
        raise malformed("log.as_of")
    return as_of


def _read_time_zone(stored: ObjectReader) -> str:
    name = stored.required("time_zone", str)
    try:
        named_zone(name)
    except (ValueError, KeyError, OSError):
        raise malformed("log.time_zone") from None
    return name

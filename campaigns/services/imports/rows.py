"""Writing what `imports.merge` worked out, as steps of the import service."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from django.db.models.expressions import RawSQL

from accounts.models.chain import compact_json
from analysis.log import Integers
from analysis.ordering import by_item_then_instant
from campaigns.audit.ledger import Ledger
from campaigns.fleet.attributes import DETAIL_FIELDS, NO_DETAILS
from campaigns.imports.existing_rows import live_ids, microseconds, or_none
from campaigns.imports.failures import NEW
from campaigns.imports.merge import Merge
from campaigns.imports.periods import endings_of
from campaigns.models import Failure, Item, MeterReading, OperatingPeriod
from campaigns.services.endings import record_backdated
from campaigns.services.imports.corrections import (
    correct_batch_sizes,
    correct_periods,
    propose_void_entries,
)
from campaigns.services.item_details import stored_details, write_details
from importing.layouts.records.rows import FailureRows, PeriodRows, ReadingRows
from importing.reader import Progress

_ROWS_PER_STEP = 20_000
_CLOSED_PER_QUERY = 200
_PERIOD_FIELDS = ("start", "end", "amount", "quantity", "relevant")
_Table = tuple[Any, Any, Callable[[Any], dict[str, Sequence]]]  # a model, rows, and their columns


def write_rows(ledger: Ledger, merged: Merge, progress: Progress) -> Integers:
    """Returns the id of each of the file's failures."""
    _write_items(ledger, merged)
    item_ids = live_ids(ledger.campaign, Item)
    correct_batch_sizes(ledger, merged)
    correct_periods(ledger, merged)
    _close_periods(ledger, merged)
    periods, is_new = merged.periods.new, merged.failures.ids == NEW
    waiting_periods, waiting_readings = merged.waiting_periods, merged.waiting_readings
    waiting: list[_Table] = [
        (OperatingPeriod, periods.take(waiting_periods), _period_columns),
        (MeterReading, merged.readings.take(waiting_readings), _reading_columns),
    ]
    for model, rows, columns_of in waiting:
        if len(rows):
            void = {"voided": [True] * len(rows)}
            _add(ledger, model, item_ids[rows.item], columns_of(rows) | void)
            propose_void_entries(ledger, model)
    periods = periods.take(~waiting_periods)
    # In the order of their index, rows go in several times faster.
    periods = periods.take(by_item_then_instant(periods.item, periods.start))
    tables: list[_Table] = [
        (OperatingPeriod, periods, _period_columns),
        (MeterReading, merged.readings.take(~waiting_readings), _reading_columns),
        (Failure, _new_failures(merged), _failure_columns),
    ]
    total, done = sum(len(rows) for _model, rows, _columns in tables), 0
    for model, rows, columns_of in tables:
        for step in _steps(len(rows), _ROWS_PER_STEP):
            some = rows.take(step)
            _add(ledger, model, item_ids[some.item], columns_of(some))
            done += len(some)
            progress(done / total)
    ids = merged.failures.ids.copy()
    added = ledger.records(Failure).filter(created_in=ledger.sequence).order_by("pk")
    ids[is_new] = list(added.values_list("pk", flat=True))
    return ids


def _new_failures(merged: Merge) -> FailureRows:
    rows = merged.failures.rows
    at_once = replace(rows, stops=np.where(merged.later_stops, None, rows.stops))  # type: ignore[call-overload]
    return at_once.take(merged.failures.ids == NEW)


def _write_items(ledger: Ledger, merged: Merge) -> None:
    ids, details = merged.existing.item_ids.tolist(), merged.details
    rows = (
        (*item, *stored_details(details.new.get(number, NO_DETAILS)))
        for number, item in enumerate(merged.items, len(ids))
    )
    ledger.add_rows(Item, ["name", "quantity", "description", *DETAIL_FIELDS], rows)
    write_details(ledger, {ids[number]: new for number, (_old, new) in details.changed.items()})


def _add(ledger: Ledger, model: Any, item_ids: Integers, columns: dict[str, Sequence]) -> None:
    rows = zip(item_ids.tolist(), *columns.values(), strict=True)
    ledger.add_rows(model, ["item_id", *columns], rows)


def _steps(count: int, size: int) -> Iterator[Integers]:
    return (np.arange(first, min(first + size, count)) for first in range(0, count, size))


def _period_columns(rows: PeriodRows) -> dict[str, Sequence]:
    values = (
        microseconds(rows.start),
        microseconds(rows.end),
        or_none(rows.amount),
        rows.quantity.tolist(),
        rows.relevant.tolist(),
    )
    return dict(zip(_PERIOD_FIELDS, values, strict=True))


def _reading_columns(rows: ReadingRows) -> dict[str, Sequence]:
    return {
        "at": microseconds(rows.at),
        "value": rows.value.tolist(),
        "quantity": rows.quantity.tolist(),
        "reset": rows.reset.tolist(),
    }


def _failure_columns(rows: FailureRows) -> dict[str, Sequence]:
    stops = rows.for_log({}).stops
    return {
        "at": microseconds(rows.at),
        "description": [detail.description for detail in rows.details],
        "reference": [detail.reference for detail in rows.details],
        "failure_type": [" ".join(detail.failure_type.split()) for detail in rows.details],
        "consequences": [compact_json(detail.consequences) for detail in rows.details],
        "span_start": microseconds(rows.span_start),
        "span_end": microseconds(rows.span_end),
        "stopped": stops.stopped.tolist(),
        "restored_at": microseconds(stops.restored),
    }


def _close_periods(ledger: Ledger, merged: Merge) -> None:
    for step in _steps(len(merged.periods.closing), _CLOSED_PER_QUERY):
        rows = merged.periods.closing.take(step)
        ids = merged.existing.period_ids[merged.periods.closed[step]].tolist()
        record_backdated(ledger, endings_of(ids, rows))
        ledger.change_rows(
            OperatingPeriod.objects.filter(pk__in=ids),
            end=_by_id(ids, microseconds(rows.end), "bigint"),
            amount=_by_id(ids, or_none(rows.amount), "double precision"),
        )


def _by_id(ids: list[int], values: Sequence, sql_type: str) -> RawSQL:
    """Each row's own value in one UPDATE. Building it from When objects is far slower."""
    pairs = [part for pair in zip(ids, values, strict=True) for part in pair]
    return RawSQL(f"CAST(CASE id {'WHEN %s THEN %s ' * len(ids)}END AS {sql_type})", pairs)

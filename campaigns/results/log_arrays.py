"""A campaign's rows as the arrays that `analysis` works on."""

from collections.abc import Sequence
from operator import itemgetter
from typing import Any

import numpy as np

from analysis.log import (
    NO_SPARE,
    FailureDetail,
    Failures,
    Floats,
    Integers,
    Log,
    Periods,
    Readings,
    Standing,
    Stops,
)
from campaigns.audit.rows import Row
from campaigns.change_dates import STOP_COLUMNS
from campaigns.models import Campaign, Classification, Failure, Item, MeterReading, OperatingPeriod
from campaigns.models.base import State
from campaigns.models.classification import IN_FORCE
from campaigns.results.tables import Tables

MICROSECONDS = 1e6
PERIOD_COLUMNS = ("item_id", "start", "end", "amount", "quantity", "relevant")
READING_COLUMNS = ("item_id", "at", "value", "quantity", "reset")
_EXCLUSION_FIELDS = ("failure_id", "state", "failure_class", "evidence")
_FAILURE_WORDS = ("description", "reference", "failure_type", "consequences")


def read_log(
    campaign: Campaign, as_of: float, tables: Tables | None = None
) -> tuple[Log, Integers]:
    """The log without its void records, and the id of each of its failures."""
    tables = tables or Tables(campaign)
    ids, names, sizes = _transposed(tables.rows(Item, ("name", "quantity")), 3)
    item_ids = np.array(ids, np.int64)
    failures, failure_ids = _failures(tables, item_ids)
    log = Log(
        items=names,
        batch_sizes=np.array(sizes, np.int64),
        periods=_periods(tables.columns(OperatingPeriod, PERIOD_COLUMNS)[1:], item_ids),
        readings=_readings(tables.columns(MeterReading, READING_COLUMNS)[1:], item_ids),
        failures=failures,
        unit=campaign.unit,
        repairable=campaign.repairable,
        as_of=as_of,
        time_zone=campaign.time_zone,
        acceleration=campaign.factor,
    )
    return log, failure_ids


def log_of_item(
    campaign: Campaign, item: Item, periods: Sequence[Row], readings: Sequence[Row]
) -> Log:
    """Some of one item's time, from stored rows of PERIOD_COLUMNS and READING_COLUMNS."""

    def columns(rows: Sequence[Row], names: Sequence[str]) -> Floats:
        return np.array(rows, np.float64).reshape(-1, len(names)).T

    item_ids = np.array([item.pk])
    return Log(
        items=[item.name],
        batch_sizes=np.array([item.quantity]),
        periods=_periods(columns(periods, PERIOD_COLUMNS), item_ids),
        readings=_readings(columns(readings, READING_COLUMNS), item_ids),
        unit=campaign.unit,
        time_zone=campaign.time_zone,
    )


def _periods(columns: Floats, item_ids: Integers) -> Periods:
    item, start, end, amount, quantity, relevant = columns
    return Periods(
        item=np.searchsorted(item_ids, item.astype(np.int64)),
        start=start / MICROSECONDS,
        end=end / MICROSECONDS,
        amount=amount,
        quantity=quantity.astype(np.int64),
        relevant=relevant.astype(bool),
    )


def _readings(columns: Floats, item_ids: Integers) -> Readings:
    item, at, value, quantity, reset = columns
    return Readings(
        item=np.searchsorted(item_ids, item.astype(np.int64)),
        at=at / MICROSECONDS,
        value=value,
        quantity=quantity.astype(np.int64),
        reset=reset.astype(bool),
    )


def _failures(tables: Tables, item_ids: Integers) -> tuple[Failures, Integers]:
    exclusions: dict[int, tuple[Any, ...]] = {
        failure: (Standing.EXCLUDED if state == State.APPROVED else Standing.PROPOSED, *words)
        for _pk, failure, state, *words in tables.rows(Classification, _EXCLUSION_FIELDS)
        if state in IN_FORCE
    }
    stored = tables.rows(Failure, ("at", "item_id", "span_start", *_FAILURE_WORDS, *STOP_COLUMNS))
    rows = []
    for pk, at, item, span, description, reference, kind, effects, *stop in sorted(
        stored, key=itemgetter(1)
    ):
        standing, ground, evidence = exclusions.get(pk, (Standing.RELEVANT, "", ""))
        detail = FailureDetail(ground, evidence, description, reference, kind, tuple(effects))
        rows.append((pk, item, at, standing, detail, span is not None, stop))
    ids, items, instants, standings, details, estimated, stops = _transposed(rows, 7)
    failures = Failures(
        item=np.searchsorted(item_ids, np.array(items, np.int64)),
        at=np.array(instants, np.float64) / MICROSECONDS,
        standing=np.array(standings, np.int64),
        details=details,
        estimated=np.array(estimated, np.bool_),
        stops=_stops(np.array(stops, np.float64).reshape(-1, len(STOP_COLUMNS)).T, item_ids),
    )
    return failures, np.array(ids, np.int64)


def _stops(columns: Floats, item_ids: Integers) -> Stops:
    stopped, restored, spare, swapped_back = columns
    return Stops(
        stopped=stopped.astype(bool),
        restored=restored / MICROSECONDS,
        spare=np.where(np.isnan(spare), NO_SPARE, np.searchsorted(item_ids, spare)),
        swapped_back=swapped_back / MICROSECONDS,
    )


def _transposed(rows: Sequence[Row], width: int) -> list[tuple]:
    return list(zip(*rows, strict=True)) or [()] * width

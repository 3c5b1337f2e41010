"""Periods and meter readings in one shape: an amount spread evenly between two instants."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from analysis.log import Flags, Floats, Integers, Log, Readings
from analysis.ordering import by_item_then_instant
from plans.units import seconds_per


@dataclass(frozen=True, eq=False)
class Spans:
    """Each span earns `amount` for each of its `units`. One of no length earns it at once."""

    item: Integers
    start: Floats
    end: Floats
    amount: Floats
    units: Integers

    def __len__(self) -> int:
        return len(self.item)

    def _columns(self) -> list[np.ndarray]:
        return [getattr(self, column.name) for column in fields(self)]

    def take(self, rows: Integers | Flags | slice) -> Self:
        if not isinstance(rows, slice) and rows.dtype == np.bool_:
            if rows.all():
                return self
            rows = np.flatnonzero(rows)  # Much faster than masking each column.
        return type(self)(*(column[rows] for column in self._columns()))

    def followed_by(self, other: Self) -> Self:
        if not len(self) or not len(other):
            return self if len(self) else other
        pairs = zip(self._columns(), other._columns(), strict=True)
        return type(self)(*(np.concatenate(pair) for pair in pairs))

    def until(self, limit: float | Floats) -> Self:
        """What is earned up to an instant, which may differ from span to span."""
        if not np.any(self.end > limit):
            return self
        return self.narrowed(self.start, np.minimum(self.end, limit)).take(self.start <= limit)

    def between(self, low: float, high: float) -> Self:
        """What is earned after one instant and up to another."""
        spans = self.take((self.end > low) & (self.start <= high))
        return spans.narrowed(np.maximum(spans.start, low), np.minimum(spans.end, high))

    def narrowed(self, start: Floats, end: Floats) -> Self:
        """The same spans with new ends inside their own, earning in proportion."""
        length = self.end - self.start
        share = np.divide(end - start, length, out=np.ones(len(self)), where=length > 0)
        return replace(self, start=start, end=end, amount=self.amount * share)


def amount_per_instant(log: Log) -> float | None:
    """What one running unit earns per step of the log's clock; None for distance or cycles."""
    if not log.dated:
        return 1.0
    seconds = seconds_per(log.unit)
    return None if seconds is None else 1 / seconds


def period_spans(log: Log, as_of: float) -> Spans:
    """The relevant periods, with the open ones running to `as_of`."""
    periods = log.periods
    end = np.where(np.isnan(periods.end), np.maximum(periods.start, as_of), periods.end)
    seconds = seconds_per(log.unit) if log.dated else 1.0
    elapsed = (end - periods.start) / seconds if seconds else 0.0
    amount = np.where(np.isnan(periods.amount), elapsed, periods.amount)
    return Spans(periods.item, periods.start, end, amount, periods.quantity).take(periods.relevant)


def consecutive_readings(readings: Readings) -> tuple[Integers, Integers]:
    """The rows of each two successive readings of one meter: (earlier, later)."""
    order = by_item_then_instant(readings.item, readings.at, stable=True)
    earlier, later = order[:-1], order[1:]
    same_meter = (readings.item[earlier] == readings.item[later]) & ~readings.reset[later]
    return earlier[same_meter], later[same_meter]


def meter_spans(readings: Readings) -> Spans:
    """Usage between successive readings, for as many units as the later reading states."""
    earlier, later = consecutive_readings(readings)
    return Spans(
        item=readings.item[later],
        start=readings.at[earlier],
        end=readings.at[later],
        amount=readings.value[later] - readings.value[earlier],
        units=readings.quantity[later],
    )

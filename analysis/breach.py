"""The rows of a log that break one of its rules, and the words for each."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

import numpy as np

from analysis.instants import EARLIEST, LATEST, describe
from analysis.log import Flags, Floats, Integers, Log
from plans.figures import amount
from plans.text import gettext as _
from plans.units import seconds_per


class Table(StrEnum):
    """Named as the attributes of `Log`."""

    PERIODS = "periods"
    READINGS = "readings"
    FAILURES = "failures"

    def items(self, log: Log) -> Integers:
        return getattr(log, self).item

    def instants(self, log: Log) -> Floats:
        return log.periods.start if self is Table.PERIODS else getattr(log, self).at


@dataclass(frozen=True)
class Bounds:
    """What the rules need to know beside the log."""

    now: float = math.inf
    begins: float = -math.inf  # when the test began
    other_zones: tuple[str, ...] = ()  # whose clocks may have dated it, beside the log's own


@dataclass(frozen=True, eq=False)
class Breach:
    """`message` is filled in from a row, and from the row that it contradicts as `other_…`."""

    code: str
    message: str
    table: Table
    rows: Integers
    field: str | None = None  # the value to change
    other_table: Table | None = None
    others: Integers | None = None
    partners: Integers | None = None  # where each of `others` takes part as one of a pair

    def take(self, chosen: Flags) -> Self:
        others, partners = (
            None if rows is None else rows[chosen] for rows in (self.others, self.partners)
        )
        return replace(self, rows=self.rows[chosen], others=others, partners=partners)

    def involving(self, marked: Mapping[Table, Flags]) -> Self:
        """Only where one of the rows is marked."""
        chosen, others = marked[self.table][self.rows], self.others
        if self.other_table and others is not None:
            is_marked = marked[self.other_table]
            if self.partners is not None:
                others = np.where(
                    is_marked[self.partners] & ~is_marked[others], self.partners, others
                )
            chosen = chosen | is_marked[others]
        return replace(self, others=others).take(chosen)

    def before(self, log: Log, as_of: float | None) -> Self:
        """What begins after an as-of instant is cut, and cannot change a figure."""
        if as_of is None:
            return self
        begins = self.table.instants(log)[self.rows]
        if self.other_table:
            begins = np.minimum(begins, self.other_table.instants(log)[self.others])
        return self.take(begins < as_of)

    def text(self, log: Log, bounds: Bounds, index: int = 0) -> str:
        values = _values(log, self.table, self.rows[index])
        if self.other_table and self.others is not None:
            other = _values(log, self.other_table, self.others[index])
            values |= {f"other_{name}": value for name, value in other.items()}
        for name, instant in (("now", bounds.now), ("begins", bounds.begins)):
            values[name] = describe(log, instant) if math.isfinite(instant) else ""
        return self.message % values


Rule = Callable[[Log, Bounds], Iterator[Breach]]


def breaches(log: Log, rules: Iterable[Rule], bounds: Bounds) -> Iterator[Breach]:
    return (breach for rule in rules for breach in rule(log, bounds) if len(breach.rows))


def _values(log: Log, table: Table, row: int) -> dict[str, str]:
    item, at = table.items(log)[row], table.instants(log)[row]
    values = {"item": log.items[item], "at": _describe(log, at), "unit": log.unit}
    values["zone"] = log.time_zone
    if len(log.batch_sizes):
        values["units"] = str(log.batch_sizes[item])
    if table is Table.READINGS:
        values["value"] = amount(log.readings.value[row], log.unit, 12)
    elif table is Table.PERIODS:
        end = log.periods.end[row]
        values["end"] = _("now") if np.isnan(end) else _describe(log, end)
        values["amount"] = amount(np.nan_to_num(log.periods.amount[row]), log.unit)
        values["length"] = amount(np.nan_to_num(end - at) / (seconds_per(log.unit) or 1), log.unit)
    return values


def _describe(log: Log, instant: float) -> str:
    """A wrong date may lie so near the calendar's end that the log's zone cannot show it."""
    return describe(log, min(max(instant, EARLIEST), LATEST) if log.dated else instant)

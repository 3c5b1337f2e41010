"""The part × family table of a schedule, folded to a size that fits a page."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from plans.simulation.schedule import Schedule
from plans.text import gettext as _

MOST_PARTS = 40
MOST_FAMILIES = 8


@dataclass(frozen=True)
class Cell:
    share: float  # of the whole failure rate
    count: int  # of simulated failures


@dataclass(frozen=True)
class Line:
    part: str
    cells: list[Cell]  # one for each family, and their total


@dataclass(frozen=True)
class AllocationTable:
    families: list[str]
    lines: list[Line]
    totals: list[Cell]


def allocation_table(schedule: Schedule) -> AllocationTable:
    parts, row_of = _folded(schedule.parts, MOST_PARTS)
    families, column_of = _folded(schedule.families, MOST_FAMILIES)
    whole = sum(schedule.rates.values()) or 1.0
    shares: dict[tuple[int, int], float] = defaultdict(float)
    counts: Counter[tuple[int, int]] = Counter()
    for (part, family), rate in schedule.rates.items():
        for row in (row_of[part], len(parts)):
            for column in (column_of[family], len(families)):
                shares[row, column] += rate / whole
                counts[row, column] += schedule.counts.get((part, family), 0)

    def cells(row: int) -> list[Cell]:
        columns = range(len(families) + 1)
        return [Cell(round(shares[row, at], 12), counts[row, at]) for at in columns]

    lines = [Line(part, cells(row)) for row, part in enumerate(parts)]
    return AllocationTable(families, lines, cells(len(parts)))


def _folded(names: Sequence[str], most: int) -> tuple[list[str], dict[str, int]]:
    """The labels, of which the last may stand for all the rest, and each name's position."""
    labels = list(names)
    if len(names) > most:
        labels[most - 1 :] = [_("%(count)d others") % {"count": len(names) - most + 1}]
    return labels, {name: min(position, most - 1) for position, name in enumerate(names)}

"""Long tables are cut; the attached proof holds them whole."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

MOST_ROWS = 200


@dataclass(frozen=True)
class Table:
    rows: Sequence[Any]
    total: int

    @property
    def is_cut(self) -> bool:
        return len(self.rows) < self.total


def cut(entries: Sequence[Any], row: Callable[[Any], Any] = lambda entry: entry) -> Table:
    return Table([row(entry) for entry in entries[:MOST_ROWS]], len(entries))

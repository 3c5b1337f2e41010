"""Long tables are cut; the attached proof holds them whole."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

MAX_ROWS = 200
ROWS_OF_A_CUT_TABLE = 80  # a sample: more pages of it would tell the reader nothing


@dataclass(frozen=True)
class TruncatedTable:
    rows: Sequence[Any]
    total: int

    @property
    def is_cut(self) -> bool:
        return len(self.rows) < self.total


def cut(entries: Sequence[Any], row: Callable[[Any], Any] = lambda entry: entry) -> TruncatedTable:
    shown = entries if len(entries) <= MAX_ROWS else entries[:ROWS_OF_A_CUT_TABLE]
    return TruncatedTable([row(entry) for entry in shown], len(entries))

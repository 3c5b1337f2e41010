"""Long tables are cut; the attached proof holds them whole."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

MAX_ROWS = 200
ROWS_OF_A_CUT_TABLE = 80  # a sample: more pages of it would tell the reader nothing


@dataclass(frozen=True)
class TruncatedTable:
    rows: Sequence[Any]
    total: int
    is_ranked: bool = False

    @property
    def is_cut(self) -> bool:
        return len(self.rows) < self.total


def cut(
    entries: Sequence[Any],
    row: Callable[[Any], Any] = lambda entry: entry,
    *,
    rank: Callable[[Any], Any] | None = None,
    kind: Callable[[Any], Hashable] = lambda entry: None,
) -> TruncatedTable:
    """A table that must be cut shows the entries of lowest `rank` first.

    Within a rank, each `kind` gets its turn, so that a flood of one cannot hide another.
    """
    shown = entries
    if len(entries) > MAX_ROWS:
        shown = _foremost(entries, rank, kind) if rank else entries[:ROWS_OF_A_CUT_TABLE]
    return TruncatedTable([row(entry) for entry in shown], len(entries), rank is not None)


def _foremost(
    entries: Sequence[Any], rank: Callable[[Any], Any], kind: Callable[[Any], Hashable]
) -> list[Any]:
    turns: Counter[Hashable] = Counter()
    queue = []
    for place, entry in enumerate(entries):
        group = rank(entry), kind(entry)
        turns[group] += 1
        queue.append((group[0], turns[group], place))
    chosen = sorted(queue)[:ROWS_OF_A_CUT_TABLE]
    return [entries[place] for _rank, _turn, place in sorted(chosen, key=lambda one: one[::2])]

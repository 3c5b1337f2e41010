"""Sorting and searching columns by item, then by instant."""

import numpy as np

from analysis.log import Floats, Integers

_GRID_CELLS_PER_EDGE = 32
_MOST_GRID_CELLS = 1 << 20


def by_item_then_instant(item: Integers, at: Floats, *, stable: bool = False) -> Integers:
    """The order that sorts rows by item, then by instant. Several times faster than lexsort."""
    item_step = np.diff(item)
    if np.all((item_step > 0) | ((item_step == 0) & (at[1:] >= at[:-1]))):
        return np.arange(len(item))
    by_instant = np.argsort(at, kind="stable" if stable else None)
    keys = (item[by_instant] << 32) | np.arange(len(item))
    keys.sort()
    return by_instant[keys & 0xFFFFFFFF]


class EdgeCounter:
    """`numpy.searchsorted` in fixed, distinct edges, several times faster on many values.

    The range of the edges is cut into equal cells. A value in a cell with no edge gets its
    answer from a table, and only the few others need a binary search.
    """

    def __init__(self, edges: Floats) -> None:
        self._edges = edges
        self._cells = min(len(edges) * _GRID_CELLS_PER_EDGE, _MOST_GRID_CELLS)
        self._origin, last = (float(edges[0]), float(edges[-1])) if len(edges) else (0.0, 0.0)
        self._scale = self._cells / max(last - self._origin, 1e-9)
        edges_in_cell = np.bincount(self._cell_of(edges), minlength=self._cells + 1)
        self._table = np.where(edges_in_cell > 0, -1, np.cumsum(edges_in_cell)).astype(np.int32)

    def below(self, values: Floats) -> Integers:
        counts = self._table[self._cell_of(values)].astype(np.int64)
        unsettled = np.flatnonzero(counts < 0)
        counts[unsettled] = np.searchsorted(self._edges, values[unsettled])
        return counts

    def _cell_of(self, points: Floats) -> Integers:
        position = np.subtract(points, self._origin, dtype=np.float64)
        position *= self._scale
        return position.clip(0, self._cells, out=position).astype(np.int64)


class EventIndex:
    """Events sorted by item and instant, to find one item's events around an instant."""

    def __init__(self, item: Integers, at: Floats) -> None:
        instants, rank = np.unique(at, return_inverse=True)
        self._instants, self._stride = EdgeCounter(instants), len(instants) + 1
        keys = item * self._stride + rank
        self.order = np.argsort(keys, kind="stable")
        self.at = at[self.order]
        self._keys = keys[self.order]

    def first(self, item: Integers) -> Integers:
        """The position of each item's first event."""
        return np.searchsorted(self._keys, item * self._stride)

    def from_instant(self, item: Integers, at: Floats) -> Integers:
        """The position of each item's first event at or after its instant."""
        return np.searchsorted(self._keys, item * self._stride + self._instants.below(at))

    def after_instant(self, item: Integers, at: Floats) -> Integers:
        """The position of each item's first event strictly after its instant."""
        return self.from_instant(item, np.nextafter(at, np.inf))


class EventCounter:
    """Counts each item's instants. Infinity stands for one that never comes."""

    def __init__(self, item: Integers, at: Floats) -> None:
        comes = np.isfinite(at)
        self._index = EventIndex(item[comes], at[comes])

    def before(self, item: Integers, at: Floats) -> Integers:
        return self._index.from_instant(item, at) - self._index.first(item)

    def until(self, item: Integers, at: Floats) -> Integers:
        return self._index.after_instant(item, at) - self._index.first(item)

    def next(self, item: Integers, at: Floats) -> Floats:
        """The first at or after `at`."""
        following = self._index.from_instant(item, at)
        has_one = following < self._index.first(item + 1)
        return np.where(has_one, np.append(self._index.at, np.inf)[following], np.inf)

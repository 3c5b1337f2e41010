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


def count_below(edges: Floats, values: Floats) -> Integers:
    """`numpy.searchsorted(edges, values)`, faster when there are many more values than edges.

    The range of the edges is cut into equal cells. A value in a cell with no edge gets its
    answer from a table, and only the few others need a binary search.
    """
    cells = min(len(edges) * _GRID_CELLS_PER_EDGE, _MOST_GRID_CELLS)
    if len(edges) < 2 or len(values) < cells or not 1e-100 < edges[-1] - edges[0] < np.inf:
        return np.searchsorted(edges, values)
    scale = cells / (edges[-1] - edges[0])

    def cell_of(points: Floats) -> Integers:
        position = points - edges[0]
        position *= scale
        return position.clip(0, cells, out=position).astype(np.int64)

    edges_in_cell = np.bincount(cell_of(edges), minlength=cells + 1)
    table = np.where(edges_in_cell > 0, -1, np.cumsum(edges_in_cell)).astype(np.int32)
    counts = table[cell_of(values)].astype(np.int64)
    unsettled = np.flatnonzero(counts < 0)
    counts[unsettled] = np.searchsorted(edges, values[unsettled])
    return counts


class EventIndex:
    """Events sorted by item and instant, to find one item's events around an instant."""

    def __init__(self, item: Integers, at: Floats) -> None:
        self._instants = np.unique(at)
        self._stride = len(self._instants) + 1
        keys = item * self._stride + np.searchsorted(self._instants, at)
        self.order = np.argsort(keys, kind="stable")
        self.at = at[self.order]
        self._keys = keys[self.order]

    def first(self, item: Integers) -> Integers:
        """The position of each item's first event."""
        return np.searchsorted(self._keys, item * self._stride)

    def from_instant(self, item: Integers, at: Floats) -> Integers:
        """The position of each item's first event at or after its instant."""
        return np.searchsorted(self._keys, item * self._stride + count_below(self._instants, at))

    def after_instant(self, item: Integers, at: Floats) -> Integers:
        """The position of each item's first event strictly after its instant."""
        return self.from_instant(item, np.nextafter(at, np.inf))

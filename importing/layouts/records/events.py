"""The starts, stops and failures that a table's rows hold, one a row."""

import numpy as np

from analysis.log import Flags, Floats, Integers
from importing.layouts.records.batches import with_fitted_units
from importing.layouts.records.failures import add_failures, failure_counts
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.rows import UNSTATED, EventRows
from importing.options import Event, Role
from plans.text import gettext_noop as N_


def _counts_and_quantities(table: MappedTable) -> tuple[Integers, Integers]:
    """On a failure's row, a quantity other than the batch's size is the number that failed."""
    counts, quantity = failure_counts(table, by_default=True), table.quantity
    if Role.QUANTITY not in table or Role.COUNT in table or Role.FAILED in table:
        return counts, quantity
    sizes = np.zeros(table.item.max(initial=0) + 1, np.int64)
    np.maximum.at(sizes, table.item[counts == 0], quantity[counts == 0])
    failed = (counts > 0) & (quantity > 1) & (quantity != sizes[table.item])
    template = N_("Quantities read as the number that failed: %(count)d (first: %(place)s).")
    table[Role.QUANTITY].warn(failed, "quantity_as_count", template)
    return np.where(failed, quantity, counts), np.where(failed, UNSTATED, quantity)


def add_events(table: MappedTable, at: Floats) -> None:
    counts, quantity = _counts_and_quantities(table)
    quantity = with_fitted_units(table, quantity)
    add_failures(table, at, counts)
    events = table.events
    if events is None:
        events = np.where(counts > 0, Event.FAILURE, Event.RUNNING)
    events = np.where(events == Event.IDLE, Event.END, events)
    counts = np.where(events == Event.FAILURE, counts, table.whole(Role.COUNT, 1))
    rows = EventRows(table.item, table.origin, at, events, counts, quantity)
    kept = ~np.isnan(at) & (events <= Event.START)
    if table.mapping.events == {"1": Event.START, "0": Event.END}:
        kept &= _changes_of_state(table.item, at, events == Event.START)
    table.records.events.append(rows.take(kept))


def _changes_of_state(item: Integers, at: Floats, running: Flags) -> Flags:
    """A historian samples a tag again and again. Before its first 1, an item is stopped."""
    order = np.lexsort((at, item))
    before = np.zeros_like(running)
    before[order[1:]] = running[order[:-1]] & (np.diff(item[order]) == 0)
    return running != before

"""Life data in groups: a count on a row says how many of a batch's units left the test then."""

import numpy as np

from analysis.log import Flags
from importing.layouts.records.rows import UNSTATED, EventRows, PeriodRows, Records
from importing.options import Event
from plans.text import gettext_noop as N_


def leaving(events: EventRows, *, repairable: bool) -> Flags:
    """The rows at which units leave: ends, and failures too unless they are repaired."""
    return events.event == Event.END if repairable else events.event <= Event.END


def in_groups(events: EventRows, *, repairable: bool) -> Flags:
    """The rows of the items that ran from zero, and lost several units at once."""
    counted = events.item[leaving(events, repairable=repairable) & (events.count > 1)]
    otherwise = events.item[(events.event == Event.START) | (events.quantity != UNSTATED)]
    return np.isin(events.item, counted) & ~np.isin(events.item, otherwise)


def periods_of_groups(events: EventRows, records: Records, *, repairable: bool) -> PeriodRows:
    """From each departure to the next, the units that have yet to leave. `events` are sorted."""
    rows = events.take(leaving(events, repairable=repairable) & (events.count > 0))
    first = np.diff(rows.item, prepend=-1) != 0
    last_of_item = np.searchsorted(rows.item, rows.item, "right") - 1
    gone = np.cumsum(rows.count)
    running = gone[last_of_item] - gone + rows.count
    records.batch_sizes.update(zip(rows.item[first].tolist(), running[first].tolist(), strict=True))
    template = N_(
        "Items read as batches, with each count as the units that left the test then: "
        "%(count)d (first: %(place)s)."
    )
    records.warn(rows.origin[first], "counts_as_units", template)
    start = np.where(first, 0.0, np.roll(rows.at, 1))
    return PeriodRows.elapsed(rows.item, rows.origin, start, rows.at, running).take(rows.at > start)

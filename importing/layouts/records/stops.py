"""What a failure's row says of its item afterwards: when it was restored, and by which spare."""

from dataclasses import replace

import numpy as np

from analysis.clock import DAY
from analysis.log import Floats, Integers
from analysis.serials import normal_serial
from importing import limits
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.outages import warn_of_outages
from importing.layouts.records.overlaps import sort_keys
from importing.layouts.records.rows import (
    FailureRows,
    LogRows,
    OutageRows,
    PeriodRows,
    Records,
    Stop,
    StopRows,
)
from importing.options import Options, Role
from importing.values.dates import Instants
from importing.values.words import NO, plain
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_SHORTEST_MONTH, _LONGEST_DAY = 26 * DAY, 25 * DAY / 24


def add_stops(table: MappedTable, failed_at: Floats, counts: Integers, restored: Instants) -> None:
    """A blank under `Restored` means that the item is still down, unless nobody fills that in."""
    options, has_column = table.options, Role.DOWN_TO in table
    by_default = not restored.empty.all() or (has_column and options.tickets_say_restored)
    if not (by_default or Role.STOPPED in table):
        template = N_(
            "No row says when its item was restored, so no downtime is taken off for these "
            "failures: %(count)d (first: %(place)s)."
        )
        unsaid = ~np.isnan(failed_at) & (counts > 0) & (has_column and options.in_campaign)
        table[Role.ITEM].warn(unsaid, "no_restorations", template)
        if Role.REPLACED_BY not in table:
            return
    swapped_back = table.times[Role.SWAPPED_BACK].values
    spares = table.texts(Role.REPLACED_BY, np.arange(len(table)))
    spares = ["" if plain(name) in NO else normal_serial(name) for name in spares]
    is_replaced = np.array(list(map(bool, spares)), np.bool_)
    stopped = (table.whole(Role.STOPPED, by_default) > 0) | ~restored.empty | is_replaced
    stopped &= ~np.isnan(failed_at) & (counts > 0)
    too_early = stopped & (restored.values < failed_at)
    template = N_(
        "Failures whose restoration is dated before them, so no downtime was taken off: "
        "%(count)d (first: %(place)s)."
    )
    table[Role.ITEM].warn(too_early, "restored_too_early", template)
    if Role.SWAPPED_BACK in table:
        swapped_in = np.where(is_replaced, np.fmax(failed_at, restored.values), np.inf)
        message = _("no spare had replaced the item by then, so it cannot have been swapped back.")
        table[Role.SWAPPED_BACK].fault(stopped & (swapped_back < swapped_in), message)
    rows = np.flatnonzero(stopped & (restored.empty | (restored.values >= failed_at)))
    found = (Stop(_known(restored.values[r]), spares[r], _known(swapped_back[r])) for r in rows)
    stops = np.fromiter(found, object, len(rows))
    each = StopRows(table.item[rows], table.origin[rows], failed_at[rows], stops)
    if Role.STOPPED in table:
        table.records.stating_stops.update(each.table[:1].tolist())
    if counts[rows].sum(dtype=np.float64) <= limits.MAX_FAILURES:  # More are refused anyway.
        table.records.stops.append(each.take(np.repeat(np.arange(len(rows)), counts[rows])))


def with_stops(rows: LogRows, records: Records, options: Options, sizes: Integers) -> FailureRows:
    """Give each failure its stop. That of a failure which was left out becomes a plain outage."""
    stops = StopRows.joined(records.stops)
    if not len(stops):
        return rows.failures
    stops = _with_known_spares(stops, records, options)
    stops = _with_evident_ends(stops, rows.periods, records, sizes)
    failures, keys = rows.failures, sort_keys(stops.item, stops.at)
    is_owned = np.isin(keys, sort_keys(failures.item, failures.at))
    # A stated amount, like a meter, leaves the downtime out by itself.
    timed = np.isin(stops.item, rows.periods.item[np.isnan(rows.periods.amount)])
    if (timed & ~is_owned).any():
        records.outages.append(_as_outages(stops.take(timed & ~is_owned), rows.periods))
    if options.repairable:
        taken = is_owned & (timed | options.in_campaign)
        warn_of_outages(_as_outages(stops.take(taken), rows.periods), records)
    if not options.in_campaign:
        logged = np.concatenate([rows.periods.item, rows.readings.item])
        template = N_(
            "Downtime that was not taken off, as these files hold no period of the item: "
            "%(count)d (first: %(place)s)."
        )
        records.warn(stops.origin[~np.isin(stops.item, logged)], "downtime_unused", template)
    given = _given_to(failures, stops.take(is_owned))
    if options.repairable:
        return given
    return given.with_stops(lambda stop: stop._replace(swapped_back=None) if stop.spare else None)


def _known(instant: float) -> float | None:
    return None if np.isnan(instant) else float(instant)


def _with_known_spares(stops: StopRows, records: Records, options: Options) -> StopRows:
    """Under “Replaced by” there may stand technicians or parts, and not items at all."""
    named = stops.take(np.array([bool(stop.spare) for stop in stops.stops], np.bool_))
    spares = [records.item_aliases.get(stop.spare, stop.spare) for stop in named.stops]
    known = np.array([n in records.items or n in options.known_items for n in spares], np.bool_)
    of_spares = np.isin(named.table, named.table[known])
    unknown = named.take(of_spares & ~known)
    message = _("%(item)s was replaced by “%(other)s”, which is not an item. Add that spare first.")
    records.fault_with(unknown, message, lambda index: unknown.stops[index].spare[:60])
    template = N_(
        "Rows that say by what the item was replaced, but name no known item, so that no spare was "
        "swapped in: %(count)d (first: %(place)s). If they name spares, add those as items."
    )
    records.warn(named.origin[~of_spares], "spares_unknown", template)
    valid = dict(zip(named.origin[known].tolist(), np.array(spares, object)[known], strict=True))
    settled = stops.stops.copy()
    for row in np.flatnonzero(np.isin(stops.origin, named.origin)):
        stop, spare = settled[row], valid.get(stops.origin[row], "")
        settled[row] = stop._replace(spare=spare) if spare else Stop(stop.restored)
    return replace(stops, stops=settled)


def _with_evident_ends(
    stops: StopRows, periods: PeriodRows, records: Records, sizes: Integers
) -> StopRows:
    """A ticket left open does not keep a unit down that has since started or failed again."""
    is_open = np.array([stop == Stop() for stop in stops.stops], np.bool_)
    is_open &= ~np.isin(stops.table, list(records.stating_stops))
    if not is_open.any():
        return stops
    keys = sort_keys(stops.item, stops.at)
    periods = periods.take(np.isin(periods.item, stops.item[is_open]))
    ended_there = np.isin(keys, sort_keys(periods.item, periods.end))
    ran_on = ended_there & np.isin(keys, sort_keys(periods.item, periods.start))
    # Against another table's periods, a ticket dated the first of a month would meet that too.
    ran_on &= np.isin(stops.table, periods.table)
    restart = _next_instant(_restarts(periods), stops)
    is_open_single = is_open & (sizes[stops.item] == 1)
    unknown = is_open_single & (_next_instant(keys, stops) < restart)
    template = N_(
        "Failures with no time of restoration, whose downtime is unknown and was not taken off: "
        "%(count)d (first: %(place)s)."
    )
    records.warn(stops.origin[unknown], "unrestored", template)
    dropped = unknown | (is_open & ran_on) | (is_open_single & np.isin(keys, keys[~is_open]))
    assumed = is_open & np.isfinite(restart) & ~ended_there & ~dropped
    template = N_(
        "Failures with no time of restoration, taken as restored when their item's periods start "
        "again: %(count)d (first: %(place)s)."
    )
    records.warn(stops.origin[assumed], "restored_by_periods", template)
    settled = stops.stops.copy()
    settled[assumed] = np.fromiter(map(Stop, restart[assumed].tolist()), object)
    return replace(stops, stops=settled).take(~dropped)


def _restarts(periods: PeriodRows) -> np.ndarray:
    """The keys of the starts that follow a gap. Months that end on their last day leave none."""
    periods = periods.take(np.lexsort((periods.start, periods.item)))
    is_month = periods.until[:-1] - periods.start[:-1] >= _SHORTEST_MONTH
    follows = periods.start[1:] - periods.until[:-1] <= is_month * _LONGEST_DAY
    follows &= np.diff(periods.item) == 0
    return sort_keys(periods.item, periods.start)[~np.append(False, follows)[: len(periods)]]


def _next_instant(keys: np.ndarray, stops: StopRows) -> Floats:
    """Of these keys, each stop's item's first after its failure; infinity if it has none."""
    ordered = np.append(np.sort(keys), np.inf)
    following = ordered[np.searchsorted(ordered, sort_keys(stops.item, stops.at), "right")]
    return np.where(following.real == stops.item, following.imag, np.inf)


def _as_outages(stops: StopRows, periods: PeriodRows) -> OutageRows:
    end = np.array([stop.restored for stop in stops.stops], np.float64)
    end = np.where([bool(s.spare) for s in stops.stops], np.fmax(end, stops.at), end)
    if np.isnan(end).any():
        restart = _next_instant(_restarts(periods.take(np.isin(periods.item, stops.item))), stops)
        end = np.where(np.isnan(end) & np.isfinite(restart), restart, end)
    return OutageRows(stops.item, stops.origin, stops.at, end)


def _given_to(failures: FailureRows, stops: StopRows) -> FailureRows:
    """To the failure of its own row, or else to one of the same item and instant that has none."""
    free: dict[tuple[int, float], list[int]] = {}
    for row, key in enumerate(zip(failures.item.tolist(), failures.at.tolist(), strict=True)):
        free.setdefault(key, []).append(row)
    given, is_own = failures.stops.copy(), np.isin(stops.origin, failures.origin)
    for row in np.argsort(~is_own, kind="stable").tolist():
        if rows := free[stops.item[row], stops.at[row]]:
            owner = next((r for r in rows if failures.origin[r] == stops.origin[row]), rows[0])
            given[owner] = stops.stops[row]
            rows.remove(owner)
    return replace(failures, stops=given)

"""What a reader should know about a log before trusting the verdict drawn from it."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from analysis.attrition import batch_sizes, failed_items
from analysis.breach import Bounds, Table, breaches
from analysis.history import History
from analysis.instants import describe
from analysis.item_totals import item_times, units_run
from analysis.log import NO_SPARE, Floats, Integers, Log, Standing
from analysis.log_rules import AGAINST_THE_CLOCK
from analysis.ordering import EventIndex
from analysis.serials import normal_serial
from analysis.spans import amount_per_instant
from analysis.stops import (
    batches_in_doubt,
    down_through_later_periods,
    ended_by_periods,
    failures_while_down,
    stops_within_stated_use,
    tenures,
)
from plans.figures import first_few
from plans.text import Notice, gettext_noop

_ITEMS_NAMED = 5
_DAY = 86_400
_DAYS_ZERO = np.array([-25_567, 0]) * _DAY  # the first days of 1900 and of 1970

_UNDATED = gettext_noop("The log has no dates, so all items are taken to have started together.")
_AFTER_AS_OF = gettext_noop(
    "Nothing after %(as_of)s is counted. Failures left out: %(failures)s; periods and readings "
    "left out or cut short: %(records)s."
)
_OPEN_TO_LAST_RECORD = gettext_noop(
    "Periods still running: %(count)s. No date was given to count up to, so they count up to the "
    "last record, at %(as_of)s."
)
_OPEN_WITHOUT_AMOUNT = gettext_noop(
    "Periods still running with no amount stated: %(count)s. They add no %(unit)s until an amount "
    "is entered."
)
_OUTSIDE = gettext_noop(
    "Failures outside their item's logged operating time: %(count)s (%(items)s). They still "
    "count; check their dates, or log the missing time."
)
_WHILE_DOWN = gettext_noop(
    "Failures of an item that the log shows as still down from an earlier failure: %(count)s "
    "(%(items)s). If it ran in between, time is missing: say when it was restored."
)
_STILL_DOWN = gettext_noop(
    "Failures whose item is not yet back in service, though later periods are logged for it: "
    "%(count)s (%(items)s). Those periods earn nothing. If it ran, say when it was restored."
)
_DOMINANT = gettext_noop(
    "One item, %(item)s, gave %(share)d %% of the test time, so the result says little about the "
    "others. A least time per item guards against that."
)
_IDLE_SPARES = gettext_noop(
    "Spares that are swapped in, but earn no time: %(count)s (%(items)s). The item that they "
    "replaced has no period to take over. Start them, or log their periods or readings."
)
_RUNS_ON = gettext_noop(
    "Spares whose own period goes on after they were swapped out: %(count)s (%(items)s). The "
    "item and its spare then both earn time. If the spare stopped, end its period."
)
_BATCH_IN_DOUBT = gettext_noop(
    "Batches whose number of units changes while some are down or swapped out: %(count)s "
    "(%(items)s). The new number is taken to include those units, which then come off. If it "
    "leaves them out already, time is missing: correct it so that it includes them."
)
_BATCH_COUNTED_WHOLE = gettext_noop(
    "Failures of a batch whose stated amount or meter goes on counting the stopped unit: "
    "%(count)s (%(items)s). Too much time may be counted. Log the time of the stop with one unit "
    "fewer. If the figures allow for the stop already, say that the failure did not stop the unit."
)
_ENDED_BY_PERIODS = gettext_noop(
    "Failures with no time of restoration, whose item is taken as back when its next period "
    "starts: %(count)s (%(items)s). If it was down for longer, say when it was restored."
)
_LAGGING = gettext_noop(
    "Items whose logged time ends before the failure at %(at)s: %(count)s (%(items)s). If they "
    "were still running, log their time: missing time makes the equipment look worse than "
    "it is."
)
_PLACEHOLDER = gettext_noop(
    "The time of %(item)s counts from %(at)s, a date that programs write where they have none. "
    "Correct it."
)
_BROKEN = {
    "amount_exceeds_period": gettext_noop(
        "Periods that state more time than they lasted: %(count)s (first: %(item)s, %(at)s). They "
        "count as they are logged until they are corrected."
    ),
    "two_values": gettext_noop(
        "Readings that give a meter a second value at one instant: %(count)s (first: %(item)s, "
        "%(at)s). They count as they are logged until they are corrected."
    ),
    "meter_outruns_clock": gettext_noop(
        "Readings by which a meter gains more time than has passed: %(count)s (first: %(item)s, "
        "%(at)s). They count as they are logged until they are corrected."
    ),
}
_SHARED_SERIALS = gettext_noop(
    "Serial numbers that two items share, but for characters that cannot be seen: %(count)s "
    "(first: %(item)s). Their time may count twice. Rename or void one of each pair."
)


def log_cautions(history: History) -> Iterator[Notice]:
    """The warnings that hold whatever the plan."""
    log = history.log
    if not log.dated and len(log.items) > 1:
        yield Notice("undated", _UNDATED)
    yield from _after_as_of(history)
    yield from _open_periods(history)
    yield from _dominant_item(history)
    outside = failures_outside_periods(history)
    while_down = np.isin(outside, failures_while_down(log))
    within_use = stops_within_stated_use(log, history.as_of)
    # A spare that has no time of its own earns what the batch goes on counting for its unit.
    spares, idle = log.failures.stops.spare[within_use], _spares_without_time(history)
    counted_whole, idle = within_use[~np.isin(spares, idle)], np.setdiff1d(idle, spares)
    for code, template, rows in (
        ("failures_while_down", _WHILE_DOWN, outside[while_down]),
        ("down_through_periods", _STILL_DOWN, down_through_later_periods(log)),
        ("restored_by_next_period", _ENDED_BY_PERIODS, ended_by_periods(log)),
        ("batch_counted_whole", _BATCH_COUNTED_WHOLE, counted_whole),
        ("failures_outside_periods", _OUTSIDE, outside[~while_down]),
    ):
        if len(rows):
            items = _names(log, np.unique(log.failures.item[rows]))
            yield Notice(code, template, {"count": len(rows), "items": items})
    for code, template, found in (
        ("spares_without_time", _IDLE_SPARES, idle),
        ("spares_run_on", _RUNS_ON, _spares_that_run_on(history)),
        ("batch_units_unclear", _BATCH_IN_DOUBT, batches_in_doubt(log, history.as_of)),
    ):
        if len(found):
            yield Notice(code, template, {"count": len(found), "items": _names(log, found)})


def failures_outside_periods(history: History) -> Integers:
    """Rows of the counted failures at which their item was not logged as running."""
    log = history.log
    rows = history.rows[log.failures.standing[history.rows] != Standing.EXCLUDED]
    failures = EventIndex(log.failures.item[rows], log.failures.at[rows])
    spans = history.spans.take(failed_items(log)[history.spans.item])
    earliest = np.full(len(log.items), np.inf)
    latest = -earliest
    np.minimum.at(earliest, log.failures.item, log.failures.at)
    np.maximum.at(latest, log.failures.item, log.failures.at)
    spans = spans.take((spans.end >= earliest[spans.item]) & (spans.start <= latest[spans.item]))
    size = len(rows) + 1
    opened = np.bincount(failures.from_instant(spans.item, spans.start), minlength=size)
    closed = np.bincount(failures.after_instant(spans.item, spans.end), minlength=size)
    return np.sort(rows[failures.order[np.cumsum(opened - closed)[:-1] == 0]])


def lagging_items(history: History, instant: float) -> Integers:
    """Items whose time log stops before an instant for no recorded reason.

    The item's own failure is such a reason, and so are the loss of every unit and a spare's return
    to the shelf.
    """
    log, periods, failures = history.log, history.log.periods, history.log.failures
    logged_to = np.full(len(log.items), -np.inf)
    np.maximum.at(logged_to, periods.item, periods.until)
    stopped_by_failure = failures.item[failures.at == logged_to[failures.item]]
    np.maximum.at(logged_to, log.readings.item, log.readings.at)
    lagging = (logged_to > -np.inf) & (logged_to < instant)
    lagging[stopped_by_failure] = False
    stops = failures.stops
    lagging[failures.item[np.flatnonzero(stops.stopped & ~(stops.back < instant))]] = False
    lagging[stops.spare[stops.swapped_back <= logged_to[stops.spare]]] = False
    if not log.repairable:
        lagging &= np.bincount(failures.item, minlength=len(log.items)) < batch_sizes(log)
    return np.flatnonzero(lagging)


def lag_cautions(history: History, last_failure_at: float) -> Iterator[Notice]:
    log = history.log
    if log.dated and len(items := lagging_items(history, last_failure_at)):
        at = describe(log, last_failure_at)
        values: dict[str, str | int] = {"at": at, "count": len(items), "items": _names(log, items)}
        about = tuple(log.items[item] for item in items.tolist())
        yield Notice("lagging_items", _LAGGING, values, about)


def placeholder_date(log: Log) -> Notice | None:
    """Time that begins on a day which programs write for "no date". Only a file can be asked."""
    for table in (Table.PERIODS, Table.READINGS):
        instants = table.instants(log)
        early = np.flatnonzero(instants < _DAY)
        for row in early[np.abs(instants[early, None] - _DAYS_ZERO).min(axis=1) < _DAY][:1]:
            item, at = log.items[table.items(log)[row]], describe(log, instants[row])
            return Notice("placeholder_date", _PLACEHOLDER, {"item": item, "at": at})
    return None


def _after_as_of(history: History) -> Iterator[Notice]:
    log, as_of = history.log, history.as_of
    failures = len(log.failures.at) - len(history.rows)
    records = np.count_nonzero((log.periods.end > as_of) | (log.periods.start > as_of))
    records += np.count_nonzero(log.readings.at > as_of)
    if failures or records:
        yield Notice(
            "after_as_of",
            _AFTER_AS_OF,
            {"as_of": describe(log, as_of), "failures": failures, "records": int(records)},
        )


def _open_periods(history: History) -> Iterator[Notice]:
    log, periods = history.log, history.log.periods
    running = np.isnan(periods.end) & periods.relevant
    if log.as_of is None and (count := int(running.sum())):
        as_of = describe(log, history.as_of)
        yield Notice("open_periods", _OPEN_TO_LAST_RECORD, {"count": count, "as_of": as_of})
    if amount_per_instant(log) is None and (count := int(np.isnan(periods.amount[running]).sum())):
        yield Notice(
            "open_without_amount", _OPEN_WITHOUT_AMOUNT, {"count": count, "unit": log.unit}
        )


def _spares_without_time(history: History) -> Integers:
    """Those that have earned nothing since the swap, or have stopped while the fleet runs on."""
    failures, spans = history.log.failures, history.spans
    rows = np.flatnonzero(failures.stops.spare != NO_SPARE)
    if not (len(rows) and len(spans)):
        return rows[:0]
    spare, since = (
        failures.stops.spare[rows],
        np.fmax(failures.stops.restored[rows], failures.at[rows]),
    )
    last_end = np.full(len(history.log.items), -np.inf)
    np.maximum.at(last_end, spans.item, spans.end)
    due = np.fmin(failures.stops.swapped_back[rows], last_end.max()) > since
    return np.union1d(spare[due & (last_end[spare] <= since)], _left_behind(history, last_end))


def _left_behind(history: History, last_end: Floats) -> Integers:
    """Sound spares with no log of their own, whose place stopped while others still run."""
    log = history.log
    if not np.isnan(log.periods.end).any():
        return np.zeros(0, np.int64)
    held = np.array([each.unit for each in tenures(log) if each.holds(history.as_of)], np.int64)
    failed = log.failures.item[log.failures.at >= last_end[log.failures.item]]
    explained = np.concatenate([failed, log.periods.item, log.readings.item])
    return held[(last_end[held] < last_end.max()) & ~np.isin(held, explained)]


def _spares_that_run_on(history: History) -> Integers:
    """Those that earn by one period of their own across a swap back, and then beside the item."""
    log, spans = history.log, history.spans
    stops, periods = log.failures.stops, log.periods
    rows = np.flatnonzero(stops.swapped_back < history.as_of)
    rows = rows[np.isin(stops.spare[rows], periods.item[np.isnan(periods.amount)])]
    found = []
    for row in rows.tolist():
        spare, back = stops.spare[row], stops.swapped_back[row]
        began = (periods.start >= log.failures.at[row]) & (periods.start < back)
        across = (periods.item == spare) & began & (periods.until > back)
        after = spans.item[(spans.start <= back) & (spans.end > back)] if across.any() else ()
        if spare in after and log.failures.item[row] in after:
            found.append(spare)
    return np.unique(np.array(found, np.int64))


def _dominant_item(history: History) -> Iterator[Notice]:
    """A single unit with most of T*, and more than twice an even share of it."""
    times, units = item_times(history), units_run(history)
    if history.total_time and units[item := int(times.argmax())] == 1:
        share = float(times[item] / history.total_time)
        if share > max(0.5, 2 / int(units.sum())):
            name = history.log.items[item]
            yield Notice("dominant_item", _DOMINANT, {"item": name, "share": round(100 * share)})


def _names(log: Log, items: Integers) -> str:
    return first_few([log.items[item] for item in items[: _ITEMS_NAMED + 1]], _ITEMS_NAMED)


def broken_rules(log: Log) -> Iterator[Notice]:
    """What today's rules would not let in, in a log that is stored already."""
    for breach in breaches(log, AGAINST_THE_CLOCK, Bounds()):
        instants, rows = breach.table.instants(log), breach.before(log, log.as_of).rows
        if len(rows):
            row = rows[np.argmin(instants[rows])]
            item, at = log.items[breach.table.items(log)[row]], describe(log, instants[row])
            values: dict[str, str | int] = {"count": len(rows), "item": item, "at": at}
            yield Notice(breach.code, _BROKEN[breach.code], values)
    serials = Counter(map(normal_serial, log.items))
    if shared := [serial for serial, count in serials.items() if count > 1]:
        yield Notice("shared_serials", _SHARED_SERIALS, {"count": len(shared), "item": shared[0]})

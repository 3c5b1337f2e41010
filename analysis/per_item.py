"""Plans that end when each item has run t* or, unreplaced, has failed (IEC 605-7, 6.4, 6.8.1).

An item leaves the test at t*, and its later time and failures count for nothing. Otherwise early
starters would add failures that the plan's c does not allow for. That rule is ours.
"""

from dataclasses import dataclass, replace

import numpy as np

from analysis.accumulation import instant_reaching
from analysis.attrition import batch_sizes
from analysis.history import History, accumulate, history_of
from analysis.instants import LATEST
from analysis.log import Floats, Integers
from analysis.ordering import EventIndex, by_item_then_instant
from analysis.spans import amount_per_instant
from plans.plan import TOLERANCE, Plan, require_valid_item_end
from plans.text import InputError, Notice, gettext_noop

_NOT_VALID = gettext_noop(
    "The plan ends on time per item, but these items are not repaired and ρ0/n is not below 0.1 "
    "(IEC 605-7, 6.8.1). The test ends on accumulated time instead."
)
_TOO_FEW = gettext_noop(
    "The plan needs %(planned)s items that each run its time per item, and the log has "
    "%(logged)s. Time that an item runs beyond that does not make up for the others."
)
_BEYOND = gettext_noop(
    "Each item leaves the test once it has run the plan's time per item. Not counted, because "
    "they came later: %(time)s %(unit)s of operation; failures: %(failures)s."
)


@dataclass(frozen=True)
class ItemEnd:
    """How far the items are, and the nominal n·t* to set beside the real T*."""

    planned_items: int
    time_per_item: float
    nominal_time: float
    units: int
    finished_units: int
    ended_at: float | None


def apply_item_end(plan: Plan, history: History) -> tuple[History, ItemEnd | None, list[Notice]]:
    """The part of a history that the plan counts; all of it unless the plan ends per item."""
    if not (plan.ends_per_item and plan.items and plan.time_per_item):
        return history, None, []
    log = history.log
    try:
        require_valid_item_end(plan, replaced=log.repairable)
    except InputError:
        return history, None, [Notice("item_end_not_valid", _NOT_VALID)]

    leaves_at = instants_of_running(history, plan.time_per_item)
    rows = history.rows[history.at <= leaves_at[log.failures.item[history.rows]]]
    spans = history.spans.until(leaves_at[history.spans.item])
    within = history_of(log, history.as_of, spans, rows, rules=history.rules)

    finished_at = np.minimum(leaves_at, _instants_of_last_loss(history))
    sizes = batch_sizes(log) * (np.bincount(spans.item, minlength=len(log.items)) > 0)
    units, finished = int(sizes.sum()), int(sizes[finished_at < np.inf].sum())
    ended_at = float(finished_at[sizes > 0].max()) if finished == units >= plan.items else None
    nominal = plan.items * plan.time_per_item
    end = ItemEnd(plan.items, plan.time_per_item, nominal, units, finished, ended_at)
    return within, end, _notices(end, history, within)


def projected_end(plan: Plan, history: History) -> float | None:
    """When the open periods alone would end the test, by time or because all items finish."""
    log = history.log
    slowest = (amount_per_instant(log) or 0.0) * log.acceleration / int(batch_sizes(log).max())
    horizon = min(history.as_of + (plan.time_per_item or 0.0) / slowest, LATEST)
    projected = accumulate(replace(log, as_of=horizon), rules=history.rules)
    future, end, _ = apply_item_end(plan, projected)
    target = plan.accept[-1]
    if future.total_time >= target * (1 - TOLERANCE):
        return instant_reaching(future.spans, target)
    return end.ended_at if end else None


def instants_of_running(history: History, target: float) -> Floats:
    """When each item has run `target`; infinity if it has not. A batch runs as its mean unit."""
    log = history.log
    spans = history.spans.take(by_item_then_instant(history.spans.item, history.spans.start))
    available = batch_sizes(log)[spans.item]
    if not log.repairable:
        failures = EventIndex(log.failures.item, log.failures.at)
        available -= failures.after_instant(spans.item, spans.start) - failures.first(spans.item)
    run = spans.amount * np.minimum(1.0, spans.units / np.maximum(available, 1))
    to_go = target - _sums_before(run, np.searchsorted(spans.item, spans.item))
    last = np.flatnonzero((run > 0) & (to_go <= run + target * TOLERANCE))
    start, end = spans.start[last], spans.end[last]
    whole = to_go[last] >= run[last] - target * TOLERANCE
    reached = np.where(whole, end, start + (end - start) * (to_go[last] / run[last]).clip(0, 1))
    instants = np.full(len(log.items), np.inf)
    np.minimum.at(instants, spans.item[last], reached)
    return instants


def _sums_before(amounts: Floats, first: Integers) -> Floats:
    """For each row, the sum of the rows before it, from its `first` on.

    One running sum serves all items, and would round away a small one's last digits. So each
    amount is split into a coarse part, which adds up exactly, and the rest. A long double would
    not do: on Windows and on Apple's processors it is a plain double.
    """
    grain = 2 * np.spacing(amounts.sum())
    coarse = np.round(amounts / grain) * grain
    whole, rest = (np.cumsum(part) - part for part in (coarse, amounts - coarse))
    return (whole - whole[first]) + (rest - rest[first])


def _instants_of_last_loss(history: History) -> Floats:
    """When each non-repairable item lost its last unit; infinity if it has some left."""
    log = history.log
    if log.repairable:
        return np.full(len(log.items), np.inf)
    items, failed = np.arange(len(log.items)), log.failures.item[history.rows]
    failures, sizes = EventIndex(failed, history.at), batch_sizes(log)
    spent = np.bincount(failed, minlength=len(items)) >= sizes
    last = np.where(spent, failures.first(items) + sizes - 1, -1)
    return np.append(failures.at, np.inf)[last]


def _notices(end: ItemEnd, whole: History, within: History) -> list[Notice]:
    notices = []
    if 0 < end.units < end.planned_items:
        values = {"planned": end.planned_items, "logged": end.units}
        notices.append(Notice("too_few_items", _TOO_FEW, values))
    time, failures = whole.total_time - within.total_time, len(whole.rows) - len(within.rows)
    if failures or time > whole.total_time * TOLERANCE:
        beyond = {"time": f"{time:.1f}", "unit": whole.log.unit}
        notices.append(Notice("beyond_time_per_item", _BEYOND, {**beyond, "failures": failures}))
    return notices

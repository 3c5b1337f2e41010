"""Which of a file's new items may be one that the campaign has under another serial number."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import pairwise

import numpy as np

from analysis.log import Floats, Integers, Log
from analysis.ordering import by_item_then_instant
from campaigns.imports.existing_rows import ExistingRows, as_stored
from campaigns.imports.near_serials import MIN_DIGITS
from importing.layouts.records.rows import LogRows

MAX_ALIKE = 3  # a mark that more items share singles out none of them
Marked = tuple[int, Hashable]  # an item, and something by which it can be recognised


def renamed_items(names: list[str], sent: LogRows, existing: ExistingRows) -> dict[str, list[str]]:
    """New items whose time begins just as that of an item that the files no longer have.

    Items often start together, so it takes a further sign: the two share a mark, or the files
    repeat the beginning of another item too.
    """
    old, first = existing.log, len(existing.log.items)
    periods, readings = sent.periods.for_log(), sent.readings.for_log()
    log = Log([*old.items, *names], periods, readings, sent.failures.for_log({}))
    before, now = _beginnings(old), _beginnings(log)
    absent = np.flatnonzero(np.isin(before, now[first:]) & ~np.isfinite(now[:first]))
    new = first + np.flatnonzero(np.isin(now[first:], before[absent]))
    if not len(new):
        return {}
    repeats_others = bool((before == now[:first]).any())
    bearers: dict[Hashable, dict[str, None]] = defaultdict(dict)
    for item, mark in _marks(old, absent, any_will_do=repeats_others):
        bearers[before[item], mark][old.items[item]] = None
    found: dict[str, dict[str, None]] = defaultdict(dict)
    for item, mark in _marks(log, new, any_will_do=repeats_others):
        if 0 < len(alike := bearers.get((now[item], mark), {})) <= MAX_ALIKE:
            found[log.items[item]] |= alike
    return {name: list(others) for name, others in found.items()}


def _marks(log: Log, items: Integers, *, any_will_do: bool) -> Iterator[Marked]:
    """The most telling first."""
    yield from _failure_marks(log, items)
    for item, values in _first_two(items, log.readings.item, log.readings.at, log.readings.value):
        if values[0]:  # Every new meter shows 0.
            yield item, ("reading", values[0])
    periods = log.periods
    for item, values in _first_two(items, periods.item, periods.start, periods.amount):
        if np.ptp(values) > 0:  # Equal amounts are a timetable, which many items keep.
            yield item, ("amounts", *values)
    for item in items.tolist():
        numbers = re.findall(r"\d+", log.items[item])
        if sum(map(len, numbers)) >= MIN_DIGITS:
            yield item, ("numbers", *(number.lstrip("0") for number in numbers))
        if any_will_do:
            yield item, None


def _failure_marks(log: Log, items: Integers) -> Iterator[Marked]:
    """One instant in common may be a common cause. Two, or one ticket, are hardly that."""
    failures = log.failures
    instants = defaultdict(set)
    for row in np.flatnonzero(np.isin(failures.item, items) & ~failures.estimated).tolist():
        item = int(failures.item[row])
        instants[item].add(float(failures.at[row]))
        if reference := failures.details[row].reference:
            yield item, ("ticket", reference)
    for item, own in instants.items():
        for both in pairwise(sorted(own)):
            yield item, ("failures", *both)


def _first_two(
    items: Integers, item: Integers, at: Floats, value: Floats
) -> Iterator[tuple[int, list[float]]]:
    rows = np.flatnonzero(np.isin(item, items))
    rows = rows[by_item_then_instant(item[rows], at[rows])]
    for own, first, count in zip(
        *np.unique(item[rows], return_index=True, return_counts=True), strict=True
    ):
        yield int(own), value[rows[first : first + min(count, 2)]].tolist()


def _beginnings(log: Log) -> Floats:
    """When each item's time begins, or NaN."""
    first = np.full(len(log.items), np.nan)
    np.fmin.at(first, log.periods.item, log.periods.start)
    np.fmin.at(first, log.readings.item, log.readings.at)
    return as_stored(first)

"""Which of a file's items are new to the campaign, and which of its batches have grown."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from analysis.log import Failures, Floats, Integers, Log
from campaigns.imports.existing_rows import ExistingRows, as_stored
from campaigns.imports.near_serials import near_serials
from campaigns.models.base import MAX_TEXT_LENGTH
from importing import Options, Reading
from importing.findings import Answer, Place, Question, Setting, confirmation, shortened
from importing.layouts.records.rows import (
    FailureRows,
    LogRows,
    PeriodRows,
    ReadingRows,
    Records,
    Rows,
)

MAX_QUESTIONS = 20  # of one kind at a time
MAX_SUGGESTIONS = 3
ALL_NEW, BATCHES_HAVE_GROWN = "items-are-new", "batches-have-grown"


class NewItem(NamedTuple):
    name: str
    quantity: int
    description: str


def new_items(reading: Reading, existing: ExistingRows) -> tuple[list[NewItem], Integers]:
    """The items to add, and the campaign's number for each of the file's items."""
    known, sizes = existing.number_by_serial, reading.log.batch_sizes.tolist()
    items: list[NewItem] = []
    numbers = []
    for index, name in enumerate(reading.log.items):
        numbers.append(known.get(name, len(existing.log.items) + len(items)))
        if name not in known:
            description = reading.descriptions.get(index, "")[:MAX_TEXT_LENGTH]
            items.append(NewItem(name, sizes[index], description))
    return items, np.array(numbers, np.int64)


def ask_about_new_items(
    items: list[NewItem], sent: LogRows, existing: ExistingRows, records: Records, options: Options
) -> None:
    """An item under a second name would have its time and its failures counted twice."""
    if not (items and existing.log.items) or ALL_NEW in options.confirmed:
        return
    names, first = [item.name for item in items], len(existing.log.items)
    numbers = {name: number for number, name in enumerate(names, first)}
    near = near_serials(names, list(existing.number_by_serial))
    renamed = _renamed(names, sent, existing)
    doubtful = [
        name
        for name in names
        if (name in near or name in renamed) and _is_new(name) not in options.confirmed
    ]
    for name in doubtful[:MAX_QUESTIONS]:
        others = list(dict.fromkeys([*renamed.get(name, ()), *near.get(name, ())]))
        if name in renamed:
            message = _(
                "the campaign has no item %(name)s, but its log begins like that of %(other)s, "
                "which these files lack. Was the serial number changed?"
            )
        else:
            message = _("the campaign has no item %(name)s, but it has %(other)s. Is that meant?")
        answers = [
            Answer(_("It is %s") % shortened(other), Options(item_aliases={name: other}))
            for other in others[:MAX_SUGGESTIONS]
        ]
        answers.append(confirmation(_("%s is a new item") % shortened(name), _is_new(name)))
        if len(doubtful) > MAX_SUGGESTIONS and name == doubtful[0]:
            answers.append(confirmation(_("All that I do not match are new items"), ALL_NEW))
        text = message % {"name": shortened(name), "other": shortened(others[0])}
        place = _first_place(numbers[name], (sent.periods, sent.readings, sent.failures), records)
        records.findings.ask(Question(Setting.CONFIRMED, place, text, name, tuple(answers)))


def grown_sizes(sizes: Integers, changed: LogRows, records: Records, options: Options) -> Integers:
    """The size that each batch needs for the file's rows. To raise one is a question."""
    needed = sizes.copy()
    tables: list[PeriodRows | ReadingRows] = [changed.periods, changed.readings]
    for rows in tables:
        np.maximum.at(needed, rows.item, rows.quantity)
    grown = np.flatnonzero(needed > sizes)
    if len(grown) and BATCHES_HAVE_GROWN not in options.confirmed:
        item = int(grown[0])
        message = _(
            "more units of %(item)s run than the campaign has: %(needed)d, against %(size)d. "
            "Items like this: %(count)d. Have they grown? If not, correct the files."
        ) % {
            "item": shortened(list(records.items)[item]),
            "needed": needed[item],
            "size": sizes[item],
            "count": len(grown),
        }
        answer = confirmation(_("Yes: correct their numbers of units"), BATCHES_HAVE_GROWN)
        largest = [rows.take(rows.quantity == needed[rows.item]) for rows in tables]
        place = _first_place(item, largest, records)
        records.findings.ask(Question(Setting.CONFIRMED, place, message, "units", (answer,)))
    return needed


def _is_new(name: str) -> str:
    return f"new-item:{name}"[:200].strip()  # the most that the API takes


def _first_place(item: int, tables: Sequence[Rows], records: Records) -> Place:
    origins = (rows.origin[rows.item == item] for rows in tables)
    first = next((each.min() for each in origins if len(each)), None)
    return Place(records.tables[0]) if first is None else records.place(first)


def _renamed(names: list[str], sent: LogRows, existing: ExistingRows) -> dict[str, list[str]]:
    """New items whose time begins just as that of an item that the files no longer have.

    Items often start together, so it takes a further sign: the files repeat the beginning of
    another item too, or the failures of this one.
    """
    old, first = existing.log, len(existing.log.items)
    log = Log([*old.items, *names], sent.periods.for_log(), sent.readings.for_log())
    before, now = _beginnings(old), _beginnings(log)
    repeats_others = bool((before == now[:first]).any())
    absent = defaultdict(list)
    for item in np.flatnonzero(np.isfinite(before) & ~np.isfinite(now[:first])).tolist():
        absent[before[item]].append(item)
    found = {}
    for item in (first + np.flatnonzero(np.isin(now[first:], list(absent)))).tolist():
        candidates = absent[now[item]]
        if len(candidates) <= MAX_SUGGESTIONS:
            own = sent.failures.take(sent.failures.item == item)
            likely = [c for c in candidates if repeats_others or _repeats(own, old.failures, c)]
            if likely:
                found[names[item - first]] = [old.items[each] for each in likely]
    return found


def _repeats(sent: FailureRows, logged: Failures, item: int) -> bool:
    """One instant in common may be a common cause. Two, or one ticket, are hardly that."""
    rows = np.flatnonzero(logged.item == item)
    references = {logged.details[row].reference for row in rows.tolist()} - {""}
    same_ticket = any(detail.reference in references for detail in sent.details)
    return same_ticket or len(np.intersect1d(sent.at, logged.at[rows])) > 1


def _beginnings(log: Log) -> Floats:
    """When each item's time begins, or NaN."""
    first = np.full(len(log.items), np.nan)
    np.fmin.at(first, log.periods.item, log.periods.start)
    np.fmin.at(first, log.readings.item, log.readings.at)
    return as_stored(first)

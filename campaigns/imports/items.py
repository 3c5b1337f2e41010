"""Which of a file's items are new to the campaign, and which of its batches have grown."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from analysis.log import Integers
from campaigns.imports.existing_rows import ExistingRows
from campaigns.imports.near_serials import near_serials
from campaigns.imports.renamed_items import renamed_items
from campaigns.models.base import MAX_TEXT_LENGTH
from importing import Options, Reading
from importing.findings import Answer, Place, Question, Setting, confirmation, shortened
from importing.layouts.records.overlaps import sort_keys
from importing.layouts.records.rows import (
    ROW_BITS,
    LogRows,
    PeriodRows,
    ReadingRows,
    Records,
    Rows,
)

MAX_QUESTIONS = 20  # of one kind at a time
MAX_SUGGESTIONS = 3
ALL_NEW, BATCHES_HAVE_GROWN = "items-are-new", "batches-have-grown"
SAME_ROWS = "units-keep-their-rows"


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
    """Settle which item each row is of."""
    _ask_about_row_numbers(sent.periods, existing, records, options)
    _ask_about_second_names(items, sent, existing, records, options)


def _ask_about_row_numbers(
    periods: PeriodRows, existing: ExistingRows, records: Records, options: Options
) -> None:
    """Units with no name are named after their rows, which another file may give to others."""
    known = periods.take(periods.item < len(existing.log.items))
    if len(known) < 2 or SAME_ROWS in options.confirmed:
        return
    rows = known.origin & (2**ROW_BITS - 1)
    if any(
        existing.log.items[item] != str(row) for item, row in zip(known.item, rows, strict=True)
    ):
        return
    old = existing.periods
    changed = ~np.isin(sort_keys(known.item, known.until), sort_keys(old.item, old.end))
    if changed.any():
        message = _(
            "these rows name no item, so each is matched to the unit on the same row of an earlier"
            " import, but the figures differ. If these are other units, add a column of serial "
            "numbers. If the rows were sorted differently, withdraw the earlier import first."
        )
        answer = confirmation(_("Each row is the same unit as before"), SAME_ROWS)
        place = records.place(known.origin[changed].min())
        records.findings.ask(Question(Setting.CONFIRMED, place, message, "rows", (answer,)))


def _ask_about_second_names(
    items: list[NewItem], sent: LogRows, existing: ExistingRows, records: Records, options: Options
) -> None:
    """An item under a second name would have its time and its failures counted twice."""
    if not (items and existing.log.items) or ALL_NEW in options.confirmed:
        return
    names, first = [item.name for item in items], len(existing.log.items)
    numbers = {name: number for number, name in enumerate(names, first)}
    near = near_serials(names, list(existing.number_by_serial))
    renamed = renamed_items(names, sent, existing)
    doubtful = {
        name: list(dict.fromkeys([*renamed.get(name, ()), *near.get(name, ())]))
        for name in names
        if (name in near or name in renamed) and _is_new(name) not in options.confirmed
    }
    for number, (name, others) in enumerate(list(doubtful.items())[:MAX_QUESTIONS]):
        if name in renamed:
            message = _(
                "the campaign has no item %(name)s, but its log begins like that of %(other)s, "
                "which these files lack. Was the serial number changed?"
            )
        else:
            message = _(
                "the campaign has no item %(name)s, but it has %(other)s. Is that the one you mean?"
            )
        answers = [
            Answer(_("It is %s") % shortened(other), Options(item_aliases={name: other}))
            for other in others[:MAX_SUGGESTIONS]
        ]
        answers.append(confirmation(_("%s is a new item") % shortened(name), _is_new(name)))
        if len(doubtful) > MAX_SUGGESTIONS and number == 0:
            answers += _answers_for_all(doubtful)
        text = message % {"name": shortened(name), "other": shortened(others[0])}
        place = _first_place(numbers[name], (sent.periods, sent.readings, sent.failures), records)
        records.findings.ask(Question(Setting.CONFIRMED, place, text, name, tuple(answers)))


def _answers_for_all(doubtful: dict[str, list[str]]) -> list[Answer]:
    """An export that writes its serial numbers in a new way renames a whole fleet."""
    answers = [confirmation(_("Any serial number that I do not match here is a new item"), ALL_NEW)]
    aliases = {name: others[0] for name, others in doubtful.items()}
    if len(set(aliases.values())) == len(aliases):
        label = _("Take the first suggestion in all %d cases") % len(aliases)
        answers.insert(0, Answer(label, Options(item_aliases=aliases)))
    return answers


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
            "more units of %(item)s run than the campaign has: %(needed)d, against %(size)d. Items"
            " like this: %(count)d. Have these batches grown? If not, correct the files."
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

"""Items that no single column names."""

from collections.abc import Sequence
from pathlib import PurePath

import numpy as np

from importing.columns.mapping import ColumnMapping
from importing.columns.profile import ColumnProfile, Content
from importing.columns.vocabulary import PLACE_WORDS, Concept
from importing.files.grid import TEXT, Texts
from importing.files.table import Column, Table
from importing.findings import MAX_ANSWERS, Answer, Place, Question, Setting, confirmation
from importing.options import ColumnChoice, Options, Role, Statement
from plans.text import gettext as _

NAME_SEPARATOR = " / "


def unnamed_items(table: Table, names: Texts | None = None) -> ColumnProfile:
    """A column for a table that has none. By default all its rows are one item's."""
    names = np.full(len(table.rows), "1", TEXT) if names is None else names
    plain_cells = np.zeros(len(names), np.bool_)
    return ColumnProfile(Column("", names, plain_cells, table.name, table.rows, table.findings), -1)


def joined_items(parts: Sequence[ColumnProfile]) -> ColumnProfile:
    """Site and number as one name. It is missing if all its parts are."""
    first, *others = (part.column for part in sorted(parts, key=lambda part: part.position))
    header, names = first.header, first.cells
    for column in others:
        both = (names != "") & (column.cells != "")
        names = np.where(both, names + NAME_SEPARATOR + column.cells, names + column.cells)
        header += NAME_SEPARATOR + column.header
    plain_cells = np.zeros(len(names), np.bool_)
    return ColumnProfile(
        Column(header, names, plain_cells, first.table, first.rows, first.findings), -1
    )


def ask_about_shared_names(mapping: ColumnMapping) -> bool:
    """Call it if rows of one name contradict each other: `Pump 1` may stand at several sites."""
    clues, item = mapping.clues, mapping.columns[Role.ITEM]
    if mapping.unnamed or item.meaning.has(Concept.SERIAL) or clues.found.stated(Role.ITEM):
        return False
    names = len(set(item.first_cells))
    for other in mapping.unused():
        coarse = len(set(other.first_cells)) < len(other.first_cells)
        named = coarse and other.meaning.has(Concept.THING, Concept.ID)
        pairs = len(set(zip(item.first_cells, other.first_cells, strict=True)))
        if pairs > names and (named or other.meaning.words & PLACE_WORDS):
            headers = {"item": item.column.header, "other": other.column.header}
            message = _(
                "the same “%(item)s” appears with several values of “%(other)s”. What identifies "
                "an item?"
            )
            both = tuple(ColumnChoice(Role.ITEM, header) for header in headers.values())
            clues.ask(
                Setting.COLUMN,
                message % headers,
                Answer(_("“%(other)s” and “%(item)s” together") % headers, Options(columns=both)),
                clues.found.answer(_("“%(item)s” alone") % headers, Role.ITEM, item),
            )
            return True
    return False


def each_table_is_an_item() -> Answer:
    return confirmation(_("Each sheet or file is one item"), Statement.EACH_TABLE_IS_AN_ITEM)


def name_as_confirmed(mapping: ColumnMapping) -> None:
    """For a table with no column of items, of which the user may have said whose rows they are."""
    table = mapping.table
    if mapping.clues.confirms(Statement.EACH_TABLE_IS_AN_ITEM):
        name = table.sheet or PurePath(table.file).stem
        mapping.columns[Role.ITEM] = unnamed_items(table, np.full(len(table.rows), name, TEXT))
    elif mapping.clues.confirms(Statement.ONE_ITEM):
        mapping.columns[Role.ITEM] = unnamed_items(table)


def ask_which_item(mapping: ColumnMapping, *further: Answer) -> None:
    found = mapping.clues.found
    named = [
        p
        for p in mapping.unused()
        if p.content in (Content.TEXT, Content.FLAG) or (p.holds_counts and not p.meaning.unit)
    ]
    named.sort(key=lambda profile: profile.content == Content.NUMBER)
    answers = [found.answer(f"“{p.column.header}”", Role.ITEM, p) for p in named[:MAX_ANSWERS]]
    one = confirmation(_("None: all rows are of one item or fleet"), Statement.ONE_ITEM)
    answers.insert(sum(profile.content != Content.NUMBER for profile in named), one)
    if not mapping.clues.alone:
        answers.insert(answers.index(one), each_table_is_an_item())
    answers[:0] = further
    message = _("which column is the item? The columns are %(headers)s.")
    text = message % {"headers": quoted_headers(mapping.table)}
    place = Place(mapping.table.name)
    mapping.table.findings.ask(Question(Setting.COLUMN, place, text, Role.ITEM, tuple(answers)))


def quoted_headers(table: Table) -> str:
    return ", ".join(f"“{column.header}”" for column in table.columns[:20])

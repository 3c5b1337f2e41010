"""Tables that stand side by side under one header row, each with its own column of items."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from importing.columns.headers import meaning_of
from importing.columns.vocabulary import Concept
from importing.files.table import Column, Table
from importing.findings import Findings
from plans.text import gettext as _

_REPEAT = re.compile(r" #\d+$")


def split_apart(table: Table) -> list[Table]:
    """A new table begins wherever the first header comes again, if each has its own items."""
    columns = table.columns
    starts = [n for n, c in enumerate(columns) if c.header.startswith(f"{columns[0].header} #")]
    blocks = [columns[start:end] for start, end in pairwise([0, *starts, len(columns)])]
    items = [next(filter(_names_items, block), None) for block in blocks if len(block) > 1]
    names = [column.cells for column in items if column]
    # A join repeats the column of items as it is.
    if not starts or len(names) < len(blocks) or np.array_equal(names[0], names[1]):
        return [table]
    return [_part(table, block, number) for number, block in enumerate(blocks, 1)]


def _names_items(column: Column) -> bool:
    return meaning_of(column.header).has(Concept.THING, Concept.SERIAL)


def _part(table: Table, columns: tuple[Column, ...], number: int) -> Table:
    name, findings = table.name, table.findings
    if number > 1:
        name, findings = f"{name} #{number}", Findings()
    headers = [_REPEAT.sub("", column.header) for column in columns]
    if len(set(headers)) < len(headers):
        headers = [column.header for column in columns]
    columns = tuple(
        replace(column, header=header, table=name, findings=findings)
        for column, header in zip(columns, headers, strict=True)
    )
    empty = np.logical_and.reduce([column.cells == "" for column in columns])
    part = replace(table, name=name, columns=columns, findings=findings)
    return part.without(empty, _("nothing is logged"))

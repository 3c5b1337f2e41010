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
    """A new table begins wherever the first header, if it names the items, comes again."""
    if not table.columns:
        return [table]
    first, *_others = columns = table.columns
    starts = [
        index
        for index, column in enumerate(columns)
        if column.header.startswith(f"{first.header} #")
        and not np.array_equal(column.cells, first.cells)
    ]
    bounds = list(pairwise([0, *starts, len(columns)]))
    named = meaning_of(first.header).has(Concept.THING, Concept.SERIAL)
    if not (starts and named) or any(end - start < 2 for start, end in bounds):
        return [table]
    return [_part(table, columns[start:end], n) for n, (start, end) in enumerate(bounds, 1)]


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

"""Small tables whose columns are known by a fixed list of names, such as a parts list."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from importing.columns.headers import BRACKETED
from importing.files.formulas import with_doubtful_zeros
from importing.files.table import Column, Table
from importing.findings import Findings, Place
from importing.tables import Source, read_tables
from importing.values.formula_escaping import unescape_formula
from importing.values.numbers import Numbers, NumberStyle, read_numbers
from importing.values.words import plain
from plans.text import InputError
from plans.text import gettext as _


@dataclass(frozen=True)
class NamedTable:
    table: Table
    columns: Mapping[str, Column]  # by role

    def texts(self, role: str) -> list[str]:
        """Empty texts for a column that the table lacks."""
        column = self.columns.get(role)
        return (
            list(map(unescape_formula, column.cells.tolist()))
            if column
            else [""] * len(self.table.rows)
        )

    def numbers(self, role: str, unit: str = "") -> Numbers:
        delimiter = self.table.delimiter
        style = NumberStyle(
            neighbours=self.table.columns, delimiter=delimiter, english=delimiter == ","
        )
        return read_numbers(self.columns[role], style, unit)

    def fault(self, role: str, index: int, message: str) -> None:
        column = self.columns[role]
        self.table.findings.fault(column.place(index), message, column.cells[index])


def read_named_tables(
    source: Source,
    names: Mapping[str, Collection[str]],
    required: Collection[str],
    findings: Findings,
    max_rows: int,
) -> Iterator[NamedTable]:
    """The visible tables that have the `required` roles. What is found in each joins `findings`."""
    roles = {name: role for role, synonyms in names.items() for name in synonyms}

    def role_of(header: str) -> str | None:
        return roles.get(plain(BRACKETED.sub(" ", re.sub(r" #\d+$", "", header))))

    tables = read_tables(source, lambda cell: role_of(cell) is not None, findings)
    tables = [
        with_doubtful_zeros(table)
        for table in tables
        if not table.hidden and set(required) <= {role_of(c.header) for c in table.columns}
    ]
    if not tables:
        message = _("%(name)s needs a header row with these columns: %(columns)s.")
        raise InputError(message % {"name": source.name, "columns": ", ".join(required)})
    if sum(len(table.rows) for table in tables) > max_rows:
        message = _("%(name)s has more than %(most)d rows.")
        raise InputError(message % {"name": source.name, "most": max_rows})
    for table in tables:
        columns: dict[str, Column] = {}
        for column in table.columns:
            if (role := role_of(column.header)) and columns.setdefault(role, column) is not column:
                message = _("this column means the same as “%(other)s”. Rename one of them.")
                place = Place(table.name, None, column.header)
                findings.fault(place, message % {"other": columns[role].header})
        yield NamedTable(table, columns)
        findings.include(table.findings)

"""A table: columns of text under their headers, with the rows' own numbers."""

import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePath

import numpy as np

from analysis.log import Flags, Integers
from importing.files.cell_tests import CellTests
from importing.files.footer_rows import data_rows
from importing.files.grid import Grid, Texts, table_name
from importing.files.header_row import TableRegion
from importing.files.marks import Marks, no_rows
from importing.findings import Fault, Findings, Place, Setting, shortened
from importing.options import Layout
from plans.text import gettext as _
from plans.text import gettext_noop as N_


@dataclass(frozen=True, eq=False)
class Column:
    """A column of trimmed text, which can report on its own cells."""

    header: str
    cells: Texts
    numeric: Flags  # cells that a workbook holds as numbers, which need no convention
    table: str
    rows: Integers
    findings: Findings
    marks: Marks = field(default_factory=Marks)
    headers: Texts | None = None  # of each cell, in a column made from several of the file's

    @property
    def continues(self) -> Flags:
        """The cells that only go on with the merged cell in the row above."""
        starts, ends = self.marks.merged_from, self.marks.merged_to
        continues = np.zeros(len(self.rows), np.bool_)
        if len(starts):
            block = starts.searchsorted(self.rows[:-1], "right") - 1
            continues[1:] = (block >= 0) & (self.rows[1:] <= ends[block])
            continues[1:] &= self.rows[1:] > self.rows[:-1]
        return continues

    @property
    def own(self) -> Flags:
        """The cells that hold something for their row alone, or begin a merged cell."""
        return (self.cells != "") & ~self.continues

    def take(self, rows: Integers | Flags) -> "Column":
        cells, numeric = self.cells[rows], self.numeric[rows]
        headers = None if self.headers is None else self.headers[rows]
        return replace(self, cells=cells, numeric=numeric, rows=self.rows[rows], headers=headers)

    def without(self, drop: Flags) -> "Column":
        return self.take(~drop)

    def place(self, index: int | None = None) -> Place:
        if index is None:
            return Place(self.table, None, self.header)
        header = self.header if self.headers is None else self.headers[index]
        return Place(self.table, int(self.rows[index]), header)

    def fault(self, where: Flags, message: str, cure: Setting | None = None) -> None:
        at = np.flatnonzero(where)
        listed = [
            Fault(self.place(index), message, shortened(self.cells[index]), cure)
            for index in at[: self.findings.room]
        ]
        self.findings.add(listed, len(at))

    def warn(self, where: Flags, code: str, template: str, **values: str) -> None:
        if count := int(np.count_nonzero(where)):
            self.findings.warn(code, template, self.place(int(where.argmax())), count, **values)


@dataclass(frozen=True, eq=False)
class Table:
    file: str
    sheet: str
    name: str
    columns: tuple[Column, ...]
    rows: Integers  # each row's number in the file
    delimiter: str  # empty for a workbook
    hidden: bool
    findings: Findings  # its own, so that a sheet which is left out raises nothing
    title: str = ""  # the lines above the header
    # The numbers of the file's rows that are not among `rows`, by the reason.
    left_out: Mapping[str, Integers] = field(default_factory=dict)
    has_formulas: bool = False  # its sheet has some that may never have been calculated
    hidden_rows: Integers = field(default_factory=no_rows)  # of its sheet, by their numbers
    # The numbers of the rows whose item and times are merged with those of the row above.
    continued_rows: Integers = field(default_factory=no_rows)
    has_header: bool = True

    def without(self, drop: Flags, reason: str) -> "Table":
        columns = tuple(column.without(drop) for column in self.columns)
        left_out = {**self.left_out, reason: self.rows[drop]}
        return replace(self, columns=columns, rows=self.rows[~drop], left_out=left_out)

    def stated_in(self, layouts: Mapping[str, Layout]) -> Layout | None:
        """The layout that is given for this table, its sheet or its file."""
        names = (self.name, self.sheet, self.file, PurePath(self.file).name)
        return next((layouts[name] for name in names if name in layouts), None)


def cut_table(grid: Grid, region: TableRegion, number: int, tests: CellTests) -> Table:
    name = table_name(grid.file, grid.sheet) + (f" ({number})" if number > 1 else "")
    findings = Findings()
    kept, left_out = data_rows(grid, region, tests)
    if len(left_out):
        findings.warn(
            "rows_left_out",
            N_("Totals, notes or repeated headers left out: %(count)d (first: %(place)s)."),
            Place(name, int(left_out[0]) + 1),
            len(left_out),
        )
    # A slice shares the text, where picking rows would copy it.
    unbroken = len(kept) and kept[-1] - kept[0] + 1 == len(kept)
    pick = slice(kept[0], kept[-1] + 1) if unbroken else kept
    rows, plain = kept + 1, np.zeros(len(kept), np.bool_)
    columns = [
        Column(
            header,
            grid.columns[index][pick],
            grid.numeric[index][pick] if grid.numeric else plain,
            name,
            rows,
            findings,
            grid.marks[index] if grid.marks else Marks(),
        )
        for index, header in enumerate(_unique(region.headers, grid.positions))
    ]
    last = max(index for index, header in enumerate(region.headers) if header)
    if grid.delimiter:
        columns = _without_overflow(columns, last, grid.delimiter)
    used = tuple(
        column
        for column, header in zip(columns, region.headers, strict=False)
        if header or (column.cells != "").any()
    )
    title = " ".join(cell for row in region.titles[-3:].tolist() for cell in grid.row(row) if cell)
    reasons = {
        _("above the header"): region.titles + 1,
        _("totals, notes or repeated headers"): left_out + 1,
    }
    return Table(
        grid.file,
        grid.sheet,
        name,
        used,
        rows,
        grid.delimiter,
        grid.hidden,
        findings,
        title,
        reasons,
        has_formulas=grid.has_formulas,
        hidden_rows=grid.hidden_rows,
    )


def _unique(headers: list[str], positions: list[int]) -> Iterator[str]:
    """Headers by which every column can be named: a second `Date` becomes `Date #2`."""
    seen: dict[str, int] = {}
    for header, position in zip(headers, positions, strict=True):
        header = shortened(unicodedata.normalize("NFC", " ".join(header.split())))
        seen[header] = seen.get(header, 0) + 1
        if not header:
            yield f"#{position + 1}"
        else:
            yield header if seen[header] == 1 else f"{header} #{seen[header]}"


def _without_overflow(columns: list[Column], last: int, delimiter: str) -> list[Column]:
    """Cells past the header are the rest of a remark, or else the row has slipped."""
    remark, extra = columns[last], columns[last + 1 :]
    for column in extra:
        at = np.flatnonzero(column.cells != "")
        slipped = np.zeros(len(remark.cells), np.bool_)
        for index in at.tolist():
            text, more = remark.cells[index], column.cells[index]
            if text[:1].isalpha():
                remark.cells[index] = f"{text}{delimiter.strip()} {more}"
            else:
                slipped[index] = delimiter == " " or not more[0].isalpha()
        column.fault(
            slipped,
            _(
                "the row has more cells than the header. Put quotation marks around a value "
                "that holds the separator, or give the column a header."
            ),
        )
    return columns

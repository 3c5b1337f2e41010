"""Any file as tables."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from importing import limits
from importing.files.cell_tests import CellTests
from importing.files.delimited import read_delimited
from importing.files.encodings import to_utf8
from importing.files.header_row import find_tables, header_scorer
from importing.files.table import Table, cut_table
from importing.files.workbooks import is_workbook, read_workbook
from importing.findings import Findings
from importing.values.calendar_spans import is_calendar
from importing.values.date_formats import looks_like_date
from importing.values.number_formats import number_readings
from importing.values.units import is_unit_label
from importing.values.words import is_blank
from plans.text import InputError
from plans.text import gettext as _


@dataclass(frozen=True)
class Source:
    """A file, an upload or pasted rows."""

    name: str
    data: bytes

    @classmethod
    def from_path(cls, path: str | os.PathLike[str]) -> Self:
        name = os.fsencode(path).decode(errors="replace")
        limits.check_bytes(name, Path(path).stat().st_size)
        with open(path, "rb") as file:
            return cls(name, file.read(limits.MAX_BYTES + 1))


def read_tables(
    source: Source,
    knows: Callable[[str], bool],
    findings: Findings,
    encoding: str = "",
    header: Sequence[str] = (),
) -> list[Table]:
    """Every table in a file. `knows` says whether a cell is a header that the caller expects.

    Titles, empty rows, repeated headers, totals and footers are left out. Each table keeps its
    faults and warnings in its own `findings`: pass those that you use to `findings.include`.
    """
    limits.check_bytes(source.name, len(source.data))
    tests = CellTests(knows, is_blank, is_unit_label, looks_like_date, is_calendar, number_readings)
    if is_workbook(source.data):
        grids = read_workbook(source.name, source.data)
    else:
        text = to_utf8(source.name, source.data, encoding, findings)
        grids = [read_delimited(source.name, text, header_scorer(tests))]
    tables = [
        replace(
            cut_table(grid, region, number, tests),
            has_header=region.header_row is not None or bool(header),
        )
        for grid in grids
        for number, region in enumerate(find_tables(grid, tests, header), 1)
    ]
    if not tables:
        raise InputError(_("%(name)s is empty.") % {"name": source.name})
    return tables

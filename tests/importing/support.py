"""Reading test files, and writing workbooks."""

import datetime as dt
import io
from typing import NamedTuple

import pytest

from analysis.history import accumulate
from analysis.log import Standing
from importing import Options, Source, UnreadableError, read_logs


class Totals(NamedTuple):
    items: int
    time: float
    failures: int


def csv(text):
    """A file written on one line, with a bar between its rows."""
    return text.replace(" | ", "\n")


def sources(*files):
    """Each file is text, bytes or (name, either)."""
    named = [f if isinstance(f, tuple) else (f"log{n}.csv", f) for n, f in enumerate(files, 1)]
    return [
        Source(name, data if isinstance(data, bytes) else data.encode()) for name, data in named
    ]


def read(*files, **options):
    return read_logs(sources(*files), Options(**{"time_zone": "UTC"} | options))


def totals(*files, **options):
    log = read(*files, **options).log
    counted = int((log.failures.standing != Standing.EXCLUDED).sum())
    return Totals(len(log.items), round(float(accumulate(log).total_time), 5), counted)


def warnings(*files, **options):
    """The count of each warning, reservations aside."""
    findings = read(*files, **options).findings
    notes = [notice for notice in findings.warnings if notice not in findings.reservations]
    return {notice.code: notice.values["count"] for notice in notes}


def refusal(*files, **options):
    with pytest.raises(UnreadableError) as caught:
        read(*files, **options)
    return caught.value


def answered(*files, choose=(0,), **options):
    """T* and r once these answers are given, each to the first question that is then open."""
    given = Options(**options)
    for index in choose:
        question = refusal(*files, **vars(given) | {"time_zone": "UTC"}).findings.questions[0]
        given = given.updated(question.answers[index].options)
    return totals(*files, **vars(given) | {"time_zone": "UTC"})[1:]


def utc(text):
    return dt.datetime.fromisoformat(text).replace(tzinfo=dt.UTC).timestamp()


def local(text):
    return dt.datetime.fromisoformat(text)


def xlsx(sheets, prepare=None):
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if prepare:
        prepare(book)
    return "book.xlsx", _saved(book)


def xls(sheets):
    import xlwt

    book = xlwt.Workbook()
    dates = xlwt.easyxf(num_format_str="DD/MM/YYYY hh:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell, *([dates] if isinstance(cell, dt.datetime) else []))
    return "book.xls", _saved(book)


def ods(sheets):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableRow

    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        table = Table(name=name)
        for row in rows:
            table.addElement(line := TableRow())
            for cell in row:
                line.addElement(_ods_cell(cell))
        book.spreadsheet.addElement(table)
    return "book.ods", _saved(book)


def _ods_cell(cell):
    from odf.table import TableCell
    from odf.text import P

    if cell is None:
        return TableCell()
    if isinstance(cell, dt.datetime):
        return TableCell(valuetype="date", datevalue=cell.isoformat())
    if not isinstance(cell, str):
        return TableCell(valuetype="float", value=cell)
    element = TableCell(valuetype="string")
    element.addElement(P(text=cell))
    return element


def _saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()

"""Workbooks with formulas, merged cells and hidden parts, as each format's libraries write them."""

import datetime as dt
import io
import zipfile
from typing import NamedTuple

from importing import Options
from tests.importing.support import _ods_cell, _saved, refusal, totals


class Formula(NamedTuple):
    text: str


def day(number, month=1):
    return dt.datetime(2024, month, number)  # noqa: DTZ001


def book(kind, rows, merged=(), hidden_rows=(), hidden_columns=(), from_1904=False):
    """Rows and columns count from 0, and a merged block is (top, left, bottom, right)."""
    write = {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind]
    return f"book.{kind}", write(rows, merged, hidden_rows, hidden_columns, from_1904)


def _cells(rows):
    return [(r, c, v) for r, row in enumerate(rows) for c, v in enumerate(row) if v is not None]


def _xlsx(rows, merged, hidden_rows, hidden_columns, from_1904):
    import xlsxwriter

    options = {"date_1904": from_1904, "default_date_format": "yyyy-mm-dd hh:mm"}
    with xlsxwriter.Workbook(file := io.BytesIO(), options) as workbook:
        sheet = workbook.add_worksheet("Log")
        for block in merged:
            sheet.merge_range(*block, "")
        for r, c, cell in _cells(rows):
            sheet.write(r, c, f"={cell.text}" if isinstance(cell, Formula) else cell)
        for row in hidden_rows:
            sheet.set_row(row, options={"hidden": True})
        for column in hidden_columns:
            sheet.set_column(column, column, options={"hidden": True})
    return file.getvalue()


def _xls(rows, merged, hidden_rows, hidden_columns, from_1904):
    import xlwt

    workbook, dates = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YYYY hh:mm")
    workbook.dates_1904 = from_1904
    sheet = workbook.add_sheet("Log", cell_overwrite_ok=True)
    for top, left, bottom, right in merged:
        sheet.merge(top, bottom, left, right)
    for r, c, cell in _cells(rows):
        value = xlwt.Formula(cell.text) if isinstance(cell, Formula) else cell
        sheet.write(r, c, value, *([dates] if isinstance(cell, dt.datetime) else []))
    for row in hidden_rows:
        sheet.row(row).hidden = True
    for column in hidden_columns:
        sheet.col(column).hidden = True
    return _saved(workbook)


def _ods(rows, merged, hidden_rows, hidden_columns, from_1904):
    from odf import table
    from odf.opendocument import OpenDocumentSpreadsheet

    workbook, sheet = OpenDocumentSpreadsheet(), table.Table(name="Log")
    if from_1904:
        workbook.spreadsheet.addElement(settings := table.CalculationSettings())
        settings.addElement(table.NullDate(datevalue="1904-01-01"), check_grammar=False)
    for column in range(len(rows[0])):
        shown = "collapse" if column in hidden_columns else "visible"
        sheet.addElement(table.TableColumn(visibility=shown))
    for r, row in enumerate(rows):
        sheet.addElement(line := table.TableRow())
        if r in hidden_rows:
            line.setAttribute("visibility", "filter")
        for c, cell in enumerate(row):
            formula = isinstance(cell, Formula)
            element = table.TableCell(formula=f"of:={cell.text}") if formula else _ods_cell(cell)
            for top, left, bottom, right in merged:
                if (r, c) == (top, left):
                    element.setAttribute("numberrowsspanned", bottom - top + 1)
                    element.setAttribute("numbercolumnsspanned", right - left + 1)
                elif top <= r <= bottom and left <= c <= right:
                    element = table.CoveredTableCell()
            line.addElement(element)
    workbook.spreadsheet.addElement(sheet)
    return _saved(workbook)


def edited(file, part, change):
    """The workbook with the XML of one part changed."""
    name, data = file
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for member in old.namelist():
            content = old.read(member).decode()
            if member.endswith(part):
                assert change(content) != content
                content = change(content)
            new.writestr(member, content)
    return name, out.getvalue()


def asked(*files, **options):
    """The only question, and the totals that each of its answers gives."""
    findings = refusal(*files, **options).findings
    (question,) = findings.questions
    assert not findings.faults
    answered = (Options(**options).updated(answer.options) for answer in question.answers)
    return question, [totals(*files, **each.stated()) for each in answered]

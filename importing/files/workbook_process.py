"""Unpacks one workbook, in a process of its own: bytes on stdin, pickled messages on stdout.

A tiny workbook with one cell in its far corner asks for gigabytes at once, and the parser cannot
recover from that. Here it meets a memory limit, and only this process ends.
"""

import io
import pickle
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import islice
from typing import Any

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

Errors = dict[int, dict[int, str]]  # by row, then column
_BLOCK_ROWS = 2000
_EXACT_INTEGERS = 2.0**53
_UNCALCULATED = re.compile(rb'(<c r="\w+"(?: s="\d+")?)><f>[^<]*</f>(?:<v ?/>|<v></v>)?(?=</c>)')
_ODS_ERROR = re.compile(rb'<table:table-cell [^<>]*value-type="error"[^<>]*>')
_ODS_VALUE = re.compile(rb' \w+:[\w-]*value[\w-]*="[^"]*"')
_SHEET_PARTS = ("xl/worksheets/", "content.xml")


def _text(cell: Any) -> str:
    if isinstance(cell, str):
        if cell == "PT24H00M00S":  # how ods holds the time 24:00, which the parser leaves as text
            return "24:00:00"
        return cell.replace("\x00", "").replace("\u200b", "").replace("\ufeff", "")
    if isinstance(cell, float):
        whole = cell.is_integer() and abs(cell) < _EXACT_INTEGERS
        return str(int(cell)) if whole else repr(cell)
    if isinstance(cell, datetime) and cell.year <= 1900:
        # 36:00 in a cell formatted as a clock time. Excel counts a 29 February 1900.
        return _text(cell - datetime(1899, 12, 31 if cell.month < 3 else 30))  # noqa: DTZ001
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds()), 3), 60)
        sign = "-" if cell.days < 0 else ""
        clock = f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
        return clock.removesuffix(".000")
    return str(cell)


def _rows(sheet: CalamineSheet, errors: Errors) -> Iterator[list[Any]]:
    """The rows from the sheet's first, with a cell merged down a column repeated in each."""
    left = sheet.start[1] if sheet.start else 0
    merged: dict[int, list[tuple[int, int]]] = {}
    for (top, column), (bottom, right) in sheet.merged_cell_ranges or ():
        if column == right and 0 <= column - left < sheet.width:
            merged.setdefault(top, []).append((column - left, bottom))
    repeating: dict[int, tuple[Any, int]] = {}
    for number, row in enumerate(sheet.iter_rows() if sheet.start else ()):
        for column, text in errors[number].items() if number in errors else ():
            row[column - left] = text
        for column, (value, bottom) in repeating.items():
            if number <= bottom:
                row[column] = value
        for column, bottom in merged.get(number, ()):
            repeating[column] = (row[column], bottom)
        yield row


def _with_errors_as_text(data: bytes) -> bytes:
    """The parser reads #REF!, and a formula never calculated, as an empty cell. In an `end`
    column that would mean "still running", so such cells are turned into text first."""
    if not data.startswith(b"PK"):
        return data
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        sheets = [name for name in book.namelist() if name.startswith(_SHEET_PARTS)]
        faulty = {name for name in sheets if _has_errors(book, name)}
        if not faulty:
            return data
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as mended:
            for name in book.namelist():
                part = book.read(name)
                if name in faulty:
                    part = part.replace(b' t="e"', b' t="str"')
                    part = _UNCALCULATED.sub(rb'\1 t="str"><v>#UNCALCULATED</v>', part)
                    part = _ODS_ERROR.sub(_as_ods_text, part)
                mended.writestr(name, part)
    return copy.getvalue()


def _as_ods_text(tag: re.Match[bytes]) -> bytes:
    """With no value of its own, a cell is read by the text that it shows."""
    return _ODS_VALUE.sub(b"", tag[0]).replace(b"-cell", b'-cell office:value-type="string"', 1)


def _has_errors(book: zipfile.ZipFile, name: str) -> bool:
    tail = b""
    with book.open(name) as part:
        while block := part.read(1 << 20):
            text, tail = tail + block, block[-10_000:]
            if b' t="e"' in text or b'value-type="error"' in text:
                return True
            if b"</f>" in text and _UNCALCULATED.search(text):
                return True
    return False


def _xls_errors(data: bytes) -> dict[str, Errors]:
    """Each sheet's error cells. An xls file cannot be mended first, so a second parser looks."""
    errors: dict[str, Errors] = {}
    if data.startswith(b"PK"):
        return errors
    import xlrd

    # A file that only this parser rejects is still read, as it would be without it.
    with suppress(Exception):
        book = xlrd.open_workbook(file_contents=data, logfile=sys.stderr, ragged_rows=True)
        for sheet in book.sheets():
            for row in range(sheet.nrows):
                for column, kind in enumerate(sheet.row_types(row)):
                    if kind == xlrd.XL_CELL_ERROR:
                        text = xlrd.error_text_from_code[sheet.cell_value(row, column)]
                        errors.setdefault(sheet.name, {}).setdefault(row, {})[column] = text
    return errors


def _messages(data: bytes) -> Iterator[tuple]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(_with_errors_as_text(data)))
    except PasswordError:
        yield ("locked",)
        return
    errors = _xls_errors(data)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        hidden = about.visible != SheetVisibleEnum.Visible
        yield "sheet", about.name, hidden, sheet.height, sheet.width
        rows = _rows(sheet, errors.get(about.name, {}))
        while block := list(islice(rows, _BLOCK_ROWS)):
            columns = list(zip(*block, strict=True))
            numeric = [bytes(type(cell) in (int, float) for cell in cells) for cells in columns]
            yield "rows", [list(map(_text, cells)) for cells in columns], len(block), numeric
        yield ("end",)
    yield ("done",)


def main(memory_limit: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has such limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory_limit, memory_limit))
    for message in _messages(sys.stdin.buffer.read()):
        pickle.dump(message, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main(int(sys.argv[1]))

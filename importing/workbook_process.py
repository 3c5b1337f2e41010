"""Unpacks one workbook, in a process of its own: bytes on stdin, pickled messages on stdout.

A tiny workbook with one cell in its far corner asks for gigabytes at once, and the parser cannot
recover from that. Here it meets a memory limit, and only this process ends.
"""

import io
import pickle
import sys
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

_BLOCK_ROWS = 2000
_EXACT_INTEGERS = 2.0**53


def _text(cell: Any) -> str:
    if isinstance(cell, str):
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


def _rows(sheet: CalamineSheet) -> Iterator[list[Any]]:
    """The rows from the sheet's first, with a cell merged down a column repeated in each."""
    left = sheet.start[1] if sheet.start else 0
    merged: dict[int, list[tuple[int, int]]] = {}
    for (top, column), (bottom, right) in sheet.merged_cell_ranges or ():
        if column == right and 0 <= column - left < sheet.width:
            merged.setdefault(top, []).append((column - left, bottom))
    repeating: dict[int, tuple[Any, int]] = {}
    for number, row in enumerate(sheet.iter_rows() if sheet.start else ()):
        for column, (value, bottom) in repeating.items():
            if number <= bottom:
                row[column] = value
        for column, bottom in merged.get(number, ()):
            repeating[column] = (row[column], bottom)
        yield row


def _messages(data: bytes) -> Iterator[tuple]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        yield ("locked",)
        return
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        hidden = about.visible != SheetVisibleEnum.Visible
        yield "sheet", about.name, hidden, sheet.height, sheet.width
        rows = _rows(sheet)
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

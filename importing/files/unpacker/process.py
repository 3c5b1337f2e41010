"""Unpacks one workbook: bytes on stdin, pickled messages on stdout.

A tiny workbook with one cell in its far corner asks for gigabytes at once, and the parser cannot
recover from that. Here it meets a memory limit, and only this process ends.
"""

import io
import pickle
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from . import ods, xlsx
from .cell_text import column_text
from .markup import Markup

_BLOCK_ROWS = 2000


def _markup_by_sheet(data: bytes, names: list[str]) -> dict[str, Markup]:
    if not data.startswith(b"PK"):
        from . import xls

        # A file that only the second parser rejects is still read, as it would be without it.
        with suppress(Exception):
            return dict(zip(names, xls.read_markup(data), strict=True))
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        if xlsx.WORKBOOK in book.namelist():
            return xlsx.read_markup(book)
        return ods.read_markup(book) if ods.CONTENT in book.namelist() else {}


def _messages(data: bytes) -> Iterator[tuple]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        yield ("locked",)
        return
    markups = _markup_by_sheet(data, workbook.sheet_names)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet, markup = workbook.get_sheet_by_name(about.name), markups.get(about.name, Markup())
        markup.merged += [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
        hidden = about.visible != SheetVisibleEnum.Visible
        yield "sheet", about.name, hidden, sheet.height, sheet.width
        rows = sheet.iter_rows() if sheet.start else iter(())
        while block := list(islice(rows, _BLOCK_ROWS)):
            columns = [column_text(cells, markup.from_1904) for cells in zip(*block, strict=True)]
            texts, numeric = zip(*columns, strict=True)
            yield "rows", texts, len(block), numeric
        yield "end", sheet.start[1] if sheet.start else 0, vars(markup)
    yield ("done",)


def main(memory_limit: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # macOS may refuse; there the parent keeps watch.
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (memory_limit, memory_limit))
    for message in _messages(sys.stdin.buffer.read()):
        pickle.dump(message, sys.stdout.buffer)
        sys.stdout.buffer.flush()

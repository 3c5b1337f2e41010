"""The markup of an xls workbook, from its records: xlrd does not tell a formula from a number."""

import struct
import sys
from collections.abc import Iterator
from enum import IntEnum

from xlrd import error_text_from_code
from xlrd.compdoc import CompDoc

from .markup import UNCALCULATED, Markup

_HEAD = struct.Struct("<HH")
_HIDDEN_ROW, _HIDDEN_COLUMN = 0x20, 0x01
_NOT_A_NUMBER = b"\xff\xff"  # ends a formula's result; its first byte then says what it is
_ERROR_RESULT, _EMPTY_RESULT = 2, 3


class _Record(IntEnum):
    """As [MS-XLS] 2.3 numbers them."""

    FORMULA = 0x06
    EOF = 0x0A
    DATE_1904 = 0x22
    COLUMN_INFO = 0x7D
    BOUND_SHEET = 0x85
    RECALC_ID = 0x1C1  # names the program that last calculated the workbook
    BOOL_ERR = 0x205
    ROW = 0x208
    BOF = 0x809


_WANTED = frozenset(_Record)


def read_markup(data: bytes) -> list[Markup]:
    """In the order of the sheets."""
    container = CompDoc(data, logfile=sys.stderr, ignore_workbook_corruption=True)
    stream = container.get_named_stream("Workbook") or container.get_named_stream("Book")
    book = list(_records(stream, 0))
    calculated = any(kind == _Record.RECALC_ID for kind, _body in book)
    from_1904 = any(kind == _Record.DATE_1904 and body[0] for kind, body in book)
    starts = [_number(body, 0, "<I") for kind, body in book if kind == _Record.BOUND_SHEET]
    return [_read_sheet(_records(stream, start), calculated, from_1904) for start in starts]


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of one sheet, which may have charts within it."""
    depth = 0
    while position + _HEAD.size <= len(stream):
        kind, size = _HEAD.unpack_from(stream, position)
        position += _HEAD.size + size
        if kind in _WANTED:
            depth += (kind == _Record.BOF) - (kind == _Record.EOF)
            if depth <= 0:
                return
            if depth == 1:
                yield kind, stream[position - size : position]


def _number(body: bytes, offset: int, form: str = "<H") -> int:
    return struct.unpack_from(form, body, offset)[0]


def _read_sheet(records: Iterator[tuple[int, bytes]], calculated: bool, from_1904: bool) -> Markup:
    markup, has_results = Markup(from_1904=from_1904), False
    for kind, body in records:
        if kind == _Record.ROW and _number(body, 12) & _HIDDEN_ROW:
            markup.hidden_rows.append(_number(body, 0))
        elif kind == _Record.COLUMN_INFO and _number(body, 8) & _HIDDEN_COLUMN:
            markup.hidden_columns.append(range(_number(body, 0), _number(body, 2) + 1))
        elif kind == _Record.BOOL_ERR and body[7]:
            _add_error(markup, body, body[6])
        elif kind == _Record.FORMULA:
            result = body[6] if body[12:14] == _NOT_A_NUMBER else None
            has_results |= result != _EMPTY_RESULT
            if result == _ERROR_RESULT:
                _add_error(markup, body, body[8])
            elif not calculated:
                markup.formulas[_number(body, 2)].append(_number(body, 0))
    if not has_results:  # xlwt gives every formula an empty text
        for column in list(markup.formulas):
            markup.texts[column, UNCALCULATED] = markup.formulas.pop(column)
    return markup


def _add_error(markup: Markup, cell: bytes, code: int) -> None:
    text = error_text_from_code.get(code, "#N/A")
    markup.texts[_number(cell, 2), text].append(_number(cell, 0))

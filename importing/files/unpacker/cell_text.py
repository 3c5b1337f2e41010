"""A cell's value as the text that the reader takes."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import Any

_EXACT_INTEGERS = 2.0**53
_NUMBERS = frozenset({int, float})
_INVISIBLE = re.compile("[\x00\u200b\ufeff]")
_ODS_DURATION = re.compile(r"PT(\d+)H(\d\d)M(\d\d(?:\.\d+)?)S")  # from 24 h on, it is left as text


def column_text(cells: Sequence[Any], from_1904: bool) -> tuple[Sequence[str], bytes]:
    """The texts, and which of them are numbers. Most columns allow a shortcut."""
    kinds = set(map(type, cells))
    if kinds == {str}:
        joined = "".join(cells)
        if not _INVISIBLE.search(joined) and not ("PT" in joined and _ODS_DURATION.search(joined)):
            return cells, b""
    numeric = bytes(map(_NUMBERS.__contains__, map(type, cells))) if kinds & _NUMBERS else b""
    # In a set, True would stand for 1 as well.
    if bool not in kinds and len(values := set(cells)) * 2 < len(cells):
        return list(
            map({cell: _text(cell, from_1904) for cell in values}.__getitem__, cells)
        ), numeric
    if kinds <= {date, datetime} and min(texts := list(map(str, cells))) >= "1905":
        return texts, numeric
    return [_text(cell, from_1904) for cell in cells], numeric


def _text(cell: Any, from_1904: bool) -> str:
    if isinstance(cell, str):
        if cell.startswith("PT") and (duration := _ODS_DURATION.fullmatch(cell)):
            return ":".join(duration.groups())
        return cell.replace("\x00", "").replace("\u200b", "").replace("\ufeff", "")
    if isinstance(cell, float):
        whole = cell.is_integer() and abs(cell) < _EXACT_INTEGERS
        return str(int(cell)) if whole else repr(cell)
    if isinstance(cell, datetime) and cell.year in ((1904,) if from_1904 else (1899, 1900)):
        # 36:00 in a cell formatted as a clock time. Excel counts a 29 February 1900.
        origin = (1904, 1, 1) if from_1904 else (1899, 12, 31 if cell.month < 3 else 30)
        cell -= datetime(*origin)  # noqa: DTZ001
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds()), 3), 60)
        sign = "-" if cell.days < 0 else ""
        clock = f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
        return clock.removesuffix(".000")
    return str(cell)

"""Columns of numbers. The decimal mark is settled for a whole column, never cell by cell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.log import Flags, Floats
from importing.files.grid import distinct
from importing.files.table import Column
from importing.findings import Question, Setting
from importing.limits import MAX_AMOUNT
from importing.values.number_formats import COMMA, POINT, number_and_unit
from importing.values.units import factor
from importing.values.words import is_blank
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_SIMPLE = {POINT: re.compile(r"[0-9.\0]*"), COMMA: re.compile(r"[0-9,\0]*")}
_CANNOT_GROUP = re.compile(r"[.,](?!\d{3}(?:\0|$))|\d{4}[.,]|(?:^|\0)0?[.,]")


@dataclass(frozen=True)
class NumberStyle:
    """What settles a column whose own cells, such as 1,200, read in two ways."""

    stated: str = ""  # the decimal mark that the user named
    neighbours: Sequence[Column] = ()  # the table's other columns of numbers
    delimiter: str = ""
    english: bool = False
    whole: bool = False  # the column cannot hold fractions


@dataclass(frozen=True, eq=False)
class Numbers:
    values: Floats  # NaN where the cell is empty or faulty
    empty: Flags
    in_unit: Flags  # the cell named its own unit, and the value is converted


def read_numbers(column: Column, style: NumberStyle, unit: str = "") -> Numbers:
    """Numbers of zero or more. With a `unit`, cells such as 12:30 or `3 days` are converted."""
    numbers = _read_simple(column, style) or _read_any(column, style, unit)
    negative, huge = numbers.values < 0, numbers.values > MAX_AMOUNT
    column.fault(negative, _("a negative number is not possible here."))
    column.fault(huge, _("this number is too large."))
    numbers.values[negative | huge] = np.nan
    return numbers


def _read_simple(column: Column, style: NumberStyle) -> Numbers | None:
    """The quick way, for digits with one kind of mark that cannot be a thousands separator."""
    text = "\0".join(column.cells.tolist())
    mark = COMMA if COMMA in text else POINT
    if not _SIMPLE[mark].fullmatch(text):
        return None
    if mark in text and not (column.numeric | (column.cells == "")).all():
        settled = style.stated == mark if style.stated else _CANNOT_GROUP.search(text)
        if not settled or column.numeric.any():
            return None
    try:
        cells = text.replace(COMMA, POINT).split("\0")[: len(column.cells)]
        values = np.array([float(cell or "nan") for cell in cells], np.float64)
    except ValueError:
        return None
    return Numbers(values, np.isnan(values), np.zeros(len(values), np.bool_))


def _read_any(column: Column, style: NumberStyle, unit: str) -> Numbers:
    texts, codes = distinct(column.cells.tolist())
    by_mark = {mark: np.full(len(texts), np.nan) for mark in (POINT, COMMA)}
    suffixes = []
    for index, text in enumerate(texts):
        readings, suffix = number_and_unit(text)
        suffixes.append(suffix)
        for mark, value in readings.items():
            by_mark[mark][index] = value
    point, comma = by_mark[POINT][codes], by_mark[COMMA][codes]
    comma[column.numeric] = point[column.numeric]
    values = point if _settle(column, style, point, comma) == POINT else comma
    empty = np.array([is_blank(text) for text in texts], np.bool_)[codes]
    unreadable = np.isnan(point) & np.isnan(comma) & ~empty
    column.fault(unreadable, _("this is not a number."))
    column.fault(
        np.isnan(values) & ~empty & ~unreadable,
        _("this decimal mark differs from the column's. Write all its numbers in one way."),
    )
    scales = {word: factor(word, unit) if unit else None for word in set(suffixes) - {""}}
    scale = np.array([scales.get(word, 1.0) for word in suffixes], np.float64)[codes]
    message = _("this cannot be converted to %(unit)s.") % {"unit": unit}
    column.fault(np.isnan(scale), message if unit else _("this is not a plain number."))
    return Numbers(values * scale, empty, np.array(list(map(bool, suffixes)), np.bool_)[codes])


def _settle(column: Column, style: NumberStyle, point: Floats, comma: Floats) -> str:
    if style.stated:
        return style.stated
    by_point, by_comma = ~np.isnan(point), ~np.isnan(comma)
    if (by_point != by_comma).any():
        return POINT if by_point.sum() >= by_comma.sum() else COMMA
    doubtful = by_point & (point != comma)
    if not doubtful.any():
        return POINT
    if style.whole and (point[doubtful] % 1).any() != (comma[doubtful] % 1).any():
        return COMMA if (point[doubtful] % 1).any() else POINT
    if len(marks := _marks_in(style.neighbours)) == 1:
        return marks.pop()
    example = column.cells[doubtful.argmax()]
    groups = doubtful & (np.strings.find(column.cells, COMMA) >= 0)
    if style.english and style.delimiter != ";" and (style.delimiter == "," or not groups.any()):
        column.warn(
            groups,
            "thousands_commas",
            N_("Numbers read with a comma between thousands: %(count)d (first: %(place)s)."),
        )
        return POINT
    message = _("is %(value)s a decimal number, or thousands? Say which is the decimal mark.")
    place = column.place(int(doubtful.argmax()))
    column.findings.ask(Question(Setting.DECIMAL_MARK, place, message % {"value": example}))
    return POINT


def _marks_in(columns: Sequence[Column]) -> set[str]:
    marks: set[str] = set()
    for column in columns:
        for text in set(column.cells[~column.numeric][:10_000].tolist()):
            if len(readings := number_and_unit(text)[0]) == 1:
                marks.update(readings)
    return marks

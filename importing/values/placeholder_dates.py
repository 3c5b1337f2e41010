"""Dates that programs write where they have none, such as 1970-01-01 or 9999-12-31."""

from collections.abc import Sequence

import numpy as np

from analysis.log import Flags, Floats
from importing.files.grid import distinct
from importing.files.table import Column
from importing.values.date_fields import DAY
from importing.values.date_formats import looks_like_clock, looks_like_date
from importing.values.dates import NEVER, DateColumn, within_range
from importing.values.words import is_blank

# Day 0 or the earliest day of .NET, Windows, SQL Server, spreadsheets, 32-bit Unix and old Macs.
_EARLY_YEARS = (0, 1, 100, 1600, 1601, 1752, 1753, 1800, 1899, 1900, 1901, 1903, 1904)
LATE_YEARS = (2099, 2100)
# Each with the smaller of its day and month first, as their order is not settled yet.
_DAYS = {(1969, 12, 31), (1970, 1, 1), (2038, 1, 19), (2079, 6, 6), (2222, 2, 22), (2262, 4, 11)}
_SHORT_ZEROS = {(2000, 0, 0), (2000, 0, 1)}  # 00/00/00, and 1900-01-00 cut short
_YEAR_ENDS, _FIRST_LATE_YEAR = ((1, 1), (12, 31)), 2049
_ORDINARY_YEARS = (1971, 2037)
# The same as numbers, by their years: a spreadsheet's days, and Unix seconds.
_NUMBERS = {
    number: year
    for year, numbers in (
        (1900, "0 0.0 -1 1 2 367 1462 00:00:00"),
        (1970, "25569"),
        (2100, "73051 4102444799 4102444800"),
        (9999, "401768 2957003 2958465 253402214400 253402300799"),
    )
    for number in numbers.split()
}
_NEAR_DAYS = 3653


def placeholder_years(dates: DateColumn) -> Floats:
    """The year of each date that may be a placeholder, and NaN for the others."""
    parts = dates.parts
    year, month, day = dates.calendar()
    unusual = (year < _ORDINARY_YEARS[0]) | (year > _ORDINARY_YEARS[1])
    unusual |= parts.short_year & (year == 2000)
    known = parts.parsed | ~np.isnan(dates.counted)
    found, rows = np.full(len(year), np.nan), np.flatnonzero(unusual & known)
    fields = (year, np.minimum(day, month), np.maximum(day, month), parts.short_year)
    forms, codes = distinct(list(zip(*(field[rows].tolist() for field in fields), strict=True)))
    found[rows] = np.array([f[0] if _is_placeholder(*f) else np.nan for f in forms])[codes]
    rows = np.flatnonzero(~known & ~dates.empty)
    found[rows] = [_NUMBERS.get(cell, np.nan) for cell in dates.column.cells[rows].tolist()]
    return found


def _is_placeholder(year: int, smaller: int, larger: int, short: bool) -> bool:
    return (
        year in (*_EARLY_YEARS, *LATE_YEARS)
        or year >= NEVER
        or (year, smaller, larger) in (_DAYS | _SHORT_ZEROS if short else _DAYS)
        or (year >= _FIRST_LATE_YEAR and (smaller, larger) in _YEAR_ENDS)
    )


def holds_whole_instants(clock: Column, *, may_be_all_placeholders: bool) -> bool:
    """1970-01-01 00:00 also looks like a time with a dummy date, and may outnumber the dates."""
    texts = [text for text in set(clock.cells.tolist()) if not is_blank(text)]
    if not all(text == "00:00:00" or looks_like_date(text) for text in texts):
        return False
    dummies = sum(map(looks_like_clock, texts))
    return 0 < dummies < len(texts) or (may_be_all_placeholders and dummies == len(texts) == 1)


def isolated(columns: Sequence[tuple[DateColumn, Floats]], order: str) -> list[Flags]:
    """Which of these years are placeholders indeed: a real log of 1970 has other dates near by."""
    suspects = [~np.isnan(years) for _dates, years in columns]
    if not any(map(np.any, suspects)):
        return suspects
    days = [dates.days(order) for dates, _years in columns]
    ordinary = np.concatenate([each[~where] for each, where in zip(days, suspects, strict=True)])
    ordinary = np.unique(ordinary[within_range(ordinary)])
    if not len(ordinary):
        ordinary = _one_real_day(columns, days)
    near = [
        ordinary.searchsorted(each - _NEAR_DAYS) < ordinary.searchsorted(each + _NEAR_DAYS)
        for each in days
    ]
    return [
        where & ~(close & within_range(each))
        for where, close, each in zip(suspects, near, days, strict=True)
    ]


def _one_real_day(columns: Sequence[tuple[DateColumn, Floats]], days: list[Floats]) -> Floats:
    """With no other date, times that differ are a log that counts from such a day."""
    every, clock = np.concatenate(days), np.concatenate([d.parts.clock for d, _years in columns])
    known = within_range(every)
    moments = np.unique(every[known] + clock[known] / DAY)
    return moments if len(moments) > 1 and moments[-1] - moments[0] < _NEAR_DAYS else moments[:0]

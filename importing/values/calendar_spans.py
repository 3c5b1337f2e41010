"""Months, quarters, weeks and years, as a cell names them: `Nov-96`, `2025-Q1`, `2025-W03`."""

import math
import re
from collections.abc import Collection, Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from importing.values.date_fields import CENTURY_TURN
from importing.values.date_formats import MONTHS, as_ascii, looks_like_date


class CalendarSpan(NamedTuple):
    first: date
    after: date  # the day after its last


MAX_MONTH_HOURS = 745  # with a clock change
_MAX_LENGTH = 60
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_ANY_YEAR = r"'?(?P<year>(?:19|20)?\d\d)"
_NAME = rf"(?P<name>{'|'.join(MONTHS)})\.?"
_MONTH = r"(?P<month>0?[1-9]|1[0-2])"
_QUARTER = r"[qt](?P<quarter>[1-4])"
_WEEK = r"(?:w|kw|cw|wk|week) ?(?P<week>\d\d?)"
_FORMS = [
    re.compile(form)
    for form in (
        rf"{_NAME}[-/ ,]*{_ANY_YEAR}",
        rf"{_YEAR}[-/ ]*(?:{_NAME}|{_QUARTER}|{_WEEK})",
        rf"{_YEAR}(?:[-/ ]| ?m){_MONTH}",
        rf"{_MONTH}[-/]{_YEAR}",
        rf"(?:{_QUARTER}|{_WEEK})[-/ ]+{_ANY_YEAR}",
    )
]
# These could as well be numbers or days, unless a header says that they are months or years.
_HEADED_FORMS = [
    re.compile(form)
    for form in (
        rf"{_YEAR}(?:\.?(?P<month>0[1-9]|1[0-2]))?",
        rf"{_MONTH}\.{_YEAR}",
        rf"{_MONTH}/(?P<year>\d\d)",
    )
]


@lru_cache(maxsize=4096)
def parse_span(cell: str, *, headed: bool = False) -> CalendarSpan | None:
    if len(cell) > _MAX_LENGTH:
        return None
    text = as_ascii(cell).decode().strip()
    forms = _FORMS + _HEADED_FORMS * headed
    match = next(filter(None, (form.fullmatch(text) for form in forms)), None)
    if not match:
        return None
    parts = {name: value for name, value in match.groupdict().items() if value}
    year = int(parts["year"])
    if year < 100:
        year += 2000 if year < CENTURY_TURN else 1900
    if "week" in parts:
        return _week(year, int(parts["week"]))
    if "quarter" in parts:
        return months(date(year, 3 * int(parts["quarter"]) - 2, 1), 3)
    month = MONTHS.get(parts.get("name", "")) or int(parts.get("month", 0))
    return months(date(year, month or 1, 1), 1 if month else 12)


def month_number(cell: str) -> int:
    """Of a month's name with no year; 0 for anything else."""
    return MONTHS.get(as_ascii(cell).decode().strip(". "), 0)


def months(first: date, count: int) -> CalendarSpan:
    return CalendarSpan(first, _months_later(first, count))


def _months_later(first: date, count: int) -> date:
    year, month = divmod(first.year * 12 + first.month - 1 + count, 12)
    return date(year, month + 1, 1)


def _week(year: int, number: int) -> CalendarSpan | None:
    """As ISO 8601 numbers them."""
    try:
        monday = date.fromisocalendar(year, number, 1)
    except ValueError:
        return None
    return CalendarSpan(monday, monday + timedelta(7))


def spans_of_days(days: Sequence[date], step: str, *, ending: bool) -> list[CalendarSpan]:
    """The span that each of these sorted days stands for.

    `step` is the header's word for it: `mo`, `wk` or `y`. Without one, their spacing tells.
    """
    one = timedelta(1)
    gaps = [(later - earlier).days for earlier, later in pairwise(days)]
    if step == "y":
        return [months(date(day.year, 1, 1), 12) for day in days]
    if step == "mo" or (gaps and not step and are_month_bounds(days)):
        numbers = [day.year * 12 + day.month for day in days]
        count = 1 if step else math.gcd(*(later - earlier for earlier, later in pairwise(numbers)))
        backwards = 0 if days[0].day == 1 else count - 1
        return [months(_months_later(day, -backwards), count) for day in days]
    if step == "wk" or (len(gaps) > 1 and math.gcd(*gaps) == 7):
        firsts = [day - 6 * one if ending else day for day in days]
        return [CalendarSpan(first, first + 7 * one) for first in firsts]
    return [CalendarSpan(day, day + one) for day in days]


def are_month_bounds(days: Collection[date]) -> bool:
    """Whether all are the first of a month, or all the last."""
    return any(all((day + timedelta(shift)).day == 1 for day in days) for shift in (0, 1))


def is_calendar(cell: str) -> bool:
    return bool(parse_span(cell) or month_number(cell)) or looks_like_date(cell)

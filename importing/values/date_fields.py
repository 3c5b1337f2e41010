"""A column of dates taken apart into fields, before their order or time zone is settled."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.log import Flags, Floats, Integers
from importing.files.grid import distinct
from importing.values.date_formats import Shape, as_ascii, parse_shape, shapes_of

DAY = 86_400
ORDERS = ("dmy", "mdy", "ymd")
CENTURY_TURN = 69  # as POSIX reads a two-digit year: 69 is 1969, 68 is 2068
_MAX_OFFSET = 18 * 3600


@dataclass(eq=False)
class DateFields:
    parsed: Flags
    day: Integers  # as written first, where the order is open
    month: Integers
    year: Integers
    clock: Floats  # seconds since midnight; NaN if impossible
    offset: Floats  # seconds from UTC; NaN for local time
    mark: Integers  # the character between day and month, where their order is open
    bare: Flags  # no time of day
    short_year: Flags

    def days(self, order: str) -> Floats:
        """Days since 1970 with the open dates read in `order`; NaN where there is no such day."""
        day, month, year, loose = self.day, self.month, self.year, self.mark > 0
        if order == "mdy":
            day, month = np.where(loose, month, day), np.where(loose, day, month)
        elif order == "ymd":
            swap = loose & self.short_year
            day, year = np.where(swap, year, day), np.where(swap, day, year)
        year = np.where(self.short_year, year + np.where(year < CENTURY_TURN, 2000, 1900), year)
        months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
        first = months.astype("datetime64[D]").astype(np.int64)
        following = (months + 1).astype("datetime64[D]").astype(np.int64)
        real = self.parsed & (month >= 1) & (month <= 12) & (day >= 1) & (first + day <= following)
        if order == "ymd":
            real &= ~loose | self.short_year
        return np.where(real, first + day - 1, np.nan)


def split_dates(cells: Sequence[str]) -> DateFields:
    count = len(cells)
    parts = DateFields(
        parsed=np.zeros(count, np.bool_),
        day=np.zeros(count, np.int16),
        month=np.zeros(count, np.int32),
        year=np.zeros(count, np.int32),
        clock=np.zeros(count),
        offset=np.full(count, np.nan),
        mark=np.zeros(count, np.uint8),
        bare=np.zeros(count, np.bool_),
        short_year=np.zeros(count, np.bool_),
    )
    text = as_ascii("\0".join(cells))
    del cells
    characters = np.frombuffer(text, np.uint8)
    starts = np.concatenate([[0], np.flatnonzero(characters == 0) + 1])
    shapes, codes = distinct(shapes_of(text).split(b"\0")[:count])
    by_shape = np.argsort(codes, kind="stable")
    bounds = np.searchsorted(codes[by_shape], np.arange(len(shapes) + 1))
    for index, written in enumerate(shapes):
        if shape := parse_shape(written):
            rows = by_shape[bounds[index] : bounds[index + 1]]
            fields = {
                name: _number(characters, starts[rows], span) for name, span in shape.digits.items()
            }
            _fill(parts, rows, shape, fields)
    return parts


def _number(characters: np.ndarray, starts: Integers, span: tuple[int, int]) -> Integers:
    value: np.ndarray = np.zeros(len(starts), np.int32)
    for position in range(*span):
        value = value * 10 + (characters[starts + position] - ord("0"))
    return value


def _fill(parts: DateFields, rows: Integers, shape: Shape, fields: dict[str, Integers]) -> None:
    parts.parsed[rows] = True
    parts.day[rows], parts.year[rows] = fields["day"], fields["year"]
    parts.month[rows] = shape.month or fields["month"]
    parts.mark[rows] = ord(shape.mark or "\0")
    parts.short_year[rows] = _width(shape, "year") == 2
    if "hour" not in fields:
        parts.bare[rows] = True
        return
    parts.clock[rows] = _clock(shape, fields)
    if shape.sign:
        offset = fields["zone_hour"] * 3600 + fields.get("zone_minute", 0) * 60
        parts.offset[rows] = shape.sign * offset
        parts.clock[rows[offset > _MAX_OFFSET]] = np.nan
    elif shape.zone_hours is not None:
        parts.offset[rows] = shape.zone_hours * 3600


def _width(shape: Shape, field: str) -> int:
    first, after = shape.digits.get(field, (0, 0))
    return after - first


def _clock(shape: Shape, fields: dict[str, Integers]) -> Floats:
    hour, minute, second = fields["hour"], fields.get("minute", 0), fields.get("second", 0)
    possible = (hour <= 24) & (minute < 60) & (second <= 60)
    if shape.half:
        possible &= (hour <= 12) | (shape.half == "p")
        hour = np.where(hour > 12, hour, hour % 12 + (12 if shape.half == "p" else 0))
    fraction = fields.get("fraction", 0) / 10 ** _width(shape, "fraction")
    clock = hour * 3600.0 + minute * 60 + second + fraction
    return np.where(possible & (clock <= DAY), clock, np.nan)

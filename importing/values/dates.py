"""Columns of dates and times as instants."""

import re
from dataclasses import dataclass, replace
from datetime import tzinfo

import numpy as np

from analysis.log import Flags, Floats, Integers
from importing.files.grid import TEXT, distinct
from importing.files.table import Column
from importing.findings import Findings
from importing.values.date_fields import CENTURY_TURN, DAY, DateFields, split_dates
from importing.values.date_order import settle_order
from importing.values.words import is_blank, plain, word_set
from importing.values.zones import offsets, zone_or_offset
from plans.text import InputError
from plans.text import gettext as _
from plans.text import gettext_noop as N_

SERIAL_DAYS = (29_221, 73_051)  # 1980 to 2100, as a spreadsheet counts days
UNIX_SECONDS = (6e8, 4.1e9)
_SERIAL_1970 = 25_569
_DAYS_1900_TO_1904 = 1462
_YEARS_1901_TO_2199 = (-25_202, 84_006)
NEVER = 2999  # databases mark "no end yet" with a year this late
_NUMBER = re.compile(r"\d+([.,]\d+)?([eE]\+?\d\d?)?")
_STILL_RUNNING = word_set(
    "running still-running ongoing open current present now active in-service to-date "
    "en-cours en-service lauft laufend offen in-betrieb aktiv"
)


@dataclass(frozen=True, eq=False)
class Instants:
    values: Floats  # NaN where the cell is empty or faulty
    empty: Flags


@dataclass(eq=False)
class DateColumn:
    """A column of dates on its way to instants, perhaps with its times in a second column."""

    column: Column
    parts: DateFields
    empty: Flags
    counted: Floats  # days since 1970, where the cell is a number of days or seconds
    withheld: Flags  # cells that give no instant, for a reason that has been reported

    def days(self, order: str) -> Floats:
        return np.where(self.parts.parsed, self.parts.days(order), self.counted)

    def calendar(self) -> tuple[Integers, Integers, Integers]:
        """Year, month and day. Where their order is open, the day is the one written first."""
        parts, rows = self.parts, np.flatnonzero(~np.isnan(self.counted))
        year, month, day = parts.year.copy(), parts.month.copy(), parts.day.copy()
        year[parts.short_year] += np.where(year[parts.short_year] < CENTURY_TURN, 2000, 1900)
        days = self.counted[rows].astype(np.int64).astype("datetime64[D]")
        months = days.astype("datetime64[M]")
        year[rows], month[rows] = np.divmod(months.astype(np.int64) + 1970 * 12, 12)
        month[rows] += 1
        day[rows] = (days - months).astype(np.int64) + 1
        return year, month, day

    def swapped(self, where: Flags) -> "DateColumn":
        """With day and month exchanged in these rows."""
        parts, (year, month, day) = self.parts, self.calendar()
        exchanged = replace(
            parts,
            parsed=parts.parsed | where,
            year=np.where(parts.parsed, parts.year, year),
            month=np.where(where, day, month),
            day=np.where(where, month, day),
        )
        return replace(self, parts=exchanged, counted=np.where(where, np.nan, self.counted))

    def withhold(self, where: Flags) -> None:
        self.withheld |= where
        self.parts.parsed &= ~where
        self.parts.short_year &= ~where
        self.parts.mark[where], self.counted[where] = 0, np.nan


def date_column(column: Column, *, may_be_open: bool = False) -> DateColumn:
    parts = split_dates(column.cells.tolist())
    parts.mark[parts.year >= NEVER] = 0  # a database writes these in an order of its own
    rest = np.flatnonzero(~parts.parsed)
    texts, codes = distinct(column.cells[rest].tolist())
    no_date = [is_blank(t) or (may_be_open and plain(t) in _STILL_RUNNING) for t in texts]
    empty, number = np.zeros_like(parts.parsed), np.full(len(parts.parsed), np.nan)
    empty[rest] = np.array(no_date, np.bool_)[codes]
    number[rest] = np.array([_number(text) for text in texts], np.float64)[codes]
    counted = _counted_days(column, parts, number)
    return DateColumn(column, parts, empty, counted, np.zeros_like(empty))


def within_range(days: Floats) -> Flags:
    return (days >= _YEARS_1901_TO_2199[0]) & (days < _YEARS_1901_TO_2199[1])


def _number(text: str) -> float:
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else np.nan


def _counted_days(column: Column, parts: DateFields, number: Floats) -> Floats:
    from_1900 = number + _DAYS_1900_TO_1904 * column.marks.from_1904
    serial = (from_1900 >= SERIAL_DAYS[0]) & (from_1900 < SERIAL_DAYS[1])
    seconds = np.where(number > UNIX_SECONDS[1], number / 1000, number)
    unix = (seconds >= UNIX_SECONDS[0]) & (seconds < UNIX_SECONDS[1])
    column.warn(
        serial,
        "serial_dates",
        N_("Numbers read as a spreadsheet's dates: %(count)d (first: %(place)s)."),
    )
    column.warn(unix, "unix_times", N_("Numbers read as Unix times: %(count)d (first: %(place)s)."))
    days = np.full(len(number), np.nan)
    days[serial], parts.clock[serial] = np.divmod(
        np.round((from_1900[serial] - _SERIAL_1970) * DAY), DAY
    )
    days[unix], parts.clock[unix] = np.divmod(seconds[unix], DAY)
    parts.offset[unix] = 0
    parts.bare[serial] = parts.clock[serial] == 0
    return days


def add_clock(dates: DateColumn, clock: Column) -> None:
    """Take the times of day from a column of their own."""
    texts, codes = distinct(clock.cells.tolist())
    times = split_dates([_on_a_day(text) for text in texts])
    given = ~np.array([is_blank(text) for text in texts], np.bool_)[codes]
    given &= ~(dates.empty & np.array([plain(t) in _STILL_RUNNING for t in texts], np.bool_)[codes])
    good = given & (times.parsed & ~np.isnan(times.clock))[codes]
    clock.fault(given & ~good, _("this is not a time of day."))
    clock.fault(good & dates.empty, _("this time has no date."))
    dates.parts.clock[good] = times.clock[codes[good]]
    dates.parts.offset[good] = times.offset[codes[good]]
    dates.parts.bare &= ~given


def _on_a_day(text: str) -> str:
    if re.fullmatch(r"0[.,]\d{3,}|0[.,]\d|0[.,](25|75)", text):  # a fraction of a day
        minutes, seconds = divmod(round(_number(text) * DAY), 60)
        text = f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return text if re.match(r"\d{4}-\d\d-\d\d[ T]", text) else f"1970-01-01 {text}"


def local_times(dates: DateColumn, order: str) -> Floats:
    """Seconds since 1970 by the clock on the wall."""
    column, parts = dates.column, dates.parts
    days = dates.days(order)
    unknown = ~parts.parsed & np.isnan(days) & ~dates.empty & ~dates.withheld
    column.fault(unknown, _("this is not a date. Write it like 2024-01-31 14:30."))
    impossible = parts.parsed & np.isnan(days)
    if impossible.any():
        reversible = impossible & ~np.isnan(parts.days("dmy" if order != "dmy" else "mdy"))
        column.fault(impossible & ~reversible, _("there is no such date."))
        names = {"dmy": _("day first"), "mdy": _("month first"), "ymd": _("year first")}
        column.fault(
            reversible,
            _("this date does not follow the date order (%(order)s). Use one order throughout.")
            % {"order": names.get(order, order)},
        )
    column.fault(np.isnan(parts.clock) & ~np.isnan(days), _("there is no such time of day."))
    far = ~within_range(days) & ~np.isnan(days)
    column.fault(far, _("the year must be between 1901 and 2199."))
    local = np.where(far, np.nan, days * DAY + parts.clock)
    column.warn(
        parts.bare & ~np.isnan(local),
        "bare_dates",
        N_("Dates with no time, read as 00:00 that day: %(count)d (first: %(place)s)."),
    )
    column.warn(
        parts.short_year,
        "short_years",
        N_("Two-digit years, read as 1969 to 2068: %(count)d (first: %(place)s)."),
    )
    return local


def to_instants(dates: DateColumn, local: Floats, zones: list[tuple[tzinfo, Flags]]) -> Instants:
    """`zones` gives the zone of each row whose time states no offset."""
    offset = dates.parts.offset.copy()
    repeated, skipped = np.zeros_like(dates.empty), np.zeros_like(dates.empty)
    for zone, applies in zones:
        rows = applies & np.isnan(offset) & ~np.isnan(local)
        offset[rows], repeated[rows], skipped[rows] = offsets(local[rows], zone)
    dates.column.warn(
        repeated,
        "repeated_times",
        N_(
            "Local times that a clock change repeats, read as their first occurrence: "
            "%(count)d (first: %(place)s)."
        ),
    )
    dates.column.warn(
        skipped,
        "skipped_times",
        N_(
            "Local times that a clock change skips, read as if the clock had not yet changed: "
            "%(count)d (first: %(place)s)."
        ),
    )
    return Instants(local - offset, dates.empty)


def parse_instant(text: str, zone: str, order: str = "", field: str = "") -> float:
    """One date and time that a user typed, by the same rules as a cell."""
    findings, cells = Findings(), np.array([text.strip()], TEXT)
    one = np.ones(1, np.bool_)
    dates = date_column(Column(field, cells, ~one, "", np.zeros(1, np.int64), findings))
    local = local_times(dates, settle_order([(dates.column, dates.parts)], order))
    if findings.blocking or dates.empty[0]:
        message = _("%(name)s: cannot read “%(text)s” as one date. Write it like 2024-01-31T14:30.")
        raise InputError(message % {"name": field, "text": text}, field=field)
    return float(to_instants(dates, local, [(zone_or_offset(zone), one)]).values[0])

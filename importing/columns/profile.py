"""What a column holds, judged from a sample of its cells."""

from collections import Counter
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np

from analysis.log import Floats
from importing.columns.headers import METRES, Meaning, meaning_of
from importing.columns.vocabulary import CUMULATIVE_WORDS, FAILURE_PLURALS, Concept
from importing.files.table import Column
from importing.values.calendar_spans import are_month_bounds, parse_span
from importing.values.date_fields import ORDERS, split_dates
from importing.values.date_formats import looks_like_clock, looks_like_date
from importing.values.dates import SERIAL_DAYS, UNIX_SECONDS
from importing.values.event_words import LIFE_CODES, SURVIVOR_WORDS, event_key
from importing.values.number_formats import number_readings
from importing.values.units import is_unit_label, scaled_unit, unit_of
from importing.values.words import NO, YES, is_blank, plain

_SAMPLE = 60
_MAX_ROWS_JUDGED = 2000


class Content(Enum):
    EMPTY = auto()
    DATE = auto()
    SPAN = auto()  # a month, a quarter or a week
    CLOCK = auto()  # 12:30, which is a time of day or a duration
    NUMBER = auto()
    FLAG = auto()
    TEXT = auto()


@dataclass(frozen=True, eq=False)
class ColumnProfile:
    """A column that is waiting for its role."""

    column: Column
    position: int
    own_unit: str = ""  # the log's
    stated_unit: str = ""  # the column's, if the user gave it

    @cached_property
    def meaning(self) -> Meaning:
        """A unit such as `starts` or `1000 km` is only a unit, whatever its words suggest."""
        header, unit = f" {plain(self.column.header)} ", f" {plain(self.own_unit)} "
        meaning = meaning_of(self.column.header)
        if unit in header and not is_unit_label(self.own_unit) and self._could_be_amounts:
            meaning = meaning_of(header.replace(unit, " amount "))
        stated = self.stated_unit
        if meaning.unclear_unit in METRES and self.own_unit in ("km", "mi"):
            stated = stated or "metres"
        if not stated:
            return meaning
        scale, unit = scaled_unit(stated) or (1.0, unit_of(stated) or stated)
        return replace(meaning, unit=unit, scale=scale, unclear_unit="")

    @property
    def _could_be_amounts(self) -> bool:
        return self.content in (Content.NUMBER, Content.EMPTY)

    @cached_property
    def sample(self) -> list[str]:
        filled = np.flatnonzero(self.column.cells != "")
        spread = filled[:: max(len(filled) // _SAMPLE, 1)]
        return [cell for cell in self.column.cells[spread].tolist() if not is_blank(cell)]

    @cached_property
    def content(self) -> Content:
        kinds = Counter(map(_content_of, self.sample))
        if kinds[Content.DATE] * 2 >= len(self.sample) > 0:
            return Content.DATE
        # Among equals a value outranks a word, so that the word is the one reported as a fault.
        return max(kinds, key=lambda kind: (kinds[kind], -kind.value), default=Content.EMPTY)

    @cached_property
    def words(self) -> set[str]:
        return {cell for cell in set(self.column.cells.tolist()) if not is_blank(cell)}

    @cached_property
    def first_cells(self) -> list[str]:
        """Enough to judge a table's shape by, however long it is."""
        return self.column.cells[:_MAX_ROWS_JUDGED].tolist()

    @cached_property
    def first_numbers(self) -> Floats:
        """The first cells as numbers, roughly: the decimal mark is not settled yet."""
        readings = map(number_readings, self.first_cells)
        return np.array([next(iter(each.values()), np.nan) for each in readings], np.float64)

    @cached_property
    def holds_counts(self) -> bool:
        numbers = self.first_numbers[~np.isnan(self.first_numbers)]
        return self.content == Content.NUMBER and not (numbers % 1).any()

    @property
    def may_hold_names(self) -> bool:
        return self.content == Content.TEXT and not all(cell.endswith("%") for cell in self.sample)

    @property
    def holds_measurements(self) -> bool:
        """Fractions, as a sensor gives them, and not sums of money or hours of work."""
        share = "%" in self.column.header or "percent" in self.meaning.words
        other = (self.meaning.has(Concept.UNRELATED) and not share) or self.meaning.is_duration
        return self.content == Content.NUMBER and not (self.holds_counts or other)

    @cached_property
    def holds_life_codes(self) -> bool:
        """F for failed, beside S for suspended or C for censored."""
        codes = set(map(str.lower, self.sample))
        headed = self.meaning.has(Concept.STATUS, Concept.CENSORED, Concept.EVENT)
        return bool(codes) and codes <= LIFE_CODES.keys() and ("f" in codes or headed)

    @cached_property
    def holds_month_bounds(self) -> bool:
        fields = split_dates(self.sample)
        for order in ORDERS[:2]:
            days = fields.days(order)
            readable = not np.isnan(days).any() and len(set(days.tolist())) > 1
            if readable and are_month_bounds(
                days.astype(np.int64).astype("datetime64[D]").tolist()
            ):
                return True
        return False

    @property
    def is_cumulative(self) -> bool:
        return not CUMULATIVE_WORDS.isdisjoint(self.meaning.words)

    @property
    def names_survivors(self) -> bool:
        """As `Pass` under `Pass/Fail`, or `Censored` under `Failure mode`."""
        return any(event_key(cell) in SURVIVOR_WORDS for cell in set(self.first_cells))

    @property
    def counts_failures(self) -> bool:
        """Whether a column about failures says how many, as against whether."""
        meaning = self.meaning
        headed = meaning.words & FAILURE_PLURALS or meaning.has(Concept.COUNT, Concept.TOTAL)
        if self.content == Content.FLAG:
            return False
        return bool(headed) or bool((self.first_numbers > 1).any())

    def _within(self, low: float, high: float, but: str = "") -> bool:
        cells = [cell for cell in self.sample if cell != but] or self.sample
        return self.content == Content.NUMBER and all(
            any(low <= value < high for value in readings.values())
            for readings in map(number_readings, cells)
            if readings
        )

    @property
    def could_be_serial_dates(self) -> bool:
        return self._within(*SERIAL_DAYS)

    @property
    def could_be_timestamps(self) -> bool:
        """Unix seconds or milliseconds, with 0 for none, or dates written as 20240131."""
        low, high = UNIX_SECONDS
        compact = self._within(19800101, 21000101) and all(
            "01" <= cell[4:6] <= "12" and "01" <= cell[6:] <= "31" for cell in self.sample
        )
        spans = ((low, high), (low * 1000, 2.1e13))
        return compact or any(self._within(*span, but="0") for span in spans)


def _content_of(cell: str) -> Content:
    if looks_like_clock(cell):
        return Content.CLOCK
    if looks_like_date(cell):
        return Content.DATE
    if parse_span(cell):
        return Content.SPAN
    if number_readings(cell):
        return Content.NUMBER
    return Content.FLAG if plain(cell) in YES | NO else Content.TEXT

"""What a column holds, judged from a sample of its cells."""

from collections import Counter
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

import numpy as np

from importing.columns.headers import Meaning, meaning_of
from importing.files.table import Column
from importing.values.date_formats import looks_like_clock, looks_like_date
from importing.values.dates import SERIAL_DAYS, UNIX_SECONDS
from importing.values.number_formats import number_readings
from importing.values.units import is_unit_label
from importing.values.words import NO, YES, is_blank, plain

_SAMPLE = 60


class Content(Enum):
    EMPTY = auto()
    DATE = auto()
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

    @cached_property
    def meaning(self) -> Meaning:
        """A unit such as `starts` or `1000 km` is only a unit, whatever its words suggest."""
        header, unit = f" {plain(self.column.header)} ", f" {plain(self.own_unit)} "
        if unit in header and not is_unit_label(self.own_unit) and self._could_be_amounts:
            return meaning_of(header.replace(unit, " amount "))
        return meaning_of(self.column.header)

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
    if number_readings(cell):
        return Content.NUMBER
    return Content.FLAG if plain(cell) in YES | NO else Content.TEXT

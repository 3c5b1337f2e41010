"""What finding a table among titles and totals needs to know about a cell's text."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class CellTests:
    """The caller supplies them, since reading values and headers is for the later stages."""

    is_header: Callable[[str], bool]
    is_blank: Callable[[str], bool]
    is_unit: Callable[[str], bool]
    is_date: Callable[[str], bool]
    is_calendar: Callable[[str], bool]  # a date, a month, a quarter or a week
    numbers: Callable[[str], dict[str, float]]  # the value by each decimal mark that can read it

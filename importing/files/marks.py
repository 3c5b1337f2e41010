"""What a workbook knows about a column, beside its text."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from analysis.log import Integers


def no_rows() -> Integers:
    return np.zeros(0, np.int64)


class Covered(NamedTuple):
    """Cells that are empty because a cell further left is merged across them."""

    rows: range
    text: str
    source: int  # the position of that cell's column


@dataclass(frozen=True, eq=False)
class Marks:
    """Rows go by their numbers in the sheet, so the marks hold whichever rows are picked."""

    position: int = -1  # of the column in its sheet, from 0
    hidden: bool = False
    from_1904: bool = False  # a number that is a date counts its days from 1904
    formulas: Integers = field(default_factory=no_rows)  # in a file that may not be calculated
    # The first and the last rows of the cells that are merged downwards, from the top.
    merged_from: Integers = field(default_factory=no_rows)
    merged_to: Integers = field(default_factory=no_rows)
    covered: tuple[Covered, ...] = ()

"""Formulas whose stored result of 0 only keeps the place of a real one."""

from dataclasses import replace

import numpy as np

from importing.files.table import Column, Table
from importing.files.unpacker.markup import UNCALCULATED

DOUBTFUL_ZERO = f"{UNCALCULATED}:0"
_NO_RESULTS = ("", "0", "False", "00:00:00", "1899-12-30", UNCALCULATED)  # 0 in any format


def with_doubtful_zeros(table: Table) -> Table:
    """Such cells as DOUBTFUL_ZERO, which no later stage can take for a value."""
    return replace(table, columns=tuple(map(_marked, table.columns)))


def _marked(column: Column) -> Column:
    if not len(column.marks.formulas):
        return column
    formulas = np.isin(column.rows, column.marks.formulas)
    # One real result shows that the program which wrote the column supplied them.
    if not set(column.cells[formulas].tolist()).issubset(_NO_RESULTS):
        return column
    cells = column.cells.copy()
    cells[formulas] = DOUBTFUL_ZERO
    return replace(column, cells=cells, numeric=column.numeric & ~formulas)

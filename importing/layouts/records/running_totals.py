"""Columns such as `Cumulative hours` and `Failures YTD`, which count by their rise."""

import numpy as np

from analysis.clock import HOUR
from analysis.log import Floats
from importing.layouts.records.mapped_table import MappedTable
from importing.options import Role
from plans.text import gettext as _


def rises(table: MappedTable, role: Role, totals: Floats, at: Floats | None = None) -> Floats:
    """What each row adds to its item's total, from zero. `at` puts the rows in order."""
    profile, gains = table.mapping.columns[role], table.filled(np.nan)
    when = table.filled(0.0) if at is None else np.nan_to_num(at)
    rows = np.flatnonzero(~np.isnan(totals))
    rows = rows[np.lexsort((when[rows], table.item[rows]))]
    first = np.diff(table.item[rows], prepend=-1) != 0
    steps = np.diff(totals[rows], prepend=0)
    # What a meter's first reading notes happened before the log begins.
    gains[rows] = np.where(first, 0 if Role.READING in table else totals[rows], steps)
    if "ytd" in profile.meaning.words and at is not None:
        # East of Greenwich, the year begins while it is still December in UTC.
        years = (when[rows] + 14 * HOUR).astype("datetime64[s]").astype("datetime64[Y]")
        new_year = rows[~first & (years != np.roll(years, 1))]
        gains[new_year] = totals[new_year]
    message = _("this running total falls. Put each item's rows in order of time.")
    profile.column.fault(gains < 0, message)
    return np.maximum(gains, 0)

"""Columns such as `Cumulative hours` and `Failures YTD`, which count by their rise."""

import numpy as np

from analysis.clock import HOUR
from analysis.log import Floats
from importing.columns.profile import ColumnProfile
from importing.columns.vocabulary import Concept
from importing.findings import Setting, confirmation
from importing.layouts.records.mapped_table import MappedTable
from importing.options import Role, Statement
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
    message = _("this running total goes down. Put each item's rows in order of time.")
    profile.column.fault(gains < 0, message)
    return np.maximum(gains, 0)


def counts_so_far(table: MappedTable, profile: ColumnProfile) -> bool:
    """Beside a meter, `Total failures` or `Fault counter` may be read off just as the meter is."""
    clues = table.clues
    if Role.READING not in table or not profile.meaning.has(Concept.TOTAL, Concept.METER):
        return False
    if clues.confirms(Statement.COUNTS_ARE_RUNNING_TOTALS):
        return True
    steps = clues.steps(profile)
    differs = len(steps) and (steps >= 0).all() and steps.sum() < np.nansum(profile.first_numbers)
    if differs and not clues.confirms(Statement.COUNTS_ARE_FOR_EACH_ROW):
        clues.ask(
            Setting.CONFIRMED,
            _("this number never goes down. Is it a running total of the failures so far?"),
            confirmation(_("Yes: count only the increases"), Statement.COUNTS_ARE_RUNNING_TOTALS),
            confirmation(_("No: each row counts new failures"), Statement.COUNTS_ARE_FOR_EACH_ROW),
            place=profile.column.place(),
        )
    return False

"""Rows that are measurements taken as each item ran, and not its failures."""

import numpy as np

from analysis.log import Floats
from importing.findings import Answer, confirmation
from importing.layouts.records.failures import add_failures
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.rows import PeriodRows
from importing.options import Statement
from plans.text import gettext as _


def look_sampled(table: MappedTable, times: Floats, steps: Floats) -> bool:
    """Measurements are taken at even steps, or at the same times on all items. Failures are not."""
    unused = table.mapping.unused()
    if len(steps) <= 2 or not unused:
        return False
    measured = any(profile.holds_measurements for profile in unused)
    return steps.min() == steps.max() > 0 or (measured and 2 * len(np.unique(times)) <= len(times))


def last_row_answers() -> list[Answer]:
    return [
        confirmation(_("No: each item failed at its last row"), Statement.LAST_ROWS_ARE_FAILURES),
        confirmation(
            _("No: none failed, and each ran until its last row"), Statement.LAST_ROWS_ARE_ENDS
        ),
    ]


def add_last_rows(table: MappedTable, times: Floats) -> bool:
    """Whether the user has said that only each item's last row counts. If so, it is added."""
    failed = table.clues.confirms(Statement.LAST_ROWS_ARE_FAILURES)
    if not (failed or table.clues.confirms(Statement.LAST_ROWS_ARE_ENDS)):
        return False
    order, last = np.lexsort((np.nan_to_num(times), table.item)), table.filled(False)
    last[order] = np.diff(table.item[order], append=-1) != 0
    table.left_out[_("an earlier measurement")] = ~last
    add_failures(table, times, (last & failed).astype(np.int64))
    lives = PeriodRows.elapsed(table.item, table.origin, table.filled(0.0), times, table.quantity)
    table.records.periods.append(lives.take(last & (times > 0)))
    return True

"""An empty count of failures may mean none, or that nobody has filled it in."""

import numpy as np

from analysis.log import Flags
from importing.findings import Setting, confirmation
from importing.layouts.records.mapped_table import MappedTable
from importing.options import Role
from plans.text import gettext as _

BLANKS_ARE_ZERO = "blank-counts-are-zero"
_UNKNOWN = {"n/a", "n.a.", "na", "nan", "null", "\\n", "s/o", "k.a."}


def ask_about_blank_counts(table: MappedTable, earning: Flags, spans: np.ndarray) -> None:
    """Rows with one value in `spans` are for one item and period, and need one count in all."""
    profile = table.mapping.columns.get(Role.FAILED)
    if not profile or BLANKS_ARE_ZERO in table.options.confirmed or not profile.counts_failures:
        return
    if table.mapping.further_in(Role.FAILED):
        return
    column = profile.column
    written = set(column.cells.tolist())
    doubtful = {cell for cell in written if cell.lower() in _UNKNOWN}
    # Whoever writes 0 for none means something else by a blank. A dash is a way to write none.
    if "0" in written or written <= {""}:
        doubtful |= written & {""}
    if not doubtful:
        return
    blank = np.logical_or.reduce([column.cells == cell for cell in doubtful]) & ~column.continues
    blank &= earning & ~np.isin(spans, spans[~blank])
    if blank.any():
        message = _(
            "rows with operating time but no number of failures: %(count)d. Fill in the numbers, "
            "or remove the rows whose failures are not known."
        )
        table.clues.ask(
            Setting.CONFIRMED,
            message % {"count": blank.sum()},
            confirmation(_("These rows had no failure"), BLANKS_ARE_ZERO),
            place=column.place(int(blank.argmax())),
        )

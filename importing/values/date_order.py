"""Day first or month first: settled by the dates themselves, or else asked."""

from collections.abc import Sequence

import numpy as np

from analysis.log import Flags
from importing.files.table import Column
from importing.findings import Question, Setting
from importing.values.date_fields import ORDERS, DateFields
from plans.text import gettext as _
from plans.text import gettext_noop as N_


def settle_order(
    columns: Sequence[tuple[Column, DateFields]], stated: str, *, continental: bool = False
) -> str:
    """The one order of a table's date columns. Empty if none of its dates needs one.

    A `continental` table comes from where 01.02.2024 can only be the first of February.
    """
    loose = [(column, parts) for column, parts in columns if parts.mark.any()]
    if not loose or stated:
        return stated if loose else ""
    marks = np.concatenate([parts.mark[parts.mark > 0] for _column, parts in loose])
    # Only 24-01-15 may have its year first: 24/01/15 and 24.01.15 are not written so.
    year_first = any((p.short_year & (p.mark == ord("-"))).any() for _column, p in loose)
    days = {
        order: [parts.days(order) for _column, parts in loose]
        for order in (ORDERS if year_first else ORDERS[:2])
    }
    misfits = {order: sum(int(np.isnan(d).sum()) for d in found) for order, found in days.items()}
    best, *rivals = [order for order in days if misfits[order] == min(misfits.values())]
    for index, (column, _parts) in enumerate(loose):
        for rival in rivals:
            differ = np.abs(days[best][index] - days[rival][index]) > 0
            if differ.any():
                _ask_or_warn(column, differ, dotted=continental and bool((marks == ord(".")).all()))
                return best
    return best


def _ask_or_warn(column: Column, differ: Flags, *, dotted: bool) -> None:
    if dotted:
        template = N_("Dates with points were read as day.month.year (first: %(place)s).")
        column.warn(differ, "dotted_dates", template)
        return
    row = int(differ.argmax())
    message = _("does %(value)s have the day or the month first? No date in the table shows it.")
    question = message % {"value": column.cells[row]}
    column.findings.ask(Question(Setting.DATE_ORDER, column.place(row), question))

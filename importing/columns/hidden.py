"""Hidden sheets, rows and columns. People hide what is finished more often than what is wrong."""

import numpy as np

from importing.columns.clues import named_for
from importing.columns.mapping import ColumnMapping
from importing.files.table import Table
from importing.findings import Answer, Place, Question, Setting, confirmation
from importing.options import Layout, Options, Role
from plans.text import gettext as _
from plans.text import gettext_noop as N_

HIDDEN_ROWS_ARE_DELETED = "hidden-rows-are-deleted"
_SHEETS_ARE_READ = "hidden-sheets-are-part-of-the-log"


def without_deleted_rows(table: Table, options: Options) -> Table:
    if HIDDEN_ROWS_ARE_DELETED not in options.confirmed:
        return table
    hidden = np.isin(table.rows, table.hidden_rows)
    if not hidden.any():
        return table
    template = N_("Hidden rows left out: %(count)d (first: %(place)s).")
    table.columns[0].warn(hidden, "hidden_rows_left_out", template)
    return table.without(hidden, _("hidden"))


def warn_of_counted(mapping: ColumnMapping) -> None:
    table = mapping.table
    template = N_(
        "Rows that are hidden or filtered out, and were counted: %(count)d (first: %(place)s). To "
        "leave them out, delete them or say so (--confirm hidden-rows-are-deleted)."
    )
    table.columns[0].warn(np.isin(table.rows, table.hidden_rows), "hidden_rows", template)
    used = {profile.column.header for profile in mapping.columns.values()}
    for column in table.columns:
        if column.marks.hidden and column.header in used:
            template = N_(
                "%(name)s: the column “%(header)s” is hidden, and was used. If it should not be, "
                "leave it out (--column ignore=HEADER)."
            )
            values = {"name": table.name, "header": column.header}
            table.findings.warn("hidden_column", template, Place(table.name), 1, **values)


def looks_like_a_log(mapping: ColumnMapping) -> bool:
    """As against the lists behind drop-down menus, which are what is usually hidden."""
    if not len(mapping.table.rows):
        return False
    if mapping.layout == Layout.ITEMS:
        return Role.QUANTITY in mapping.columns
    if Role.ITEM in mapping.columns:
        return mapping.layout is not None or mapping.has_dates
    return mapping.has_dates and _is_about_failures(mapping)


def _is_about_failures(mapping: ColumnMapping) -> bool:
    return bool(named_for(mapping.table.sheet)) or mapping.lists_failures


def ask_about_sheet(mapping: ColumnMapping, options: Options) -> bool:
    """Whether it was asked. The sheet's other questions can wait for the answer."""
    table = mapping.table
    if (
        not table.hidden
        or _SHEETS_ARE_READ in options.confirmed
        or table.stated_in(options.layouts)
    ):
        return False
    message = _("this sheet is hidden, but it looks like part of the log. Should it be read?")
    answers = (
        confirmation(_("Yes, read it"), _SHEETS_ARE_READ),
        Answer(_("No, leave it out"), Options(layouts={table.name: Layout.IGNORE})),
    )
    table.findings.questions[:] = [
        Question(Setting.LAYOUT, Place(table.name), message, "", answers)
    ]
    return True

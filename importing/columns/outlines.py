"""Tables that name an item only on the first of its rows, as a pivot table does."""

from dataclasses import replace

import numpy as np

from importing.columns.role_matches import RoleMatches
from importing.files.table import Column, Table
from importing.options import Options, Role, Statement


def is_outline(column: Column) -> bool:
    """Each name stands once, and blanks follow so often that they are hardly oversights."""
    blank = column.cells == ""
    if blank.sum() < max(2, len(blank) / 3) or blank[0]:
        return False
    names = column.cells[~blank].tolist()
    return len(set(names)) == len(names)


def with_names_repeated(table: Table, options: Options) -> Table:
    if Statement.BLANK_ITEMS_REPEAT not in options.confirmed:
        return table
    columns = list(table.columns)
    for match in RoleMatches(table, options).of(Role.ITEM):
        index, column = match.profile.position, match.profile.column
        if is_outline(column):
            named = np.where(column.cells != "", np.arange(len(column.cells)), 0)
            columns[index] = replace(column, cells=column.cells[np.maximum.accumulate(named)])
    return replace(table, columns=tuple(columns))

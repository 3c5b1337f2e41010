"""Rows that only add up the others, under a name such as `Fleet`."""

import re
from dataclasses import replace

import numpy as np

from analysis.log import Flags, Floats
from importing.columns.mapping import ColumnMapping
from importing.columns.profile import ColumnProfile
from importing.files.grid import distinct
from importing.files.table import Column
from importing.findings import Setting, confirmation, shortened
from importing.options import Layout, Role
from importing.values.number_formats import number_readings
from importing.values.words import plain
from plans.text import gettext as _
from plans.text import gettext_noop as N_

ARE_TOTALS, ARE_ITEMS = "sum-rows-are-totals", "sum-rows-are-items"
_TOTAL = re.compile(r"(\w+ )?((sub)?totals?|summe|gesamt)( \w+)?|insgesamt")
_SUMS = re.compile(
    r"(all|tous|toutes|alle)( \w+){0,2}|(the |whole |entire )?(fleet|flotte|parc|plant|site)"
    rf"|overall|combined|ensemble|{_TOTAL.pattern}"
)
_TOLERANCE = 0.002
_ROWS_SEARCHED = 5000
_FEWEST_BY_CHANCE = 3  # 1, 1 and 2 failures in 500, 500 and 1,000 h are no rare sight


def without_sum_rows(mapping: ColumnMapping) -> ColumnMapping:
    """An item whose use and failures are those of all the others would count each twice."""
    columns, confirmed = mapping.columns, mapping.clues.options.confirmed
    use = columns.get(Role.AMOUNT) or columns.get(Role.QUANTITY)
    summed = mapping.layout in (Layout.TOTALS, Layout.USAGE) and not mapping.unnamed
    if not (summed and use) or ARE_ITEMS in confirmed:
        return mapping
    column = columns[Role.ITEM].column
    if len(column.cells) > 2 * _ROWS_SEARCHED and not _names_a_sum(column):
        return mapping
    names, codes = distinct(column.cells.tolist())
    if len(names) < 3:
        return mapping
    failed = columns.get(Role.FAILED)
    counts = np.bincount(codes, _numbers(failed)) if failed else np.zeros(len(names))
    halves = _half_of_all(np.bincount(codes, _numbers(use)).astype(np.float64))
    halves &= counts * 2 == counts.sum()
    plain_names = list(map(plain, names))
    certain = halves & np.array([bool(_SUMS.fullmatch(name)) for name in plain_names])
    numbered = np.array([any(map(str.isdigit, name)) for name in names])
    # A total need not add up: a row may have been corrected since, or left out.
    suspect = np.array([bool(_TOTAL.fullmatch(name)) for name in plain_names]) & ~numbered
    suspect |= halves & (counts >= _FEWEST_BY_CHANCE) & ~numbered
    if ARE_TOTALS in confirmed:
        certain |= suspect
    elif (doubtful := (suspect & ~certain)[codes]).any():
        row = int(doubtful.argmax())
        mapping.clues.ask(
            Setting.CONFIRMED,
            _("“%s” looks like the sum of other rows. What is it?") % shortened(column.cells[row]),
            confirmation(_("A total: leave it out"), ARE_TOTALS),
            confirmation(_("An item like the others"), ARE_ITEMS),
            place=column.place(row),
        )
        return replace(mapping, layout=None)
    template = N_("Totals, notes or repeated headers left out: %(count)d (first: %(place)s).")
    column.warn(certain[codes], "rows_left_out", template)
    return mapping.without(certain[codes], _("the sum of the other rows"))


def _names_a_sum(column: Column) -> bool:
    """A long table is added up only if a name near one of its ends gives cause."""
    ends = {*column.cells[:_ROWS_SEARCHED].tolist(), *column.cells[-_ROWS_SEARCHED:].tolist()}
    return any(_SUMS.fullmatch(plain(name)) for name in ends)


def _numbers(profile: ColumnProfile) -> Floats:
    """Roughly, and with 1,200 as the larger of its readings: the decimal mark is not settled."""
    cells = profile.column.cells
    try:
        return np.nan_to_num(np.where(cells == "", "0", cells).astype(np.float64))
    except ValueError:
        texts, codes = distinct(cells.tolist())
        return np.array([max(number_readings(text).values(), default=0.0) for text in texts])[codes]


def _half_of_all(sums: Floats) -> Flags:
    return (np.abs(2 * sums - sums.sum()) <= _TOLERANCE * sums) & (sums > 0)

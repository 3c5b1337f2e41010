"""Periods and their amounts, where a workbook merges one and not the other."""

from dataclasses import replace

import numpy as np

from analysis.log import Flags
from importing.columns.merged_quantities import Kind
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.rows import PeriodRows
from importing.options import Role


def unmerged(table: MappedTable, periods: PeriodRows, valid: Flags) -> PeriodRows:
    """The valid ones. A merged period earns all its rows' amounts; a merged amount is shared."""
    source, amount = table.mapping.table, periods.amount
    if len(source.continued_rows):
        continued = np.isin(source.rows, source.continued_rows)
        stated = _total(continued, ~np.isnan(amount)) > 0
        amount = np.where(stated, _total(continued, np.nan_to_num(amount)), np.nan)
        valid = valid & ~continued
    role = Role.AMOUNT if Role.AMOUNT in table else Role.END_READING
    once = Kind.AMOUNTS.each not in table.options.confirmed
    if once and role in table and (continues := table[role].continues).any():
        length = np.where(valid & periods.relevant, periods.end - periods.start, 0)
        whole, total = _total(continues, length), _total(continues, np.where(valid, amount, 0))
        sharing = (continues | np.roll(continues, -1)) & (whole > 0)
        amount = np.divide(total * length, whole, out=amount.copy(), where=sharing)
    return replace(periods, amount=amount).take(valid)


def _total(continues: Flags, values: np.ndarray) -> np.ndarray:
    """For each row, the sum over its block."""
    block = np.cumsum(~continues)
    return np.bincount(block, values)[block]

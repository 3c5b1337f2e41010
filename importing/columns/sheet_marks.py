"""What only a workbook has: hidden parts, formulas and merged cells."""

from dataclasses import replace

from importing.columns import hidden, merged, uncalculated
from importing.columns.mapping import ColumnMapping
from importing.files.formulas import with_doubtful_zeros
from importing.files.table import Table
from importing.options import Layout, Options


def before_mapping(table: Table, options: Options) -> Table:
    table = hidden.without_deleted_rows(table, options)
    return table if uncalculated.ARE_ZERO in options.confirmed else with_doubtful_zeros(table)


def after_mapping(mapping: ColumnMapping, options: Options) -> ColumnMapping:
    """What they mean depends on each column's role. A table that must wait has no layout."""
    if not mapping.table.sheet or mapping.layout == Layout.IGNORE:
        return mapping
    if hidden.ask_about_sheet(mapping, options):
        return replace(mapping, layout=None)
    if mapping.table.has_formulas:
        if uncalculated.report(mapping, options):
            return replace(mapping, layout=None)
        mapping = uncalculated.without_unneeded(mapping)
    hidden.warn_of_counted(mapping)
    return merged.counted_once(mapping, options) if mapping.layout else mapping

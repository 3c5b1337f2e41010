"""Which tables of an import are read: not repeats, notes or hidden sheets."""

from collections.abc import Mapping, Sequence

from importing import limits
from importing.columns.clues import Clues, named_for, names_of
from importing.columns.headers import is_known_header, same_header
from importing.columns.hidden import looks_like_a_log
from importing.columns.layout import LayoutRules
from importing.columns.mapper import map_table
from importing.columns.mapping import ColumnMapping
from importing.columns.outlines import with_names_repeated
from importing.columns.reshaping import reshaped
from importing.columns.role_matches import RoleMatches
from importing.columns.sheet_marks import before_mapping
from importing.columns.side_by_side import split_apart
from importing.columns.vocabulary import COMMENTARY_NAMES
from importing.files.table import Table
from importing.findings import Findings, Place, Setting
from importing.options import Layout, Options, Role
from importing.tables import Source, read_tables
from importing.values.words import plain
from plans.text import InputError
from plans.text import gettext as _
from plans.text import gettext_noop as N_


def tables_of(sources: Sequence[Source], options: Options, findings: Findings) -> list[Table]:
    if len(sources) > limits.MAX_FILES:
        raise InputError(_("One import takes at most %(most)d files.") % {"most": limits.MAX_FILES})
    limits.check_bytes(sources[-1].name, sum(len(source.data) for source in sources))

    def knows(cell: str) -> bool:
        return is_known_header(cell) or any(same_header(cell, c.header) for c in options.columns)

    tables: list[Table] = []
    for index, source in enumerate(sources):
        if any(source.data == earlier.data for earlier in sources[:index]):
            template = N_("Files given twice, read once: %(count)d (first: %(place)s).")
            findings.warn("repeated_file", template, Place(source.name))
            continue
        try:
            found = read_tables(source, knows, findings, options.encoding, options.header)
            found = [part for each in found for part in split_apart(before_mapping(each, options))]
            for table in found:
                wanted = table.stated_in(options.layouts) != Layout.IGNORE
                tables.append(reshaped(with_names_repeated(table, options)) if wanted else table)
        except InputError as error:
            findings.fault(Place(), str(error))
        limits.check_extent(source.name, sum(len(table.rows) for table in tables))
    _check_choices(tables, options, findings)
    return tables


def _check_choices(tables: list[Table], options: Options, findings: Findings) -> None:
    headers = dict.fromkeys(column.header for table in tables for column in table.columns)
    for choice in options.columns if tables else ():
        if not choice.signature and not any(same_header(choice.header, h) for h in headers):
            message = _("No table has a column “%(header)s”. The columns are: %(headers)s.")
            values = {"header": choice.header, "headers": ", ".join(list(headers)[:40])}
            findings.fault(Place(), message % values, cure=Setting.COLUMN)


def map_tables(
    tables: list[Table], options: Options, layouts: Mapping[Layout, LayoutRules]
) -> list[ColumnMapping]:
    names = [named_for(names_of(table)[1]) for table in tables]
    # A name says what a table is only by contrast with another's.
    names = [None] * len(tables) if all(names) else names
    mappings = [
        map_table(
            Clues(table, RoleMatches(table, options), options, name, alone=len(tables) == 1),
            layouts,
            table.stated_in(options.layouts),
        )
        for table, name in zip(tables, names, strict=True)
    ]
    commentary = [each for each in mappings if _is_commentary(each, options)]
    if len(commentary) < len(mappings):
        for each in commentary:
            each.layout, each.columns = Layout.IGNORE, {}
    return mappings


def _is_commentary(mapping: ColumnMapping, options: Options) -> bool:
    """A sheet that cannot be part of the log. One that might be is asked about instead."""
    table = mapping.table
    if not table.sheet or table.stated_in(options.layouts):
        return False
    if plain(table.sheet).rstrip("0123456789 ") in COMMENTARY_NAMES:
        return True
    if table.hidden:
        return not looks_like_a_log(mapping)
    if mapping.has_dates and len(table.columns) > 1:
        return False
    return mapping.layout is None or (Role.ITEM not in mapping.columns and len(mapping.columns) < 2)

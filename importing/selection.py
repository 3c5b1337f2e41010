"""Which tables of an import are read: not repeats, notes or hidden sheets."""

from collections.abc import Sequence
from pathlib import PurePath

from importing import limits
from importing.detecting import named_for
from importing.findings import Findings, Place, Setting
from importing.headers import is_known_header, same_header
from importing.mapping import map_table
from importing.options import Layout, Options, Role
from importing.roles import Mapped
from importing.tables import Source, Table, read_tables
from importing.vocabulary import COMMENTARY_NAMES
from importing.words import plain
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
            tables += read_tables(source, knows, findings, options.encoding)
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


def map_tables(tables: list[Table], options: Options) -> list[Mapped]:
    hints = [named_for(table) for table in tables]
    # A name says what a table is only by contrast with another's.
    hints = [None] * len(tables) if all(hints) else hints
    mapped = [
        map_table(table, options, stated_layout(table, options), hint, alone=len(tables) == 1)
        for table, hint in zip(tables, hints, strict=True)
    ]
    asides = [each for each in mapped if _is_aside(each, options)]
    if len(asides) < len(mapped):
        for each in asides:
            each.layout, each.columns = Layout.IGNORE, {}
    return mapped


def stated_layout(table: Table, options: Options) -> Layout | None:
    names = (table.name, table.sheet, table.file, PurePath(table.file).name)
    return next((options.layouts[name] for name in names if name in options.layouts), None)


def _is_aside(mapped: Mapped, options: Options) -> bool:
    """A sheet that cannot be part of the log. One that might be is asked about instead."""
    table = mapped.table
    if not table.sheet or stated_layout(table, options):
        return False
    if table.hidden or plain(table.sheet).rstrip("0123456789 ") in COMMENTARY_NAMES:
        return True
    if mapped.has_dates and len(table.columns) > 1:
        return False
    return mapped.layout is None or (Role.ITEM not in mapped.columns and len(mapped.columns) < 2)

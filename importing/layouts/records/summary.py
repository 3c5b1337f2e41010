"""How one table was understood: what each row and column was used as, or why it was left out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.log import Integers
from importing.columns.mapping import ColumnMapping
from importing.columns.profile import ColumnProfile
from importing.columns.role_matches import signature_of
from importing.columns.vocabulary import Concept
from importing.findings import shortened
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.rows import ROW_BITS, Rows
from importing.options import Event, Layout, Role
from plans.text import gettext as _

_MAX_CELLS_SHOWN = 5


@dataclass(frozen=True)
class ColumnSummary:
    header: str
    roles: tuple[Role, ...]  # none: not used
    first_cells: tuple[str, ...]
    reason: str = ""  # why it was not used


@dataclass(frozen=True)
class RowCount:
    label: str  # what they were used as, or why they were left out
    count: int
    first: int  # as a spreadsheet numbers it


@dataclass(frozen=True)
class TableSummary:
    name: str
    file: str
    sheet: str
    signature: str
    layout: Layout | None
    rows: int
    events: Mapping[str, Event]  # the meaning that each event word was given
    columns: tuple[ColumnSummary, ...]
    date_order: str
    used: tuple[RowCount, ...] = ()  # one row may be both a period and a failure
    left_out: tuple[RowCount, ...] = ()


def summarise(mapping: ColumnMapping, values: MappedTable | None) -> TableSummary:
    """Call it just after the table is read. Without `values` it was not."""
    table = mapping.table
    columns = tuple(
        ColumnSummary(
            profile.column.header,
            mapping.roles_of(profile),
            tuple(map(shortened, profile.column.cells[:_MAX_CELLS_SHOWN].tolist())),
            _why_unused(mapping, profile),
        )
        for profile in mapping.clues.found.profiles
    )
    used, left_out = (
        _rows(values) if values is not None and not table.findings.blocking else ({}, {})
    )
    return TableSummary(
        name=table.name,
        file=table.file,
        sheet=table.sheet,
        signature=signature_of(table),
        layout=mapping.layout,
        rows=int(np.count_nonzero(np.diff(table.rows, prepend=0))),
        events=mapping.events,
        columns=columns,
        date_order=values.times.date_order if values is not None else "",
        used=_counted(used),
        left_out=_counted({**table.left_out, **left_out}),
    )


def _why_unused(mapping: ColumnMapping, profile: ColumnProfile) -> str:
    if mapping.roles_of(profile) or mapping.layout in (None, Layout.IGNORE):
        return ""
    found = mapping.clues.found
    if profile in found.ignored:
        return _("you left it out")
    if not profile.sample:
        return _("it is empty")
    if any(m.profile is profile and m.role in mapping.columns for m in found.matches):
        return _("another column already gives this")
    if profile.meaning.unknown and not profile.meaning.has(Concept.UNRELATED):
        return _("its header is not understood")
    return _("this kind of table does not need it")


def _rows(values: MappedTable) -> tuple[dict[str, Integers], dict[str, Integers]]:
    """The numbers of the rows, by what they were used as and by why they were left out."""
    records, rows = values.records, values.mapping.table.rows
    if values.mapping.layout == Layout.ITEMS:
        return {_("items"): rows}, {}
    kinds: dict[str, Sequence[Rows]] = {
        _("operating time"): records.periods,
        _("meter readings"): records.readings,
        _("starts, stops or running times"): [
            each.take(each.event != Event.FAILURE) for each in records.events[-1:]
        ],
        _("failures"): records.failures,
        _("downtime"): records.outages,
        _("downtime after a failure"): records.stops,
    }
    unused, used = np.zeros(rows.max(initial=0) + 1, np.bool_), {}
    unused[rows] = True
    for label, parts in kinds.items():
        if parts and len(parts[-1]) and parts[-1].table[0] == len(records.tables) - 1:
            marked = np.zeros_like(unused)
            marked[parts[-1].origin & (2**ROW_BITS - 1)] = True
            used[label], unused = np.flatnonzero(marked), unused & ~marked
    left_out = {}
    for reason, flags in (*values.left_out.items(), (_("no time and no failure"), unused[rows])):
        left_out[reason] = np.unique(rows[flags & unused[rows]])
        unused[left_out[reason]] = False
    return used, left_out


def _counted(rows: Mapping[str, Integers]) -> tuple[RowCount, ...]:
    return tuple(
        RowCount(label, len(some), int(some[0])) for label, some in rows.items() if len(some)
    )

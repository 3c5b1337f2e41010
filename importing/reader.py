"""Files to a log: the one reader behind the command line, the upload page and the API."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from analysis.log import Log
from analysis.serials import normal_serial
from importing.columns.mapping import ColumnMapping
from importing.columns.role_matches import signature_of
from importing.columns.sheet_marks import after_mapping
from importing.columns.sum_rows import without_sum_rows
from importing.columns.table_selection import map_tables, tables_of
from importing.findings import Findings, Place, Question, Setting, UnreadableError, shortened
from importing.layouts import LAYOUTS
from importing.layouts.records.assembly import LogRows, assemble
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.missing_failures import check_for_failures, failure_questions
from importing.layouts.records.registers import add_item_details
from importing.layouts.records.rows import Records
from importing.layouts.records.summary import TableSummary, summarise
from importing.options import Layout, Options, Role
from importing.tables import Source
from importing.values.item_details import ItemDetails
from importing.values.zones import zone_name
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import canonical_unit

Progress = Callable[[float], None]  # called with the fraction that is done


@dataclass(frozen=True, eq=False)
class Reading:
    tables: tuple[TableSummary, ...]
    findings: Findings
    log: Log  # empty if there is any fault or open question
    rows: LogRows | None = None
    descriptions: Mapping[int, str] = field(default_factory=dict)  # of items
    details: Mapping[int, ItemDetails] = field(default_factory=dict)


def read_logs(
    sources: Sequence[Source], options: Options, progress: Progress | None = None
) -> Reading:
    """The files as one log. Raises UnreadableError, which lists every fault and question."""
    reading = inspect_logs(sources, options, progress)
    reading.findings.raise_if_blocked()
    return reading


def inspect_logs(
    sources: Sequence[Source], options: Options, progress: Progress | None = None
) -> Reading:
    """As read_logs, but returns what was understood even if there are faults or questions."""
    zone = options.time_zone and zone_name(options.time_zone)
    options = replace(options, unit=canonical_unit(options.unit), time_zone=zone)
    report = progress or (lambda fraction: None)
    findings = Findings()
    aliases = {normal_serial(a): normal_serial(item) for a, item in options.item_aliases.items()}
    records, summaries = Records(findings, item_aliases=aliases), []
    doubts: list[Question] = []
    waiting = map_tables(tables_of(sources, options, findings), options, LAYOUTS)
    total, whole = len(waiting), not findings.blocking
    while waiting:  # each table's text is freed as soon as it is read
        report(0.9 - 0.5 * len(waiting) / total)
        mapping = without_sum_rows(after_mapping(waiting.pop(0), options))
        summary, complete = _read_table(mapping, options, records)
        doubts += failure_questions(mapping, options)
        del mapping
        summaries.append(summary)
        whole &= complete
    report(0.9)
    if whole and not any(table.rows for table in summaries if table.layout != Layout.IGNORE):
        findings.fault(Place(sources[0].name), _("there are no rows of data below the header."))
    elif whole:
        with suppress(UnreadableError):
            check_for_failures(records, doubts)
            log, rows = assemble(records, options)
            findings.raise_if_blocked()
            details = records.item_details()
            return Reading(tuple(summaries), findings, log, rows, records.descriptions, details)
    return Reading(tuple(summaries), findings, Log(items=[]))


def _read_table(
    mapping: ColumnMapping, options: Options, records: Records
) -> tuple[TableSummary, bool]:
    """Add a table's records. The flag says whether they can be checked against the others."""
    table, values = mapping.table, None
    records.tables.append(table.name)
    records.signatures.append((table.file, signature_of(table)))
    if mapping.layout == Layout.IGNORE:
        template = N_("%(name)s was left out: it is hidden, or not a log.")
        records.findings.warn("table_left_out", template, Place(table.name), name=table.name)
        return summarise(mapping, None), True
    unsure = {question.setting for question in table.findings.questions}
    if mapping.layout and not unsure & {Setting.COLUMN, Setting.LAYOUT}:
        values = MappedTable(mapping, options, records)
        LAYOUTS[mapping.layout].read(values)
        add_item_details(values)
        if len(values) and mapping.layout != Layout.ITEMS:
            records.dated.setdefault(values.dated, table.name)
    summary = summarise(mapping, values)
    _warn_of_unused(summary, table.findings)
    _name_items_at_fault(mapping)
    records.findings.include(table.findings)
    lossy = table.findings.fault_count and not (
        mapping.layout and LAYOUTS[mapping.layout].rows_stand_alone
    )
    return summary, not (table.findings.questions or lossy)


def _name_items_at_fault(mapping: ColumnMapping) -> None:
    if Role.ITEM not in mapping.columns:
        return
    items, faults = mapping.columns[Role.ITEM].column, mapping.table.findings.faults
    for index, fault in enumerate(faults):
        if fault.place.row and items.header not in ("", fault.place.column):
            name = items.cells[items.rows.searchsorted(fault.place.row)]
            faults[index] = replace(fault, place=replace(fault.place, item=shortened(name)))


def _warn_of_unused(table: TableSummary, findings: Findings) -> None:
    if not table.rows:
        template = N_("%(name)s has a header and no rows.")
        findings.warn("no_rows", template, Place(table.name), name=table.name)
    elif unused := [column.header for column in table.columns if not column.roles]:
        template = N_("%(name)s: columns that were not used: %(headers)s.")
        headers = ", ".join(unused[:20])
        findings.warn("unused_columns", template, Place(), name=table.name, headers=headers)

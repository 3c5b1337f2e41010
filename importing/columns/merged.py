"""Cells merged down several rows. A label holds for each of them, and a quantity counts once."""

from dataclasses import replace

import numpy as np

from analysis.log import Flags
from importing.columns.mapping import ColumnMapping, with_clocks
from importing.columns.merged_quantities import MergedQuantities, own_failures
from importing.files.table import Column
from importing.findings import Question, Setting, confirmation, shortened
from importing.options import INSTANT_ROLES, Layout, Options, Role
from importing.values.date_formats import looks_like_date
from importing.values.number_formats import number_readings
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_ONE_FAILURE, _SEPARATE_FAILURES = (
    "merged-rows-are-one-failure",
    "merged-rows-are-separate-failures",
)
_TIMES = (
    *with_clocks(Role.START, Role.END, Role.AT, Role.DOWN_FROM, Role.DOWN_TO),
    Role.TIME,
    Role.PERIOD,
)
_OUTCOMES = (Role.EVENT, Role.FAILED, Role.COUNT, Role.CENSORED, Role.FAILED_AT)
_FIGURES = (*_OUTCOMES, Role.AMOUNT, Role.DURATION, Role.READING, Role.END_READING, Role.ADDED)


def counted_once(mapping: ColumnMapping, options: Options) -> ColumnMapping:
    columns = {role: profile.column for role, profile in mapping.columns.items()}
    _refuse_covered(columns)
    if not any(len(column.marks.merged_from) for column in columns.values()):
        return mapping
    same_item = np.arange(len(mapping.table.rows)) > 0
    if item := columns.get(Role.ITEM):
        same_item[1:] = item.cells[1:] == item.cells[:-1]
    continued = same_item & _share_times(mapping, columns)
    idle = continued & ~_any_own(mapping, columns, _FIGURES)
    idle &= ~_separate_failures(mapping, columns, idle, options)
    if Role.FAILED_AT_TIME in columns:
        idle &= ~own_failures(mapping, options)
    MergedQuantities(mapping, options, same_item, continued).count_once()
    template = N_(
        "Rows that only continue the merged row above, and add nothing: "
        "%(count)d (first: %(place)s)."
    )
    mapping.table.columns[0].warn(idle, "merged_rows", template)
    table = replace(mapping.table, continued_rows=mapping.table.rows[continued])
    return replace(mapping, clues=replace(mapping.clues, table=table)).without(
        idle, _("continues a merged row")
    )


def _share_times(mapping: ColumnMapping, columns: dict[Role, Column]) -> Flags:
    """The rows whose times are merged with those above, with none of their own."""
    merged = np.zeros(len(mapping.table.rows), np.bool_)
    for role in columns.keys() & _TIMES:
        merged |= columns[role].continues & (columns[role].cells != "")
    return merged & ~_any_own(mapping, columns, _TIMES)


def _any_own(mapping: ColumnMapping, columns: dict[Role, Column], roles: tuple[Role, ...]) -> Flags:
    own = np.zeros(len(mapping.table.rows), np.bool_)
    for role in columns.keys() & roles:
        own |= columns[role].own
    return own


def _separate_failures(
    mapping: ColumnMapping, columns: dict[Role, Column], idle: Flags, options: Options
) -> Flags:
    """Where each row is a failure, further lines under one item and time may be further ones."""
    listed = mapping.layout in (Layout.FAILURES, Layout.RUNNING_TIME) or mapping.lists_failures
    merged_outcome = any(columns[role].continues.any() for role in columns.keys() & _OUTCOMES)
    if not listed or merged_outcome or Role.EVENT in columns or Role.FAILED in columns:
        return np.zeros_like(idle)
    if _SEPARATE_FAILURES in options.confirmed:
        return idle
    separate = idle & _any_own(mapping, columns, (Role.REFERENCE,))
    doubtful = idle & ~separate
    if Role.REFERENCE in columns:
        doubtful &= ~columns[Role.REFERENCE].continues
    if doubtful.any() and _ONE_FAILURE not in options.confirmed:
        message = _(
            "this row's time is in a cell merged with the row above. Is this row a separate "
            "failure? Rows like it: %(count)d."
        ) % {"count": doubtful.sum()}
        answers = (
            confirmation(_("No, the merged rows are one failure"), _ONE_FAILURE),
            confirmation(_("Yes, each row is a failure"), _SEPARATE_FAILURES),
        )
        column = next(columns[role] for role in _TIMES if role in columns)
        place = mapping.place(column, int(doubtful.argmax()))
        column.findings.ask(Question(Setting.CONFIRMED, place, message, _ONE_FAILURE, answers))
    return separate


def refuse_merged_figures(columns: list[Column]) -> None:
    """For columns that are about to become rows, where the merging can no longer be seen."""
    message = _("this figure is merged with the row above. Give each row its own figure.")
    for column in columns:
        if len(column.marks.merged_from):
            column.fault(column.continues & column.numeric & (column.cells != "0"), message)


def _refuse_covered(columns: dict[Role, Column]) -> None:
    """A date merged across Start and End shows under both, but would leave the period open."""
    headings = columns[Role.ITEM].marks.position if Role.ITEM in columns else None
    for role, column in columns.items():
        if role not in (*INSTANT_ROLES, *_FIGURES) or role == Role.EVENT:
            continue
        could_be_own = looks_like_date if role in INSTANT_ROLES else number_readings
        for rows, text, source in column.marks.covered:
            first, after = column.rows.searchsorted((rows.start, rows.stop))
            hidden = first < after and not column.cells[first]
            if hidden and source != headings and could_be_own(text):
                message = _(
                    "this value is merged across several columns. Unmerge the cells, and write "
                    "it in each column to which it belongs."
                )
                column.findings.fault(column.place(first), message, shortened(text))

"""Outages, perhaps beside the date since which each item is in service."""

import numpy as np

from importing.columns.clues import Clues
from importing.columns.layout import Fit
from importing.columns.mapping import SERVICE_ROLES, ColumnMapping, with_clocks
from importing.columns.vocabulary import Concept
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.failures import add_failures, failure_counts
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.periods import add_periods, end_of, in_order
from importing.layouts.records.rows import OutageRows
from importing.options import Layout, Role, Statement
from importing.values.event_words import EventContext
from plans.text import gettext as _
from plans.text import gettext_noop as N_


class DowntimeLayout(TableLayout):
    name = Layout.DOWNTIME
    roles = (*SERVICE_ROLES, *with_clocks(Role.DOWN_FROM), Role.DURATION)
    required = (Role.ITEM, Role.DOWN_FROM)
    event_context = EventContext(optional=True)

    def describe(self) -> Description:
        return Description(
            _("Downtime"),
            "item,in service,down from,down to,event",
            "SW-A,2025-01-01,2025-02-03 06:00,2025-02-04 18:00,failure",
            _("Items run from a date, except during their outages."),
        )

    def fit(self, clues: Clues) -> Fit:
        found = clues.found
        if _restarts_after_a_stop(clues):
            implied = bool(found.of(Role.START, Role.END))
        else:
            implied = clues.named_for == Concept.DOWN and bool(found.of(Role.START))
        return Fit.UNIQUE if implied or found.of(Role.DOWN_FROM) else Fit.NONE

    def assign_roles(self, clues: Clues, mapping: ColumnMapping) -> None:
        found = clues.found
        if not found.of(Role.DOWN_FROM):
            _name_outages(clues)
        open_ended = not found.of(Role.DOWN_TO)
        found.reassign(
            Role.TIME,
            lambda m: Role.DURATION if open_ended and m.profile.meaning.is_duration else None,
        )

    def complete(self, mapping: ColumnMapping) -> tuple[Role, ...]:
        return () if Role.DURATION in mapping.columns else (Role.DOWN_TO,)

    def read(self, table: MappedTable) -> None:
        down, failed_at = table.times[Role.DOWN_FROM], table.times[Role.FAILED_AT]
        up = end_of(table, down, Role.DOWN_TO)
        marked = any(role in table for role in (Role.EVENT, Role.FAILED, Role.FAILED_AT))
        all_failures = not marked and table.clues.confirms(Statement.OUTAGES_ARE_FAILURES)
        stated = ~down.empty if all_failures else ~failed_at.empty
        counts = failure_counts(table, by_default=all_failures, stated=stated)
        needed = ~up.empty | ((counts > 0) & failed_at.empty) | (Role.START not in table)
        table.require(Role.DOWN_FROM, down.empty & needed)
        add_failures(table, np.where(failed_at.empty, down.values, failed_at.values), counts)
        valid = in_order(table, down, up, Role.DOWN_TO)
        outages = OutageRows(table.item, table.origin, down.values, up.values)
        table.records.outages.append(outages.take(valid))
        if Role.START in table:
            add_periods(table, table.times[Role.START], table.times[Role.END], table.filled(True))
        if not (marked or all_failures):
            template = N_(
                "%(place)s has no event column, so its outages were not counted as failures."
            )
            table.findings.warn("outages_not_failures", template, table[Role.ITEM].place())


LAYOUT = DowntimeLayout()


def _restarts_after_a_stop(clues: Clues) -> bool:
    """As `Stopped` and `Restored` do."""
    return bool(clues.found.of(Role.DOWN_TO)) and not clues.dates


def _name_outages(clues: Clues) -> None:
    found = clues.found
    if _restarts_after_a_stop(clues):
        found.rename(Role.END if found.of(Role.END) else Role.START, Role.DOWN_FROM)
    else:
        found.rename(Role.START, Role.DOWN_FROM)
        found.rename(Role.END, Role.DOWN_TO)

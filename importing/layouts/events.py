"""Dated starts, stops and failures, one a row: item, at, event."""

from importing.columns.clues import Clues, has_event
from importing.columns.layout import Fit
from importing.columns.mapping import LOG_ROLES, ColumnMapping, with_clocks
from importing.columns.role_match import RoleMatch
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.events import add_events
from importing.layouts.records.mapped_table import MappedTable
from importing.options import Event, Layout, Role
from importing.values.event_words import tells_events_apart
from plans.text import gettext as _


class EventsLayout(TableLayout):
    name = Layout.EVENTS
    roles = (*LOG_ROLES, *with_clocks(Role.AT), Role.QUANTITY)
    required = (Role.ITEM, Role.AT, Role.EVENT)

    def describe(self) -> Description:
        return Description(
            _("Dated starts, stops and failures"),
            "item,at,event",
            "RX-1,2025-01-06 08:00,start",
            _("One row for each start, stop and failure."),
        )

    def fit(self, clues: Clues) -> Fit:
        if not (clues.dates and clues.measures_are_incidental):
            return Fit.NONE
        columns = clues.holding_events(lambda match, words: tells_events_apart(words))
        return Fit.CLEAR if has_event(columns, Event.START) else Fit.NONE

    def assign_roles(self, clues: Clues, mapping: ColumnMapping) -> None:
        if not clues.found.of(Role.AT):
            clues.found.prefer_date_of_failure()

    def holds_events(self, match: RoleMatch, words: set[str]) -> bool:
        return tells_events_apart(words) or super().holds_events(match, words)

    def read(self, table: MappedTable) -> None:
        at = table.times[Role.AT]
        table.require(Role.AT, at.empty & (table.events != Event.IGNORE))
        add_events(table, at.values)


LAYOUT = EventsLayout()

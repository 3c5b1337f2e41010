"""A list of failures: item, at."""

from importing.columns.clues import Clues
from importing.columns.layout import Chosen, Fit, ask_which_layout, has_failure_columns
from importing.columns.mapping import LOG_ROLES, ColumnMapping, with_clocks
from importing.columns.profile import ColumnProfile
from importing.columns.role_match import Rank, RoleMatch
from importing.columns.vocabulary import Concept
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.failures import add_failures, add_repair_outages, failure_counts
from importing.layouts.records.mapped_table import MappedTable
from importing.options import Event, Layout, Role
from importing.values.event_words import tells_events_apart
from plans.text import gettext as _


class FailuresLayout(TableLayout):
    name = Layout.FAILURES
    roles = (*LOG_ROLES, *with_clocks(Role.AT, Role.DOWN_TO))
    required = (Role.ITEM, Role.AT)
    rows_stand_alone = True

    def describe(self) -> Description:
        return Description(
            _("Failures"),
            "item,at,description,reference,failure type,class,evidence",
            "RX-1,2025-02-11 14:30,No output,WO-41,power,,",
            _("A class, such as misuse, is only a proposal and needs its evidence."),
        )

    def fit(self, clues: Clues) -> Fit:
        return Fit.LIKELY if clues.dates and clues.measures_are_incidental else Fit.NONE

    def assign_roles(self, clues: Clues, mapping: ColumnMapping) -> None:
        found = clues.found
        mapping.lists_failures = found.prefer_date_of_failure() or clues.lists_failures
        if not found.of(Role.AT):
            found.rename(Role.START, Role.AT)
        if not found.of(Role.COUNT, Role.FAILED):
            found.also(found.of(Role.QUANTITY), Role.COUNT, Rank.WEAK)

    def holds_events(self, match: RoleMatch, words: set[str]) -> bool:
        return tells_events_apart(words)

    def marks_failures(self, failure_type: ColumnProfile) -> bool:
        return False

    def confirm(self, clues: Clues, mapping: ColumnMapping, chosen: Chosen) -> None:
        at = chosen.get(Role.AT)
        if (
            at
            and at.rank == Rank.WEAK
            and not (has_failure_columns(chosen) or mapping.lists_failures)
        ):
            meaning = at.profile.meaning
            if meaning.unknown and not meaning.has(Concept.EVENT):
                message = _("is “%(header)s” the date of a failure? Say which layout this is.")
                ask_which_layout(clues.table, message % {"header": at.profile.column.header})

    def read(self, table: MappedTable) -> None:
        at, events = table.times[Role.AT], table.events
        counts = failure_counts(table, by_default=True)
        table.require(Role.AT, at.empty & (counts > 0))
        if events is not None:
            message = _("an end needs a start. Add the starts, or ignore this event.")
            table[Role.EVENT].fault(events == Event.END, message)
            message = _(
                "a start does not belong in a list of failures. Choose the layout of events."
            )
            table[Role.EVENT].fault(events == Event.START, message)
        add_failures(table, at.values, counts)
        add_repair_outages(table, at.values)


LAYOUT = FailuresLayout()

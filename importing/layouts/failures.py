"""A list of failures: item, at."""

import numpy as np

from importing.columns.clues import Clues
from importing.columns.layout import Chosen, Fit, has_failure_columns
from importing.columns.mapping import LOG_ROLES, ColumnMapping, with_clocks
from importing.columns.profile import ColumnProfile, Content
from importing.columns.role_match import Rank, RoleMatch
from importing.columns.vocabulary import CREATION_WORDS, NON_FAILURE_WORDS, PLACE_WORDS, Concept
from importing.findings import Setting
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.failures import add_failures, failure_counts
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.other_records import ask_about_item_status, ask_about_upkeep
from importing.layouts.records.periods import end_of
from importing.layouts.records.restoration import find_restoration, note_possible_downtime
from importing.layouts.records.stops import add_stops
from importing.layouts.records.ticket_rows import (
    ask_about_codes,
    ask_about_meter,
    ask_about_parts,
    ask_about_roll_call,
    ask_about_states,
    ask_about_ticket_numbers,
    once_for_each_reference,
)
from importing.layouts.records.ticket_states import find_ticket_states, void_tickets
from importing.options import Event, Layout, Role
from importing.values.event_words import tells_events_apart
from plans.text import gettext as _


class FailuresLayout(TableLayout):
    name = Layout.FAILURES
    roles = (
        *LOG_ROLES,
        *with_clocks(Role.AT, Role.DOWN_TO, Role.SWAPPED_BACK),
        Role.DURATION,
        Role.STOPPED,
        Role.REPLACED_BY,
    )
    required = (Role.ITEM, Role.AT)
    rows_stand_alone = True

    def describe(self) -> Description:
        return Description(
            _("Failures"),
            "item,at,restored at,description,reference,failure type,class,evidence",
            "RX-1,2025-02-11 14:30,2025-02-12 09:00,No output,WO-41,power,,",
            _(
                "A reason not to count a failure, such as misuse, is only a proposal and needs its "
                "evidence."
            ),
        )

    def fit(self, clues: Clues) -> Fit:
        return Fit.LIKELY if clues.dates and clues.measures_are_incidental else Fit.NONE

    def assign_roles(self, clues: Clues, mapping: ColumnMapping) -> None:
        found = clues.found
        mapping.lists_failures = found.prefer_date_of_failure() or clues.lists_failures
        if not found.of(Role.AT):
            found.rename(Role.DOWN_FROM if found.of(Role.DOWN_FROM) else Role.START, Role.AT)
            if not found.of(Role.DOWN_TO):
                found.rename(Role.END, Role.DOWN_TO)
        if _restored_on_the_day(clues):
            found.drop(Role.DOWN_TO)
        # `Duration` beside a failure may be a running time, unless the rows are known as outages.
        lengths = (Concept.DOWN, Concept.DURATION) if mapping.stated else (Concept.DOWN,)
        found.reassign(
            Role.TIME,
            lambda m: (
                Role.DURATION
                if m.profile.meaning.has(*lengths) and not found.of(Role.DOWN_TO)
                else None
            ),
        )
        found.reassign(Role.FAILED, lambda m: None if _says_if_sent_back(m) else Role.FAILED)
        if not found.of(Role.COUNT, Role.FAILED):
            found.also(found.of(Role.QUANTITY), Role.COUNT, Rank.WEAK)

    def holds_events(self, match: RoleMatch, words: set[str]) -> bool:
        return tells_events_apart(words)

    def marks_failures(self, failure_type: ColumnProfile) -> bool:
        return False

    def complete(self, mapping: ColumnMapping) -> tuple[Role, ...]:
        if mapping.columns.keys().isdisjoint((Role.DOWN_TO, Role.DURATION)):
            find_restoration(mapping)
        find_ticket_states(mapping)
        return ()

    def confirm(self, clues: Clues, mapping: ColumnMapping, chosen: Chosen) -> None:
        at = chosen.get(Role.AT)
        if not at or ask_about_states(mapping) or ask_about_roll_call(mapping):
            return
        if ask_about_item_status(mapping):
            return
        ask_about_ticket_numbers(mapping, chosen)
        ask_about_parts(mapping, chosen)
        ask_about_codes(mapping, chosen)
        ask_about_meter(mapping, chosen)
        if ask_about_upkeep(mapping) or has_failure_columns(chosen) or mapping.lists_failures:
            return
        unused = mapping.unused()
        kinds = (p for p in unused if p.content == Content.TEXT or p.meaning.has(Concept.ID))
        # Beside a log of time, a list with a reported date and an error code is one of failures.
        ticketed = chosen.keys() & {Role.DESCRIPTION, Role.REFERENCE}
        reported = at.profile.meaning.has(Concept.AT) or "tickets" in clues.name_words
        by_columns = clues.alone or not (ticketed or reported)
        words = clues.name_words.union(*(p.meaning.words for p in kinds if by_columns))
        measurements = by_columns and sum(p.holds_measurements for p in unused) > 1
        meaning = at.profile.meaning
        unexplained = at.rank == Rank.WEAK and meaning.unknown and not meaning.has(Concept.EVENT)
        plainly = Concept.FAILURE in clues.called
        # With no log of time beside it, a list of dates and parts is as likely one of upkeep.
        bare = clues.alone and clues.options.in_service_from is not None
        labelled = ticketed or reported or meaning.words & CREATION_WORDS
        texts = (p.meaning.words for p in unused if p.may_hold_names)
        unlabelled = bare and not labelled and any(map(PLACE_WORDS.isdisjoint, texts))
        doubtful = words & NON_FAILURE_WORDS or measurements or unlabelled
        if unexplained or (doubtful and not plainly):
            message = _("is “%(header)s” the date of a failure, on every row?")
            clues.ask(
                Setting.LAYOUT,
                message % {"header": at.profile.column.header},
                clues.as_layout(_("Yes: every row is a failure"), Layout.FAILURES),
                clues.as_layout(_("No: leave the table out"), Layout.IGNORE),
            )

    def read(self, table: MappedTable) -> None:
        at, events = table.times[Role.AT], table.events
        counts = np.where(void_tickets(table), 0, failure_counts(table, by_default=True))
        table.require(Role.AT, at.empty & (counts > 0))
        if events is not None:
            message = _(
                "this row ends a period of operation, but no row starts one. Add the starts, or "
                "ignore this event."
            )
            table[Role.EVENT].fault(events == Event.END, message)
            message = _(
                "a start does not belong in a list of failures. Choose the layout of dated events:"
                " starts, stops and failures."
            )
            table[Role.EVENT].fault(events == Event.START, message)
        counts = once_for_each_reference(table, at.values, counts)
        add_failures(table, at.values, counts)
        note_possible_downtime(table)
        add_stops(table, at.values, counts, end_of(table, at, Role.DOWN_TO))


LAYOUT = FailuresLayout()


def _restored_on_the_day(clues: Clues) -> bool:
    """Dates with no time of day then say less than the downtime beside them."""
    found = clues.found
    down = any(match.profile.meaning.has(Concept.DOWN) for match in found.of(Role.TIME))
    ends, starts = found.of(Role.DOWN_TO), found.of(Role.AT)
    if not (down and ends and starts) or found.of(Role.DOWN_TO_TIME) or found.stated(Role.DOWN_TO):
        return False
    return bool((ends[0].profile.column.cells == starts[0].profile.column.cells).mean() >= 0.5)


def _says_if_sent_back(match: RoleMatch) -> bool:
    """`Returned: no` beside a failure's date does not undo the failure."""
    profile = match.profile
    returned = not profile.meaning.has(Concept.FAILURE) and profile.content != Content.NUMBER
    return returned and match.rank != Rank.STATED

"""Events by each item's own running time, with no dates: item, time, event."""

import numpy as np

from analysis.log import Flags, Floats
from importing.columns.clues import Clues, has_event, steps_by_item
from importing.columns.item_names import ask_which_item, unnamed_items
from importing.columns.layout import Fit
from importing.columns.mapping import LOG_ROLES, ColumnMapping
from importing.columns.profile import Content
from importing.columns.role_match import Rank, RoleMatch, holds_dates
from importing.columns.vocabulary import CIRCUMSTANCE_WORDS, LIFE_WORDS, Concept
from importing.files.grid import distinct
from importing.findings import Place, Question, Setting, confirmation, event_meanings, shortened
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.events import add_events
from importing.layouts.records.failure_columns import add_service_with_failures, find_failure_times
from importing.layouts.records.life_data import add_lives, find_frequency, holds_lives, item_codes
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.measurements import add_last_rows, last_row_answers, look_sampled
from importing.layouts.records.other_records import ask_about_item_status, ask_about_replacements
from importing.layouts.records.overlaps import sort_keys
from importing.layouts.records.periods import added_up
from importing.layouts.records.survivors import find_survivor_signs, refuse_survivors_aside
from importing.options import Event, Layout, Role, Statement
from importing.values.event_words import (
    FAILURE_WORDS,
    REPAIR_WORDS,
    REPLACEMENT_WORDS,
    EventContext,
    event_key,
    known_event,
    may_void_ticket,
)
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_MARKS = (Role.EVENT, Role.FAILED, Role.CENSORED)


class RunningTimeLayout(TableLayout):
    name = Layout.RUNNING_TIME
    roles = (*LOG_ROLES, Role.TIME, Role.QUANTITY, Role.CENSORED)
    required = (Role.ITEM, Role.TIME)
    event_context = EventContext(undated=True)

    def describe(self) -> Description:
        return Description(
            _("Running times"),
            "item,time,event,count",
            "P1,1180,failure,1",
            _("Each item's own time, with no dates. Events are start, failure and end."),
        )

    def fit(self, clues: Clues) -> Fit:
        found = clues.found
        named = any(
            m.rank == Rank.NAMED and m.profile.content == Content.NUMBER for m in clues.measures
        )
        unrivalled = not (clues.has_meter or found.of(Role.END))
        if found.stated(Role.TIME) or (named and unrivalled and found.of(Role.EVENT)):
            return Fit.NAMED
        if not clues.dates:
            return Fit.POSSIBLE if clues.measures or clues.has_meter else Fit.NONE
        return Fit.CLEAR if _dates_are_no_calendar(clues) else Fit.NONE

    def assign_roles(self, clues: Clues, mapping: ColumnMapping) -> None:
        find_failure_times(clues, mapping)
        if clues.measures:  # and not the downtime beside them
            clues.found.reassign(Role.TIME, lambda m: Role.TIME if _may_be_running(m) else None)
        if not clues.found.of(Role.TIME):
            clues.found.also(clues.found.of(Role.READING, Role.AT, Role.FAILED_AT), Role.TIME)

    def holds_events(self, match: RoleMatch, words: set[str]) -> bool:
        if match.profile.holds_life_codes:
            return True
        events = set(map(known_event, words))
        # `Load: normal` or `Heater: on, off` must not turn a list of failures into survivors.
        if events & {Event.END, Event.RUNNING} and not events & {Event.FAILURE, Event.RESET}:
            return bool(match.profile.meaning.concepts) or None in events or events == {Event.END}
        return super().holds_events(match, words)

    def complete(self, mapping: ColumnMapping) -> tuple[Role, ...]:
        if mapping.further_in(Role.FAILED_AT):
            return ()
        mapping.columns.setdefault(Role.ITEM, unnamed_items(mapping.table))
        if ask_about_item_status(mapping) or ask_about_replacements(mapping):
            return ()
        if mapping.columns.keys().isdisjoint(_MARKS):
            find_survivor_signs(mapping)
            refuse_survivors_aside(mapping)
        note = mapping.columns.get(Role.DESCRIPTION)
        if note and note.names_survivors and mapping.columns.keys().isdisjoint(_MARKS):
            mapping.columns[Role.EVENT] = note
        if any(role in mapping.columns for role in _MARKS):
            find_frequency(mapping)
        else:
            _ask_about_two_values(mapping)
        return ()

    def read(self, table: MappedTable) -> None:
        if table.mapping.further_in(Role.FAILED_AT):
            add_service_with_failures(table)
            return
        time = table.measure(Role.TIME)
        gaps = table.options.intervals or _is_headed_as_gaps(table)
        ignored = table.filled(False) if table.events is None else table.events == Event.IGNORE
        table.require(Role.TIME, time.empty & ~ignored)
        marked = any(role in table for role in _MARKS)
        if not marked and add_last_rows(table, time.values):
            return
        if not marked:
            template = N_("%(place)s has no event column, so each row is a failure.")
            table.findings.warn("all_failures", template, table[Role.ITEM].place())
        if table.findings.questions:
            return
        lives = not gaps and holds_lives(table, time.values)
        _ask_about_ignored_rows(table, ignored & (time.values > 0), lives=lives)
        if lives:
            add_lives(table, time.values)
            return
        if not (gaps or marked):
            _ask_if_all_are_failures(table, time.values)
        if not gaps and table.events is None:
            _warn_if_unsorted(table, time.values)
        values = added_up(table.item, time.values) if gaps else time.values
        if table.mapping.unnamed and not table.findings.questions:
            _take_as_one_item(table, values)
        _ask_about_remedies(table, values)
        add_events(table, values)


LAYOUT = RunningTimeLayout()


def _may_be_running(match: RoleMatch) -> bool:
    return match.rank == Rank.STATED or not match.profile.meaning.has(Concept.DOWN)


def _dates_are_no_calendar(clues: Clues) -> bool:
    """Beside running times, ends need no starts. And `At` may head running times itself."""
    if clues.measures:
        events = clues.event_columns
        return has_event(events, Event.END) and not has_event(events, Event.START)
    return bool(clues.found.of(Role.EVENT)) and all(
        m.profile.content == Content.NUMBER and not holds_dates(m.profile, clues.options)
        for m in clues.dates
    )


def _ask_about_two_values(mapping: ColumnMapping) -> None:
    """With no event column, an unused one of 0 and 1 most likely tells failures from survivors."""
    clues, found = mapping.clues, mapping.clues.found
    repeats = not mapping.unnamed and len(set(clues.item_codes.tolist())) < len(clues.item_codes)
    listed = repeats and (Concept.FAILURE in clues.called or Role.FAILURE_TYPE in mapping.columns)
    for profile in sorted(mapping.unused(), key=lambda each: not each.words <= {"0", "1"}):
        binary = profile.content == Content.FLAG or profile.words <= {"0", "1", "2"}
        aside = profile.meaning.words & CIRCUMSTANCE_WORDS or (listed and not binary)
        if aside or (repeats and not binary and clues.describes_items(profile)):
            continue
        values = set(profile.first_cells)
        codes = profile.holds_counts and values <= {"0", "1", "2"}
        if len(values) != 2 and not (codes and len(values) > 1):
            continue
        if len(profile.first_cells) == 2 and not codes and profile.content != Content.FLAG:
            continue  # any two rows differ
        if values <= {"0", "1", ""} or profile.content == Content.FLAG:
            answers = [
                found.answer(_("1 or yes means that the item failed"), Role.FAILED, profile),
                found.answer(_("1 or yes means that it had not failed"), Role.CENSORED, profile),
            ]
        else:
            answers = [
                found.answer(_("Yes: it says what happened on each row"), Role.EVENT, profile)
            ]
        answers.append(found.answer(_("It says nothing about failures"), Role.IGNORE, profile))
        message = _("this column holds only %(values)s. Does it say which rows are failures?")
        text = message % {"values": ", ".join(f"“{shortened(v)}”" for v in sorted(values))}
        mapping.clues.ask(Setting.COLUMN, text, *answers, place=profile.column.place())
        return


def _ask_if_all_are_failures(table: MappedTable, times: Floats) -> None:
    """A register of items with their ages has the same shape as a list of failures."""
    clues, mapping = table.clues, table.mapping
    meaning = mapping.columns[Role.TIME].meaning
    detailed = any(role in table for role in (Role.CLASS, Role.FAILURE_TYPE))
    headed = meaning.has(Concept.FAILURE) or meaning.words & LIFE_WORDS
    named = any(match.rank <= Rank.NAMED for match in clues.found.of(Role.TIME))
    plainly = headed or named or detailed or Concept.FAILURE in clues.called
    if mapping.unnamed or clues.confirms(Statement.EVERY_ROW_IS_A_FAILURE) or not len(table):
        return
    steps = steps_by_item(item_codes(table), times)
    sampled = look_sampled(table, times, steps)
    register = not (plainly or len(steps))
    if mapping.stated or not (sampled or register):
        return
    totals = clues.as_layout(_("No: it gives how much each item has run"), Layout.TOTALS)
    answers = [
        *(last_row_answers() if sampled else [totals]),
        confirmation(_("Yes: the item failed at that time"), Statement.EVERY_ROW_IS_A_FAILURE),
    ]
    if not (sampled and clues.alone):
        answers.append(clues.as_layout(_("No: it only lists the items"), Layout.ITEMS))
    message = _("no column says which items failed. Is every row a failure?")
    clues.ask(Setting.LAYOUT, message, *answers, place=table[Role.TIME].place())


def _ask_about_ignored_rows(table: MappedTable, ignored: Flags, *, lives: bool) -> None:
    """An item with nothing but ignored rows earns nothing, though it has run."""
    if not ignored.any() or table.clues.confirms(Statement.IGNORED_ROWS_ARE_VOID):
        return
    item = np.arange(len(table)) if lives or _has_two_codes(table) else item_codes(table)
    column = table[Role.EVENT]
    for row in np.flatnonzero(ignored & ~np.isin(item, item[~ignored]))[:1].tolist():
        word = column.cells[row]
        if not may_void_ticket(word):
            message = _(
                "ignoring “%(word)s” also drops the time that these items ran. Is that what you "
                "want?"
            )
            table.clues.ask(
                Setting.EVENT,
                message % {"word": shortened(word)},
                event_meanings(_("No: it marks an item that had not failed"), {word: Event.END}),
                confirmation(_("Yes: leave these rows out"), Statement.IGNORED_ROWS_ARE_VOID),
                place=column.place(row),
            )


def _has_two_codes(table: MappedTable) -> bool:
    return table.mapping.unnamed and table.mapping.columns[Role.EVENT].content == Content.NUMBER


def _take_as_one_item(table: MappedTable, values: Floats) -> None:
    if table.clues.confirms(Statement.EACH_TABLE_IS_AN_ITEM):
        return
    if (table.mapping.unused() or not table.clues.alone) and not table.clues.confirms(
        Statement.ONE_ITEM
    ):
        lives = confirmation(_("None: each row is a unit of its own"), Statement.EACH_ROW_IS_A_LIFE)
        ask_which_item(table.mapping, *[lives] * bool((np.diff(values) < 0).any()))
    template = N_("%(place)s names no item, so all its rows were read as one item's.")
    table.findings.warn("unnamed_items", template, Place(table.mapping.table.name))


def _is_headed_as_gaps(table: MappedTable) -> bool:
    if headed := table.mapping.columns[Role.TIME].meaning.has(Concept.GAP):
        template = N_("%(place)s: by their header, the times were read as gaps between events.")
        table.findings.warn("gaps_assumed", template, table[Role.TIME].place())
    return headed


def _warn_if_unsorted(table: MappedTable, values: Floats) -> None:
    order = np.argsort(table.item, kind="stable")
    falling = table.filled(False)
    falling[order[1:]] = (np.diff(table.item[order]) == 0) & (np.diff(values[order]) < 0)
    template = N_(
        "Running times lower than the row before: %(count)d (first: %(place)s). They were read as "
        "times since the start. If they are gaps between failures, say so (--intervals)."
    )
    table[Role.TIME].warn(falling, "unsorted_times", template)


def _ask_about_remedies(table: MappedTable, times: Floats) -> None:
    """A repair at the running time of a failure may be that failure over again."""
    if Role.EVENT not in table:
        return
    column = table[Role.EVENT]
    texts, codes = distinct(column.cells.tolist())
    words = list(map(event_key, texts))
    remedies = (REPAIR_WORDS | REPLACEMENT_WORDS) - set(map(event_key, table.options.events))
    if remedies.isdisjoint(words):
        return
    moments = sort_keys(table.item, times)
    failed = np.array([word in FAILURE_WORDS for word in words])[codes]
    again = np.array([word in remedies for word in words])[codes]
    again &= np.isin(moments, moments[failed])
    for code in np.unique(codes[again]).tolist():
        place, word = column.place(int((again & (codes == code)).argmax())), texts[code]
        message = _(
            "is “%(word)s” another failure, or the repair of the failure logged at the same time?"
        )
        table.findings.ask(Question(Setting.EVENT, place, message % {"word": word}, word))

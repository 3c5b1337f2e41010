"""Events by each item's own running time, with no dates: item, time, event."""

from dataclasses import replace

import numpy as np

from analysis.log import Floats, Integers
from importing.columns.clues import Clues, has_event
from importing.columns.layout import Chosen, Fit
from importing.columns.mapping import LOG_ROLES, ColumnMapping
from importing.columns.profile import ColumnProfile, Content
from importing.columns.role_match import Rank, RoleMatch, holds_dates
from importing.columns.vocabulary import Concept
from importing.files.grid import TEXT, distinct
from importing.files.table import Table
from importing.findings import Place, Question, Setting
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.events import add_events
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.overlaps import sort_keys
from importing.options import Event, Layout, Options, Role
from importing.values.event_words import (
    FAILURE_WORDS,
    REPAIR_WORDS,
    REPLACEMENT_WORDS,
    EventContext,
    event_key,
    known_event,
)
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_MARKS = (Role.EVENT, Role.FAILED, Role.CENSORED)


class RunningTimeLayout(TableLayout):
    name = Layout.RUNNING_TIME
    roles = (*LOG_ROLES, Role.TIME, Role.QUANTITY, Role.CENSORED)
    required = (Role.ITEM, Role.TIME)
    event_context = EventContext(repairs_are_failures=True)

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
        if not clues.found.of(Role.TIME):
            clues.found.also(clues.found.of(Role.READING, Role.AT, Role.FAILED_AT), Role.TIME)

    def holds_events(self, match: RoleMatch, words: set[str]) -> bool:
        events = set(map(known_event, words))
        # `Load: normal` or `Heater: on, off` must not turn a list of failures into survivors.
        if events & {Event.END, Event.RUNNING} and not events & {Event.FAILURE, Event.RESET}:
            return bool(match.profile.meaning.concepts) or None in events or events == {Event.END}
        return super().holds_events(match, words)

    def complete(self, clues: Clues, chosen: Chosen) -> tuple[Role, ...]:
        all_used = len({match.profile for match in chosen.values()}) == len(clues.found.profiles)
        if Role.ITEM not in chosen and all_used and clues.alone:
            chosen[Role.ITEM] = _unnamed_items(clues.table, clues.options)
        return ()

    def read(self, table: MappedTable) -> None:
        time = table.measure(Role.TIME)
        gaps = table.options.intervals or _is_headed_as_gaps(table)
        values = _added_up(table.item, time.values) if gaps else time.values
        ignored = table.filled(False) if table.events is None else table.events == Event.IGNORE
        table.require(Role.TIME, time.empty & ~ignored)
        if not any(role in table for role in _MARKS):
            template = N_("%(place)s has no event column, so each row is a failure.")
            table.findings.warn("all_failures", template, table[Role.ITEM].place())
        if not gaps and table.events is None:
            _warn_if_unsorted(table, values)
        _ask_about_remedies(table, values)
        add_events(table, values)


LAYOUT = RunningTimeLayout()


def _dates_are_no_calendar(clues: Clues) -> bool:
    """Beside running times, ends need no starts. And `At` may head running times itself."""
    if clues.measures:
        events = clues.event_columns
        return has_event(events, Event.END) and not has_event(events, Event.START)
    return bool(clues.found.of(Role.EVENT)) and all(
        m.profile.content == Content.NUMBER and not holds_dates(m.profile, clues.options)
        for m in clues.dates
    )


def _unnamed_items(table: Table, options: Options) -> RoleMatch:
    """Bare running times are one item's history or, if none is repaired, a life for each row."""
    names = np.full(len(table.rows), "1", TEXT)
    template = N_("%(place)s names no item, so all its rows were read as one item's.")
    if not (options.repairable or options.intervals):
        names = table.rows.astype(TEXT)
        template = N_("%(place)s names no item, so each row was read as an item of its own.")
    table.findings.warn("unnamed_items", template, Place(table.name))
    column = replace(table.columns[0], header="", cells=names)
    return RoleMatch(ColumnProfile(column, -1), Role.ITEM, Rank.STATED)


def _is_headed_as_gaps(table: MappedTable) -> bool:
    if headed := table.mapping.columns[Role.TIME].meaning.has(Concept.GAP):
        template = N_("%(place)s: by their header, the times were read as gaps between events.")
        table.findings.warn("gaps_assumed", template, table[Role.TIME].place())
    return headed


def _added_up(item: Integers, gaps: Floats) -> Floats:
    totals: dict[int, float] = {}
    times = []
    for number, gap in zip(item.tolist(), np.nan_to_num(gaps).tolist(), strict=True):
        totals[number] = totals.get(number, 0.0) + gap
        times.append(totals[number])
    return np.where(np.isnan(gaps), np.nan, times)


def _warn_if_unsorted(table: MappedTable, values: Floats) -> None:
    order = np.argsort(table.item, kind="stable")
    falling = table.filled(False)
    falling[order[1:]] = (np.diff(table.item[order]) == 0) & (np.diff(values[order]) < 0)
    template = N_(
        "Running times lower than the row before: %(count)d (first: %(place)s). They were read "
        "as times since the start. If they are gaps between failures, say so (intervals)."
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
        message = _("is “%(word)s” a further failure, or the remedy for the one at that time?")
        table.findings.ask(Question(Setting.EVENT, place, message % {"word": word}, word))

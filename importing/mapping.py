"""Which column plays each role in a table's layout."""

from dataclasses import replace

import numpy as np

from importing.choosing import choose, choose_item, choose_measure, fits_unit, holds_events
from importing.columns import Suggestions
from importing.content import Candidate, Content
from importing.detecting import detect_layout, has_event, name_outages
from importing.doubts import ask_for_layout, check_layout, report_columns
from importing.findings import Place
from importing.grid import TEXT
from importing.guessing import Guess, Rank
from importing.options import Event, Layout, Options, Role
from importing.roles import MEASURES, ROLES, Mapped
from importing.tables import Table
from importing.vocabulary import REGISTER_WORDS, VALUE_WORDS, Idea
from plans.text import gettext_noop as N_
from plans.units import seconds_per


def map_table(
    table: Table, options: Options, stated: Layout | None, hint: Idea | None, *, alone: bool
) -> Mapped:
    found = Suggestions(table, options)
    name_outages(found, stated, hint)
    layout = stated or detect_layout(found, options, hint)
    dated = any(
        c.content == Content.DATE and not c.meaning.words & REGISTER_WORDS for c in found.candidates
    )
    mapped = Mapped(table, layout, has_dates=dated)
    if layout is None:
        mapped.columns = {guess.role: guess.candidate for guess in found.of(Role.ITEM)[:1]}
        ask_for_layout(table)
        return mapped
    _adapt(found, mapped, options, hint)
    chosen = _choose_all(found, layout, options)
    all_used = len({guess.candidate for guess in chosen.values()}) == len(found.candidates)
    if layout == Layout.RUNNING_TIME and Role.ITEM not in chosen and all_used and alone:
        chosen[Role.ITEM] = _unnamed_items(table, options)
    mapped.columns = {role: guess.candidate for role, guess in chosen.items()}
    if layout == Layout.FAILURES and not stated and has_event(chosen.values(), Event.START):
        mapped.layout = Layout.EVENTS
    report_columns(mapped, chosen, found)
    if not stated:
        check_layout(mapped, chosen, hint)
    return mapped


def _unnamed_items(table: Table, options: Options) -> Guess:
    """Bare running times are one item's history or, if none is repaired, a life for each row."""
    names = np.full(len(table.rows), "1", TEXT)
    template = N_("%(place)s names no item, so all its rows were read as one item's.")
    if not (options.repairable or options.intervals):
        names = table.rows.astype(TEXT)
        template = N_("%(place)s names no item, so each row was read as an item of its own.")
    table.findings.warn("unnamed_items", template, Place(table.name))
    column = replace(table.columns[0], header="", cells=names)
    return Guess(Candidate(column, -1), Role.ITEM, Rank.STATED)


def _adapt(found: Suggestions, mapped: Mapped, options: Options, hint: Idea | None) -> None:
    """Give the general roles the names that they have in this layout."""
    layout = mapped.layout
    if layout in (Layout.FAILURES, Layout.EVENTS, Layout.READINGS):
        replaces_date = layout == Layout.FAILURES or not found.of(Role.AT)
        if replaces_date and _has_date_of_failure(found):
            found.drop(Role.AT)
            found.rename(Role.FAILED_AT, Role.AT)
            mapped.lists_failures = True
        mapped.lists_failures |= hint == Idea.FAILURE
        mapped.lists_failures |= bool(found.of(Role.CLASS) and found.of(Role.EVIDENCE))
    if layout == Layout.FAILURES and not found.of(Role.AT):
        found.rename(Role.START, Role.AT)
    if layout == Layout.FAILURES and not found.of(Role.COUNT, Role.FAILED):
        quantities = found.of(Role.QUANTITY)
        found.guesses += [replace(guess, role=Role.COUNT, rank=Rank.WEAK) for guess in quantities]
    if layout == Layout.RUNNING_TIME and not found.of(Role.TIME):
        sources = (Role.READING, Role.AT, Role.FAILED_AT)
        found.guesses += [replace(guess, role=Role.TIME) for guess in found.of(*sources)]
    elif layout in (Layout.READINGS, Layout.PERIODS, Layout.DOWNTIME):
        named = [(guess, _measure_role(guess, found, mapped, options)) for guess in found.guesses]
        found.guesses = [replace(guess, role=role) for guess, role in named if role]
    marks = found.of(Role.EVENT, Role.FAILED, Role.FAILED_AT, Role.CENSORED, Role.QUANTITY)
    if layout == Layout.PERIODS and not marks:  # with no event to count, a count is of units
        counts = found.of(Role.COUNT)
        found.guesses += [replace(guess, role=Role.QUANTITY, rank=Rank.WEAK) for guess in counts]
        found.drop(Role.COUNT)
    if layout == Layout.PERIODS and found.of(Role.EVENT):
        dated_events = [g for g in found.of(Role.AT) if g.candidate.meaning.has(Idea.EVENT)]
        found.guesses += [replace(guess, role=Role.FAILED_AT) for guess in dated_events]


def _has_date_of_failure(found: Suggestions) -> bool:
    """`Failure date` outranks `Date`, but `Fault cleared` does not."""
    ranks = [guess.rank for guess in found.of(Role.FAILED_AT)]
    if not ranks or found.stated(Role.AT):
        return False
    return min(ranks) < Rank.WEAK or all(guess.rank == Rank.WEAK for guess in found.of(Role.AT))


def _measure_role(
    guess: Guess, found: Suggestions, mapped: Mapped, options: Options
) -> Role | None:
    meaning = guess.candidate.meaning
    if guess.role != Role.TIME:
        return guess.role
    is_duration = meaning.has(Idea.DURATION, Idea.DOWN) or seconds_per(meaning.unit) is not None
    if mapped.layout == Layout.DOWNTIME:
        return Role.DURATION if is_duration and not found.of(Role.DOWN_TO) else None
    if meaning.has(Idea.DOWN):
        return None
    if mapped.layout == Layout.READINGS:
        return Role.READING
    if not found.of(Role.END) and (is_duration or meaning.has(Idea.TIME)):
        return Role.DURATION
    plain_time = meaning.ideas == {Idea.TIME} and not meaning.unit
    if plain_time or meaning.has(Idea.DURATION, Idea.METER, Idea.TOTAL, Idea.GAP, Idea.FAILURE):
        return None
    coarse = meaning.unit in ("d", "wk", "mo", "y") and not meaning.ideas  # the length, rounded
    if coarse or (meaning.words & VALUE_WORDS and not meaning.unit):
        return None
    clear = not meaning.unknown or seconds_per(options.unit) is None
    return Role.AMOUNT if clear and fits_unit(guess.candidate, options) else None


def _choose_all(found: Suggestions, layout: Layout, options: Options) -> dict[Role, Guess]:
    chosen: dict[Role, Guess] = {}
    for role in ROLES[layout]:
        guesses = found.of(role)
        if role == Role.EVENT:
            guesses = [guess for guess in guesses if holds_events(guess, layout, options)]
        if not guesses:
            continue
        if role == Role.ITEM:
            chosen[role] = choose_item(guesses)
        elif role in MEASURES:
            chosen[role] = choose_measure(role, guesses, options)
        else:
            chosen[role] = choose(role, guesses)
    _settle_failure_words(found, layout, chosen)
    return chosen


def _settle_failure_words(found: Suggestions, layout: Layout, chosen: dict[Role, Guess]) -> None:
    """Text under `Fault` on a few rows marks those rows as failures: the user is asked."""
    marks = (Role.EVENT, Role.FAILED, Role.CENSORED, Role.FAILED_AT)
    kind = chosen.get(Role.FAILURE_TYPE)
    if kind and kind.candidate.words and not chosen.keys() & marks:
        some_rows = bool((kind.candidate.column.cells == "").any())
        if layout == Layout.PERIODS or (some_rows and layout != Layout.FAILURES):
            chosen[Role.EVENT] = replace(kind, role=Role.EVENT)
    causes = [g for g in found.of(Role.EVENT) if g.candidate.meaning.ideas == {Idea.TYPE}]
    if not kind and causes and causes[0] is not chosen.get(Role.EVENT):
        chosen[Role.FAILURE_TYPE] = replace(causes[0], rank=Rank.LIKELY)

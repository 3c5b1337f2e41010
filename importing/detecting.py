"""Telling a table's layout from the roles that its columns suggest."""

from collections.abc import Iterable
from pathlib import PurePath

from importing.choosing import fits_unit
from importing.columns import Suggestions
from importing.content import Content
from importing.event_words import known_event
from importing.guessing import Guess, Rank, holds_dates
from importing.headers import meaning_of
from importing.options import Event, Layout, Options, Role
from importing.roles import ROLES
from importing.tables import Table
from importing.vocabulary import Idea
from importing.words import listed, plain

_QUALIFIERS = listed("no without sans ohne with and")


def named_for(table: Table) -> Idea | None:
    """Whether the sheet's or file's name says that it lists failures, or outages."""
    name = table.sheet or PurePath(table.file).stem
    meaning = meaning_of(name)
    if meaning.has(Idea.METER, Idea.USAGE) or _QUALIFIERS & {*plain(name).split()}:
        return None
    if meaning.has(Idea.FAILURE) and "periods" in meaning.words:
        return None
    return next((idea for idea in (Idea.DOWN, Idea.FAILURE) if meaning.has(idea)), None)


def name_outages(found: Suggestions, stated: Layout | None, hint: Idea | None) -> None:
    if found.of(Role.DOWN_FROM) or stated not in (None, Layout.DOWNTIME):
        return
    if found.of(Role.DOWN_TO) and not found.of(Role.FAILED_AT, Role.AT):
        found.rename(Role.END if found.of(Role.END) else Role.START, Role.DOWN_FROM)
    elif stated or (hint == Idea.DOWN and found.of(Role.START)):
        found.rename(Role.START, Role.DOWN_FROM)
        found.rename(Role.END, Role.DOWN_TO)


def detect_layout(found: Suggestions, options: Options, hint: Idea | None) -> Layout | None:
    measures = [g for g in found.of(Role.TIME) if not g.candidate.meaning.has(Idea.DOWN)]
    moments = found.of(Role.AT, Role.FAILED_AT)
    if moments and _is_described(found):  # an odometer beside each failure, in a test in hours
        measures = [guess for guess in measures if fits_unit(guess.candidate, options)]
    meter = found.of(Role.READING) or any(g.candidate.meaning.has(Idea.METER) for g in measures)
    numbers = [
        g for g in measures if g.rank == Rank.NAMED and g.candidate.content == Content.NUMBER
    ]
    if found.stated(Role.TIME) or (
        numbers and found.of(Role.EVENT) and not meter and not found.of(Role.END)
    ):
        return Layout.RUNNING_TIME
    if found.of(Role.DOWN_FROM):
        return Layout.DOWNTIME
    if found.of(Role.START) and (found.of(Role.END) or not (meter and moments)):
        return Layout.PERIODS
    if found.of(Role.END) and not moments:
        return Layout.PERIODS
    if moments and meter:
        return Layout.READINGS
    if moments and measures:
        return _dated_measure_layout(found, measures, hint)
    if moments:
        undated = all(
            g.candidate.content == Content.NUMBER and not holds_dates(g.candidate, options)
            for g in moments
        )
        return Layout.RUNNING_TIME if undated and found.of(Role.EVENT) else Layout.FAILURES
    if measures or meter:
        return Layout.RUNNING_TIME
    listed = found.of(*ROLES[Layout.ITEMS])
    return Layout.ITEMS if found.of(Role.ITEM) and len(listed) == len(found.candidates) else None


def _dated_measure_layout(found: Suggestions, measures: list[Guess], hint: Idea | None) -> Layout:
    """A date and a number that is not plainly a meter."""
    events = [guess for guess in found.of(Role.EVENT) if guess.rank < Rank.WEAK]
    if has_event(events, Event.END) and not has_event(events, Event.START):
        return Layout.RUNNING_TIME
    only_failures = any(
        {known_event(cell) for cell in set(guess.candidate.column.cells.tolist())}
        == {Event.FAILURE}
        for guess in events
    )
    about_failures = found.of(Role.FAILED_AT, Role.CLASS, Role.EVIDENCE, Role.FAILURE_TYPE)
    described = _is_described(found)
    if only_failures or (not events and (about_failures or described or hint == Idea.FAILURE)):
        return Layout.FAILURES
    durations = all(guess.candidate.meaning.has(Idea.DURATION) for guess in measures)
    return Layout.FAILURES if durations else Layout.READINGS


def _is_described(found: Suggestions) -> bool:
    return any((g.candidate.column.cells != "").all() for g in found.of(Role.DESCRIPTION))


def has_event(guesses: Iterable[Guess], event: Event) -> bool:
    words = (w for guess in guesses if guess.role == Role.EVENT for w in guess.candidate.words)
    return any(known_event(word) == event for word in words)

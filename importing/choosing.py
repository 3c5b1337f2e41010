"""One column for each role, out of the columns that suggest it."""

from collections.abc import Callable, Sequence

import numpy as np

from importing.content import Candidate, Content
from importing.event_words import FAILURE_WORDS, event_key, known_event
from importing.findings import Place, Question, Setting
from importing.guessing import Guess, Rank, names_own_unit
from importing.headers import Meaning
from importing.options import Event, Layout, Options, Role
from importing.units import factor
from importing.vocabulary import PART_WORDS, Idea
from plans.text import gettext as _
from plans.units import seconds_per

# Which of two such columns is taken cannot change a verdict.
_HARMLESS = (Role.DESCRIPTION, Role.REFERENCE, Role.FAILURE_TYPE)


def by_rank(guess: Guess) -> tuple:
    return guess.rank != Rank.STATED, guess.candidate.content == Content.EMPTY, guess.rank


def choose(role: Role, guesses: Sequence[Guess], key: Callable[[Guess], tuple] = by_rank) -> Guess:
    """The best guess. Between equals that differ, the user is asked."""
    best, *others = sorted(guesses, key=key)
    rivals = [
        other
        for other in others
        if key(other) == key(best)
        and not np.array_equal(other.candidate.column.cells, best.candidate.column.cells)
    ]
    if rivals and role not in _HARMLESS:
        _ask_which(role, [best, *rivals])
    return best


def _ask_which(role: Role, guesses: Sequence[Guess]) -> None:
    column = guesses[0].candidate.column
    headers = ", ".join(f"“{guess.candidate.column.header}”" for guess in guesses)
    message = _("which column is the %(role)s: %(headers)s?") % {"role": role, "headers": headers}
    column.findings.ask(Question(Setting.COLUMN, Place(column.table), message, role))


def choose_item(guesses: Sequence[Guess]) -> Guess:
    """A serial beside a type of equipment is the item; beside a finer name it is in doubt."""
    wholes = [
        guess
        for guess in guesses
        if guess.rank < Rank.WEAK and not _names_part(guess.candidate.meaning)
    ]
    best, *others = sorted(
        wholes or guesses,
        key=lambda guess: (*by_rank(guess), not guess.candidate.meaning.has(Idea.SERIAL)),
    )
    rivals = [
        other
        for other in others
        if (other.rank < Rank.WEAK or best.rank == Rank.WEAK)
        and (best.rank > Rank.NAMED or other.rank <= Rank.CLEAR)
        and (len(other.candidate.words) > len(best.candidate.words) or _repeats(other, best))
    ]
    if rivals:
        _ask_which(Role.ITEM, [best, *rivals])
    return best


def _names_part(meaning: Meaning) -> bool:
    return bool(meaning.words & PART_WORDS) and not meaning.has(Idea.SERIAL)


def _repeats(one: Guess, other: Guess) -> bool:
    """Two tables side by side each have their own item column."""
    first, second = one.candidate.column, other.candidate.column
    alike = first.header.split(" #")[0] == second.header.split(" #")[0]
    return alike and not np.array_equal(first.cells, second.cells)


def fits_unit(candidate: Candidate, options: Options) -> bool:
    meaning = candidate.meaning
    if names_own_unit(candidate, options):
        return True
    if meaning.unit:
        return factor(meaning.unit, options.unit) is not None
    if meaning.has(Idea.DISTANCE) or "odo" in candidate.column.header.lower():
        return seconds_per(options.unit) is None
    return True


def choose_measure(role: Role, guesses: Sequence[Guess], options: Options) -> Guess:
    def key(guess: Guess) -> tuple:
        candidate, meaning = guess.candidate, guess.candidate.meaning
        return (
            guess.rank != Rank.STATED,
            candidate.content == Content.EMPTY,
            not fits_unit(candidate, options),
            candidate.column.header.lower() != role,
            meaning.has(Idea.GAP) != options.intervals,
            meaning.has(Idea.DURATION),
            not meaning.has(Idea.METER, Idea.TOTAL),
            guess.rank,
            meaning.unit != options.unit,
        )

    return choose(role, guesses, key)


def holds_events(guess: Guess, layout: Layout, options: Options) -> bool:
    """Whether a column called Status or Type holds events, and not something else."""
    if guess.rank <= Rank.CLEAR:
        return True
    candidate = guess.candidate
    keys = set(map(event_key, candidate.words))
    if not keys or keys & set(map(event_key, options.events)):
        return bool(keys)
    events = set(map(known_event, keys))
    if layout == Layout.FAILURES:
        return bool(keys & FAILURE_WORDS) or {Event.START, Event.END} <= events
    if events & {Event.FAILURE, Event.RESET}:
        return True
    # `Load: normal` or `Heater: on, off` must not turn a list of failures into one of survivors.
    if layout == Layout.RUNNING_TIME and events & {Event.END, Event.RUNNING}:
        return bool(candidate.meaning.ideas) or None in events or events == {Event.END}
    often_empty = bool((candidate.column.cells == "").mean() > 0.25)
    return layout != Layout.READINGS and (guess.rank == Rank.LIKELY or often_empty)

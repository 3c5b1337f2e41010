"""What a table's name and columns suggest, for each layout to judge its own fit by."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath

import numpy as np

from analysis.log import Floats, Integers
from importing.columns.best_match import by_rank, fits_unit
from importing.columns.headers import meaning_of
from importing.columns.profile import ColumnProfile
from importing.columns.role_match import Rank, RoleMatch
from importing.columns.role_matches import RoleMatches
from importing.columns.vocabulary import FAILURE_PLURALS, Concept
from importing.files.grid import distinct
from importing.files.table import Table
from importing.findings import Answer, Place, Question, Setting
from importing.options import Event, Layout, Options, Role, Statement
from importing.values.event_words import FAILURE_WORDS, event_key, known_event, may_void_ticket
from importing.values.words import plain, word_set

_QUALIFIERS = word_set("no without sans ohne with and")


def names_of(table: Table) -> tuple[str, str]:
    """What the table is called: by its title, and by its sheet or file."""
    return table.title, table.sheet or PurePath(table.file).stem


def named_for(name: str) -> Concept | None:
    """Whether a table's name says that it lists failures, or outages."""
    meaning = meaning_of(name)
    if meaning.has(Concept.METER, Concept.USAGE) or _QUALIFIERS & {*plain(name).split()}:
        return None
    if meaning.has(Concept.FAILURE) and "periods" in meaning.words:
        return None
    return next(
        (concept for concept in (Concept.DOWN, Concept.FAILURE) if meaning.has(concept)), None
    )


@dataclass(frozen=True, eq=False)
class Clues:
    """The cached ones describe the table as first seen, before a layout reassigns any role."""

    table: Table
    found: RoleMatches
    options: Options
    named_for: Concept | None
    alone: bool  # the import has no other table

    def ask(
        self, setting: Setting, message: str, *answers: Answer, place: Place | None = None
    ) -> None:
        """One question of each wording for the table, with its likeliest answer first."""
        place = place or Place(self.table.name)
        self.table.findings.ask(Question(setting, place, message, place.column, answers))

    def as_layout(self, label: str, layout: Layout) -> Answer:
        return Answer(label, Options(layouts={self.table.name: layout}))

    def confirms(self, statement: Statement) -> bool:
        return statement in self.options.confirmed

    @cached_property
    def _telling_names(self) -> list[str]:
        """Not such as `failure test hours`, which may well be a log of time."""
        timed = word_set("time times periods hours service operating uptime")
        return [name for name in names_of(self.table) if timed.isdisjoint(plain(name).split())]

    @cached_property
    def name_words(self) -> frozenset[str]:
        return frozenset().union(*(meaning_of(name).words for name in self._telling_names))

    @cached_property
    def called(self) -> set[Concept | None]:
        """As `named_for`, but by the title too, and whatever the other tables are called."""
        return {self.named_for, *map(named_for, self._telling_names)}

    @cached_property
    def item_codes(self) -> Integers:
        """For the first rows, a number for each item that the likeliest column names."""
        items = sorted(self.found.of(Role.ITEM), key=by_rank)
        if not items:
            return np.zeros(len(self.found.profiles[0].first_cells), np.int64)
        return distinct(items[0].profile.first_cells)[1]

    def steps(self, profile: ColumnProfile) -> Floats:
        """In the first rows, how much a number changes from each row of an item to its next."""
        return steps_by_item(self.item_codes, profile.first_numbers)

    def describes_items(self, profile: ColumnProfile) -> bool:
        """Whether items have several rows, and the column is the same on all of an item's."""
        steps = steps_by_item(self.item_codes, distinct(profile.first_cells)[1].astype(np.float64))
        return len(steps) > 1 and not steps.any()

    @cached_property
    def failure_counts(self) -> list[RoleMatch]:
        """The columns that say how many failures there were, where no event word says when."""
        words = (event_key(w) for m in self.found.of(Role.EVENT) for w in m.profile.sample)
        if self.found.of(Role.CENSORED) or not FAILURE_WORDS.isdisjoint(words):
            return []
        if matches := self.found.of(Role.FAILED):
            return [match for match in matches if match.profile.counts_failures]
        return [  # such as `Critical failures`, which beside a dated failure must multiply nothing
            RoleMatch(profile, Role.FAILED, Rank.WEAK)
            for profile in self.found.profiles
            if profile.meaning.words & FAILURE_PLURALS
            and profile.holds_counts
            and not (profile.meaning.unit or profile.meaning.has(Concept.UNRELATED, Concept.GAP))
            and profile not in self.found.ignored
        ]

    def take_counts_and_amounts(self, amounts: list[RoleMatch]) -> None:
        """For a table of sums. Of two amounts, only one headed as use outranks the other."""
        found, counts = self.found, {match.profile for match in self.failure_counts}
        if not found.of(Role.FAILED):
            found.matches = [match for match in found.matches if match.profile not in counts]
            found.matches += self.failure_counts
        if not found.of(Role.AMOUNT):
            used = [match for match in amounts if match.profile.meaning.has(Concept.USAGE)]
            named = [match for match in amounts if match.rank <= Rank.NAMED]
            found.also(named or used or amounts, Role.AMOUNT, Rank.CLEAR)

    @cached_property
    def dates(self) -> list[RoleMatch]:
        """The columns of single instants, as opposed to starts and ends."""
        return self.found.of(Role.AT, Role.FAILED_AT)

    @cached_property
    def measures(self) -> list[RoleMatch]:
        measures = [m for m in self.found.of(Role.TIME) if not m.profile.meaning.has(Concept.DOWN)]
        if self.dates and self.is_described:  # an odometer beside each failure, in a test in hours
            return [match for match in measures if fits_unit(match.profile, self.options)]
        return measures

    @cached_property
    def has_meter(self) -> bool:
        headed = any(match.profile.meaning.has(Concept.METER) for match in self.measures)
        return headed or bool(self.found.of(Role.READING))

    @cached_property
    def is_described(self) -> bool:
        """Each row has a remark, and most say more than `none` or `OK`."""
        notes = (match.profile for match in self.found.of(Role.DESCRIPTION))
        return any((note.column.cells != "").all() and _says_something(note) for note in notes)

    @cached_property
    def lists_failures(self) -> bool:
        """By its name, or by having both a class and its evidence."""
        classified = self.found.of(Role.CLASS) and self.found.of(Role.EVIDENCE)
        return self.named_for == Concept.FAILURE or bool(classified)

    @cached_property
    def event_columns(self) -> list[RoleMatch]:
        return [match for match in self.found.of(Role.EVENT) if match.rank < Rank.WEAK]

    @cached_property
    def measures_are_incidental(self) -> bool:
        """Whether the numbers beside a date only say something about a failure."""
        only_failures = any(
            {known_event(cell) for cell in set(match.profile.column.cells.tolist())}
            == {Event.FAILURE}
            for match in self.event_columns
        )
        details = self.found.of(Role.FAILED_AT, Role.CLASS, Role.EVIDENCE, Role.FAILURE_TYPE)
        about_failures = bool(details) or self.is_described or self.named_for == Concept.FAILURE
        durations = all(match.profile.meaning.has(Concept.DURATION) for match in self.measures)
        return only_failures or durations or (about_failures and not self.event_columns)

    def holding_events(self, test: Callable[[RoleMatch, set[str]], bool]) -> list[RoleMatch]:
        """The columns of events. `test` judges one called Status or Type by its words."""
        stated = {event_key(word) for word in self.options.events if not may_void_ticket(word)}

        def holds_events(match: RoleMatch) -> bool:
            if match.rank <= Rank.CLEAR:
                return True
            words = set(map(event_key, match.profile.words))
            return bool(words) and (bool(words & stated) or test(match, words))

        return list(filter(holds_events, self.found.of(Role.EVENT)))


def _says_something(note: ColumnProfile) -> bool:
    idle = [not event_key(cell) or known_event(cell) == Event.RUNNING for cell in note.first_cells]
    return sum(idle) * 2 <= len(idle)


def has_event(matches: Iterable[RoleMatch], event: Event) -> bool:
    return any(known_event(word) == event for match in matches for word in match.profile.words)


def steps_by_item(item: Integers, values: Floats) -> Floats:
    order = np.argsort(item, kind="stable")
    steps = np.diff(values[order])[np.diff(item[order]) == 0]
    return steps[~np.isnan(steps)]

"""What a table's name and columns suggest, for each layout to judge its own fit by."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath

from importing.columns.best_match import fits_unit
from importing.columns.headers import meaning_of
from importing.columns.role_match import Rank, RoleMatch
from importing.columns.role_matches import RoleMatches
from importing.columns.vocabulary import Concept
from importing.files.table import Table
from importing.options import Event, Options, Role
from importing.values.event_words import event_key, known_event
from importing.values.words import plain, word_set

_QUALIFIERS = word_set("no without sans ohne with and")


def named_for(table: Table) -> Concept | None:
    """Whether the sheet's or file's name says that it lists failures, or outages."""
    name = table.sheet or PurePath(table.file).stem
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
        return any((m.profile.column.cells != "").all() for m in self.found.of(Role.DESCRIPTION))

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
        stated = set(map(event_key, self.options.events))

        def holds_events(match: RoleMatch) -> bool:
            if match.rank <= Rank.CLEAR:
                return True
            words = set(map(event_key, match.profile.words))
            return bool(words) and (bool(words & stated) or test(match, words))

        return list(filter(holds_events, self.found.of(Role.EVENT)))


def has_event(matches: Iterable[RoleMatch], event: Event) -> bool:
    return any(known_event(word) == event for match in matches for word in match.profile.words)

"""A table's columns sorted by the role that they suggest, with dates and times paired."""

import hashlib
import re
from collections.abc import Callable, Iterable, Mapping, Set
from copy import copy
from dataclasses import replace
from typing import Self

from importing.columns.best_match import choose
from importing.columns.headers import same_header
from importing.columns.profile import ColumnProfile, Content
from importing.columns.role_match import Rank, RoleMatch, match_role
from importing.columns.vocabulary import (
    CALENDAR_WORDS,
    CLOSING_WORDS,
    CREATION_WORDS,
    PREVIOUS_WORDS,
    Concept,
)
from importing.files.table import Column, Table
from importing.findings import Answer
from importing.options import CLOCK_OF, INSTANT_ROLES, ColumnChoice, Options, Role
from importing.values.words import plain, word_set

_METER_BOUNDS = {Role.START_READING: {"opening", "initial"}, Role.END_READING: {"closing", "final"}}
# These are a row's bounds only beside its month. Beside a date, the earlier one has no date.
_MONTHLY_BOUNDS = {
    Role.START_READING: PREVIOUS_WORDS,
    Role.END_READING: word_set("current curr present this new actuel nouveau neuer neu"),
}


def signature_of(table: Table) -> str:
    """The same for next month's export, so that choices can be remembered by it."""
    headers = "\n".join(sorted(plain(column.header) for column in table.columns))
    return hashlib.sha256(headers.encode()).hexdigest()[:12]


class RoleMatches:
    def __init__(self, table: Table, options: Options) -> None:
        self.profiles = [
            ColumnProfile(column, place, options.unit, _stated_unit(column, options))
            for place, column in enumerate(table.columns)
        ]
        self.signature = signature_of(table)
        stated = self._stated(options)
        self.ignored = {c for c, role in stated.items() if role == Role.IGNORE}
        matched = (match_role(c, options) for c in self.profiles if c not in stated)
        self.matches = [
            *(RoleMatch(c, role, Rank.STATED) for c, role in stated.items() if role != Role.IGNORE),
            *(match for match in matched if match and match.role not in stated.values()),
        ]
        if self.of(Role.PERIOD) or any(p.content == Content.DATE for p in self.profiles):
            self.matches = [match for match in self.matches if not _is_calendar_part(match)]
        if not self.of(Role.ITEM) and not self.stated(Role.UNIT):
            self.rename(Role.UNIT, Role.ITEM)
        self._pair_meters(_METER_BOUNDS)
        self._date_tickets_by_opening()
        self._pair_dates_and_times()
        if self.of(Role.PERIOD) and not self.of(*INSTANT_ROLES):
            self._pair_meters(_MONTHLY_BOUNDS)

    def _stated(self, options: Options) -> dict[ColumnProfile, Role]:
        stated = {}
        for choice in options.columns:
            exact = [c for c in self.profiles if c.column.header == choice.header]
            alike = [c for c in self.profiles if same_header(c.column.header, choice.header)]
            if alike and choice.signature in ("", self.signature):
                stated[(exact or alike)[0]] = choice.role
        return stated

    def answer(self, label: str, role: Role, *profiles: ColumnProfile) -> Answer:
        """The answer that gives these columns a role, in tables with these headers."""
        choices = tuple(ColumnChoice(role, p.column.header, self.signature) for p in profiles)
        return Answer(label, Options(columns=choices))

    def with_profiles(self, new: Mapping[ColumnProfile, ColumnProfile]) -> Self:
        """The same matches, for columns that have lost some rows."""
        other = copy(self)
        other.profiles = [new[profile] for profile in self.profiles]
        other.ignored = {new[profile] for profile in self.ignored}
        other.matches = [replace(match, profile=new[match.profile]) for match in self.matches]
        return other

    def of(self, *roles: Role) -> list[RoleMatch]:
        return [match for match in self.matches if match.role in roles]

    def stated(self, *roles: Role) -> bool:
        return any(match.rank == Rank.STATED for match in self.of(*roles))

    def rename(self, old: Role, new: Role) -> None:
        renamed = {old: new} | ({CLOCK_OF[old]: CLOCK_OF[new]} if {old, new} <= {*CLOCK_OF} else {})
        self.matches = [replace(m, role=renamed.get(m.role, m.role)) for m in self.matches]

    def drop(self, role: Role) -> None:
        self.matches = [match for match in self.matches if match.role != role]

    def reassign(self, role: Role, new_role: Callable[[RoleMatch], Role | None]) -> None:
        """Give each match for `role` its own new role, or none."""
        named = [(m, new_role(m) if m.role == role else m.role) for m in self.matches]
        self.matches = [replace(match, role=new) for match, new in named if new]

    def also(self, matches: Iterable[RoleMatch], role: Role, rank: Rank | None = None) -> None:
        """Let these columns stand for `role` too."""
        self.matches += [replace(m, role=role, rank=rank or m.rank) for m in matches]

    def prefer_date_of_failure(self) -> bool:
        """`Failure date` takes the place of `Date`, but `Fault cleared` does not."""
        ranks = [match.rank for match in self.of(Role.FAILED_AT)]
        if not ranks or self.stated(Role.AT):
            return False
        if min(ranks) == Rank.WEAK and any(match.rank < Rank.WEAK for match in self.of(Role.AT)):
            return False
        self.drop(Role.AT)
        self.rename(Role.FAILED_AT, Role.AT)
        return True

    def unmatched(self) -> list[ColumnProfile]:
        taken = self.ignored | {match.profile for match in self.matches}
        return [profile for profile in self.profiles if profile not in taken]

    def spare_dates(self) -> list[ColumnProfile]:
        """Columns of dates under headers that say nothing known."""
        dates = (profile for profile in self.unmatched() if profile.content == Content.DATE)
        return [profile for profile in dates if not profile.meaning.has(Concept.UNRELATED)]

    def _pair_meters(self, names: Mapping[Role, Set[str]]) -> None:
        """`Closing reading` is the end of a period only beside an `Opening reading`."""
        meters = [m for m in self.of(Role.TIME) if m.profile.meaning.has(Concept.METER)]
        bounds = {
            match: role
            for match in meters
            for role, words in names.items()
            if match.rank != Rank.STATED and match.profile.meaning.words & words
        }
        if len(bounds) == len(set(bounds.values())) == 2:
            self.reassign(Role.TIME, lambda match: bounds.get(match, Role.TIME))

    def _date_tickets_by_opening(self) -> None:
        """Of the dates on which a ticket was opened and closed, the first is the failure's."""
        dates = [p for p in self.profiles if p.content == Content.DATE and p not in self.ignored]
        closing = [profile for profile in dates if profile.meaning.words & CLOSING_WORDS]
        guessed = [m for m in self.of(Role.AT) if m.profile in closing and m.rank != Rank.STATED]
        opened = [match for match in self.of(Role.AT, Role.FAILED_AT) if match not in guessed]
        if not opened and closing and not self.of(Role.START, Role.DOWN_FROM):
            created = [
                p for p in self.unmatched() if p in dates and p.meaning.words & CREATION_WORDS
            ]
            opened = [RoleMatch(profile, Role.AT, Rank.LIKELY) for profile in created[:1]]
            self.matches += opened
        if opened:
            self.matches = [match for match in self.matches if match not in guessed]

    def _pair_dates_and_times(self) -> None:
        if not self.of(*INSTANT_ROLES) and len(spare := self.spare_dates()) == 1:
            self.matches.append(RoleMatch(spare[0], Role.AT, Rank.WEAK))
        for role in INSTANT_ROLES:
            self._pair(role)
        self._attach_plain_clocks()
        for role in (Role.START, Role.END):
            if not self.of(role) and self.of(meter := Role(f"{role}_reading")):
                dates = self.of(Role.AT)
                if dates and self.of(Role.START_READING) and self.of(Role.END_READING):
                    self.matches.append(replace(dates[0], role=role))
                elif not any(m.profile.content == Content.DATE for m in self.matches):
                    # With no end, `Years in service` is a length of time and not its start.
                    served = "in service" in self.of(meter)[0].profile.meaning.words
                    ends = self.of(Role.END, Role.END_READING)
                    self.rename(meter, Role.TIME if served and not ends else role)

    def _pair(self, role: Role) -> None:
        """A start time with no start date takes the row's date, or else is the start itself."""
        clocks = self.of(CLOCK_OF[role])
        if not clocks or self.of(role):
            return
        dates = self.of(Role.AT) or self.of(Role.START, Role.DOWN_FROM)
        dates = [match for match in dates if match.profile.content == Content.DATE]
        if dates and (self.of(Role.AT) or clocks[0].profile.content == Content.CLOCK):
            self.matches.append(replace(choose(Role.AT, dates), role=role))
        else:
            self.matches = [replace(m, role=role) if m in clocks else m for m in self.matches]

    def _attach_plain_clocks(self) -> None:
        """A column called Time belongs to the date beside it."""
        clocks = [match for match in self.of(Role.TIME) if _is_plain_clock(match)]
        for clock in clocks:
            dates = [
                match
                for match in self.of(*INSTANT_ROLES)
                if not self.of(CLOCK_OF[match.role]) and match.profile.content != Content.CLOCK
            ]
            if len(clocks) == 1 and self.of(Role.END):
                dates = [match for match in dates if match.role not in (Role.START, Role.END)]
            if dates:
                position = clock.profile.position
                date = min(dates, key=lambda m: abs(m.profile.position - position + 0.1))
                self.matches[self.matches.index(clock)] = replace(clock, role=CLOCK_OF[date.role])


def _stated_unit(column: Column, options: Options) -> str:
    units = options.column_units.items()
    return next((unit for header, unit in units if same_header(header, column.header)), "")


def _is_calendar_part(match: RoleMatch) -> bool:
    meaning = match.profile.meaning
    named = meaning.concepts <= {Concept.ID} and meaning.words & CALENDAR_WORDS
    return bool(named) and match.role == Role.TIME and match.rank != Rank.STATED


def _is_plain_clock(match: RoleMatch) -> bool:
    meaning, content = match.profile.meaning, match.profile.content
    if match.rank == Rank.STATED:
        return content == Content.CLOCK
    if Concept.CLOCK in meaning.concepts or plain(match.profile.column.header) == "hour":
        return True
    sample = match.profile.sample
    compact = all(re.fullmatch(r"[0-2]\d[0-5]\d", cell) for cell in sample)
    zeros = [cell.startswith("0") for cell in sample]
    fractions = all(zeros) or (compact and any(zeros))  # 0.25 of a day, or 0830
    plain_time = meaning.concepts - {Concept.AT, Concept.EVENT} == {Concept.TIME}
    reading_time = plain(match.profile.column.header) in ("reading time", "time of reading")
    return (plain_time or reading_time) and (content == Content.CLOCK or fractions)

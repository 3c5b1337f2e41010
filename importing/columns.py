"""A table's columns sorted by the role that they suggest, with dates and times paired."""

import hashlib
import re
from dataclasses import replace

from importing.choosing import choose
from importing.content import Candidate, Content
from importing.guessing import Guess, Rank, guess_role
from importing.headers import same_header
from importing.options import CLOCK_OF, INSTANT_ROLES, Options, Role
from importing.tables import Table
from importing.vocabulary import CALENDAR_WORDS, Idea
from importing.words import plain


def signature_of(table: Table) -> str:
    """The same for next month's export, so that choices can be remembered by it."""
    headers = "\n".join(sorted(plain(column.header) for column in table.columns))
    return hashlib.sha256(headers.encode()).hexdigest()[:12]


class Suggestions:
    def __init__(self, table: Table, options: Options) -> None:
        self.candidates = [Candidate(c, n, options.unit) for n, c in enumerate(table.columns)]
        stated = self._stated(table, options)
        self._ignored = {c for c, role in stated.items() if role == Role.IGNORE}
        guessed = (guess_role(c, options) for c in self.candidates if c not in stated)
        self.guesses = [
            *(Guess(c, role, Rank.STATED) for c, role in stated.items() if role != Role.IGNORE),
            *(guess for guess in guessed if guess and guess.role not in stated.values()),
        ]
        if any(candidate.content == Content.DATE for candidate in self.candidates):
            self.guesses = [guess for guess in self.guesses if not _is_calendar_part(guess)]
        if not self.of(Role.ITEM) and not self.stated(Role.UNIT):
            self.rename(Role.UNIT, Role.ITEM)
        self._pair_dates_and_times()

    def _stated(self, table: Table, options: Options) -> dict[Candidate, Role]:
        stated, signature = {}, signature_of(table)
        for choice in options.columns:
            exact = [c for c in self.candidates if c.column.header == choice.header]
            alike = [c for c in self.candidates if same_header(c.column.header, choice.header)]
            if alike and choice.signature in ("", signature):
                stated[(exact or alike)[0]] = choice.role
        return stated

    def of(self, *roles: Role) -> list[Guess]:
        return [guess for guess in self.guesses if guess.role in roles]

    def stated(self, *roles: Role) -> bool:
        return any(guess.rank == Rank.STATED for guess in self.of(*roles))

    def rename(self, old: Role, new: Role) -> None:
        renamed = {old: new} | ({CLOCK_OF[old]: CLOCK_OF[new]} if {old, new} <= {*CLOCK_OF} else {})
        self.guesses = [replace(g, role=renamed.get(g.role, g.role)) for g in self.guesses]

    def drop(self, role: Role) -> None:
        self.guesses = [guess for guess in self.guesses if guess.role != role]

    def spare_dates(self) -> list[Candidate]:
        """Columns of dates under headers that say nothing known."""
        taken = self._ignored | {guess.candidate for guess in self.guesses}
        return [
            candidate
            for candidate in self.candidates
            if candidate not in taken
            and candidate.content == Content.DATE
            and not candidate.meaning.has(Idea.UNRELATED)
        ]

    def _pair_dates_and_times(self) -> None:
        if not self.of(*INSTANT_ROLES) and len(spare := self.spare_dates()) == 1:
            self.guesses.append(Guess(spare[0], Role.AT, Rank.WEAK))
        for role in INSTANT_ROLES:
            self._pair(role)
        self._attach_plain_clocks()
        for role in (Role.START, Role.END):
            if not self.of(role) and self.of(meter := Role(f"{role}_reading")):
                dates = self.of(Role.AT)
                if dates and self.of(Role.START_READING) and self.of(Role.END_READING):
                    self.guesses.append(replace(dates[0], role=role))
                elif not any(g.candidate.content == Content.DATE for g in self.guesses):
                    self.rename(meter, role)

    def _pair(self, role: Role) -> None:
        """A start time with no start date takes the row's date, or else is the start itself."""
        clocks = self.of(CLOCK_OF[role])
        if not clocks or self.of(role):
            return
        dates = self.of(Role.AT) or self.of(Role.START, Role.DOWN_FROM)
        dates = [guess for guess in dates if guess.candidate.content == Content.DATE]
        if dates and (self.of(Role.AT) or clocks[0].candidate.content == Content.CLOCK):
            self.guesses.append(replace(choose(Role.AT, dates), role=role))
        else:
            self.guesses = [replace(g, role=role) if g in clocks else g for g in self.guesses]

    def _attach_plain_clocks(self) -> None:
        """A column called Time belongs to the date beside it."""
        clocks = [guess for guess in self.of(Role.TIME) if _is_plain_clock(guess)]
        for clock in clocks:
            dates = [
                guess
                for guess in self.of(*INSTANT_ROLES)
                if not self.of(CLOCK_OF[guess.role]) and guess.candidate.content != Content.CLOCK
            ]
            if len(clocks) == 1 and self.of(Role.END):
                dates = [guess for guess in dates if guess.role not in (Role.START, Role.END)]
            if dates:
                position = clock.candidate.position
                date = min(dates, key=lambda g: abs(g.candidate.position - position + 0.1))
                self.guesses[self.guesses.index(clock)] = replace(clock, role=CLOCK_OF[date.role])


def _is_calendar_part(guess: Guess) -> bool:
    meaning = guess.candidate.meaning
    named = meaning.ideas <= {Idea.ID} and meaning.words & CALENDAR_WORDS
    return bool(named) and guess.role == Role.TIME and guess.rank != Rank.STATED


def _is_plain_clock(guess: Guess) -> bool:
    meaning, content = guess.candidate.meaning, guess.candidate.content
    if guess.rank == Rank.STATED:
        return content == Content.CLOCK
    if Idea.CLOCK in meaning.ideas or plain(guess.candidate.column.header) == "hour":
        return True
    sample = guess.candidate.sample
    compact = all(re.fullmatch(r"[0-2]\d[0-5]\d", cell) for cell in sample)
    zeros = [cell.startswith("0") for cell in sample]
    fractions = all(zeros) or (compact and any(zeros))  # 0.25 of a day, or 0830
    plain_time = meaning.ideas - {Idea.AT, Idea.EVENT} == {Idea.TIME}
    reading_time = plain(guess.candidate.column.header) in ("reading time", "time of reading")
    return (plain_time or reading_time) and (content == Content.CLOCK or fractions)

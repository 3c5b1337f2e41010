"""Failures and amounts that are merged down several rows, rewritten so that they count once."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from analysis.log import Flags
from importing.columns.mapping import ColumnMapping
from importing.columns.vocabulary import Concept
from importing.files.grid import TEXT, distinct
from importing.files.table import Column
from importing.findings import Question, Setting, confirmation, shortened
from importing.options import INSTANT_ROLES, Event, Layout, Options, Role
from importing.values.event_words import event_key, known_event
from importing.values.words import NO, YES, is_blank, plain
from plans.text import gettext as _
from plans.text import gettext_noop as N_

# Each row of these is an occurrence in its own right, which a merged word only describes.
_OCCURRENCES = (Layout.FAILURES, Layout.EVENTS, Layout.RUNNING_TIME, Layout.DOWNTIME)


class Kind(StrEnum):
    FAILURES = "failures"
    AMOUNTS = "amounts"

    @property
    def once(self) -> str:
        return f"merged-{self}-count-once"

    @property
    def each(self) -> str:
        return f"merged-{self}-count-in-each-row"


@dataclass(frozen=True, eq=False)
class MergedQuantities:
    mapping: ColumnMapping
    options: Options
    same_item: Flags  # as in the row above
    continued: Flags  # the row has the item and the times of the row above

    def count_once(self) -> None:
        marked = own_failures(self.mapping, self.options)
        for role in (Role.FAILED, Role.COUNT):
            if column := self._merged(role):
                self._share_count(column, marked)
        if self.mapping.layout not in _OCCURRENCES:
            self._drop_repeated_marks(marked)
        for role in (Role.AMOUNT, Role.DURATION, Role.ADDED):
            if column := self._merged(role):
                again = self._repeats(column, Kind.AMOUNTS, _is_something(column))
                column.cells[again] = "0"
                if role == Role.AMOUNT and self.mapping.layout == Layout.USAGE:
                    _share_evenly(column, again, ~self.continued)
        units = self._merged(Role.QUANTITY)
        if (
            units
            and self.mapping.layout == Layout.USAGE
            and Role.AMOUNT not in self.mapping.columns
        ):
            units.cells[units.continues & self.continued] = "0"  # they are what earns the time
        first, last = self._merged(Role.START_READING), self._merged(Role.END_READING)
        if first and last:  # readings are states, but the rise between two is an amount
            again = self._repeats(last, Kind.AMOUNTS, first.continues & _is_something(last))
            first.cells[again], first.numeric[again] = last.cells[again], last.numeric[again]
        if (time := self._merged(Role.TIME)) and self._times_are_gaps:
            time.cells[time.continues & self.continued] = "0"

    def _merged(self, role: Role) -> Column | None:
        profile = self.mapping.columns.get(role)
        return profile.column if profile and len(profile.column.marks.merged_from) else None

    @property
    def _times_are_gaps(self) -> bool:
        return self.options.intervals or self.mapping.columns[Role.TIME].meaning.has(Concept.GAP)

    def _share_count(self, column: Column, marked: Flags) -> None:
        """One for each row that shows a failure by itself, and the rest in the first row."""
        block = np.cumsum(~column.continues) - 1
        texts, codes = distinct(column.cells.tolist())
        total = np.array([_count(text) for text in texts], np.int64)[codes]
        listed = self.mapping.layout == Layout.FAILURES and Role.EVENT not in self.mapping.columns
        shown = np.bincount(block, ~self.continued if listed else marked)[block].astype(np.int64)
        if self.mapping.layout in _OCCURRENCES:
            doubtful = ~self.same_item | (listed & (total < shown))
        else:
            doubtful = ~self.same_item & np.array([plain(t) in YES for t in texts], np.bool_)[codes]
        again = self._repeats(column, Kind.FAILURES, total > 0, doubtful)
        shared = np.isin(block, block[again])
        ones = (~self.continued & (total >= shown)) if listed else marked
        first = shared & ~column.continues
        rest = np.maximum(total - np.bincount(block, ones & again)[block].astype(np.int64), ones)
        column.cells[again] = np.where(ones[again], "1", "0")
        column.cells[first] = rest[first].astype(column.cells.dtype)

    def _drop_repeated_marks(self, marked: Flags) -> None:
        if column := self._merged(Role.EVENT):
            failing = _means_failure(column, self.options) & ~marked
            column.cells[self._repeats(column, Kind.FAILURES, failing)] = ""
        if column := self._merged(Role.CENSORED):
            failing = np.array([plain(cell) in {*NO, "0"} for cell in column.cells.tolist()])
            column.cells[self._repeats(column, Kind.FAILURES, failing)] = "1"
        parts = _failure_instant(self.mapping)
        if parts and all(len(part.marks.merged_from) for part in parts):
            # Several items can fail at one instant, so there it is a label.
            failing = self.same_item & ~marked & _is_something(parts[0]) & parts[-1].continues
            again = self._repeats(parts[0], Kind.FAILURES, failing)
            for part in parts:
                part.cells[again] = ""

    def _repeats(
        self, column: Column, kind: Kind, counting: Flags, doubtful: Flags | None = None
    ) -> Flags:
        """The cells that must not count again. Across items, either reading may be meant."""
        again = column.continues & counting
        if kind.each in self.options.confirmed:
            return again & self.continued
        apart = again & ~self.continued
        doubtful = apart & (~self.same_item if doubtful is None else doubtful)
        if kind.once not in self.options.confirmed and doubtful.any():
            self._ask(column, kind, doubtful)
        elif apart.any():
            template = N_(
                "A value under “%(header)s” that is merged across rows was counted once, not in "
                "each row. Further rows: %(count)d (first: %(place)s). If it holds for each row, "
                "unmerge the cells or say so (--confirm %(statement)s)."
            )
            assumed = kind.once not in self.options.confirmed and (apart & ~self.same_item).any()
            note = column.findings.reserve if assumed else column.findings.warn
            code = "merged_across_items" if assumed else "merged_quantity"
            place, count = column.place(int(apart.argmax())), int(apart.sum())
            note(code, template, place, count, header=column.header, statement=kind.each)
        return again

    def _ask(self, column: Column, kind: Kind, doubtful: Flags) -> None:
        index = int(doubtful.argmax())
        message = _(
            "“%(value)s” is merged with the row above. Does it count once for all the merged rows "
            "together, or in each of them?"
        ) % {"value": shortened(column.cells[index])}
        answers = (
            confirmation(_("Once, for all the rows together"), kind.once),
            confirmation(_("In each row"), kind.each),
        )
        place = self.mapping.place(column, index)
        column.findings.ask(Question(Setting.CONFIRMED, place, message, kind.once, answers))


def _share_evenly(column: Column, again: Flags, sharing: Flags) -> None:
    """A quarter's hours beside its three months."""
    block = np.cumsum(~again) - 1
    rows = np.flatnonzero(sharing & column.numeric & np.isin(block, block[again]))
    totals = column.cells[~again][block[rows]].astype(np.float64)
    column.cells[rows] = (totals / np.bincount(block, sharing)[block[rows]]).astype(TEXT)


def own_failures(mapping: ColumnMapping, options: Options) -> Flags:
    """The rows that show a failure in a cell of their own, by its date or by a word."""
    marked = np.zeros(len(mapping.table.rows), np.bool_)
    for part in _failure_instant(mapping):
        marked |= part.own & _is_something(part)
    if event := mapping.columns.get(Role.EVENT):
        marked |= event.column.own & _means_failure(event.column, options)
    return marked


def _failure_instant(mapping: ColumnMapping) -> list[Column]:
    """Its date and its time, but not a date that it borrows from the row."""
    others = [mapping.columns.get(role) for role in INSTANT_ROLES if role != Role.FAILED_AT]
    parts = (mapping.columns.get(role) for role in (Role.FAILED_AT, Role.FAILED_AT_TIME))
    return [part.column for part in parts if part and part not in others]


def _means_failure(column: Column, options: Options) -> Flags:
    stated = {event_key(word): event for word, event in options.events.items()}
    texts, codes = distinct(column.cells.tolist())
    events = [stated.get(event_key(text), known_event(text)) for text in texts]
    return np.array([event == Event.FAILURE for event in events], np.bool_)[codes]


def _is_something(column: Column) -> Flags:
    texts, codes = distinct(column.cells.tolist())
    return np.array([text != "0" and not is_blank(text) for text in texts], np.bool_)[codes]


def _count(text: str) -> int:
    """0 for what is not a count, which is then reported where counts are read."""
    digits = text.replace(",", ".").removesuffix(".0")
    return int(digits) if digits.isdecimal() and len(digits) < 10 else int(plain(text) in YES)

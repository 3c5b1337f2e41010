"""A table's values, role by role."""

import re
from dataclasses import replace
from functools import cached_property

import numpy as np

from analysis.log import Flags, Floats, Integers
from importing import limits
from importing.columns.best_match import ADDITIVE, fits_unit
from importing.columns.instants import InstantColumns
from importing.columns.mapping import ColumnMapping
from importing.columns.outlines import is_outline
from importing.columns.profile import ColumnProfile, Content
from importing.columns.vocabulary import Concept
from importing.files.grid import distinct
from importing.files.table import Column
from importing.findings import Answer, Setting, confirmation, shortened
from importing.layouts.records.rows import ROW_BITS, UNSTATED, Records
from importing.options import Event, Layout, Options, Role, Statement
from importing.values.event_words import read_events
from importing.values.formula_escaping import unescape_formula
from importing.values.numbers import Numbers, NumberStyle, read_numbers
from importing.values.units import factor, unit_of
from importing.values.words import NO, YES, is_blank, plain
from plans.figures import unit_name
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import seconds_per

_SPREADSHEET_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#UNCALCULATED"}
_ROUNDED = re.compile(r"\d(?:[.,]\d+)?[eE]\+(?:1[1-9]|[2-9]\d)")
_MAX_EXACT_DIGITS = 15
_ROUNDED_ARE_DISTINCT = "rounded-serials-are-distinct"
_NUMERIC_ROLES = (Role.TIME, Role.READING, Role.AMOUNT, Role.START_READING, Role.END_READING)


class MappedTable:
    def __init__(self, mapping: ColumnMapping, options: Options, records: Records) -> None:
        self.mapping, self.options, self.records = mapping, options, records
        self.findings = mapping.table.findings
        self.origin = ((len(records.tables) - 1) << ROW_BITS) | mapping.table.rows
        self.clues = mapping.clues
        self.times = InstantColumns(mapping, options, self.measure)
        self.dated = self.times.dated or Role.PERIOD in mapping.columns
        self.left_out: dict[str, Flags] = {}  # by the reason

    def __len__(self) -> int:
        return len(self.origin)

    def __contains__(self, role: Role) -> bool:
        return role in self.mapping.columns

    def __getitem__(self, role: Role) -> Column:
        return self.mapping.columns[role].column

    def filled(self, value: float) -> np.ndarray:
        return np.full(len(self), value)

    @cached_property
    def item(self) -> Integers:
        """Each row's item number. Serials are text: 007 is not 7."""
        column = self[Role.ITEM]
        names, codes = distinct(column.cells.tolist())
        names = list(map(unescape_formula, names))
        too_long = np.array([len(name) > limits.MAX_NAME for name in names], np.bool_)[codes]
        errors = np.array([name in _SPREADSHEET_ERRORS for name in names], np.bool_)[codes]
        if "" in names:
            self._report_missing_items()
        column.fault(errors, _("this is a spreadsheet's error, not an item."))
        message = _("an item's name has at most %(most)d characters.")
        column.fault(too_long, message % {"most": limits.MAX_NAME})
        column.warn(
            np.array([bool(name) and is_blank(name) for name in names], np.bool_)[codes],
            "placeholder_items",
            N_("Items called NA or the like, taken as one name: %(count)d (first: %(place)s)."),
        )
        self._ask_about_rounded_serials(names, codes)
        logged = np.bincount(codes, self._holds_more_than_item(), len(names)).tolist()
        firsts = self.origin[np.diff(np.maximum.accumulate(codes), prepend=-1) > 0].tolist()
        numbers = [
            self.records.item_number(name, origin) if rows else 0
            for name, origin, rows in zip(names, firsts, logged, strict=True)
        ]
        return np.array(numbers, np.int64)[codes]

    def _report_missing_items(self) -> None:
        column, statement = self[Role.ITEM], Statement.BLANK_ITEMS_REPEAT
        missing = column.cells == ""
        if self.clues.confirms(statement) or not is_outline(column):
            column.fault(missing, _("the item is missing."))
            return
        message = _("the item is missing, here and on many other rows. Fill it in.")
        answer = confirmation(_("An empty cell means the same item as the row above"), statement)
        place = column.place(int(missing.argmax()))
        self.clues.ask(Setting.CONFIRMED, message, answer, place=place)

    def _ask_about_rounded_serials(self, names: list[str], codes: Integers) -> None:
        """A spreadsheet keeps 15 digits of a number, and saves 6 of a long one as text."""
        column = self[Role.ITEM]
        rounded = np.array([bool(_ROUNDED.fullmatch(name)) for name in names], np.bool_)[codes]
        if column.numeric.any():
            rounded |= column.numeric & (np.strings.str_len(column.cells) > _MAX_EXACT_DIGITS)
        if rounded.any() and _ROUNDED_ARE_DISTINCT not in self.options.confirmed:
            row = int(rounded.argmax())
            message = _(
                "a spreadsheet has rounded the serial number %(value)s, so that several items may "
                "now have one name. Export the log again with that column as text."
            ) % {"value": shortened(column.cells[row])}
            answer = confirmation(_("No two items share a name"), _ROUNDED_ARE_DISTINCT)
            self.clues.ask(Setting.CONFIRMED, message, answer, place=column.place(row))

    def _holds_more_than_item(self) -> Flags:
        """A lone word, such as a section's heading, makes no record and so is no item."""
        more = self.filled(self.mapping.layout == Layout.ITEMS)
        for role, profile in self.mapping.columns.items():
            if role != Role.ITEM and not more.all():
                more |= profile.column.cells != ""
        return more

    @cached_property
    def events(self) -> Integers | None:
        if Role.EVENT not in self:
            return None
        profile, context = self.mapping.columns[Role.EVENT], self.mapping.event_context
        headed = profile.meaning.has(Concept.EVENT)
        events, words = read_events(
            profile.column, context, self.options.events, headed_event=headed
        )
        self.mapping.events.update(words)
        self.left_out[_("an event that does not count")] = events == Event.IGNORE
        return events

    @cached_property
    def _style(self) -> NumberStyle:
        columns = self.mapping.columns
        return NumberStyle(
            self.options.decimal_mark,
            [c.column for role, c in columns.items() if role in _NUMERIC_ROLES]
            + ([] if self.times.dated else [columns[role].column for role in self.times.roles]),
            self.mapping.table.delimiter,
            english=not any(profile.meaning.foreign for profile in columns.values()),
        )

    def measure(self, role: Role, unit: str = "") -> Numbers:
        """A column of amounts in `unit`, by default the log's."""
        further = self.mapping.further_in(role) if role in ADDITIVE else []
        profiles = (self.mapping.columns[role], *further)
        total, *others = (self.measure_of(each, unit or self.options.unit) for each in profiles)
        for more in others:
            values = np.where(more.empty, 0, more.values) + np.where(total.empty, 0, total.values)
            empty = total.empty & more.empty
            total = replace(total, values=np.where(empty, np.nan, values), empty=empty)
        return total

    def measure_of(self, profile: ColumnProfile, unit: str) -> Numbers:
        column, meaning = profile.column, profile.meaning
        numbers = read_numbers(column, self._style, unit)
        if meaning.unclear_unit and Role.UNIT not in self and not numbers.in_unit.any():
            self._ask_about_unit(profile, unit)
        elif not fits_unit(profile, replace(self.options, unit=unit)):
            message = _("this column cannot be converted to %(unit)s, the unit of the test.")
            self.findings.fault(column.place(), message % {"unit": unit}, cure=Setting.UNIT)
        scale = self.filled(factor(meaning.unit or unit, unit) or 1.0)
        if Role.UNIT in self and not meaning.unit:
            scale = self._row_factors(unit)
        if meaning.unit in ("min", "s") and profile.content == Content.CLOCK:
            message = _("is this hours and minutes? Write it as a plain number of %(unit)s.")
            column.fault(np.strings.count(column.cells, ":") == 1, message % {"unit": meaning.unit})
        values = np.where(numbers.in_unit, numbers.values, numbers.values * scale * meaning.scale)
        return replace(numbers, values=values)

    def _ask_about_unit(self, profile: ColumnProfile, unit: str) -> None:
        written = profile.meaning.unclear_unit
        likely = ["min", "mo"] if written == "m" and seconds_per(unit) else []
        answers = (
            Answer(
                unit_name(each).capitalize(), Options(column_units={profile.column.header: each})
            )
            for each in dict.fromkeys([*likely, unit])
        )
        message = _("“%(unit)s” is not a unit that reltest knows. What is this column's unit?")
        place = profile.column.place()
        self.clues.ask(Setting.COLUMN_UNITS, message % {"unit": written}, *answers, place=place)

    def _row_factors(self, unit: str) -> Floats:
        labels, codes = distinct(self[Role.UNIT].cells.tolist())
        factors = [factor(unit_of(label) or label or unit, unit) for label in labels]
        scale = np.array(factors, np.float64)[codes]
        message = _("this cannot be converted to %(unit)s.") % {"unit": unit}
        self[Role.UNIT].fault(np.isnan(scale), message, Setting.UNIT)
        return scale

    def whole(self, role: Role, if_empty: int) -> Integers:
        """A column of whole numbers, where yes is 1 and no is 0."""
        if role not in self:
            return self.filled(if_empty)
        further = (self.whole_of(profile.column, 0) for profile in self.mapping.further_in(role))
        return sum(further, self.whole_of(self[role], if_empty))

    def whole_of(self, column: Column, if_empty: int) -> Integers:
        words, codes = distinct(column.cells.tolist())
        digits = ["1" if plain(w) in YES else "0" if plain(w) in NO else w for w in words]
        if digits != words:
            column = replace(column, cells=np.array(digits, column.cells.dtype)[codes])
        values = read_numbers(column, replace(self._style, whole=True)).values
        wrong = (values % 1 > 0) | (values > limits.MAX_QUANTITY)
        column.fault(wrong, _("this must be a whole number, of at most a thousand million."))
        return np.where(np.isnan(values) | wrong, if_empty, values).astype(np.int64)

    @cached_property
    def quantity(self) -> Integers:
        return self.whole(Role.QUANTITY, UNSTATED)

    def texts(self, role: Role, rows: Integers) -> list[str]:
        if role not in self:
            return [""] * len(rows)
        cells = self[role].cells[rows].tolist()
        verbatim = role == Role.DESCRIPTION
        return [unescape_formula(cell) if verbatim or not is_blank(cell) else "" for cell in cells]

    def require(self, role: Role, empty: Flags) -> None:
        self[role].fault(empty, _("the value is missing."))

    def skip_empty(self, role: Role, empty: Flags) -> None:
        template = N_("Rows with nothing logged, left out: %(count)d (first: %(place)s).")
        self[role].warn(empty, "empty_rows", template)
        self.left_out[_("nothing is logged")] = empty

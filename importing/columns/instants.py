"""A table's starts, ends and dates, read together: they share a date order and a time zone."""

from collections.abc import Callable
from datetime import tzinfo
from functools import cached_property

import numpy as np

from analysis.log import Flags, Floats
from importing.columns.mapping import ColumnMapping
from importing.columns.placeholders import BEGINNING_OF, reclaim_dates, settle_placeholders
from importing.columns.profile import Content
from importing.columns.role_match import holds_dates
from importing.columns.swapped_dates import settle_swapped
from importing.files.grid import distinct
from importing.findings import Question, Setting
from importing.options import CLOCK_OF, INSTANT_ROLES, Options, Role
from importing.values.date_fields import DAY
from importing.values.date_order import settle_order
from importing.values.dates import (
    DateColumn,
    Instants,
    add_clock,
    date_column,
    local_times,
    to_instants,
)
from importing.values.numbers import Numbers
from importing.values.words import is_blank
from importing.values.zones import zone_or_offset
from plans.text import InputError
from plans.text import gettext as _
from plans.text import gettext_noop as N_


class InstantColumns:
    def __init__(
        self, mapping: ColumnMapping, options: Options, measure: Callable[[Role], Numbers]
    ):
        self._columns, self._options, self._measure = mapping.columns, options, measure
        self._mapping, self._table = mapping, mapping.table
        reclaim_dates(mapping)
        self.roles = [role for role in INSTANT_ROLES if role in mapping.columns]
        filled = [c for role in self.roles if (c := mapping.columns[role]).content != Content.EMPTY]
        beside_meter = Role.READING in mapping.columns and options.number_dates is None
        self.dated = bool(self.roles) and (
            any(holds_dates(profile, options) for profile in filled)
            or (beside_meter and all(profile.could_be_serial_dates for profile in filled))
            or all(profile.content == Content.TEXT for profile in filled)
        )
        self.date_order = ""
        if not self.dated and options.number_dates is None:
            self._ask_about_numbers()

    def __getitem__(self, role: Role) -> Instants:
        """A role that the table lacks is empty in every row."""
        count = len(self._table.rows)
        return self._instants.get(role) or Instants(
            np.full(count, np.nan), np.ones(count, np.bool_)
        )

    def _ask_about_numbers(self) -> None:
        for role in self.roles:
            profile = self._columns[role]
            if profile.could_be_serial_dates and not profile.meaning.unit:
                message = _("is %(value)s a spreadsheet's date, or a running time?")
                text = message % {"value": profile.sample[0]}
                question = Question(Setting.NUMBER_DATES, profile.column.place(), text)
                self._table.findings.ask(question)

    @cached_property
    def _instants(self) -> dict[Role, Instants]:
        if any(q.setting == Setting.NUMBER_DATES for q in self._table.findings.questions):
            unknown = np.full(len(self._table.rows), np.nan)
            return {r: Instants(unknown, self._columns[r].column.cells == "") for r in self.roles}
        if not self.dated:
            numbers = {role: self._measure(role) for role in self.roles}
            return {role: Instants(n.values, n.empty) for role, n in numbers.items()}
        dates = {role: self._dates(role) for role in self.roles}
        pairs = [(each.column, each.parts) for each in dates.values()]
        foreign = any(profile.meaning.foreign for profile in self._columns.values())
        continental = foreign or self._table.delimiter == ";"
        self.date_order = settle_order(pairs, self._options.date_order, continental=continental)
        settle_placeholders(self._mapping, dates, self.date_order, self._options)
        settle_swapped(self._mapping, dates, self.date_order, self._options)
        local = {role: local_times(each, self.date_order) for role, each in dates.items()}
        if any(q.setting == Setting.DATE_ORDER for q in self._table.findings.questions):
            local = {role: values * np.nan for role, values in local.items()}
        for end, start in BEGINNING_OF.items():
            if self._shares_date(end):
                self._cross_midnight(dates[end], local[start], local[end])
        return {
            role: to_instants(each, local[role], self._zones(role, each))
            for role, each in dates.items()
        }

    def _dates(self, role: Role) -> DateColumn:
        dates = date_column(self._columns[role].column, may_be_open=role in BEGINNING_OF)
        if clock := self._columns.get(CLOCK_OF[role]):
            add_clock(dates, clock.column)
            borrowed = role == Role.FAILED_AT and any(
                self._columns[role] is self._columns.get(other) for other in (Role.START, Role.AT)
            )
            if self._shares_date(role) or borrowed:  # then no time means no end, or no failure
                dates.empty |= dates.parts.bare
                dates.parts.parsed &= ~dates.empty
                dates.counted[dates.empty] = np.nan
        return dates

    def _shares_date(self, role: Role) -> bool:
        start = self._columns.get(BEGINNING_OF.get(role, Role.IGNORE))
        return start is not None and start is self._columns.get(role)

    def _cross_midnight(self, dates: DateColumn, start: Floats, end: Floats) -> None:
        overnight = end < start
        end[overnight] += DAY
        template = N_("End times taken to be on the next day: %(count)d (first: %(place)s).")
        dates.column.warn(overnight, "overnight", template)

    def _zones(self, role: Role, dates: DateColumn) -> list[tuple[tzinfo, Flags]]:
        """A row's own zone comes first, then the header's, then the option."""
        headed = (self._columns.get(part) for part in (role, CLOCK_OF[role]))
        default = next((c.meaning.zone for c in headed if c and c.meaning.zone), "")
        default = default or self._options.time_zone
        column = self._columns.get(Role.ZONE, self._columns[role]).column
        names, codes = [""], np.zeros(len(column.cells), np.int64)
        if Role.ZONE in self._columns:
            names, codes = distinct(column.cells.tolist())
        zones = []
        for index, name in enumerate(names[:1000]):
            rows, name = codes == index, default if is_blank(name) else name
            try:
                zones.append((zone_or_offset(name or "UTC"), rows))
            except InputError as error:
                column.fault(rows, str(error))
            dates.column.warn(
                rows & ~dates.empty & np.isnan(dates.parts.offset) & (not name),
                "utc_assumed",
                N_("No time zone was given, so times were read as UTC."),
            )
        column.fault(codes >= 1000, _("this is not a time zone."))
        return zones

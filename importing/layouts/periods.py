"""Operating periods: item, start, end."""

import numpy as np

from importing.columns.best_match import fits_unit
from importing.columns.clues import Clues
from importing.columns.layout import Chosen, Fit, ask_which_layout, has_failure_columns
from importing.columns.mapping import SERVICE_ROLES, ColumnMapping
from importing.columns.profile import ColumnProfile
from importing.columns.role_match import Rank
from importing.columns.vocabulary import VALUE_WORDS, Concept
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.failures import add_failures, add_repair_outages, failure_counts
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.periods import add_periods, end_of
from importing.options import Event, Layout, Role
from importing.values.event_words import EventContext
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import seconds_per


class PeriodsLayout(TableLayout):
    name = Layout.PERIODS
    roles = (
        *SERVICE_ROLES,
        Role.AMOUNT,
        Role.DURATION,
        Role.START_READING,
        Role.END_READING,
        Role.RELEVANT,
        Role.CENSORED,
    )
    required = (Role.ITEM, Role.START)
    event_context = EventContext(optional=True)
    rows_stand_alone = True

    def describe(self) -> Description:
        return Description(
            _("Operating periods"),
            "item,start,end,amount,quantity,event",
            "RX-1,2025-01-06 08:00,2025-02-11 14:30,,,failure",
            _("Leave the end empty while the item runs. An event happens at the end."),
        )

    def fit(self, clues: Clues) -> Fit:
        start, end = clues.found.of(Role.START), clues.found.of(Role.END)
        if start:  # beside dated readings, a lone start is the date of installation
            return Fit.STRONG if end or not (clues.has_meter and clues.dates) else Fit.NONE
        return Fit.CLEAR if end and not clues.dates else Fit.NONE

    def assign_roles(self, clues: Clues, mapping: ColumnMapping) -> None:
        found = clues.found
        found.reassign(Role.TIME, lambda match: _measure_role(match.profile, clues))
        if not found.of(Role.EVENT, Role.FAILED, Role.FAILED_AT, Role.CENSORED, Role.QUANTITY):
            # With no event to count, a count is of units.
            found.also(found.of(Role.COUNT), Role.QUANTITY, Rank.WEAK)
            found.drop(Role.COUNT)
        if found.of(Role.EVENT):
            dates = [m for m in found.of(Role.AT) if m.profile.meaning.has(Concept.EVENT)]
            found.also(dates, Role.FAILED_AT)

    def marks_failures(self, failure_type: ColumnProfile) -> bool:
        return True

    def complete(self, clues: Clues, chosen: Chosen) -> tuple[Role, ...]:
        further_dates = clues.found.spare_dates() or clues.found.of(Role.AT)
        return (Role.END,) if further_dates and Role.DURATION not in chosen else ()

    def confirm(self, clues: Clues, mapping: ColumnMapping, chosen: Chosen) -> None:
        if clues.named_for == Concept.FAILURE and not has_failure_columns(chosen):
            message = _("its name says failures, but it has starts and ends. Which layout is it?")
            ask_which_layout(clues.table, message)

    def read(self, table: MappedTable) -> None:
        start, failed_at = table.times[Role.START], table.times[Role.FAILED_AT]
        end = end_of(table, start, Role.END)
        counts = failure_counts(table, by_default=False, stated=~failed_at.empty)
        undated = (counts > 0) & failed_at.empty & end.empty
        table[Role.END if Role.END in table else Role.START].fault(
            undated, _("this row has a failure, but no end at which it happened.")
        )
        add_failures(table, np.where(failed_at.empty, end.values, failed_at.values), counts)
        add_repair_outages(table, failed_at.values)
        has_event = counts > 0
        if table.events is not None:
            has_event |= table.events == Event.IGNORE
        table.require(Role.START, start.empty & ~end.empty & ~has_event)
        table.skip_empty(Role.START, start.empty & end.empty & ~has_event)
        table[Role.START].warn(
            start.empty & (counts > 0),
            "failure_only_rows",
            N_(
                "Rows with an event and no start, read as only a failure: "
                "%(count)d (first: %(place)s)."
            ),
        )
        add_periods(table, start, end, repeatable=~failed_at.empty)


LAYOUT = PeriodsLayout()


def _measure_role(profile: ColumnProfile, clues: Clues) -> Role | None:
    """A number beside a start is the period's length, the amount in it, or neither."""
    meaning, options = profile.meaning, clues.options
    if meaning.has(Concept.DOWN):
        return None
    if not clues.found.of(Role.END) and (meaning.is_duration or meaning.has(Concept.TIME)):
        return Role.DURATION
    plain_time = meaning.concepts == {Concept.TIME} and not meaning.unit
    if plain_time or meaning.has(
        Concept.DURATION, Concept.METER, Concept.TOTAL, Concept.GAP, Concept.FAILURE
    ):
        return None
    coarse = meaning.unit in ("d", "wk", "mo", "y") and not meaning.concepts  # the length, rounded
    if coarse or (meaning.words & VALUE_WORDS and not meaning.unit):
        return None
    clear = not meaning.unknown or seconds_per(options.unit) is None
    return Role.AMOUNT if clear and fits_unit(profile, options) else None

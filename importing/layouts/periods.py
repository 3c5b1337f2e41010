"""Operating periods: item, start, end."""

import numpy as np

from analysis.conflicts import overlapping_periods
from importing.columns.best_match import fits_unit
from importing.columns.clues import Clues
from importing.columns.item_names import ask_about_shared_names
from importing.columns.layout import Chosen, Fit, has_failure_columns
from importing.columns.mapping import SERVICE_ROLES, ColumnMapping
from importing.columns.profile import ColumnProfile
from importing.columns.role_match import Rank
from importing.columns.vocabulary import TROUBLE_WORDS, VALUE_WORDS, Concept
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.failures import (
    add_failures,
    add_repair_outages,
    counted_over_span,
    failure_counts,
)
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.missing_failures import about_operation
from importing.layouts.records.overlaps import nearly_all_overlap
from importing.layouts.records.periods import add_periods, end_of, present
from importing.layouts.records.rows import PeriodRows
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
        if clues.found.stated(Role.END) and clues.found.of(Role.AT):
            return Fit.STRONG
        return Fit.CLEAR if end and not clues.dates else Fit.NONE

    def assign_roles(self, clues: Clues, mapping: ColumnMapping) -> None:
        found = clues.found
        if found.of(Role.END) and not found.of(Role.START):
            found.also(found.of(Role.AT), Role.START, Rank.WEAK)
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

    def complete(self, mapping: ColumnMapping) -> tuple[Role, ...]:
        found = mapping.clues.found
        further_dates = found.spare_dates() or found.of(Role.AT)
        return (Role.END,) if further_dates and Role.DURATION not in mapping.columns else ()

    def confirm(self, clues: Clues, mapping: ColumnMapping, chosen: Chosen) -> None:
        if Role.AMOUNT in chosen or Role.START not in chosen:
            return
        event = chosen.get(Role.EVENT)
        marked = chosen.keys() & {Role.FAILED, Role.FAILED_AT, Role.CENSORED} or (
            event and event.profile is not mapping.columns.get(Role.FAILURE_TYPE)
        )
        headers = (p.meaning.words for p in clues.found.profiles if "" not in p.first_cells)
        troubles = TROUBLE_WORDS & clues.name_words.union(*headers) and not marked
        named = Concept.FAILURE in clues.called and (clues.alone or clues.named_for)
        about_failures = named and not has_failure_columns(chosen)
        if Concept.DOWN in clues.called or troubles or about_failures:
            reason = _("its name or its columns suggest outages or failures.")
            clues.table.findings.ask(about_operation(clues, reason))

    def read(self, table: MappedTable) -> None:
        start, failed_at = table.times[Role.START], table.times[Role.FAILED_AT]
        end = end_of(table, start, Role.END)
        counts = failure_counts(table, by_default=False, stated=~failed_at.empty)
        spread = counted_over_span(table, counts) & failed_at.empty & ~start.empty
        until = np.where(end.empty & spread & table.dated, present(table.options), end.values)
        undated = (counts > 0) & failed_at.empty & end.empty & np.isnan(until)
        table[Role.END if Role.END in table else Role.START].fault(
            undated, _("this row has a failure, but no end at which it happened.")
        )
        since = np.where(spread, start.values, np.nan)
        add_failures(table, np.where(failed_at.empty, until, failed_at.values), counts, since)
        add_repair_outages(table, failed_at.values, table.times[Role.DOWN_TO])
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
        _ask_about_overlaps(table, table.records.periods[-1])


LAYOUT = PeriodsLayout()


def _ask_about_overlaps(table: MappedTable, periods: PeriodRows) -> None:
    """Overlaps are faults, unless they show that the table has been misunderstood."""
    endless = Role.END not in table and Role.DURATION not in table
    if (table.options.merge_overlaps and not endless) or not (endless or table.mapping.unused()):
        return
    periods = periods.take(~periods.repeatable)
    later = overlapping_periods(periods.for_log())[1]
    if not len(later) or ask_about_shared_names(table.mapping) or table.mapping.stated:
        return
    if endless or nearly_all_overlap(periods, later):
        reason = _("its items start again and again without ending, as failures or work orders do.")
        table.findings.ask(about_operation(table.clues, reason))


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

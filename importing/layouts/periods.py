"""Operating periods: item, start, end."""

import numpy as np

from analysis.clock import DAY, HOUR
from analysis.conflicts import overlapping_periods
from analysis.log import Flags, Floats
from importing.columns.best_match import fits_unit
from importing.columns.clues import Clues
from importing.columns.item_names import ask_about_shared_names
from importing.columns.layout import Chosen, Fit, has_failure_columns
from importing.columns.mapping import SERVICE_ROLES, ColumnMapping
from importing.columns.profile import ColumnProfile
from importing.columns.role_match import Rank, RoleMatch
from importing.columns.vocabulary import TROUBLE_WORDS, UPKEEP_WORDS, VALUE_WORDS, Concept
from importing.findings import Setting, confirmation
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.failure_columns import add_further_dates, find_further_dates
from importing.layouts.records.failures import (
    add_failures,
    counted_over_span,
    failure_counts,
)
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.missing_failures import about_operation
from importing.layouts.records.net_time import confirmed_downtime, downtime_column
from importing.layouts.records.other_records import upkeep_column
from importing.layouts.records.overlaps import nearly_all_overlap, sort_keys
from importing.layouts.records.periods import add_periods, end_of, present
from importing.layouts.records.registers import detail_role, names_each_item_once, says_spare
from importing.layouts.records.rows import PeriodRows
from importing.layouts.records.stops import add_stops
from importing.options import Event, Layout, Role, Statement
from importing.values.dates import Instants
from importing.values.event_words import IDLE_WORDS, OPERATING_WORDS, EventContext, event_key
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import seconds_per

_LONG_PERIOD = 7 * DAY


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
            _(
                "Leave the end empty while the item runs. An event on a row, such as a failure, is"
                " dated at the row's end."
            ),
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
        find_further_dates(clues, mapping)
        found.reassign(
            Role.EVENT, lambda match: None if _marks_spares(match, clues) else Role.EVENT
        )
        found.reassign(Role.TIME, lambda match: _measure_role(match.profile, clues))
        if not found.of(Role.EVENT, Role.FAILED, Role.FAILED_AT, Role.CENSORED, Role.QUANTITY):
            # With no event to count, a count is of units.
            found.also(found.of(Role.COUNT), Role.QUANTITY, Rank.WEAK)
            found.drop(Role.COUNT)
        if found.of(Role.EVENT):
            dates = [m for m in found.of(Role.AT) if m.profile.meaning.has(Concept.EVENT)]
            found.also(dates, Role.FAILED_AT)

    def holds_events(self, match: RoleMatch, words: set[str]) -> bool:
        states = words & OPERATING_WORDS and words & IDLE_WORDS
        of_periods = states and not match.profile.meaning.has(Concept.THING)
        return bool(of_periods) or super().holds_events(match, words)

    def marks_failures(self, failure_type: ColumnProfile) -> bool:
        return True

    def complete(self, mapping: ColumnMapping) -> tuple[Role, ...]:
        found = mapping.clues.found
        spare = [profile for profile in found.spare_dates() if profile not in mapping.further]
        further_dates = spare or found.of(Role.AT)
        return (Role.END,) if further_dates and Role.DURATION not in mapping.columns else ()

    def confirm(self, clues: Clues, mapping: ColumnMapping, chosen: Chosen) -> None:
        if Role.AMOUNT in chosen or Role.START not in chosen:
            return
        troubles = TROUBLE_WORDS & clues.name_words and not _marks_failures(mapping)
        named = Concept.FAILURE in clues.called and (clues.alone or clues.named_for)
        about_failures = named and not has_failure_columns(chosen)
        if Concept.DOWN in clues.called or troubles or about_failures:
            reason = _("this table's name suggests outages or failures.")
            clues.table.findings.ask(about_operation(clues, reason))

    def read(self, table: MappedTable) -> None:
        start, failed_at = table.times[Role.START], table.times[Role.FAILED_AT]
        end = _end_of_life(table, end_of(table, start, Role.END), failed_at)
        counts = failure_counts(table, by_default=False, stated=~failed_at.empty)
        if _lasts_as_long_as_its_downtime(table, end.values - start.values):
            reason = _("each row lasts as long as its downtime.")
            table.findings.ask(about_operation(table.clues, reason))
            return
        if _has_columns_of_tickets(table) and not _fill_their_span(table, start.values, end.values):
            reason = _("this table's columns suggest outages, maintenance or failures.")
            table.findings.ask(about_operation(table.clues, reason))
            return
        down = _rows_of_downtime(table, start.values, end.values)
        spread = counted_over_span(table, counts) & failed_at.empty & ~start.empty
        until = np.where(end.empty & spread & table.dated, present(table.options), end.values)
        until = np.where(down, start.values, until)
        undated = (counts > 0) & failed_at.empty & end.empty & np.isnan(until)
        table[Role.END if Role.END in table else Role.START].fault(
            undated,
            _("this row has a failure, but no end to say when it happened. Fill in the end."),
        )
        since = np.where(spread, start.values, np.nan)
        add_failures(table, np.where(failed_at.empty, until, failed_at.values), counts, since)
        add_further_dates(table)
        add_stops(table, failed_at.values, np.maximum(counts, 1), _restorations(table, failed_at))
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
        add_periods(table, start, end, repeatable=~failed_at.empty, down=down)
        _ask_about_overlaps(table, table.records.periods[-1])


LAYOUT = PeriodsLayout()


def _marks_spares(match: RoleMatch, clues: Clues) -> bool:
    """A register's `Status` says how each item is today, and not how its period ended."""
    profile = match.profile
    plainly = match.rank != Rank.STATED and says_spare(profile) and detail_role(profile)
    return bool(plainly) and names_each_item_once(clues)


def _marks_failures(mapping: ColumnMapping) -> bool:
    columns = mapping.columns
    marks = columns.keys() & {Role.FAILED, Role.FAILED_AT, Role.CENSORED}
    event = columns.get(Role.EVENT)
    return bool(marks or (event and event is not columns.get(Role.FAILURE_TYPE)))


def _has_columns_of_tickets(table: MappedTable) -> bool:
    if table.mapping.stated or Role.AMOUNT in table or _marks_failures(table.mapping):
        return False
    if table.clues.name_words & UPKEEP_WORDS or upkeep_column(table.mapping, 0.5):
        return True
    profiles = table.clues.found.profiles
    return any(p.meaning.words & TROUBLE_WORDS and "" not in p.first_cells for p in profiles)


def _fill_their_span(table: MappedTable, start: Floats, end: Floats) -> bool:
    """Items run for most of the time. Outages and work orders are short, and far apart."""
    ended = ~np.isnan(start + end)
    if not ended.any():  # dates of installation, if the failures can be elsewhere
        return not table.clues.alone
    item, start, end = table.item[ended], start[ended], end[ended]
    items = np.count_nonzero(np.bincount(item))
    share = (end - start).sum() / max(items * (end.max() - start.min()), 1e-9)
    if table.dated and np.median(end - start) >= _LONG_PERIOD:
        return bool(share >= 0.15)
    return bool(share >= 0.5 and len(item) > items)


def _restorations(table: MappedTable, failed_at: Instants) -> Instants:
    """As they are written, or else after the downtime beside each date of failure."""
    derived = Role.FAILED_AT in table and Role.DOWN_TO not in table and Role.AMOUNT not in table
    within = table.dated and (
        Role.END not in table or (failed_at.values < table.times[Role.END].values).any()
    )
    down = confirmed_downtime(table) if derived and within else None
    if down is None:
        return table.times[Role.DOWN_TO]
    seconds = np.nan_to_num(down) * (seconds_per(table.options.unit) or 0)
    return Instants(failed_at.values + seconds, failed_at.empty)


def _end_of_life(table: MappedTable, end: Instants, failed_at: Instants) -> Instants:
    """A register with one date of failure for each item is often of parts that are not repaired."""
    clues, failed = table.clues, ~failed_at.empty
    ends = any(role in table for role in (Role.END, Role.DURATION, Role.DOWN_TO))
    if ends or not (table.options.repairable and failed.any()) or table.mapping.further:
        return end
    again = np.bincount(table.item).max() > 1 or (table.whole(Role.FAILED, 0) > 1).any()
    if again or (table.quantity > 1).any() or downtime_column(table):
        return end
    if failed.all() and not clues.alone:  # a list of failures, with each item's date beside it
        return end
    if clues.confirms(Statement.EACH_ROW_IS_A_LIFE):
        return failed_at
    if not clues.confirms(Statement.ITEMS_ARE_REPAIRED):
        clues.ask(
            Setting.CONFIRMED,
            _("no item fails twice. Did the items that failed go on running afterwards?"),
            confirmation(_("No: each ran only until it failed"), Statement.EACH_ROW_IS_A_LIFE),
            confirmation(_("Yes: they were repaired"), Statement.ITEMS_ARE_REPAIRED),
            place=table[Role.FAILED_AT].place(),
        )
    return end


def _lasts_as_long_as_its_downtime(table: MappedTable, seconds: Floats) -> bool:
    profile = None if table.mapping.stated or not table.dated else downtime_column(table)
    if not profile:
        return False
    numbers = profile.first_numbers
    lengths = (seconds[: len(numbers)] / unit for unit in (60, HOUR, DAY))
    return any(np.isclose(length, numbers, rtol=0.05).mean() > 0.5 for length in lengths)


def _rows_of_downtime(table: MappedTable, start: Floats, end: Floats) -> Flags:
    """In a log of states, the row `Breakdown` follows the row `Running`, and is time spent down."""
    clues, events, none = table.clues, table.events, table.filled(False)
    if events is None or Role.FAILED_AT in table:
        return none
    failed = (events == Event.FAILURE) & ~np.isnan(start)
    states = [word for word in table.mapping.events if event_key(word) in OPERATING_WORDS]
    if clues.confirms(Statement.FAILURE_ROWS_ARE_DOWNTIME):  # perhaps of another table
        plain_events = not states and table.mapping.columns[Role.EVENT].meaning.has(Concept.EVENT)
        return none if plain_events else failed
    if not states or clues.confirms(Statement.FAILURES_END_THEIR_ROWS):
        return none
    column = table[Role.EVENT]
    ran = np.logical_or.reduce([column.cells == word for word in states]) & ~np.isnan(end)
    follows = failed & np.isin(sort_keys(table.item, start), sort_keys(table.item, end)[ran])
    if follows.sum() * 2 > failed.sum():
        clues.ask(
            Setting.CONFIRMED,
            _("this row begins just as a row marked “%s” ends. Was the item down during this row?")
            % states[0],
            confirmation(_("Yes: it failed at the start"), Statement.FAILURE_ROWS_ARE_DOWNTIME),
            confirmation(_("No: it ran, and failed at the end"), Statement.FAILURES_END_THEIR_ROWS),
            place=column.place(int(follows.argmax())),
        )
    return none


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
        reason = _(
            "the same items have many starts and no ends, as in a list of failures or work orders."
        )
        table.findings.ask(about_operation(table.clues, reason))


def _measure_role(profile: ColumnProfile, clues: Clues) -> Role | None:
    """A number beside a start is the period's length, the amount in it, or neither."""
    meaning, options = profile.meaning, clues.options
    if meaning.has(Concept.DOWN):
        return None
    if meaning.per and fits_unit(profile, options):
        return Role.AMOUNT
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

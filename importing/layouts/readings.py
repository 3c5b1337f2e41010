"""Meter readings: item, at, reading."""

import numpy as np

from analysis.log import Flags, Floats
from analysis.spans import consecutive_readings
from importing.columns.clues import Clues
from importing.columns.item_names import ask_about_shared_names
from importing.columns.layout import Chosen, Fit
from importing.columns.mapping import LOG_ROLES, ColumnMapping, with_clocks
from importing.columns.role_match import Rank, RoleMatch
from importing.columns.vocabulary import Concept
from importing.files.grid import distinct
from importing.findings import Answer, Question, Setting
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.batches import with_fitted_units
from importing.layouts.records.calendar import row_spans
from importing.layouts.records.failures import add_failures, failure_counts
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.rows import ReadingRows
from importing.options import Event, Layout, Options, Role
from importing.values.calendar_spans import MAX_MONTH_HOURS
from importing.values.dates import Instants
from importing.values.event_words import REPLACEMENT_WORDS, EventContext, event_key, known_event
from importing.values.units import factor
from plans.text import gettext as _
from plans.text import gettext_noop as N_


class ReadingsLayout(TableLayout):
    name = Layout.READINGS
    roles = (
        *LOG_ROLES,
        *with_clocks(Role.AT, Role.FAILED_AT),
        Role.PERIOD,
        Role.READING,
        Role.QUANTITY,
    )
    required = (Role.ITEM, Role.READING)
    event_context = EventContext(optional=True, meters=True)

    def describe(self) -> Description:
        return Description(
            _("Meter readings"),
            "item,at,reading,event",
            "GEN-1,2025-02-01 09:00,4610,",
            _("When a meter is replaced, write “reset” as the event of its first reading."),
        )

    def fit(self, clues: Clues) -> Fit:
        monthly = clues.found.of(Role.PERIOD) and not clues.dates
        cumulative = any(match.profile.is_cumulative for match in clues.measures)
        if (clues.dates and clues.has_meter) or (monthly and (clues.has_meter or cumulative)):
            return Fit.CLEAR
        return Fit.POSSIBLE if clues.dates and clues.measures else Fit.NONE

    def assign_roles(self, clues: Clues, mapping: ColumnMapping) -> None:
        found = clues.found
        dated_by_failure = not found.of(Role.AT) and found.prefer_date_of_failure()
        if found.of(Role.AT):
            found.drop(Role.PERIOD)
        mapping.lists_failures = dated_by_failure or clues.lists_failures
        found.reassign(
            Role.TIME, lambda m: None if m.profile.meaning.has(Concept.DOWN) else Role.READING
        )

    def holds_events(self, match: RoleMatch, words: set[str]) -> bool:
        return not {Event.FAILURE, Event.RESET}.isdisjoint(map(known_event, words))

    def complete(self, mapping: ColumnMapping) -> tuple[Role, ...]:
        return () if Role.PERIOD in mapping.columns else (Role.AT,)

    def confirm(self, clues: Clues, mapping: ColumnMapping, chosen: Chosen) -> None:
        if reading := chosen.get(Role.READING):
            plainly_a_meter = reading.profile.meaning.has(Concept.METER, Concept.TOTAL)
            mapping.measure_in_doubt = not plainly_a_meter and reading.rank != Rank.STATED

    def read(self, table: MappedTable) -> None:
        at, failed_at = table.times[Role.AT], table.times[Role.FAILED_AT]
        since = None
        if Role.PERIOD in table:
            since, until = row_spans(table)
            at = Instants(until, table.filled(False))
            template = N_("%(place)s: each reading was taken to be from the end of its period.")
            table.findings.warn("readings_by_month", template, table[Role.PERIOD].place())
        reading, listing = table.measure(Role.READING), table.mapping.lists_failures
        stated = ~failed_at.empty if Role.FAILED_AT in table else None
        counts = failure_counts(
            table, by_default=listing, stated=stated, at=at.values if since is None else since
        )
        reset = table.filled(False) if table.events is None else table.events == Event.RESET
        new_meters = _replaced_meters(table, at.values, reading.values)
        reset, counts = reset | new_meters, np.where(new_meters, 0, counts)
        table.require(
            Role.PERIOD if since is not None else Role.AT,
            at.empty & (~reading.empty | ((counts > 0) & failed_at.empty)),
        )
        table.require(Role.READING, reading.empty & reset)
        table.skip_empty(Role.READING, reading.empty & ~reset & (counts == 0))
        add_failures(table, np.where(failed_at.empty, at.values, failed_at.values), counts, since)
        if listing and table.events is None:
            template = N_("%(place)s was read as a list of failures, each with a meter reading.")
            table.findings.warn("failures_with_readings", template, table[Role.ITEM].place())
        readings = ReadingRows(
            table.item,
            table.origin,
            at.values,
            reading.values,
            with_fitted_units(table, table.quantity),
            reset,
            table.filled(listing),
        ).take(~np.isnan(at.values + reading.values))
        if not table.mapping.measure_in_doubt or _is_meter(table, readings):
            table.records.readings.append(readings)
            if table.mapping.unused() and _contradict(readings):
                ask_about_shared_names(table.mapping)


LAYOUT = ReadingsLayout()


def _replaced_meters(table: MappedTable, at: Floats, value: Floats) -> Flags:
    """`replaced` means the meter if the reading falls each time. Else it may mean a part."""
    new_meters = table.filled(False)
    if Role.EVENT not in table:
        return new_meters
    column = table[Role.EVENT]
    words, codes = distinct(list(map(event_key, column.cells.tolist())))
    for word in REPLACEMENT_WORDS & set(words) - set(map(event_key, table.options.events)):
        rows = codes == words.index(word)
        order = np.lexsort((rows, at, table.item))
        fell = table.filled(False)
        fell[order[1:]] = (np.diff(table.item[order]) == 0) & (np.diff(value[order]) < 0)
        new_meters |= rows
        if not fell[rows].all():
            row = int(rows.argmax())
            message = _("does “%(word)s” mean a failed part, or a new meter?") % {"word": word}
            table.findings.ask(Question(Setting.EVENT, column.place(row), message, word))
    template = N_("Replacements read as a new meter: %(count)d (first: %(place)s).")
    column.warn(new_meters, "replaced_meters", template)
    return new_meters


def _contradict(readings: ReadingRows) -> bool:
    earlier, later = consecutive_readings(readings.for_log())
    gain = readings.value[later] - readings.value[earlier]
    return bool(((gain < 0) | ((gain > 0) & (readings.at[later] == readings.at[earlier]))).any())


def _may_be_monthly(table: MappedTable, readings: ReadingRows) -> bool:
    """Each figure would fit in its month, and they rise by far less than they amount to."""
    hours = factor(table.options.unit, "h")
    if hours is None or (readings.value * hours > MAX_MONTH_HOURS).any() or Role.AT not in table:
        return False
    earlier, later = consecutive_readings(readings.for_log())
    slow = (readings.value[later] < 1.5 * readings.value[earlier]).all()
    return bool(slow) and table.mapping.columns[Role.AT].holds_month_bounds


def _is_meter(table: MappedTable, readings: ReadingRows) -> bool:
    """A column such as Hours is taken as a meter only if it behaves as one."""
    column = table[Role.READING]
    earlier, later = consecutive_readings(readings.for_log())
    rising = readings.value[later] > readings.value[earlier]
    daily = readings.value.max(initial=0) <= 24 and not (rising.all() and 0 in readings.value)
    unlike = rising.sum() * 2 <= len(rising) or daily
    if (
        len(readings)
        and not table.findings.questions
        and (unlike or _may_be_monthly(table, readings))
    ):
        clues, profile = table.clues, table.mapping.columns[Role.READING]
        answers = [
            clues.as_layout(_("The use in that month, week or day"), Layout.USAGE),
            clues.found.answer(_("A meter's reading"), Role.READING, profile),
        ]
        if not len(rising):
            answers.insert(0, clues.as_layout(_("Each item's total so far"), Layout.TOTALS))
        if unlike:
            answers.append(
                clues.found.answer(_("The running time at a failure"), Role.TIME, profile)
            )
        message = _("is this a meter's reading, or the amount used in a period?")
        if profile.words == {"0", "1"}:  # a historian's tag
            message = _(
                "this column holds only 0 and 1. Does it say when the item ran? If it marks "
                "failures, send a list instead, with one row for each under “Failure date”."
            )
            states = Options(
                columns=clues.found.answer("", Role.EVENT, profile).options.columns,
                layouts={clues.table.name: Layout.EVENTS},
                events={"1": Event.START, "0": Event.END},
            )
            answers = [Answer(_("Yes: it runs from each 1 to the next 0"), states)]
        clues.table.findings.ask(
            Question(Setting.COLUMN, column.place(), message, Role.READING, tuple(answers))
        )
        return False
    template = N_("%(place)s: “%(header)s” was read as a meter, so only its rise counts.")
    table.findings.warn("meter_assumed", template, column.place(), header=column.header)
    return True

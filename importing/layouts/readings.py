"""Meter readings: item, at, reading."""

from dataclasses import replace

import numpy as np

from analysis.conflicts import backward_readings
from analysis.log import Flags, Floats
from analysis.spans import consecutive_readings
from importing.event_words import REPLACEMENT_WORDS, event_key
from importing.findings import Question, Setting
from importing.grid import distinct
from importing.layouts.failures import add_failures, failure_counts
from importing.options import Event, Options, Role
from importing.records import ReadingRows, Records
from importing.sheet import Sheet
from plans.text import gettext as _
from plans.text import gettext_noop as N_


def read_readings(sheet: Sheet) -> None:
    at, failed_at = sheet.times[Role.AT], sheet.times[Role.FAILED_AT]
    reading, listing = sheet.measure(Role.READING), sheet.mapped.lists_failures
    stated = ~failed_at.empty if Role.FAILED_AT in sheet else None
    counts = failure_counts(sheet, by_default=listing, stated=stated)
    reset = sheet.filled(False) if sheet.events is None else sheet.events == Event.RESET
    new_meters = _replaced_meters(sheet, at.values, reading.values)
    reset, counts = reset | new_meters, np.where(new_meters, 0, counts)
    sheet.require(Role.AT, at.empty & (~reading.empty | ((counts > 0) & failed_at.empty)))
    sheet.require(Role.READING, reading.empty & reset)
    sheet.skip_empty(Role.READING, reading.empty & ~reset & (counts == 0))
    add_failures(sheet, np.where(failed_at.empty, at.values, failed_at.values), counts)
    if listing and sheet.events is None:
        template = N_("%(place)s was read as a list of failures, each with a meter reading.")
        sheet.findings.warn("failures_with_readings", template, sheet[Role.ITEM].place())
    readings = ReadingRows(
        sheet.item,
        sheet.origin,
        at.values,
        reading.values,
        sheet.quantity,
        reset,
        sheet.filled(listing),
    ).take(~np.isnan(at.values + reading.values))
    if not sheet.mapped.measure_in_doubt or _is_meter(sheet, readings):
        sheet.records.readings.append(readings)


def _replaced_meters(sheet: Sheet, at: Floats, value: Floats) -> Flags:
    """`replaced` means the meter if the reading falls each time. Else it may mean a part."""
    new_meters = sheet.filled(False)
    if Role.EVENT not in sheet:
        return new_meters
    column = sheet[Role.EVENT]
    words, codes = distinct(list(map(event_key, column.cells.tolist())))
    for word in REPLACEMENT_WORDS & set(words) - set(map(event_key, sheet.options.events)):
        rows = codes == words.index(word)
        order = np.lexsort((rows, at, sheet.item))
        fell = sheet.filled(False)
        fell[order[1:]] = (np.diff(sheet.item[order]) == 0) & (np.diff(value[order]) < 0)
        new_meters |= rows
        if not fell[rows].all():
            row = int(rows.argmax())
            message = _("does “%(word)s” mean a failed part, or a new meter?") % {"word": word}
            sheet.findings.ask(Question(Setting.EVENT, column.place(row), message, word))
    template = N_("Replacements read as a new meter: %(count)d (first: %(place)s).")
    column.warn(new_meters, "replaced_meters", template)
    return new_meters


def _is_meter(sheet: Sheet, readings: ReadingRows) -> bool:
    """A column such as Hours is taken as a meter only if it behaves as one."""
    column = sheet[Role.READING]
    earlier, later = consecutive_readings(readings.for_log())
    rising = readings.value[later] > readings.value[earlier]
    daily = readings.value.max(initial=0) <= 24 and not (rising.all() and 0 in readings.value)
    if (
        len(readings)
        and not sheet.findings.questions
        and (rising.sum() * 2 <= len(rising) or daily)
    ):
        message = _(
            "is this a meter's reading, or a running time? If it is the amount used since the "
            "row before, give each row a start and an end."
        )
        sheet.findings.ask(Question(Setting.COLUMN, column.place(), message, Role.READING))
        return False
    template = N_("%(place)s: “%(header)s” was read as a meter, so only its rise counts.")
    sheet.findings.warn("meter_assumed", template, column.place(), header=column.header)
    return True


def settled_readings(readings: ReadingRows, records: Records, options: Options) -> ReadingRows:
    """In order of time, without repeats, and with every fall of a meter accounted for."""
    # At one instant, the old meter's last reading comes before the new one's first.
    readings = readings.take(
        np.lexsort((readings.value, readings.reset, readings.at, readings.item))
    )
    repeated = np.zeros(len(readings), np.bool_)
    columns = (readings.item, readings.at, readings.value, readings.reset)
    repeated[1:] = np.all([column[1:] == column[:-1] for column in columns], axis=0)
    readings = _after_resets(readings.take(~repeated))
    if options.rollover:
        readings = _rolled_over(readings, options.rollover, records)
    earlier, later = backward_readings(readings.for_log())
    message = _(
        "the meter of %(item)s is lower than at %(other)s. Correct the reading, give a new "
        "meter's first reading the event “reset”, or state where the meter rolls over."
    )
    records.fault(readings.take(later), readings.origin[earlier], message, Setting.ROLLOVER)
    alone = np.bincount(readings.item)[readings.item] == 1
    template = N_("Items with a single reading, which earns nothing: %(count)d (first: %(place)s).")
    records.warn(readings.origin[alone], "single_readings", template)
    return readings


def _after_resets(readings: ReadingRows) -> ReadingRows:
    """On the day of a reset, a reading too low for the old meter is the new one's."""
    order = np.arange(len(readings), dtype=np.float64)
    item, at, value = readings.item, readings.at, readings.value
    for reset in np.flatnonzero(readings.reset).tolist():
        first = reset
        while first and (item[first - 1], at[first - 1]) == (item[reset], at[reset]):
            first -= 1
        if first and item[first - 1] == item[reset]:
            day = slice(first, reset)
            order[day][(value[day] < value[first - 1]) & (value[day] >= value[reset])] = reset + 0.5
    return readings.take(np.argsort(order, kind="stable"))


def _rolled_over(readings: ReadingRows, limit: float, records: Records) -> ReadingRows:
    """A roll-over is the old meter's reading as if it had gone on, then a reset."""
    beyond = readings.take(readings.value > limit)
    message = _("the meter of %(item)s reads more than its stated roll-over.")
    records.fault(beyond, beyond.origin, message, None)
    _earlier, later = backward_readings(readings.for_log())
    template = N_("Falls of a meter read as a roll-over: %(count)d (first: %(place)s).")
    records.warn(readings.origin[later], "rollovers", template)
    copies = np.ones(len(readings), np.int64)
    copies[later] = 2
    doubled = readings.take(np.repeat(np.arange(len(readings)), copies))
    second = np.cumsum(copies)[later] - 1
    value, reset = doubled.value.copy(), doubled.reset.copy()
    value[second - 1] += limit
    reset[second] = True
    return replace(doubled, value=value, reset=reset)

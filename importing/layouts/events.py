"""Rows that each hold one event: by the item's own running time, or by date."""

import numpy as np

from analysis.log import Floats, Integers
from importing.event_words import FAILURE_WORDS, REPAIR_WORDS, REPLACEMENT_WORDS, event_key
from importing.findings import Question, Setting
from importing.grid import distinct
from importing.layouts.failures import add_failures, failure_counts
from importing.options import Event, Role
from importing.overlaps import sort_keys
from importing.records import UNSTATED, EventRows
from importing.sheet import Sheet
from importing.vocabulary import Idea
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_MARKS = (Role.EVENT, Role.FAILED, Role.CENSORED)


def read_running_time(sheet: Sheet) -> None:
    time = sheet.measure(Role.TIME)
    gaps = sheet.options.intervals or _is_headed_as_gaps(sheet)
    values = _added_up(sheet.item, time.values) if gaps else time.values
    ignored = sheet.filled(False) if sheet.events is None else sheet.events == Event.IGNORE
    sheet.require(Role.TIME, time.empty & ~ignored)
    if not any(role in sheet for role in _MARKS):
        template = N_("%(place)s has no event column, so each row is a failure.")
        sheet.findings.warn("all_failures", template, sheet[Role.ITEM].place())
    if not gaps and sheet.events is None:
        _warn_if_unsorted(sheet, values)
    _ask_about_remedies(sheet, values)
    _add_events(sheet, values)


def read_dated_events(sheet: Sheet) -> None:
    at = sheet.times[Role.AT]
    sheet.require(Role.AT, at.empty & (sheet.events != Event.IGNORE))
    _add_events(sheet, at.values)


def _is_headed_as_gaps(sheet: Sheet) -> bool:
    if headed := sheet.mapped.columns[Role.TIME].meaning.has(Idea.GAP):
        template = N_("%(place)s: by their header, the times were read as gaps between events.")
        sheet.findings.warn("gaps_assumed", template, sheet[Role.TIME].place())
    return headed


def _added_up(item: Integers, gaps: Floats) -> Floats:
    totals: dict[int, float] = {}
    times = []
    for number, gap in zip(item.tolist(), np.nan_to_num(gaps).tolist(), strict=True):
        totals[number] = totals.get(number, 0.0) + gap
        times.append(totals[number])
    return np.where(np.isnan(gaps), np.nan, times)


def _warn_if_unsorted(sheet: Sheet, values: Floats) -> None:
    order = np.argsort(sheet.item, kind="stable")
    falling = sheet.filled(False)
    falling[order[1:]] = (np.diff(sheet.item[order]) == 0) & (np.diff(values[order]) < 0)
    template = N_(
        "Running times lower than the row before: %(count)d (first: %(place)s). They were read "
        "as times since the start. If they are gaps between failures, say so (intervals)."
    )
    sheet[Role.TIME].warn(falling, "unsorted_times", template)


def _ask_about_remedies(sheet: Sheet, times: Floats) -> None:
    """A repair at the running time of a failure may be that failure over again."""
    if Role.EVENT not in sheet:
        return
    column = sheet[Role.EVENT]
    texts, codes = distinct(column.cells.tolist())
    words = list(map(event_key, texts))
    remedies = (REPAIR_WORDS | REPLACEMENT_WORDS) - set(map(event_key, sheet.options.events))
    if remedies.isdisjoint(words):
        return
    moments = sort_keys(sheet.item, times)
    failed = np.array([word in FAILURE_WORDS for word in words])[codes]
    again = np.array([word in remedies for word in words])[codes]
    again &= np.isin(moments, moments[failed])
    for code in np.unique(codes[again]).tolist():
        place, word = column.place(int((again & (codes == code)).argmax())), texts[code]
        message = _("is “%(word)s” a further failure, or the remedy for the one at that time?")
        sheet.findings.ask(Question(Setting.EVENT, place, message % {"word": word}, word))


def _counts_and_quantities(sheet: Sheet) -> tuple[Integers, Integers]:
    """On a failure's row, a quantity other than the batch's size is the number that failed."""
    counts, quantity = failure_counts(sheet, by_default=True), sheet.quantity
    if Role.QUANTITY not in sheet or Role.COUNT in sheet or Role.FAILED in sheet:
        return counts, quantity
    sizes = np.zeros(sheet.item.max(initial=0) + 1, np.int64)
    np.maximum.at(sizes, sheet.item[counts == 0], quantity[counts == 0])
    failed = (counts > 0) & (quantity > 1) & (quantity != sizes[sheet.item])
    template = N_("Quantities read as the number that failed: %(count)d (first: %(place)s).")
    sheet[Role.QUANTITY].warn(failed, "quantity_as_count", template)
    return np.where(failed, quantity, counts), np.where(failed, UNSTATED, quantity)


def _add_events(sheet: Sheet, at: Floats) -> None:
    counts, quantity = _counts_and_quantities(sheet)
    add_failures(sheet, at, counts)
    events = sheet.events
    if events is None:
        events = np.where(counts > 0, Event.FAILURE, Event.RUNNING)
    events = np.where(events == Event.IDLE, Event.END, events)
    counts = np.where(events == Event.FAILURE, counts, sheet.whole(Role.COUNT, 1))
    rows = EventRows(sheet.item, sheet.origin, at, events, counts, quantity)
    sheet.records.events.append(rows.take(~np.isnan(at) & (events <= Event.START)))

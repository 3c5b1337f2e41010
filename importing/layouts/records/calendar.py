"""The month, week or day for which each row of a table stands."""

import time
from collections.abc import Sequence
from datetime import date, timedelta, tzinfo

import numpy as np

from analysis.instants import EPOCH
from analysis.log import Floats, Integers
from importing.columns.vocabulary import Concept
from importing.files.grid import distinct
from importing.layouts.records.mapped_table import MappedTable
from importing.options import Role
from importing.values.calendar_spans import CalendarSpan, parse_span, spans_of_days
from importing.values.date_fields import DAY
from importing.values.zones import offsets, zone_or_offset
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_EPOCH = date(1970, 1, 1)


def row_spans(table: MappedTable) -> tuple[Floats, Floats]:
    """Each row's start and end. The present month ends now, and the first starts with the test."""
    options = table.options
    zone = zone_or_offset(options.time_zone or "UTC")
    spans, codes = _named_spans(table) if Role.PERIOD in table else _dated_spans(table, zone)
    start, end = (
        _midnights([span and span[side] for span in spans], zone)[codes] for side in (0, 1)
    )
    now = float(int(time.time()))
    end = np.where(start < now, np.minimum(end, now), end)
    if begins := options.in_service_from or options.counts_from:
        start = np.where(end > begins, np.maximum(start, begins), start)
    return start, end


def _named_spans(table: MappedTable) -> tuple[list[CalendarSpan | None], Integers]:
    column = table[Role.PERIOD]
    texts, codes = distinct(column.cells.tolist())
    spans = [parse_span(text, headed=True) for text in texts]
    unreadable = np.array([span is None for span in spans], np.bool_)[codes]
    column.fault(unreadable, _("this is not a month. Write it with its year, like 2024-01."))
    return spans, codes


def _dated_spans(table: MappedTable, zone: tzinfo) -> tuple[list[CalendarSpan | None], Integers]:
    at, profile = table.times[Role.AT], table.mapping.columns[Role.AT]
    table.require(Role.AT, at.empty)
    instants, codes = np.unique(at.values, return_inverse=True)
    known = instants[~np.isnan(instants)].tolist()
    days = [(EPOCH + timedelta(seconds=each)).astimezone(zone).date() for each in known]
    meaning, different = profile.meaning, sorted(set(days))
    step = meaning.unit if meaning.unit in ("mo", "wk", "y") else ""
    ending = meaning.has(Concept.END) or "ending" in meaning.words
    span_of = dict(zip(different, spans_of_days(different, step, ending=ending), strict=True))
    if days:
        first = span_of[days[0]]
        template = N_(
            "%(place)s: each date stands for a period, the first from %(first)s to %(last)s."
        )
        bounds = {"first": str(first.first), "last": str(first.after - timedelta(1))}
        table.findings.warn("dates_as_periods", template, profile.column.place(), 1, **bounds)
    return [*(span_of[day] for day in days), None], codes


def _midnights(days: Sequence[date | None], zone: tzinfo) -> Floats:
    local = np.array([(day - _EPOCH).days * DAY if day else np.nan for day in days], np.float64)
    known = ~np.isnan(local)
    local[known] -= offsets(local[known], zone)[0]
    return local

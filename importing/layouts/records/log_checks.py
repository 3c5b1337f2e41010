"""The checks on all tables' records together, each fault at its row."""

import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.conflicts import periods_covered_by_readings
from analysis.instants import describe
from analysis.log import Log
from importing.findings import Findings, Place, shortened
from importing.layouts.records.rows import LogRows, PeriodRows, Records
from importing.options import Options
from plans.text import gettext as _
from plans.text import gettext_noop as N_


def checked_log(log: Log, rows: LogRows, records: Records, options: Options) -> Log:
    """The log with its as-of instant."""
    periods, readings = rows.periods, rows.readings
    period, reading = periods_covered_by_readings(periods.for_log(), readings.for_log())
    message = _("the time of %(item)s is also in the meter reading at %(other)s. Keep one of them.")
    records.fault(periods.take(period), readings.origin[reading], message, None)
    warn_of_lookalikes(log.items, records.findings)
    return _with_as_of(log, options, records, periods)


def warn_of_lookalikes(names: Sequence[str], findings: Findings, known: int = 0) -> None:
    """007 beside 7, or a1 beside A1. With `known`, only a later name like one of the first."""
    seen: dict[str, int] = {}
    pairs = []
    for index, name in enumerate(names):
        other = seen.setdefault(name.casefold().lstrip("0").removesuffix(".0"), index)
        if other != index and (not known or other < known <= index):
            pairs.append((names[other], name))
    if pairs:
        template = N_(
            "Items with nearly one name, kept apart: %(count)d (first: %(one)s, %(other)s)."
        )
        first, second = map(shortened, pairs[0])
        findings.warn("lookalikes", template, Place(), len(pairs), one=first, other=second)


def _with_as_of(log: Log, options: Options, records: Records, periods: PeriodRows) -> Log:
    if not log.dated:
        if options.as_of is not None:
            template = N_("The log has no dates, so the as-of instant was not applied.")
            records.findings.warn("as_of_unused", template, Place())
        return log
    running = periods.origin[np.isnan(periods.end)]
    if options.as_of is not None or not len(running):
        return replace(log, as_of=options.as_of)
    now = float(int(time.time()))
    template = N_("Periods with no end, counted up to now (%(now)s): %(count)d (first: %(place)s).")
    place = records.place(running.min())
    records.findings.warn("as_of_now", template, place, len(running), now=describe(log, now))
    return replace(log, as_of=now)

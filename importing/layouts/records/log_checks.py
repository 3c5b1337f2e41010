"""Putting all tables' records before the rules of the log, with each fault at its row."""

import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.breach import Bounds, Breach, breaches
from analysis.clock import DAY, HOUR, dated_to_the_day, overstated_periods
from analysis.conflicts import time_counted_once
from analysis.instants import describe
from analysis.log import Log
from analysis.log_rules import AGAINST_THE_CLOCK, nothing_in_the_future, zones_of
from importing.findings import Fault, Findings, Place, shortened
from importing.layouts.records.rows import LogRows, PeriodRows, Records
from importing.options import Options
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import seconds_per

NOT_IN_FILES = -1  # the origin of a record that a campaign has already
# With no zone stated, the file's clock may be this far ahead, and may change as these zones' do.
MAX_HOURS_AHEAD = 14
_LIKELY_ZONES = ("Europe/Paris", "America/New_York", "Australia/Sydney")


def checked_log(log: Log, rows: LogRows, records: Records, options: Options) -> tuple[Log, LogRows]:
    """The log with its as-of instant, and its rows as a campaign would store them."""
    now = time.time()
    bounds = Bounds(now)
    if not options.time_zone:
        bounds = Bounds(now + MAX_HOURS_AHEAD * HOUR, other_zones=_LIKELY_ZONES)
    rows = replace(rows, periods=_into_last_day(log, rows.periods, records, bounds))
    found = list(breaches(log, [time_counted_once], bounds))
    if options.as_of is None:
        found += breaches(log, [nothing_in_the_future], bounds)
    for breach in breaches(replace(log, periods=rows.periods.for_log()), AGAINST_THE_CLOCK, bounds):
        found.append(breach.before(log, options.as_of))
    for breach in found:
        report_breach(breach, log, replace(bounds, now=now), rows, records)
    _warn_of_lookalikes(log.items, records.findings)
    return _with_as_of(log, options, records, rows.periods, bounds.now), rows


def report_breach(
    breach: Breach, log: Log, bounds: Bounds, rows: LogRows, records: Records
) -> None:
    """A fault at each row. Of two that contradict each other, one must be in the files."""
    own = getattr(rows, breach.table).origin[breach.rows]
    other = np.full(len(own), NOT_IN_FILES)
    if breach.other_table:
        other = getattr(rows, breach.other_table).origin[breach.others]
    own, other = np.where(own == NOT_IN_FILES, (other, own), (own, other))
    listed = []
    for index in np.argsort(own)[: records.findings.room].tolist():
        text = "".join(c if c.isprintable() else " " for c in breach.text(log, bounds, index))
        if other[index] not in (NOT_IN_FILES, own[index]):
            text += " " + _("See also %s.") % records.place(other[index])
        listed.append(Fault(records.place(own[index]), text))
    records.findings.add(listed, len(own))


def _into_last_day(log: Log, periods: PeriodRows, records: Records, bounds: Bounds) -> PeriodRows:
    """744 h from 1 to 31 January: an end with no time of day is as late in it as the hours need."""
    if not records.ending_on_days:
        return periods
    zones = zones_of(log, bounds)
    rows = overstated_periods(log, bounds.now, zones)
    rows = rows[np.isin(periods.table[rows], list(records.ending_on_days))]
    rows = rows[dated_to_the_day(periods.end[rows], zones)]
    end = periods.end.copy()
    needed = periods.start[rows] + periods.amount[rows] * (seconds_per(log.unit) or 0)
    end[rows] = np.minimum(needed, end[rows] + DAY)
    return replace(periods, end=end)


def _warn_of_lookalikes(names: Sequence[str], findings: Findings) -> None:
    """007 beside 7, or a1 beside A1."""
    seen: dict[str, int] = {}
    pairs = []
    for index, name in enumerate(names):
        other = seen.setdefault(name.casefold().lstrip("0").removesuffix(".0"), index)
        if other != index:
            pairs.append((names[other], name))
    if pairs:
        template = N_(
            "Items with almost the same name, kept apart: %(count)d (first: %(one)s, %(other)s)."
        )
        first, second = map(shortened, pairs[0])
        findings.warn("lookalikes", template, Place(), len(pairs), one=first, other=second)


def _with_as_of(
    log: Log, options: Options, records: Records, periods: PeriodRows, latest: float
) -> Log:
    if not log.dated:
        if options.as_of is not None:
            template = N_("The log has no dates, so the as-of instant was not applied.")
            records.findings.warn("as_of_unused", template, Place())
        return log
    now = float(int(time.time()))
    if options.as_of is not None and options.as_of > latest:
        template = N_("The as-of instant lies in the future, so time counts up to now (%(now)s).")
        records.findings.warn("as_of_future", template, Place(), now=describe(log, now))
        return replace(log, as_of=now)
    running = periods.origin[np.isnan(periods.end)]
    if options.as_of is not None or options.in_campaign or not len(running):
        return replace(log, as_of=options.as_of)
    template = N_("Periods with no end, counted up to now (%(now)s): %(count)d (first: %(place)s).")
    place = records.place(running.min())
    records.findings.warn("as_of_now", template, place, len(running), now=describe(log, now))
    return replace(log, as_of=now)

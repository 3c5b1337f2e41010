"""The operating periods that a table's rows hold, in any layout."""

import time

import numpy as np

from analysis.log import Flags, Floats, Integers
from importing.columns.best_match import fits_unit
from importing.findings import Setting
from importing.layouts.records.batches import with_fitted_units
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.merged_periods import unmerged
from importing.layouts.records.net_time import (
    ask_if_minutes,
    less_downtime,
    over_its_span,
    share_run,
)
from importing.layouts.records.relevance import burn_in_rows
from importing.layouts.records.rows import PeriodRows
from importing.options import Event, Options, Role
from importing.values.dates import Instants
from importing.values.words import is_blank
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import seconds_per

_OWN_TIMES = (Role.EVENT, Role.CENSORED, Role.FAILED_AT, Role.DOWN_FROM, Role.DOWN_TO)


def add_periods(
    table: MappedTable, start: Instants, end: Instants, repeatable: Flags, down: Flags | None = None
) -> None:
    valid = in_order(table, start, end, Role.END)
    if not table.times.dated:
        table.require(Role.END if Role.END in table else Role.START, valid & end.empty)
    relevant = table.whole(Role.RELEVANT, 1) > 0
    relevant &= ~burn_in_rows(table)
    if table.events is not None:
        relevant &= table.events != Event.IDLE
    if down is not None:
        relevant &= ~down
    amount = _amounts(table, end.values - start.values, valid & relevant)
    if table.times.dated:
        seconds = np.where(end.empty, present(table.options), end.values) - start.values
        amount = _net_amounts(table, amount, np.maximum(seconds, 0))
    in_service = table.filled(Role.END not in table and Role.DURATION not in table)
    periods = PeriodRows(
        table.item,
        table.origin,
        start.values,
        end.values,
        amount,
        with_fitted_units(table, table.quantity),
        relevant,
        in_service,
        repeatable,
    )
    table.records.periods.append(unmerged(table, periods, valid))


def present(options: Options) -> float:
    """The instant to which a period with no end runs."""
    return float(int(time.time())) if options.as_of is None else options.as_of


def end_of(table: MappedTable, start: Instants, role: Role) -> Instants:
    """The end as it is written, or else the start plus the duration."""
    if role in table or Role.DURATION not in table:
        return table.times[role]
    profile = table.mapping.columns[Role.DURATION]
    unit = table.options.unit
    if table.times.dated and seconds_per(unit) is None:
        unit = "h"
    duration = table.measure(Role.DURATION, unit)
    if role == Role.DOWN_TO and not duration.in_unit.any():
        ask_if_minutes(table, profile)
    if not profile.meaning.unit and Role.UNIT not in table:
        template = N_("Durations with no unit were read in %(unit)s (first: %(place)s).")
        unitless = ~duration.empty & ~duration.in_unit
        profile.column.warn(unitless, "duration_unit", template, unit=unit)
    length = duration.values * ((seconds_per(unit) or 1.0) if table.times.dated else 1.0)
    endless = (length > 100 * 365 * 86_400) & table.times.dated
    profile.column.fault(endless, _("this duration is over a hundred years."))
    return Instants(np.where(endless, np.nan, start.values + length), duration.empty)


def in_order(table: MappedTable, start: Instants, end: Instants, role: Role) -> Flags:
    """The rows that hold a readable period. One that ends before it starts is a fault."""
    backwards = end.values < start.values
    if backwards.any():
        table[role].fault(backwards, _("the period ends before it starts."))
    return ~np.isnan(start.values) & (end.empty | (end.values >= start.values))


def _amounts(table: MappedTable, length: Floats, earning: Flags) -> Floats:
    role, amount = Role.START, table.filled(np.nan)
    if Role.AMOUNT in table:
        role, amount = Role.AMOUNT, table.measure(Role.AMOUNT).values
    elif _has_meter_for_unit(table):
        role = Role.END_READING
        amount = table.measure(role).values - table.measure(Role.START_READING).values
        table[role].fault(amount < 0, _("the meter is lower at the end than at the start."))
    seconds = seconds_per(table.options.unit)
    if table.times.dated and seconds is None:
        message = _("an amount in %(unit)s is needed: it cannot be worked out from the dates.")
        lacking = earning & np.isnan(amount) & (length > 0)
        if role in (Role.START, Role.END_READING):
            table[role].fault(lacking, message % {"unit": table.options.unit}, Setting.COLUMN)
        else:
            empty = np.array(list(map(is_blank, table[role].cells.tolist())), np.bool_)
            table[role].fault(lacking & empty, message % {"unit": table.options.unit})
    elif table.times.dated and seconds:
        table[role].warn(
            earning
            & (amount * seconds < length - 60)
            & (table[role].header.lower()[:6] != "amount"),
            "amount_column",
            N_(
                "Periods counted by their “%(header)s”, not by the time from start to end: "
                "%(count)d."
            ),
            header=table[role].header,
        )
        table[role].warn(
            earning & np.isnan(amount) & (length > 0) & ~np.isnan(amount).all(),
            "amount_missing",
            N_(
                "Periods with no amount, counted as the time from start to end: %(count)d (first: "
                "%(place)s)."
            ),
        )
        if (amount * seconds > length).any() and _ends_on_days(table):
            table.records.ending_on_days.add(len(table.records.tables) - 1)
    return amount


def _net_amounts(table: MappedTable, amount: Floats, seconds: Floats) -> Floats:
    if Role.AMOUNT in table:
        return over_its_span(table, amount, seconds)
    # Where a failure ends its period, the downtime beside it comes after.
    flag = table.mapping.columns.get(Role.FAILED)
    timed = any(role in table for role in _OWN_TIMES)
    if not np.isnan(amount).all():
        return amount
    net = length = seconds / (seconds_per(table.options.unit) or np.nan)
    if not (timed or (flag and not flag.counts_failures)):
        net = less_downtime(table, length, table.quantity)
    net = net * share_run(table)
    return np.where(net < length, net, amount)


def _ends_on_days(table: MappedTable) -> bool:
    if Role.END not in table or Role.END_TIME in table:
        return False
    return not any(":" in cell for cell in table[Role.END].cells.tolist())


def _has_meter_for_unit(table: MappedTable) -> bool:
    meters = [table.mapping.columns.get(role) for role in (Role.START_READING, Role.END_READING)]
    return all(meter and fits_unit(meter, table.options) for meter in meters)


def added_up(item: Integers, gaps: Floats) -> Floats:
    """Each item's running total, row by row."""
    totals: dict[int, float] = {}
    times = []
    for number, gap in zip(item.tolist(), np.nan_to_num(gaps).tolist(), strict=True):
        totals[number] = totals.get(number, 0.0) + gap
        times.append(totals[number])
    return np.where(np.isnan(gaps), np.nan, times)

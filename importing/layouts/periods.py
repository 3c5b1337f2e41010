"""Operating periods: item, start, end."""

import numpy as np

from analysis.log import Flags, Floats
from importing.choosing import fits_unit
from importing.dates import Instants
from importing.findings import Setting
from importing.layouts.failures import add_failures, add_repair_outages, failure_counts
from importing.options import Event, Role
from importing.records import PeriodRows
from importing.sheet import Sheet
from importing.words import is_nothing
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import seconds_per


def read_periods(sheet: Sheet) -> None:
    start, failed_at = sheet.times[Role.START], sheet.times[Role.FAILED_AT]
    end = end_of(sheet, start, Role.END)
    counts = failure_counts(sheet, by_default=False, stated=~failed_at.empty)
    undated = (counts > 0) & failed_at.empty & end.empty
    sheet[Role.END if Role.END in sheet else Role.START].fault(
        undated, _("this row has a failure, but no end at which it happened.")
    )
    add_failures(sheet, np.where(failed_at.empty, end.values, failed_at.values), counts)
    add_repair_outages(sheet, failed_at.values)
    has_event = counts > 0
    if sheet.events is not None:
        has_event |= sheet.events == Event.IGNORE
    sheet.require(Role.START, start.empty & ~end.empty & ~has_event)
    sheet.skip_empty(Role.START, start.empty & end.empty & ~has_event)
    sheet[Role.START].warn(
        start.empty & (counts > 0),
        "failure_only_rows",
        N_(
            "Rows with an event and no start, read as only a failure: %(count)d (first: %(place)s)."
        ),
    )
    add_periods(sheet, start, end, repeatable=~failed_at.empty)


def add_periods(sheet: Sheet, start: Instants, end: Instants, repeatable: Flags) -> None:
    valid = in_order(sheet, start, end, Role.END)
    if not sheet.times.dated:
        sheet.require(Role.END if Role.END in sheet else Role.START, valid & end.empty)
    relevant = sheet.whole(Role.RELEVANT, 1) > 0
    if sheet.events is not None:
        relevant &= sheet.events != Event.IDLE
    amount = _amounts(sheet, end.values - start.values, valid & relevant)
    in_service = sheet.filled(Role.END not in sheet and Role.DURATION not in sheet)
    periods = PeriodRows(
        sheet.item,
        sheet.origin,
        start.values,
        end.values,
        amount,
        sheet.quantity,
        relevant,
        in_service,
        repeatable,
    )
    sheet.records.periods.append(periods.take(valid))


def end_of(sheet: Sheet, start: Instants, role: Role) -> Instants:
    """The end as it is written, or else the start plus the duration."""
    if role in sheet or Role.DURATION not in sheet:
        return sheet.times[role]
    candidate = sheet.mapped.columns[Role.DURATION]
    unit = sheet.options.unit
    if sheet.times.dated and seconds_per(unit) is None:
        unit = "h"
    duration = sheet.measure(Role.DURATION, unit)
    if not candidate.meaning.unit and Role.UNIT not in sheet:
        template = N_("Durations with no unit were read in %(unit)s (first: %(place)s).")
        unitless = ~duration.empty & ~duration.in_unit
        candidate.column.warn(unitless, "duration_unit", template, unit=unit)
    length = duration.values * ((seconds_per(unit) or 1.0) if sheet.times.dated else 1.0)
    endless = (length > 100 * 365 * 86_400) & sheet.times.dated
    candidate.column.fault(endless, _("this duration is over a hundred years."))
    return Instants(np.where(endless, np.nan, start.values + length), duration.empty)


def in_order(sheet: Sheet, start: Instants, end: Instants, role: Role) -> Flags:
    """The rows that hold a readable period. One that ends before it starts is a fault."""
    backwards = end.values < start.values
    if backwards.any():
        sheet[role].fault(backwards, _("the period ends before it starts."))
    return ~np.isnan(start.values) & (end.empty | (end.values >= start.values))


def _amounts(sheet: Sheet, length: Floats, earning: Flags) -> Floats:
    role, amount = Role.START, sheet.filled(np.nan)
    if Role.AMOUNT in sheet:
        role, amount = Role.AMOUNT, sheet.measure(Role.AMOUNT).values
    elif _has_meter_for_unit(sheet):
        role = Role.END_READING
        amount = sheet.measure(role).values - sheet.measure(Role.START_READING).values
        sheet[role].fault(amount < 0, _("the meter is lower at the end than at the start."))
    seconds = seconds_per(sheet.options.unit)
    if sheet.times.dated and seconds is None:
        message = _("an amount in %(unit)s is needed: it cannot be worked out from the dates.")
        lacking = earning & np.isnan(amount) & (length > 0)
        if role in (Role.START, Role.END_READING):
            sheet[role].fault(lacking, message % {"unit": sheet.options.unit}, Setting.COLUMN)
        else:
            empty = np.array(list(map(is_nothing, sheet[role].cells.tolist())), np.bool_)
            sheet[role].fault(lacking & empty, message % {"unit": sheet.options.unit})
    elif sheet.times.dated and seconds:
        sheet[role].warn(
            earning
            & (amount * seconds < length - 60)
            & (sheet[role].header.lower()[:6] != "amount"),
            "amount_column",
            N_("Periods that earn their “%(header)s”, not their length: %(count)d."),
            header=sheet[role].header,
        )
        sheet[role].warn(
            earning & np.isnan(amount) & (length > 0) & ~np.isnan(amount).all(),
            "amount_missing",
            N_("Periods with no amount, which earn their length: %(count)d (first: %(place)s)."),
        )
        sheet[role].warn(
            amount * seconds > length * 1.01 + 60,
            "amount_exceeds_period",
            N_("Periods that state more time than they lasted: %(count)d (first: %(place)s)."),
        )
    return amount


def _has_meter_for_unit(sheet: Sheet) -> bool:
    meters = [sheet.mapped.columns.get(role) for role in (Role.START_READING, Role.END_READING)]
    return all(meter and fits_unit(meter, sheet.options) for meter in meters)

"""All tables' meter readings in order, with each reset and roll-over accounted for."""

from dataclasses import replace

import numpy as np

from analysis.conflicts import backward_readings
from importing.findings import Setting
from importing.layouts.records.rows import ReadingRows, Records
from importing.options import Options
from plans.text import gettext as _
from plans.text import gettext_noop as N_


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

"""All tables' meter readings in order, with each reset and roll-over accounted for."""

from dataclasses import replace

import numpy as np

from analysis.conflicts import backward_readings
from analysis.log import Floats, Integers
from analysis.spans import consecutive_readings
from importing.findings import Answer, Question, Setting, confirmation, shortened
from importing.layouts.records.rows import ReadingRows, Records
from importing.options import Options
from plans.figures import amount
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import seconds_per

# A rise this many times an item's usual one, and as much faster, is pointed out or asked about.
_ODD_PACE, _ABSURD_PACE = 10, 50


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
    _check_pace(readings, records, options)
    if options.rollover:
        _ask_about_dips(readings, options.rollover, records, options)
        readings = _rolled_over(readings, options.rollover, records)
    earlier, later = backward_readings(readings.for_log())
    dips = readings.value[later] > readings.value[earlier] / 2
    message = _(
        "the meter of %(item)s is lower than at %(other)s. Correct the reading, give a new "
        "meter's first reading the event “reset”, or state where the meter rolls over."
    )
    records.fault(
        readings.take(later[~dips]), readings.origin[earlier[~dips]], message, Setting.ROLLOVER
    )
    message = _(
        "the meter of %(item)s is a little lower than at %(other)s. Correct one of the readings, "
        "or give a new meter's first reading the event “reset”."
    )
    records.fault(readings.take(later[dips]), readings.origin[earlier[dips]], message, None)
    alone = np.bincount(readings.item)[readings.item] == 1
    template = N_(
        "Items with a single reading, which adds no time until there is a second: %(count)d "
        "(first: %(place)s)."
    )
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
    template = N_(
        "Readings lower than the one before, read as a roll-over to 0: %(count)d (first: "
        "%(place)s)."
    )
    records.warn(readings.origin[later], "rollovers", template)
    copies = np.ones(len(readings), np.int64)
    copies[later] = 2
    doubled = readings.take(np.repeat(np.arange(len(readings)), copies))
    second = np.cumsum(copies)[later] - 1
    value, reset = doubled.value.copy(), doubled.reset.copy()
    value[second - 1] += limit
    reset[second] = True
    return replace(doubled, value=value, reset=reset)


def _ask_about_dips(
    readings: ReadingRows, limit: float, records: Records, options: Options
) -> None:
    """As a roll-over, a slip of the pen would add nearly the meter's whole range."""
    earlier, later = backward_readings(readings.for_log())
    small = readings.value[earlier] - readings.value[later] < limit / 2
    if small.any():
        before, after = earlier[small][0], later[small][0]
        message = _(
            "the meter of %(item)s falls only from %(before)s to %(after)s. As a roll-over, that "
            "would add %(gain)s. If the reading is a mistake, correct it."
        )
        gain = limit - readings.value[before] + readings.value[after]
        text = message % (
            _step(readings, before, after, records) | {"gain": amount(gain, options.unit)}
        )
        answer = _("The meter really did roll over to 0")
        _ask(
            records,
            options,
            readings.origin[after],
            text,
            confirmation(answer, "rollovers-are-real"),
        )


def _check_pace(readings: ReadingRows, records: Records, options: Options) -> None:
    earlier, later = consecutive_readings(readings.for_log())
    gain, elapsed = (each[later] - each[earlier] for each in (readings.value, readings.at))
    moving = (gain > 0) & (elapsed > 0)
    earlier, later, gain = earlier[moving], later[moving], gain[moving]
    item = readings.item[later]
    excess = np.fmin(_over_usual(item, gain), _over_usual(item, gain / elapsed[moving]))
    if not (excess >= _ODD_PACE).any():
        return
    worst = int(np.nanargmax(excess))
    values = _step(readings, earlier[worst], later[worst], records)
    origin = readings.origin[later[worst]]
    template = N_(
        "Meter readings far beyond their item's usual pace: %(count)d. The worst is at %(place)s, "
        "where %(item)s goes from %(before)s to %(after)s. Check it for a slip."
    )
    count = int((excess >= _ODD_PACE).sum())
    records.findings.warn("meter_jumps", template, records.place(origin), count, **values)
    # The clock bounds an hour meter, and a standby item may truly run a whole month.
    if excess[worst] >= _ABSURD_PACE and seconds_per(options.unit) is None:
        message = _(
            "the meter of %(item)s jumps from %(before)s to %(after)s, far beyond its usual pace. "
            "Correct the reading, or give it the event “reset” if the meter is a new one."
        )
        answer = confirmation(_("The reading is right"), "meter-jumps-are-real")
        _ask(records, options, origin, message % values, answer)


def _over_usual(item: Integers, values: Floats) -> Floats:
    """Each value over the geometric mean of its item's other values; NaN if there are none."""
    logs = np.log(values)
    others = np.bincount(item)[item] - 1.0
    usual = (np.bincount(item, logs)[item] - logs) / np.where(others > 0, others, np.nan)
    return np.exp(np.minimum(logs - usual, 100))


def _step(readings: ReadingRows, before: int, after: int, records: Records) -> dict[str, str]:
    return {
        "item": shortened(list(records.items)[readings.item[after]]),
        "before": f"{readings.value[before]:.10g}",
        "after": f"{readings.value[after]:.10g}",
    }


def _ask(records: Records, options: Options, origin: int, message: str, answer: Answer) -> None:
    (statement,) = answer.options.confirmed
    if statement not in options.confirmed:
        place = records.place(origin)
        records.findings.ask(Question(Setting.CONFIRMED, place, message, statement, (answer,)))

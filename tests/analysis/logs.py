"""Small made-up logs, written in hours from 1970-01-01."""

import math

import numpy as np

from analysis.log import FailureDetail, Failures, Log, Periods, Readings, Standing

HOUR = 3600.0


def period(item, start, end, amount=math.nan, quantity=1, relevant=True):
    return item, start, math.nan if end is None else end, amount, quantity, relevant


def reading(item, at, value, quantity=1, reset=False):
    return item, at, value, quantity, reset


def failure(item, at, standing=Standing.RELEVANT, **detail):
    return item, at, standing, FailureDetail(**detail)


def make_log(periods=(), failures=(), readings=(), *, as_of=None, sizes=None, **settings):
    items = sorted({row[0] for row in (*periods, *failures, *readings)})
    step = HOUR if settings.get("dated", True) else 1.0

    def column(rows, index, dtype=float):
        return np.array([row[index] for row in rows], dtype)

    def item_column(rows):
        return np.array([items.index(row[0]) for row in rows], np.int64)

    return Log(
        items=items,
        periods=Periods(
            item_column(periods),
            column(periods, 1) * step,
            column(periods, 2) * step,
            column(periods, 3),
            column(periods, 4, np.int64),
            column(periods, 5, bool),
        ),
        readings=Readings(
            item_column(readings),
            column(readings, 1) * step,
            column(readings, 2),
            column(readings, 3, np.int64),
            column(readings, 4, bool),
        ),
        failures=Failures(
            item_column(failures),
            column(failures, 1) * step,
            column(failures, 2, np.int64),
            [row[3] for row in failures],
        ),
        as_of=None if as_of is None else as_of * step,
        batch_sizes=np.array([sizes[item] for item in items] if sizes else [], np.int64),
        **settings,
    )


def one_item(failure_hours, end, **settings):
    return make_log([period("A", 0, end)], [failure("A", at) for at in failure_hours], **settings)


def codes(evaluation):
    return [warning.code for warning in evaluation.warnings]

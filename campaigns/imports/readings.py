"""Which of a file's readings the campaign has already."""

import numpy as np

from analysis.log import Flags, Floats, Readings
from campaigns.imports.existing_rows import ExistingRows
from campaigns.models import MeterReading
from campaigns.results.log_arrays import MICROSECONDS
from importing.layouts.records.overlaps import sort_keys
from importing.layouts.records.rows import ReadingRows


def new_readings(readings: ReadingRows, existing: ExistingRows) -> ReadingRows:
    old = existing.readings
    if not len(readings):
        return readings
    states = existing.former_states(MeterReading, "at", "value", "reset")
    former = [(item, at / MICROSECONDS, value, reset) for _pk, (item, at, value, reset) in states]
    known = [np.column_stack([old.item, old.at, old.value, old.reset]), np.reshape(former, (-1, 4))]
    sent = np.column_stack([readings.item, readings.at, readings.value, readings.reset])
    rows = np.concatenate([*known, sent])
    # Sorted stably, an existing reading comes straight before its copy in the file.
    order = np.lexsort(rows.T)
    repeats = np.zeros(len(rows), np.bool_)
    repeats[order[1:]] = (rows[order[1:]] == rows[order[:-1]]).all(axis=1)
    return readings.take(~repeats[len(rows) - len(sent) :])


def neighbours(rows: ReadingRows, logged: Readings) -> tuple[Floats, Flags]:
    """For each row, when its meter was last read before it, or NaN; and whether never after."""
    keys = sort_keys(logged.item, logged.at)
    order = np.argsort(keys)
    after = np.searchsorted(keys[order], sort_keys(rows.item, rows.at))
    item, at = np.append(logged.item[order], -1), np.append(logged.at[order], np.nan)
    return np.where(item[after - 1] == rows.item, at[after - 1], np.nan), item[after] != rows.item

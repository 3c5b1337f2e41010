"""Made-up logs for the tests of charts and reports."""

import numpy as np

from analysis.log import Failures, Log, Periods


def running_time_log(failure_times, end):
    """One item that runs from 0 to `end`."""
    zeros = np.zeros(len(failure_times), np.int64)
    one = np.ones(1, np.int64)
    return Log(
        items=["A"],
        periods=Periods(one * 0, one * 0.0, one * float(end), one * np.nan, one, one > 0),
        failures=Failures(zeros, np.array(failure_times, np.float64), zeros),
        dated=False,
    )

"""T_k and T* for a national fleet, against one sort of the same periods' end points.

Run from the repository root: python benchmarks/accumulation.py
"""

import math
import timeit
from collections.abc import Callable

import numpy as np

from analysis import evaluate
from analysis.accumulation import time_at
from analysis.history import accumulate
from analysis.log import Failures, Log, Periods
from analysis.spans import period_spans
from plans.catalogue import catalogue_plan

START, YEAR = 1.6e9, 8760 * 3600.0
PERIODS_PER_ITEM = 10


def made_up_fleet(periods: int) -> Log:
    """Ten years of periods in random order, with one failure for every hundred."""
    generator = np.random.default_rng(605)
    items, failures = periods // PERIODS_PER_ITEM, periods // 100
    ends = START + np.sort(generator.uniform(0, 10 * YEAR, (items, 2 * PERIODS_PER_ITEM))).round()
    order = generator.permutation(periods)
    item = np.repeat(np.arange(items), PERIODS_PER_ITEM)[order]
    start, end = ends[:, 0::2].ravel()[order], ends[:, 1::2].ravel()[order]
    return Log(
        items=[f"unit-{number}" for number in range(items)],
        periods=Periods(
            item, start, end, np.full(periods, np.nan), np.ones_like(item), np.ones(periods, bool)
        ),
        failures=Failures(item[:failures], end[:failures], np.zeros(failures, np.int64)),
    )


def best_seconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, number=1, repeat=5))


def worst_error(log: Log) -> float:
    """Against exactly rounded sums, at a few failures."""
    history, periods = accumulate(log), log.periods
    errors = []
    for k in np.linspace(0, len(history.at) - 1, 5).astype(int):
        exact = math.fsum((np.minimum(periods.end, history.at[k]) - periods.start).clip(0)) / 3600
        errors.append(abs(history.times[k] / exact - 1))
    return max(errors)


def report(periods: int) -> None:
    log = made_up_fleet(periods)
    end_points = np.concatenate((log.periods.start, log.periods.end))
    plan = catalogue_plan("4:1", 300_000)
    sort = best_seconds(lambda: np.argsort(end_points))
    sweep = best_seconds(lambda: time_at(period_spans(log, START + 10 * YEAR), log.failures.at))
    checked = best_seconds(lambda: accumulate(log))
    whole = best_seconds(lambda: evaluate(log, plan))
    print(f"{periods:,} periods, {len(log.failures.at):,} failures")
    print(f"  numpy.argsort of the end points  {sort:7.3f} s")
    print(f"  T_k and T*                       {sweep:7.3f} s  {sweep / sort:.2f}×  (target ≤ 2×)")
    print(f"  the same, with the overlap check {checked:7.3f} s  {checked / sort:.2f}×")
    print(f"  evaluate()                       {whole:7.3f} s  (target 0.3 s for a million)")
    print(f"  worst relative error of T_k      {worst_error(log):7.0e}    (target < 1e-9)")


if __name__ == "__main__":
    report(100_000)
    report(1_000_000)

"""Finding the failures of one type that make a pattern, or come nearest to one (ours)."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from analysis.attrition import batch_sizes
from analysis.exposure import Cohorts, ages_at_failure, cohorts_of
from analysis.failure_types import look_alikes, type_key
from analysis.history import History
from analysis.item_totals import units_run
from analysis.log import Flags, Floats
from analysis.outlook import DAY
from plans.plan import TOLERANCE

if TYPE_CHECKING:
    from analysis.kinds.pattern import PatternLimit

MIN_FAILURES = 2  # One failure is never a pattern, whatever share of the units it is.
MAX_NAMES_QUOTED = 5


class PatternFailure(NamedTuple):
    row: int  # in Log.failures
    item: str
    at: float


class Cluster(NamedTuple):
    """One type's first failures to reach the limit, or else the most that came close together."""

    failure_type: str
    size: int  # failures, or with a share the units that they befell
    failures: tuple[PatternFailure, ...]
    units: int  # those that a share is taken of
    threshold: int

    @property
    def is_pattern(self) -> bool:
        return self.size >= self.threshold


def rows_by_type(history: History, counted: Flags) -> dict[str, list[int]]:
    """Failures with no type come under the empty key."""
    by_name: dict[str, list[int]] = defaultdict(list)
    for row in history.rows[counted].tolist():
        by_name[_type_of(history, row)].append(row)
    by_type: dict[str, list[int]] = defaultdict(list)
    for name, rows in by_name.items():
        by_type[type_key(name)] += rows
    return by_type


def _type_of(history: History, row: int) -> str:
    details = history.log.failures.details
    return " ".join(details[row].failure_type.split()) if details else ""


@dataclass(frozen=True)
class Search:
    """Each of the `types` that its methods take is one type's rows of `Log.failures`."""

    history: History
    limit: "PatternLimit"
    units: int
    sizes: list[int] | None = None  # With them, a unit that fails again counts once.
    cohorts: Cohorts | None = None  # Without them, a share is always of all the `units`.
    ages: Floats | None = None

    @classmethod
    def of(cls, history: History, limit: "PatternLimit", *, needs_units: bool) -> "Search":
        units = int(units_run(history).sum())
        if not needs_units:
            return cls(history, limit, units)
        sizes = batch_sizes(history.log).tolist()
        return cls(history, limit, units, sizes, cohorts_of(history), ages_at_failure(history))

    def clusters(self, types: Iterable[Sequence[int]]) -> list[Cluster]:
        """The patterns as they came, then the largest of the others."""
        return sorted(
            map(self._cluster, types),
            key=lambda each: (-math.inf if each.is_pattern else -each.size, each.failures[-1].at),
        )

    def first(self, types: Iterable[Sequence[int]]) -> Cluster | None:
        """The earliest pattern."""
        found = self.clusters(rows for rows in types if len(rows) >= MIN_FAILURES)
        return found[0] if found and found[0].is_pattern else None

    def diluted(self, types: Iterable[Sequence[int]]) -> Cluster | None:
        if self.cohorts is None:
            return None
        seasoned = self.cohorts.seasoned()
        units = int(seasoned.units.sum())
        return (
            replace(self, units=units, cohorts=seasoned).first(types)
            if units < self.units
            else None
        )

    def alike(self, by_type: dict[str, list[int]]) -> tuple[str, ...]:
        for group in look_alikes(sorted(by_type, key=lambda key: -len(by_type[key]))):
            if self.first([[row for key in group for row in by_type[key]]]):
                rows = (by_type[key][0] for key in group[:MAX_NAMES_QUOTED])
                return tuple(_type_of(self.history, row) for row in rows)
        return ()

    def lone(self, types: Iterable[Sequence[int]]) -> Cluster | None:
        if not self.limit.share or self.limit.share * self.units * (1 - TOLERANCE) > 1:
            return None
        by_count = replace(self.limit, failures=MIN_FAILURES, share=None)
        return Search(self.history, by_count, self.units).first(types)

    def _cluster(self, rows: Sequence[int]) -> Cluster:
        log, sizes, reach = self.history.log, self.sizes, (self.limit.days or math.inf) * DAY
        rows = sorted(rows, key=lambda row: (log.failures.at[row], row))
        items, at = log.failures.item[rows].tolist(), log.failures.at[rows].tolist()
        within: Counter[int] = Counter()
        size = first = units = 0
        best, youngest = (0, 0, 0), math.inf
        threshold = self.limit.threshold(units)
        for last, item in enumerate(items):
            within[item] += 1
            size += sizes is None or within[item] <= sizes[item]
            while at[last] - at[first] > reach:
                size -= sizes is None or within[items[first]] <= sizes[items[first]]
                within[items[first]] -= 1
                first += 1
            if size > best[0]:
                best = (size, first, last)
            if self.ages is not None:
                youngest = min(youngest, self.ages[rows[last]] * (1 - TOLERANCE))
            if size >= threshold:  # The units only grow, so they need counting only now.
                units = self.cohorts.exposed(at[last], youngest) if self.cohorts else self.units
                threshold = self.limit.threshold(units)
                if size >= threshold:
                    break
        else:
            units = self.units
        size, first, last = best
        failures = (
            PatternFailure(rows[i], log.items[items[i]], at[i]) for i in range(first, last + 1)
        )
        name = _type_of(self.history, rows[0])
        return Cluster(name, size, tuple(failures), units, self.limit.threshold(units))

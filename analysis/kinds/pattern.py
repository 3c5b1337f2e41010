"""A limit on pattern, or epidemic, failures: too many of one type within so many days (ours)."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from analysis.attrition import batch_sizes
from analysis.history import History
from analysis.instants import local_text
from analysis.item_totals import units_run
from analysis.judging import Judging
from analysis.kinds.base import Words
from analysis.kinds.condition import Condition, ConditionResult, sentence
from analysis.log import Flags
from analysis.outlook import DAY
from analysis.reservations import Reservation
from plans.decision import Outcome
from plans.figures import NO_VALUE, number, percent
from plans.plan import TOLERANCE
from plans.simulation.typed import ObjectReader
from plans.text import InputError
from plans.text import gettext as _
from plans.wording import Fact

MAX_FAILURES = 1_000_000
MAX_DAYS = 36_500
MAX_TYPES_LISTED = 20


@dataclass(frozen=True)
class PatternLimit:
    """So many `failures` of one type reject, or else one type in this `share` of the units."""

    failures: int | None = None
    share: float | None = None
    days: float | None = None  # None: the whole test

    def __post_init__(self) -> None:
        if (self.failures is None) == (self.share is None):
            message = _("Give either a number of failures or a share of the units, and not both.")
            raise InputError(message, field="failures")
        if self.failures is not None and not 2 <= self.failures <= MAX_FAILURES:
            message = _("A pattern takes at least 2 failures, and at most 1,000,000.")
            raise InputError(message, field="failures")
        if self.share is not None and not 0 < self.share <= 1:
            raise InputError(
                _("Give a share of the units above 0, up to all of them."), field="share"
            )
        if self.days is not None and not 0 < self.days <= MAX_DAYS:
            message = _(
                "Give a number of days above 0 and at most 36,500, or none for the whole test."
            )
            raise InputError(message, field="days")


class PatternFailure(NamedTuple):
    row: int  # in Log.failures
    item: str
    at: float


class Cluster(NamedTuple):
    """One type's first failures to reach the limit, or else the most that came close together."""

    failure_type: str
    size: int  # failures, or with a share the units that they befell
    failures: tuple[PatternFailure, ...]


@dataclass(frozen=True, kw_only=True)
class PatternResult(ConditionResult):
    limit: PatternLimit
    threshold: int  # the size of a cluster that rejects
    units: int
    clusters: tuple[Cluster, ...]  # the first to reject, then the largest
    untyped: int


class Pattern(Condition[PatternLimit, PatternResult]):
    name = "pattern"
    criterion_type = PatternLimit
    result_type = PatternResult
    rests_on_time = False
    reads_failure_types = True
    essential_keys = ("outcome", "threshold", "types.size")

    def values(self, limit: PatternLimit) -> dict[str, Any]:
        return {"failures": limit.failures, "share": limit.share, "days": limit.days}

    def read(self, stored: ObjectReader) -> PatternLimit:
        return PatternLimit(
            stored.optional("failures", int | None, None),
            stored.optional("share", float | None, None),
            stored.optional("days", float | None, None),
        )

    def measure(
        self, limit: PatternLimit, history: History, counted: Flags, judging: Judging
    ) -> PatternResult:
        log = history.log
        if limit.days and not log.dated:
            message = _("A pattern within so many days needs a log with dates. Leave out the days.")
            raise InputError(message, field="days")
        units = int(units_run(history).sum())
        threshold = limit.failures or max(
            math.ceil((limit.share or 0) * units * (1 - TOLERANCE)), 1
        )
        by_type: dict[str, list[int]] = defaultdict(list)
        for row in history.rows[counted].tolist():
            by_type[_type_of(history, row).casefold()].append(row)
        untyped = len(by_type.pop("", ()))
        sizes = batch_sizes(log).tolist() if limit.share else None
        clusters = [_cluster(history, rows, limit, threshold, sizes) for rows in by_type.values()]
        clusters.sort(key=lambda each: (-min(each.size, threshold), each.failures[-1].at))
        outcome = Outcome.ACCEPT if history.total_time else Outcome.CONTINUE
        if is_broken := bool(clusters) and clusters[0].size >= threshold:
            outcome = Outcome.REJECT
        return PatternResult(
            outcome=outcome,
            provisional=outcome is Outcome.ACCEPT and judging.case.running,
            decided_at=clusters[0].failures[-1].at if is_broken and log.dated else None,
            limit=limit,
            threshold=threshold,
            units=units,
            clusters=tuple(clusters[:MAX_TYPES_LISTED]),
            untyped=untyped,
        )

    def words(self, limit: PatternLimit, result: PatternResult) -> Words:
        worst = result.clusters[0] if result.clusters else None
        values = {
            "threshold": number(result.threshold),
            "share": percent(limit.share),
            "days": number(limit.days),
            "size": number(worst.size if worst else 0),
            "type": worst.failure_type[:60] if worst else "",
        }
        if limit.share:
            specified = _("No type of failure in %(share)s of the units")
            tally = _("Units with the failure “%(type)s”: %(size)s. A pattern takes %(threshold)s.")
        else:
            specified = _("Fewer than %(threshold)s failures of one type")
            tally = _("Failures of the type “%(type)s”: %(size)s. A pattern takes %(threshold)s.")
        specified %= values
        if limit.days:
            specified = _("%(limit)s, within any %(days)s-day span") % (
                values | {"limit": specified}
            )
        grounds = tally % values if worst else _("No failure with a type counts.")
        if result.decided_at is not None:
            at = local_text(result.decided_at, result.figures.time_zone)
            grounds += " " + _("That was reached on %(at)s.") % {"at": at}
        return Words(
            specified=specified,
            found=f"{values['size']} × {values['type']}" if worst else NO_VALUE,
            method=_("Field data, pattern failures"),
            sentence=sentence(result, grounds),
        )

    def working(self, result: PatternResult) -> list[Fact]:
        return [
            (_("Units that have run"), number(result.units)),
            (_("Size of a pattern"), number(result.threshold)),
            (_("Failures with no type"), number(result.untyped)),
        ]

    def doubts(self, result: PatternResult) -> Iterator[Reservation]:
        if result.untyped:
            message = _(
                "Failures with no type, which could belong to a pattern: %(count)s. Give each its "
                "type."
            )
            yield Reservation("untyped_failures", message % {"count": number(result.untyped)})

    def details(self, result: PatternResult) -> dict[str, Any]:
        types = [
            {"type": each.failure_type, "size": each.size, "rows": [f.row for f in each.failures]}
            for each in result.clusters
        ]
        return {
            "threshold": result.threshold,
            "units": result.units,
            "untyped_failures": result.untyped,
            "types": types,
        }

    def signed_figures(self, result: PatternResult) -> tuple[float | None, ...]:
        return result.threshold, result.untyped, *(each.size for each in result.clusters)


def _type_of(history: History, row: int) -> str:
    details = history.log.failures.details
    return " ".join(details[row].failure_type.split()) if details else ""


def _cluster(
    history: History,
    rows: Sequence[int],
    limit: PatternLimit,
    threshold: int,
    sizes: list[int] | None,
) -> Cluster:
    """`rows` are one type's, in order. With `sizes`, a unit that fails again counts once."""
    log, reach = history.log, (limit.days or math.inf) * DAY
    items, at = log.failures.item[rows].tolist(), log.failures.at[rows].tolist()
    within: Counter[int] = Counter()
    size = first = 0
    best = (0, 0, 0)
    for last, item in enumerate(items):
        within[item] += 1
        size += sizes is None or within[item] <= sizes[item]
        while at[last] - at[first] > reach:
            size -= sizes is None or within[items[first]] <= sizes[items[first]]
            within[items[first]] -= 1
            first += 1
        if size > best[0]:
            best = (size, first, last)
        if size >= threshold:
            break
    size, first, last = best
    failures = (PatternFailure(rows[i], log.items[items[i]], at[i]) for i in range(first, last + 1))
    return Cluster(_type_of(history, rows[0]), size, tuple(failures))

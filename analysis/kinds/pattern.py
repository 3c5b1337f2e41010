"""A limit on pattern, or epidemic, failures: too many of one type within so many days (ours)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from analysis.clusters import MIN_FAILURES, Cluster, Search, rows_by_type
from analysis.history import History
from analysis.instants import local_text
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
        if self.failures is not None and not MIN_FAILURES <= self.failures <= MAX_FAILURES:
            message = _("A pattern takes at least 2 failures, and at most 1,000,000.")
            raise InputError(message, field="failures")
        if self.share is not None and not 0 < self.share <= 1:
            message = _(
                "The share of the units must lie above 0 and at most at 100 %%, not at "
                "%(value)g %%. Write five per cent as 0.05 or as 5 %%."
            )
            raise InputError(message % {"value": 100 * self.share}, field="share")
        if self.days is not None and not 0 < self.days <= MAX_DAYS:
            message = _(
                "Give a number of days above 0 and at most 36,500, or none for the whole test."
            )
            raise InputError(message, field="days")

    def threshold(self, units: int) -> int:
        """The size of a cluster that rejects, among so many units."""
        of_units = math.ceil((self.share or 0) * units * (1 - TOLERANCE))
        return self.failures or max(of_units, MIN_FAILURES)


@dataclass(frozen=True, kw_only=True)
class PatternResult(ConditionResult):
    limit: PatternLimit
    threshold: int  # the size of a cluster that rejects: the first cluster's
    units: int  # all that have run
    clusters: tuple[Cluster, ...]  # the first to reject, then the largest
    untyped: int
    # The doubts. This one is of a rejection: no cluster is a pattern among all the units.
    rests_on_early_units: bool = False
    diluted: Cluster | None = None  # a pattern but for the units that have barely run
    alike: tuple[str, ...] = ()  # types that would make a pattern if they were one
    lone: Cluster | None = None  # a unit that is the whole share, and failed again and again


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
        by_type = rows_by_type(history, counted)
        untyped = len(by_type.pop("", ()))
        search = Search.of(history, limit, needs_units=bool(limit.share and by_type))
        clusters = search.clusters(by_type.values())
        outcome = Outcome.ACCEPT if history.total_time else Outcome.CONTINUE
        if is_broken := bool(clusters) and clusters[0].is_pattern:
            outcome = Outcome.REJECT
        result = PatternResult(
            outcome=outcome,
            provisional=outcome is Outcome.ACCEPT and judging.case.running,
            decided_at=clusters[0].failures[-1].at if is_broken and log.dated else None,
            limit=limit,
            threshold=clusters[0].threshold if clusters else limit.threshold(search.units),
            units=search.units,
            clusters=tuple(clusters[:MAX_TYPES_LISTED]),
            untyped=untyped,
        )
        if not is_broken:
            return replace(
                result,
                diluted=search.diluted(by_type.values()),
                alike=search.alike(by_type),
                lone=search.lone(by_type.values()),
            )
        if clusters[0].units == search.units or replace(search, cohorts=None).first(
            by_type.values()
        ):
            return result
        # The later units may come of age as they run on.
        changes_at = history.as_of + DAY / 24 if judging.case.running else None
        return replace(result, rests_on_early_units=True, changes_at=changes_at)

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
        if worst and limit.days:
            grounds += " " + _("Only those within one %(days)s-day span count together.") % values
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
        if result.rests_on_early_units:
            message = _(
                "The share was taken of %(early)s units. Units left out, as they began after the "
                "pattern and have not yet run as long as those that failed: %(later)s. With them "
                "there would be no pattern."
            )
            early = result.clusters[0].units
            values = {"early": number(early), "later": number(result.units - early)}
            yield Reservation("pattern_of_early_units", message % values)
        if result.diluted:
            message = _(
                "The failure “%(type)s” would be a pattern but for units that have barely run: "
                "less than a tenth as long as the unit that has run longest."
            )
            yield Reservation(
                "pattern_diluted", message % {"type": result.diluted.failure_type[:60]}
            )
        if result.alike:
            message = _(
                "These types of failure look alike, and together they would make a pattern: "
                "%(types)s. If they are one type, give them one name."
            )
            names = (_("“%(name)s”") % {"name": name[:60]} for name in result.alike)
            yield Reservation("similar_failure_types", message % {"types": ", ".join(names)})
        if result.lone:
            message = _(
                "%(item)s has had the failure “%(type)s” more than once, and one unit is already "
                "%(share)s of the units or more. That is no pattern, since a pattern takes at "
                "least two units."
            )
            values = {
                "item": result.lone.failures[0].item,
                "type": result.lone.failure_type[:60],
                "share": percent(result.limit.share),
            }
            yield Reservation("pattern_in_one_unit", message % values)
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

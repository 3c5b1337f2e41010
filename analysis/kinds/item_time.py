"""A least time for each item, so that a few cannot run the whole test (ours)."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from analysis.attrition import batch_sizes
from analysis.availability import restorations
from analysis.history import History
from analysis.item_totals import item_times, units_run
from analysis.judging import Judging
from analysis.kinds.base import Words
from analysis.kinds.condition import Condition, ConditionResult, sentence
from analysis.log import NO_SPARE, Flags, Floats, Integers
from analysis.per_item import instants_of_running
from analysis.spans import amount_per_instant
from plans.acceleration import both_times
from plans.checks import require_amount
from plans.decision import Outcome
from plans.figures import NO_VALUE, number
from plans.plan import TOLERANCE
from plans.simulation.typed import ObjectReader
from plans.text import gettext as _
from plans.wording import Fact

MAX_ITEMS_LISTED = 50


@dataclass(frozen=True)
class LeastItemTime:
    time: float  # relevant time for each unit, in the log's unit

    def __post_init__(self) -> None:
        require_amount(self.time, "time")


class ShortItem(NamedTuple):
    item: str
    time: float


@dataclass(frozen=True, kw_only=True)
class ItemTimeResult(ConditionResult):
    required: float
    items: int  # those that have run, and are held to the time
    exempt: int  # replaced, or failed for good
    short: int
    down: int  # of the `short`, those that have not run since a failure
    shortest: tuple[ShortItem, ...]  # of the `short`
    least: float | None


class ItemTime(Condition[LeastItemTime, ItemTimeResult]):
    name = "item_time"
    criterion_type = LeastItemTime
    result_type = ItemTimeResult
    rests_on_time = False  # It never rejects.
    essential_keys = ("outcome", "least", "short_items")

    def values(self, criterion: LeastItemTime) -> dict[str, Any]:
        return {"time": criterion.time}

    def read(self, stored: ObjectReader) -> LeastItemTime:
        return LeastItemTime(stored.required("time", float))

    def measure(
        self, criterion: LeastItemTime, history: History, counted: Flags, judging: Judging
    ) -> ItemTimeResult:
        log, times = history.log, _time_per_unit(history)
        has_run, has_left = times > 0, _has_left(history)
        held = np.flatnonzero(has_run & ~has_left)
        short = held[times[held] < criterion.time * (1 - TOLERANCE)]
        short = short[np.argsort(times[short], kind="stable")]
        rate, changes_at = (amount_per_instant(log) or 0) * log.acceleration, None
        if judging.case.running and len(short) and rate:
            changes_at = history.as_of + max((criterion.time - float(times[short[0]])) / rate, 1)
        is_met, decided_at = bool(has_run.any()) and not len(short), None
        if is_met and log.dated and len(held):
            reached = instants_of_running(history, criterion.time)[held].max()
            decided_at = min(float(reached), history.as_of)
        return ItemTimeResult(
            outcome=Outcome.ACCEPT if is_met else Outcome.CONTINUE,
            decided_at=decided_at,
            changes_at=changes_at,
            required=criterion.time,
            items=len(held),
            exempt=int((has_run & has_left).sum()),
            short=len(short),
            down=_count_down(history, short),
            shortest=tuple(
                ShortItem(log.items[i], float(times[i])) for i in short[:MAX_ITEMS_LISTED]
            ),
            least=float(times[held].min()) if len(held) else None,
        )

    def words(self, criterion: LeastItemTime, result: ItemTimeResult) -> Words:
        unit, factor = result.figures.unit, result.figures.acceleration
        values = {
            "time": both_times(criterion.time, unit, factor),
            "least": both_times(result.least or 0.0, unit, factor),
            "short": number(result.short),
            "items": number(result.items),
            "down": number(result.down),
        }
        if result.short:
            values["item"] = result.shortest[0].item
            grounds = _(
                "Items that have not yet run %(time)s: %(short)s of %(items)s. %(item)s has run "
                "least, with %(least)s."
            )
            if result.down:
                grounds += " " + _(
                    "Of these, down since a failure: %(down)s. Such an item must be restored and "
                    "run on, or be replaced by a spare. Retiring it is not enough."
                )
        elif result.exempt and not result.items:
            grounds = _(
                "No item is left that must run %(time)s: every one that ran has failed for good "
                "or been replaced, and is exempt."
            )
        elif result.outcome is Outcome.ACCEPT:
            grounds = _("Every item that is still in the test has run at least %(time)s.")
        else:
            grounds = _("No item has run yet.")
        return Words(
            specified=_("At least %(time)s for each item") % values,
            found=NO_VALUE if result.least is None else _("Least %(least)s") % values,
            method=_("Field data, time for each item"),
            sentence=sentence(result, grounds % values),
        )

    def working(self, result: ItemTimeResult) -> list[Fact]:
        return [
            (_("Items that must have the time"), number(result.items)),
            (_("Items still short of it"), number(result.short)),
            (_("Items that are exempt, as replaced or failed for good"), number(result.exempt)),
        ]

    def details(self, result: ItemTimeResult) -> dict[str, Any]:
        return {
            "required": result.required,
            "least": result.least,
            "items": result.items,
            "exempt_items": result.exempt,
            "short_items": result.short,
            "shortest": [{"item": item, "time": time} for item, time in result.shortest],
        }

    def signed_figures(self, result: ItemTimeResult) -> tuple[float | None, ...]:
        return result.least, result.short


def _time_per_unit(history: History) -> Floats:
    """Of a batch: its mean unit's time, or if its units are not repaired, a survivor's."""
    if history.log.repairable:
        return item_times(history) / np.maximum(units_run(history), 1)
    spans = history.spans
    return np.bincount(spans.item, spans.amount, len(history.log.items)).astype(np.float64)


def _count_down(history: History, items: Integers) -> int:
    """They are not exempt, or logging a failure would excuse any item from its time."""
    if not history.log.repairable:
        return 0
    failed = history.log.failures.item
    rows = history.rows[np.isin(failed[history.rows], items)]
    return len(np.unique(failed[rows[restorations(history, rows) > history.as_of]]))


def _has_left(history: History) -> Flags:
    """Replaced by a spare, or as a spare by the item that it stood in for, or failed for good."""
    log, rows = history.log, history.rows
    failed, sizes, stops = log.failures.item[rows], batch_sizes(log), log.failures.stops
    if not log.repairable:
        return np.bincount(failed, minlength=len(sizes)) >= sizes
    left_at = np.full(len(sizes), -np.inf)
    if len(stops.stopped):
        rows = rows[stops.spare[rows] != NO_SPARE]
        is_back = stops.swapped_back[rows] <= history.as_of
        np.maximum.at(left_at, log.failures.item[rows[~is_back]], log.failures.at[rows[~is_back]])
        np.maximum.at(left_at, stops.spare[rows[is_back]], stops.swapped_back[rows[is_back]])
    last_start = np.full(len(sizes), -np.inf)
    np.maximum.at(
        last_start,
        history.spans.item,
        np.where(history.spans.amount > 0, history.spans.start, -np.inf),
    )
    return (left_at > last_start) & (sizes == 1)

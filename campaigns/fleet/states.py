"""Each item's state. It follows from the log, which outranks the marks “spare” and “retired”."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from django.db import connection
from django.db.models import Case, Max, QuerySet, TextChoices, When
from django.db.models.expressions import RawSQL
from django.utils.translation import pgettext_lazy
from numpy.typing import NDArray

from accounts.models.instants import from_microseconds
from analysis.log import Flags, Floats, Integers
from campaigns.fleet.caching import until_next_write
from campaigns.fleet.facts import Facts, Stop, facts_of
from campaigns.models import Campaign, Failure, Item
from campaigns.models.campaign import Status


class ItemState(TextChoices):
    RUNNING = "running", pgettext_lazy("item state", "Running")
    # Its time is logged afterwards, by a meter or month by month, so it has no open period.
    IN_SERVICE = "in_service", pgettext_lazy("item state", "In service")
    DOWN = "down", pgettext_lazy("item state", "Down")
    REPLACED = "replaced", pgettext_lazy("item state", "Swapped out")
    FAILED = "failed", pgettext_lazy("item state", "Failed for good")
    SPARE = "spare", pgettext_lazy("item state", "Spare")
    STOPPED = "stopped", pgettext_lazy("item state", "Stopped")
    NOT_STARTED = "not_started", pgettext_lazy("item state", "Not started")
    RETIRED = "retired", pgettext_lazy("item state", "Retired")


_STATES = list(ItemState)


class StateCount(NamedTuple):
    state: ItemState
    units: int


@dataclass(frozen=True, eq=False)
class Fleet:
    """Each item is a column. Its first state with any units is its own; only a batch has others."""

    ids: Integers  # increasing
    states: NDArray[np.int8]  # positions in `ItemState`
    units: Integers  # in each of those states
    last_end: Floats  # in microseconds
    awaiting_repair: list[Stop]
    swaps: list[Stop]

    def units_of(self, column: int) -> dict[ItemState, int]:
        units: Counter[ItemState] = Counter()
        for state, count in zip(self.states[:, column], self.units[:, column], strict=True):
            if count:
                units[_STATES[state]] += int(count)
        return dict(units)

    def ids_in(self, state: str) -> Integers:
        """A batch is in every state that one of its units is in."""
        is_in = (self.states == _STATES.index(ItemState(state))) & (self.units > 0)
        return self.ids[is_in.any(axis=0)]


def fleet_of(campaign: Campaign) -> Fleet:
    return until_next_write(campaign, "states", _derive)


def _derive(campaign: Campaign) -> Fleet:
    facts, closed = facts_of(campaign), campaign.status == Status.CLOSED
    out = facts.down + facts.replaced
    sound = np.maximum(facts.quantity - facts.failed - out, 0)
    running = np.clip(facts.in_open_period - out, 0, 0 if closed else sound)
    failed, down = np.minimum(facts.failed, facts.quantity), np.minimum(facts.down, facts.quantity)
    is_retired = facts.retired & (running == 0)
    rows = [
        (_first(ItemState.RUNNING, (is_retired, ItemState.RETIRED)), running),
        (_idle_state(facts, closed=closed), sound - running),
        (_first(ItemState.FAILED), failed),
        (_first(ItemState.DOWN), down),
        # One that was swapped out, and mended, may be kept as the next spare.
        (
            _first(ItemState.REPLACED, (facts.spare, ItemState.SPARE)),
            facts.quantity - sound - failed - down,
        ),
    ]
    states = np.array(np.broadcast_arrays(*(state for state, _units in rows)), np.int8)
    units = np.array([count for _state, count in rows]) * ~is_retired
    units[0, is_retired] = facts.quantity[is_retired]
    return Fleet(facts.ids, states, units, facts.last_end, facts.awaiting_repair, facts.swaps)


def _idle_state(facts: Facts, *, closed: bool) -> Integers:
    """Of the sound units that no open period covers."""
    logged_afterwards = (facts.has_meter | facts.recently_logged) & (facts.in_open_period == 0)
    return _first(
        ItemState.NOT_STARTED,
        (facts.spare & ~facts.stands_in, ItemState.SPARE),
        (logged_afterwards & (not closed), ItemState.IN_SERVICE),
        (facts.has_periods | facts.has_meter, ItemState.STOPPED),
    )


def _first(otherwise: ItemState, *cases: tuple[Flags, ItemState]) -> Integers:
    """For each item, the state of the first case that holds."""
    chosen = np.array(_STATES.index(otherwise))
    for holds, state in reversed(cases):
        chosen = np.where(holds, _STATES.index(state), chosen)
    return chosen


def state_counts(campaign: Campaign) -> list[StateCount]:
    """How many units are in each state, without the states that none is in."""
    fleet = fleet_of(campaign)
    totals = np.bincount(fleet.states.ravel(), fleet.units.ravel())
    return [StateCount(_STATES[state], int(totals[state])) for state in np.flatnonzero(totals)]


def in_state(campaign: Campaign, items: QuerySet[Item], state: str) -> QuerySet[Item]:
    # The ids travel as one JSON list, as a query cannot have 50,000 parameters.
    sql = "SELECT value FROM json_each(%s)"
    if connection.vendor == "postgresql":
        sql = "SELECT jsonb_array_elements_text(%s::jsonb)::bigint"
    return items.filter(pk__in=RawSQL(sql, [json.dumps(fleet_of(campaign).ids_in(state).tolist())]))


def note_states(campaign: Campaign, items: Sequence[Any]) -> None:
    """Give each item its `state`, its `units` by state, and the failures and times behind them."""
    fleet, ids = fleet_of(campaign), {item.pk for item in items}
    down = {stop.item: stop.at for stop in reversed(fleet.awaiting_repair) if stop.item in ids}
    swaps = [stop.failure for stop in fleet.swaps if stop.item in ids or stop.spare in ids]
    swapped = list(Failure.objects.filter(pk__in=swaps).select_related("item", "replaced_by"))
    away = {each.item_id: each for each in swapped}
    covering = {each.replaced_by_id: each for each in swapped}
    stops = Failure.objects.filter(item__in=ids, voided=False, stopped=True).values_list("item")
    own_return = Case(When(replaced_by=None, then="restored_at"), default="swapped_back_at")
    back = dict(stops.annotate(latest=Max(own_return)))
    for item in items:
        pk, column = item.pk, int(fleet.ids.searchsorted(item.pk))
        is_live = pk in fleet.ids[column : column + 1]
        item.units = fleet.units_of(column) if is_live else {}
        item.state = next(iter(item.units), None)
        end = fleet.last_end[column] if is_live else np.nan
        item.last_end = None if np.isnan(end) else from_microseconds(int(end))
        item.down_since = from_microseconds(down[pk]) if pk in down else None
        item.back_at, item.swap, item.covers = back.get(pk), away.get(pk), covering.get(pk)

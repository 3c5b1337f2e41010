"""Each item's state. It follows from the log, which outranks the marks “spare” and “retired”."""

import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import Case, Max, Q, QuerySet, Subquery, TextChoices, When
from django.db.models.expressions import RawSQL
from django.utils.translation import pgettext_lazy

from campaigns.fleet.facts import Facts, down_now, facts_of, last_period, until_next_write
from campaigns.models import Campaign, Failure, Item
from campaigns.models.campaign import Status
from campaigns.stops import replaced_failures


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


class StateCount(NamedTuple):
    state: ItemState
    units: int


def units_by_state(facts: Facts, *, closed: bool) -> dict[ItemState, int]:
    """The first state is the item's own. Only a batch has others."""
    out = facts.down + facts.replaced
    sound = max(facts.quantity - facts.failed - out, 0)
    running = 0 if closed else max(min(facts.in_open_period - out, sound), 0)
    if running == facts.quantity:
        return {ItemState.RUNNING: running}
    if facts.retired and not running:
        return {ItemState.RETIRED: facts.quantity}
    failed = min(facts.failed, facts.quantity)
    down = min(facts.down, facts.quantity)
    rest = _idle_state(facts, closed=closed)
    units = {ItemState.RUNNING: running, rest: sound - running}
    units |= {ItemState.FAILED: failed, ItemState.DOWN: down}
    # One that was swapped out, and mended, may be kept as the next spare.
    away = ItemState.SPARE if facts.spare else ItemState.REPLACED
    units[away] = units.get(away, 0) + facts.quantity - sound - failed - down
    return {state: count for state, count in units.items() if count}


def _idle_state(facts: Facts, *, closed: bool) -> ItemState:
    """Of the sound units that no open period covers."""
    is_shelved = facts.spare and not facts.stands_in
    logged_afterwards = (facts.has_meter or facts.recently_logged) and not is_shelved
    if logged_afterwards and not (closed or facts.in_open_period):
        return ItemState.IN_SERVICE
    if is_shelved:
        return ItemState.SPARE
    return ItemState.STOPPED if facts.has_periods or facts.has_meter else ItemState.NOT_STARTED


def state_counts(campaign: Campaign) -> list[StateCount]:
    """How many units are in each state, without the states that none is in."""
    counts, _ids = _whole_fleet(campaign)
    return [StateCount(state, counts[state]) for state in ItemState if counts[state]]


def in_state(campaign: Campaign, items: QuerySet[Item], state: str) -> QuerySet[Item]:
    """A batch is in every state that one of its units is in."""
    _counts, ids = _whole_fleet(campaign)
    # The ids travel as one JSON list, as a query cannot have 50,000 parameters.
    sql = "SELECT value FROM json_each(%s)"
    if connection.vendor == "postgresql":
        sql = "SELECT jsonb_array_elements_text(%s::jsonb)::bigint"
    return items.filter(pk__in=RawSQL(sql, [ids.get(state, "[]")]))


def note_states(campaign: Campaign, items: Sequence[Any]) -> None:
    """Give each item its `state`, its `units` by state, and the failures and times behind them."""
    ids, closed = [item.pk for item in items], campaign.status == Status.CLOSED
    facts = facts_of(campaign, ids)
    last_end = Subquery(last_period("pk").values("end"))
    ends = dict(Item.objects.filter(pk__in=ids).values_list("pk", last_end))
    down = dict(down_now(campaign).filter(item__in=ids).reverse().values_list("item", "at"))
    swaps = replaced_failures(campaign).filter(Q(item__in=ids) | Q(replaced_by__in=ids))
    swapped = list(swaps.select_related("item", "replaced_by"))
    away = {each.item_id: each for each in swapped}
    covering = {each.replaced_by_id: each for each in swapped}
    stops = Failure.objects.filter(item__in=ids, voided=False, stopped=True).values_list("item")
    own_return = Case(When(replaced_by=None, then="restored_at"), default="swapped_back_at")
    back = dict(stops.annotate(latest=Max(own_return)))
    for pk, item in zip(ids, items, strict=True):
        item.units = {} if item.voided else units_by_state(facts[pk], closed=closed)
        item.state = next(iter(item.units), None)
        item.last_end, item.down_since, item.back_at = ends[pk], down.get(pk), back.get(pk)
        item.swap, item.covers = away.get(pk), covering.get(pk)


def _whole_fleet(campaign: Campaign) -> tuple[Counter[str], dict[str, str]]:
    """For each state, how many units are in it, and their items' ids in JSON."""

    def derive() -> tuple[Counter[str], dict[str, str]]:
        counts: Counter[str] = Counter()
        ids, closed = defaultdict(list), campaign.status == Status.CLOSED
        for pk, facts in facts_of(campaign).items():
            for state, units in units_by_state(facts, closed=closed).items():
                counts[state] += units
                ids[state].append(pk)
        return counts, {state: json.dumps(some) for state, some in ids.items()}

    return until_next_write(campaign, "states", derive)

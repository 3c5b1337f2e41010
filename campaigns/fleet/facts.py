"""What the log says of every item now, as arrays in order of id."""

from dataclasses import dataclass
from datetime import timedelta
from typing import NamedTuple

import numpy as np
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from accounts.models.instants import MICROSECOND
from analysis.log import Flags, Floats, Integers
from analysis.stops import units_in_service
from analysis.swaps import Tenure
from campaigns.audit.rows import stored_rows
from campaigns.models import Campaign, Failure, Item, MeterReading, OperatingPeriod
from campaigns.results.column_queries import updated_columns
from campaigns.results.log_arrays import PERIOD_COLUMNS, READING_COLUMNS, read_log
from campaigns.results.tables import Tables
from campaigns.stops import down_failures, holding_now, lasting, tenures

# One monthly log may be late. An item that two have left out is no longer in service.
MAX_LAG = timedelta(days=45)


class Stop(NamedTuple):
    """A failure that keeps one unit out of service."""

    at: int  # in microseconds
    failure: int
    item: int
    spare: int | None


@dataclass(eq=False)
class Facts:
    """The counts are of units."""

    ids: Integers
    quantity: Integers
    spare: Flags
    retired: Flags
    has_periods: Flags
    has_meter: Flags
    in_open_period: Integers
    last_end: Floats  # of its latest period, in microseconds
    recently_logged: Flags
    down: Integers
    replaced: Integers
    failed: Integers  # for good
    stands_in: Flags
    awaiting_repair: list[Stop]  # the oldest first, as are the swaps
    swaps: list[Stop]  # whose spare has not left again


def live_items(campaign: Campaign) -> QuerySet[Item]:
    return Item.objects.filter(campaign=campaign, voided=False)


def facts_of(campaign: Campaign) -> Facts:
    """Call it within one snapshot of the database."""
    ids, quantity, spare, retired = updated_columns(
        campaign, Item, ("quantity", "spare", "retired")
    ).astype(np.int64)

    def counted(items: Floats | list[int]) -> Integers:
        return np.bincount(np.searchsorted(ids, items), minlength=len(ids))

    last, swapped = _last_periods(campaign, ids), tenures(campaign)
    is_open, held = np.isnan(last.end) & last.exists, holding_now(swapped)
    down = _stops(_unrestored(campaign))
    swaps = _stops(Failure.objects.filter(pk__in=lasting(swapped)))
    facts = Facts(
        ids=ids,
        quantity=quantity,
        spare=spare > 0,
        retired=retired > 0,
        has_periods=last.exists,
        has_meter=counted(updated_columns(campaign, MeterReading, READING_COLUMNS)[1]) > 0,
        in_open_period=np.where(is_open, last.quantity, 0).astype(np.int64),
        last_end=last.end,
        recently_logged=_recently_logged(last, is_open),
        down=counted([stop.item for stop in down]),
        replaced=counted([stop.item for stop in swaps]),
        failed=counted([]),
        stands_in=counted(list(held)) > 0,
        awaiting_repair=[stop for stop in down if not retired[ids.searchsorted(stop.item)]],
        swaps=swaps,
    )
    if Failure.objects.filter(campaign=campaign, stopped=True, item__quantity__gt=1).exists():
        _note_units_in_service(facts, campaign)
    if not campaign.repairable:
        # As in `analysis.attrition`, each failure takes one unit out of the period it falls in.
        _ids, item, at = updated_columns(campaign, Failure, ("item_id", "at"))
        rows = np.searchsorted(ids, item)
        facts.failed, facts.replaced = counted(item), counted([])
        facts.in_open_period -= counted(item[is_open[rows] & (at > last.start[rows])])
    _note_stand_ins(facts, list(held.values()), is_open)
    return facts


def down_now(campaign: Campaign) -> QuerySet[Failure]:
    """The failures whose item awaits repair, the oldest first."""
    return _unrestored(campaign).filter(item__retired=False)


def _unrestored(campaign: Campaign) -> QuerySet[Failure]:
    failures = Failure.objects.filter(campaign=campaign, voided=False).order_by("at", "pk")
    if not campaign.repairable:
        return failures.none()
    # Version 1.0.0, and a file of periods, stop an item by ending its period at the failure.
    last_end = Subquery(last_period("item").values("end"))
    ended_its_log = Q(stopped=False, span_start=None, at=last_end)
    return failures.filter(Q(pk__in=down_failures(campaign).values("pk")) | ended_its_log)


def last_period(item_column: str) -> QuerySet[OperatingPeriod]:
    """For a subquery."""
    periods = OperatingPeriod.objects.filter(item=OuterRef(item_column), voided=False)
    return periods.order_by("-start", "-pk")[:1]


def _stops(failures: QuerySet[Failure]) -> list[Stop]:
    return sorted(map(Stop._make, stored_rows(failures, ["at", "id", "item_id", "replaced_by_id"])))


class _LastPeriods(NamedTuple):
    """Each item's latest period, or NaN. Periods do not overlap, so an open one is the latest."""

    start: Floats
    end: Floats
    amount: Floats
    quantity: Floats
    created_in: Floats
    version: Floats

    @property
    def exists(self) -> Flags:
        return ~np.isnan(self.start)


def _last_periods(campaign: Campaign, ids: Integers) -> _LastPeriods:
    _ids, item, start, end, amount, quantity, _relevant = updated_columns(
        campaign, OperatingPeriod, PERIOD_COLUMNS
    )
    _ids, *entries = updated_columns(campaign, OperatingPeriod, ("created_in", "version"))
    item = np.searchsorted(ids, item.astype(np.int64))
    begins, latest = np.where(np.isnan(end), np.inf, start), np.full(len(ids), -np.inf)
    np.maximum.at(latest, item, begins)
    candidates, row = np.flatnonzero(begins == latest[item]), np.full(len(ids), -1)
    np.maximum.at(row, item[candidates], candidates)
    found = np.full((len(_LastPeriods._fields), len(ids)), np.nan)
    found[:, row >= 0] = [each[row[row >= 0]] for each in (start, end, amount, quantity, *entries)]
    return _LastPeriods(*found)


def _recently_logged(last: _LastPeriods, is_open: Flags) -> Flags:
    """Those whose last period was logged whole, and reaches about as far as any other's."""
    # A period that was stopped later, or came in a file that leaves others open, really ended.
    whole = (last.version == last.created_in) | ~np.isnan(last.amount)
    whole &= ~np.isin(last.created_in, last.created_in[is_open])
    return whole & (last.end >= np.fmax.reduce(last.end, initial=-np.inf) - MAX_LAG / MICROSECOND)


def _note_units_in_service(facts: Facts, campaign: Campaign) -> None:
    """A batch's open period may leave out the stopped units, which must not come off twice."""
    log, _ids = read_log(campaign, timezone.now().timestamp(), Tables(campaign, updated_columns))
    is_open = np.isnan(log.periods.end)
    facts.in_open_period[log.periods.item[is_open]] = units_in_service(log)[is_open]


def _note_stand_ins(facts: Facts, held: list[Tenure], is_open: Flags) -> None:
    """A spare runs when its place does, whatever became of a place that it had before."""
    spare = np.searchsorted(facts.ids, [each.unit for each in held])
    place = np.searchsorted(facts.ids, [each.place for each in held])
    runs_alone = (facts.in_open_period[spare] != 0) & (facts.replaced[spare] == 0)
    facts.in_open_period[spare] = is_open[place] | runs_alone
    facts.replaced[spare], facts.has_periods[spare] = 0, True
    facts.recently_logged[spare] |= facts.recently_logged[place] | facts.has_meter[place]

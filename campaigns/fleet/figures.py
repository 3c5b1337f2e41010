"""What each item, and each site, gave to the test. The times add up to T*."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np

from analysis.log import Floats, Integers
from campaigns.fleet.facts import live_items
from campaigns.fleet.states import fleet_of
from campaigns.models import Campaign, Failure
from campaigns.models.campaign import Status
from campaigns.results import result_of


@dataclass(frozen=True, eq=False)
class ItemFigures:
    ids: Integers  # increasing
    times: Floats
    failures: Integers  # those that count
    factor: float = 1.0  # which `times` include

    @classmethod
    def of(cls, campaign: Campaign) -> "ItemFigures":
        """As the requirement on all failures counts them, or else the first that uses the log."""
        if campaign.status != Status.DRAFT:
            result = result_of(campaign)
            for found in sorted(result.assessment.log_results, key=lambda e: bool(e.consequences)):
                return cls(
                    result.item_ids, found.item_times, found.item_failures, found.acceleration
                )
        return cls.empty()

    @classmethod
    def empty(cls) -> "ItemFigures":
        return cls(np.empty(0, np.int64), np.empty(0), np.empty(0, np.int64))

    def take(self, ids: Sequence[int]) -> tuple[Floats, Integers]:
        """An item that is void, or newer than the figures, has nothing."""
        wanted = np.array(ids, np.int64)
        rows = np.where(np.isin(wanted, self.ids), np.searchsorted(self.ids, wanted), -1)
        return np.append(self.times, 0.0)[rows], np.append(self.failures, 0)[rows]

    def note(self, items: Sequence[Any]) -> None:
        """Give each item its time and failures, after `note_service` has counted them all."""
        times, failures = self.take([item.pk for item in items])
        for item, time, count in zip(items, times.tolist(), failures.tolist(), strict=True):
            item.test_time, item.relevant_failures = time, count
            item.real_time = time / self.factor
            item.uncounted_failures = max(item.failure_count - count, 0)


def note_figures(campaign: Campaign, items: Sequence[Any]) -> None:
    """As `ItemFigures.note`. Items with nothing logged need not wait for the verdict."""
    has_log = any(i.running or i.last_end or i.last_read or i.failure_count for i in items)
    has_log = has_log or Failure.objects.filter(replaced_by__in=items).exists()
    (ItemFigures.of(campaign) if has_log else ItemFigures.empty()).note(items)


@dataclass
class Group:
    """The items that share a site, or a value of another attribute."""

    value: str = ""  # empty for those that have none
    units: int = 0
    down: int = 0
    test_time: float = 0.0
    relevant_failures: int = 0
    real_time: float = 0.0

    @classmethod
    def total(cls, groups: Sequence["Group"]) -> "Group":
        return cls("", *map(sum, zip(*(astuple(group)[1:] for group in groups), strict=True)))

    @property
    def mtbf(self) -> float | None:
        return self.test_time / self.relevant_failures if self.relevant_failures else None


def groups_of(campaign: Campaign, attribute: str = "") -> list[Group]:
    """By site, unless an attribute is named. An item's whole past goes where it is today."""
    column = "attributes" if attribute else "site"
    rows = list(live_items(campaign).values_list("pk", "quantity", column))
    times, failures = ItemFigures.of(campaign).take([row[0] for row in rows])
    down = Counter(stop.item for stop in fleet_of(campaign).awaiting_repair)
    groups: dict[str, Group] = {}
    for (pk, units, held), time, count in zip(rows, times.tolist(), failures.tolist(), strict=True):
        value = held.get(attribute, "") if attribute else held
        group = groups.setdefault(value, Group(value))
        group.units += units
        group.down += min(down[pk], units)
        group.test_time += time
        group.real_time += time / campaign.factor
        group.relevant_failures += count
    return sorted(groups.values(), key=lambda group: (not group.value, group.value.casefold()))

"""Which unit holds which item's place, as spares are swapped in and out. The rules are ours."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple


class Swap(NamedTuple):
    """A failure that brought in a spare. Items are numbers, and instants are seconds."""

    failure: int
    item: int
    failed_at: float
    spare: int
    start: float
    end: float  # infinity until it is swapped back
    of_batch: bool


@dataclass(eq=False)
class Tenure:
    """A unit's time in the place of the item `place`, whose periods say when that place runs."""

    failure: int  # that brought it in
    unit: int
    place: int
    start: float
    end: float
    follows: tuple[int, ...] = ()  # the spares that held the place before, and have no other
    away: list[tuple[float, float]] = field(default_factory=list)  # while it was itself replaced

    def holds(self, at: float) -> bool:
        return self.start <= at < self.end and not any(a <= at < b for a, b in self.away)

    def held(self) -> Iterator[tuple[float, float]]:
        start = self.start
        for left, back in (*sorted(self.away), (self.end, self.end)):
            if start < left:
                yield start, left
            start = max(start, back)


def tenures_of(swaps: Iterable[Swap]) -> list[Tenure]:
    """A spare takes the place that the failed unit held, and leaves when that unit would have.

    The swap of a unit that was already replaced has no tenure.
    """
    tenures: list[Tenure] = []
    of_unit: dict[int, list[Tenure]] = defaultdict(list)
    own: dict[int, Tenure] = {}
    for swap in sorted(swaps, key=lambda each: (each.failed_at, each.failure)):
        home = own.setdefault(swap.item, Tenure(-1, swap.item, swap.item, -math.inf, math.inf))
        places = (*reversed(of_unit[swap.item]), home)
        held = next((each for each in places if each.holds(swap.failed_at)), None)
        if held is None:
            continue
        end, follows = min(swap.end, held.end), held.follows
        if held is not home and home.holds(swap.failed_at):
            follows += (swap.item,)
        if not swap.of_batch:
            held.away.append((swap.failed_at, end))
        tenures.append(
            Tenure(swap.failure, swap.spare, held.place, min(swap.start, end), end, follows)
        )
        of_unit[swap.spare].append(tenures[-1])
    return tenures

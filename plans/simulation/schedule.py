"""Which failures to simulate (T/N 45-01, 4.3): allocation by failure rate, then a seeded draw.

A stored seed must give the same schedule for ever. So chance comes from SHA-256 and not from a
library's generator, and all arithmetic is on exact fractions. Change nothing here that alters a
draw: a different method needs a new `Draw.version`.
"""

import hashlib
import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Generic, TypeVar

from plans.checks import LARGEST_AMOUNT
from plans.simulation.checks import require_count
from plans.text import InputError
from plans.text import gettext as _

VERSION = 1
MOST_COMPONENTS = 20_000
LONGEST_NAME = 200
Group = tuple[str, str]  # part, family
Modes = tuple[tuple[str, float], ...]  # each mode's name and relative weight
T = TypeVar("T")


@dataclass(frozen=True, order=True)
class Component:
    """A line of the parts list. Rates may be in any one unit: only their ratios matter."""

    part: str
    family: str
    name: str
    rate: float
    modes: Modes = ()

    def __post_init__(self) -> None:
        if not 0 <= self.rate < LARGEST_AMOUNT:
            raise InputError(_("A failure rate must be a finite number, 0 or more."), field="rate")
        if not all(0 < weight < LARGEST_AMOUNT for _name, weight in self.modes):
            raise InputError(_("Each failure mode needs a share above 0."), field="modes")


@dataclass(frozen=True)
class Draw:
    """All that must be stored, beside the parts list, to repeat a draw."""

    count: int
    seed: str
    version: int = VERSION

    def __post_init__(self) -> None:
        require_count(self.count, "count")
        if self.version != VERSION:
            raise InputError(_("This draw was made by a later reltest. Upgrade it."), field="draws")


@dataclass(frozen=True)
class ScheduledFailure:
    number: int
    part: str
    family: str
    component: str
    mode: str  # empty where no distribution is known


@dataclass(frozen=True)
class Schedule:
    """The failures in the order to simulate them, and the part × family table behind them."""

    failures: tuple[ScheduledFailure, ...]
    parts: tuple[str, ...]  # by falling total rate, like `families`
    families: tuple[str, ...]
    rates: Mapping[Group, float]
    counts: Mapping[Group, int]


class _Chance:
    """The i-th number is SHA-256 of "<seed>:<i>", read as a fraction of 2²⁵⁶."""

    def __init__(self, seed: str) -> None:
        self._seed, self._drawn = seed, 0

    def below(self, limit: int) -> int:
        digest = hashlib.sha256(f"{self._seed}:{self._drawn}".encode()).digest()
        self._drawn += 1
        return int.from_bytes(digest, "big") * limit >> 256

    def shuffled(self, things: Iterable[T]) -> list[T]:
        order = list(things)
        for last in range(len(order) - 1, 0, -1):
            other = self.below(last + 1)
            order[last], order[other] = order[other], order[last]
        return order


class _Urn(Generic[T]):
    """Draws with replacement, in proportion to weights."""

    def __init__(self, weighted: Sequence[tuple[T, float]]) -> None:
        self._things = [thing for thing, _weight in weighted]
        weights = [_exact(weight) for _thing, weight in weighted]
        scale = math.lcm(*(weight.denominator for weight in weights))
        self._ends = list(accumulate(int(weight * scale) for weight in weights))

    def draw(self, chance: _Chance) -> T:
        return self._things[bisect_right(self._ends, chance.below(self._ends[-1]))]


def draw_schedule(components: Iterable[Component], draws: Sequence[Draw]) -> Schedule:
    """Choose the failures to simulate, in proportion to the failure rates of a parts list.

    Parameters
    ----------
    components : iterable of Component
        The parts list. Its order does not matter.
    draws : sequence of Draw
        Each is allocated on its own, and numbered on from the one before.

    Returns
    -------
    Schedule
        The same for the same list and draws, on any machine.

    Raises
    ------
    InputError
        If there is something to draw and no failure rate is above 0.

    Notes
    -----
    Each group of one part and one family gets the whole number in its share. What is left goes at
    random to groups whose share is under 1, one each, and then (our rule) by largest remainder.

    References
    ----------
    CEPT T/N 45-01, 4.3.

    Examples
    --------
    Rates of 3 to 1 share out 20 failures as 15 and 5, whatever the seed.

    >>> parts = [Component("Supply", "Diode", "D1", 300), Component("Line", "Relay", "K1", 100)]
    >>> counts = draw_schedule(parts, [Draw(count=20, seed="any")]).counts
    >>> counts["Supply", "Diode"], counts["Line", "Relay"]
    (15, 5)
    """
    groups: dict[Group, list[Component]] = defaultdict(list)
    for component in sorted(components):
        groups[component.part, component.family].append(component)
    rates = {
        group: sum(map(_exact, (c.rate for c in members)), Fraction())
        for group, members in groups.items()
    }
    if draws and not any(rates.values()):
        raise InputError(_("The parts list needs a failure rate above 0."), field="parts")
    drawn = [pair for draw in draws for pair in _draw(groups, rates, draw)]
    return Schedule(
        failures=tuple(
            ScheduledFailure(number, component.part, component.family, component.name, mode)
            for number, (component, mode) in enumerate(drawn, 1)
        ),
        parts=_by_falling_total(rates, 0),
        families=_by_falling_total(rates, 1),
        rates={group: float(rate) for group, rate in rates.items()},
        counts=dict(Counter((component.part, component.family) for component, _mode in drawn)),
    )


def _draw(
    groups: Mapping[Group, list[Component]], rates: Mapping[Group, Fraction], draw: Draw
) -> list[tuple[Component, str]]:
    chance = _Chance(draw.seed)
    family_modes: dict[str, Modes] = {}
    for (_part, family), members in groups.items():
        for component in members:
            family_modes[family] = family_modes.get(family) or component.modes
    drawn = []
    for group, count in _allocate(rates, draw.count, chance).items():
        urn = _Urn([(component, component.rate) for component in groups[group]] if count else [])
        for component in [urn.draw(chance) for _turn in range(count)]:
            modes = component.modes or family_modes[component.family]
            drawn.append((component, _Urn(modes).draw(chance) if modes else ""))
    # In random order, the first n trials are a fair sample for a test that needs only n.
    return chance.shuffled(drawn)


def _allocate(rates: Mapping[Group, Fraction], count: int, chance: _Chance) -> dict[Group, int]:
    """Whole shares; then one each, at random, to groups under 1; then by largest remainder."""
    total = sum(rates.values())
    shares = {group: count * rate / total for group, rate in rates.items() if rate}
    counts = {group: math.floor(share) for group, share in shares.items()}
    small = chance.shuffled(group for group in shares if not counts[group])
    large = sorted((g for g in shares if counts[g]), key=lambda g: counts[g] - shares[g])
    for group in (small + large)[: count - sum(counts.values())]:
        counts[group] += 1
    return counts


def _by_falling_total(rates: Mapping[Group, Fraction], axis: int) -> tuple[str, ...]:
    totals: dict[str, Fraction] = defaultdict(Fraction)
    for group, rate in rates.items():
        totals[group[axis]] += rate
    return tuple(sorted(totals, key=lambda name: (-totals[name], name)))


def _exact(value: float) -> Fraction:
    """The decimal that was typed, so that 0.1 + 0.2 is 0.3."""
    return Fraction(repr(float(value)))

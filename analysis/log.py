"""A test log as columns: what every file and every campaign is reduced to.

In a dated log, instants are seconds since 1970-01-01 UTC. In an undated one they are each item's
own running time in the log's unit, and all items start together. `item` columns index `Log.items`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


def _no_floats() -> Floats:
    return np.empty(0, np.float64)


def _no_integers() -> Integers:
    return np.empty(0, np.int64)


def _no_flags() -> Flags:
    return np.empty(0, np.bool_)


@dataclass(frozen=True, eq=False)
class Periods:
    """Half-open operating periods. Those of one item never overlap."""

    item: Integers = field(default_factory=_no_integers)
    start: Floats = field(default_factory=_no_floats)
    end: Floats = field(default_factory=_no_floats)  # NaN: still running
    amount: Floats = field(default_factory=_no_floats)  # per unit of a batch; NaN: elapsed time
    quantity: Integers = field(default_factory=_no_integers)  # identical units running
    relevant: Flags = field(default_factory=_no_flags)  # False: burn-in or repair, earns nothing

    @property
    def until(self) -> Floats:
        """The ends, with infinity for a period that is still running."""
        return np.where(np.isnan(self.end), np.inf, self.end)


@dataclass(frozen=True, eq=False)
class Readings:
    """Meter readings, in the log's unit. Readings at one instant keep their order here."""

    item: Integers = field(default_factory=_no_integers)
    at: Floats = field(default_factory=_no_floats)
    value: Floats = field(default_factory=_no_floats)  # per unit of a batch
    quantity: Integers = field(default_factory=_no_integers)
    reset: Flags = field(default_factory=_no_flags)  # a new meter starts at this reading


class Standing(IntEnum):
    """Whether a failure counts."""

    RELEVANT = 0
    PROPOSED = 1  # counts, but an exclusion awaits approval
    EXCLUDED = 2


@dataclass(frozen=True, slots=True)
class FailureDetail:
    """The words that go with a failure."""

    failure_class: str = ""  # secondary, misuse, design_corrected or a further class's name
    evidence: str = ""
    description: str = ""
    reference: str = ""
    failure_type: str = ""
    consequences: tuple[str, ...] = ()


NO_SPARE = -1


@dataclass(frozen=True, eq=False)
class Stops:
    """What became of each failure's item. Left empty, none of them stopped."""

    stopped: Flags = field(default_factory=_no_flags)
    restored: Floats = field(default_factory=_no_floats)  # by a repair or a spare; NaN: not yet
    spare: Integers = field(default_factory=_no_integers)  # the item that took its place
    swapped_back: Floats = field(default_factory=_no_floats)  # NaN: the spare still stands in

    @property
    def back(self) -> Floats:
        """When the failed item itself ran again, or NaN."""
        return np.where(self.spare == NO_SPARE, self.restored, self.swapped_back)


@dataclass(frozen=True, eq=False)
class Failures:
    """One row per failure, in any order; several causes in one event are several rows."""

    item: Integers = field(default_factory=_no_integers)
    at: Floats = field(default_factory=_no_floats)
    standing: Integers = field(default_factory=_no_integers)  # of Standing
    details: Sequence[FailureDetail] = ()
    # Only a count was given, so `at` is an estimate. Left empty, no row is one.
    estimated: Flags = field(default_factory=_no_flags)
    stops: Stops = field(default_factory=Stops)

    def estimated_among(self, rows: Integers) -> Flags:
        return self.estimated[rows] if len(self.estimated) else np.zeros(len(rows), np.bool_)


@dataclass(frozen=True, eq=False)
class Log:
    items: Sequence[str]
    periods: Periods = field(default_factory=Periods)
    readings: Readings = field(default_factory=Readings)
    failures: Failures = field(default_factory=Failures)
    unit: str = "h"
    dated: bool = True
    repairable: bool = True
    as_of: float | None = None  # open periods run to here, and nothing later is counted
    time_zone: str = "UTC"  # for showing instants only
    # Units in each item's batch. Left empty, it is the largest quantity that the item ran with.
    batch_sizes: Integers = field(default_factory=_no_integers)
    acceleration: float = 1.0  # the agreed factor by which relevant time is multiplied

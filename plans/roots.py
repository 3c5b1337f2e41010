"""Root finding. Importing scipy.optimize would take longer than any command here runs."""

import math
from bisect import bisect_left
from collections.abc import Callable

PRECISION = 1e-12


def rising_root(function: Callable[[float], float], guess: float, *, step: float = 0.25) -> float:
    """The positive x at which a rising function crosses 0, by the Illinois method on log x.

    The search widens from `guess` by a factor of e^`step` at first, and stops at an exact 0.
    """
    low = high = math.log(guess)
    below = above = function(guess)
    while below > 0 or above < 0:
        if below > 0:
            high, above, low = low, below, low - step
            below = function(math.exp(low))
        else:
            low, below, high = high, above, high + step
            above = function(math.exp(high))
        step *= 2
    side = 0
    while high - low > PRECISION and below < 0 < above:
        middle = low + (high - low) * below / (below - above)
        middle = min(max(middle, low + PRECISION / 4), high - PRECISION / 4)
        value = function(math.exp(middle))
        if value < 0:
            low, below, above, side = middle, value, above / 2 if side < 0 else above, -1
        else:
            high, above, below, side = middle, value, below / 2 if side > 0 else below, 1
    return math.exp(low if below == 0 else high)


def least_integer(holds: Callable[[int], bool], most: int) -> int | None:
    """The least of 0..most that has a property which every larger integer then has too."""
    found = bisect_left(range(most + 1), True, key=holds)
    return found if found <= most else None

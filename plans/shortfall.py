"""When time is too short for the risks asked: what would be enough, and what the time can do."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from plans import checks
from plans.need import MAX_ITEMS, Need
from plans.optimal import shortest_max_time
from plans.plan import MOST_SEQUENTIAL_ROWS, rounded_up
from plans.roots import least_integer
from plans.terminated import rules

# A test that gives the wrong verdict more often than this is not worth running (ours).
MAX_TOLERABLE_RISK = 0.3
MAX_DAYS = 10**9
D_STEPS = 100  # D is offered in hundredths


@dataclass(frozen=True)
class Change:
    """A new value for one field of a `Need`, which alone lets a plan keep both risks in time."""

    field: Literal["items", "days", "d"]
    value: float

    def applied_to(self, need: Need) -> Need:
        if self.field == "d":
            return need.with_d(self.value)
        return replace(need, **{self.field: self.value})  # type: ignore[arg-type]


def time_needed(need: Need) -> float:
    """The least T* in which a plan can keep both risks. The need must give D."""
    assert need.d
    c = rules.least_c_for_d(need.d, need.alpha, need.beta)
    if c < MOST_SEQUENTIAL_ROWS - 1:
        return shortest_max_time(need.m0, need.d, need.alpha, need.beta)
    return need.m0 * rules.rho0_for_beta(c, need.beta, need.d)  # only a terminated plan is so large


def has_enough_time(need: Need) -> bool:
    """Whether some plan keeps both risks in time. Without D, or a limit of time, one does."""
    return not (need.d and need.available_time) or need.available_time >= time_needed(need)


def smallest_changes(need: Need) -> tuple[Change, ...]:
    """The fewest items, the fewest whole days and the least D, each of which is enough alone.

    Parameters
    ----------
    need : Need

    Returns
    -------
    tuple of Change
        Empty if the time is enough already. A change that would pass a limit is left out.

    Examples
    --------
    D = 2 at 10 % takes 9.612 m0, or 480,600 h here. An item gives 8,760 h in a year, and the 40
    items give 960 h in a day.

    >>> need = Need(m0=50_000, alpha=0.1, beta=0.1, d=2, items=40, days=365)
    >>> [(change.field, change.value) for change in smallest_changes(need)]
    [('items', 55), ('days', 501), ('d', 2.2)]
    """
    if has_enough_time(need):
        return ()
    found = (
        _least(need, "items", MAX_ITEMS),
        _least(need, "days", MAX_DAYS),
        _least(need, "d", checks.LARGEST_D, D_STEPS),
    )
    return tuple(change for change in found if change)


def tolerable(asked: float) -> float:
    """The highest risk that may be recommended in place of the one asked for."""
    return max(asked, MAX_TOLERABLE_RISK)


def with_least_risks(need: Need) -> Need | None:
    """The need with both risks raised in proportion, to two digits, until the time is enough.

    Neither party bears the shortfall alone. None if that takes a risk that is not `tolerable`.
    """

    def raised(per_cent: int) -> tuple[float, float]:
        alpha, beta = (
            min(rounded_up(risk * (1 + per_cent / 100), 2), tolerable(risk))
            for risk in (need.alpha, need.beta)
        )
        return alpha, beta

    def is_enough(per_cent: int) -> bool:
        alpha, beta = raised(per_cent)
        return alpha + beta >= 1 or has_enough_time(replace(need, alpha=alpha, beta=beta))

    found = least_integer(is_enough, math.ceil(100 / min(need.alpha, need.beta)))
    if found is None or sum(raised(found)) >= 1:
        return None
    alpha, beta = raised(found)
    return replace(need, alpha=alpha, beta=beta)


def _least(
    need: Need, field: Literal["items", "days", "d"], most: float, steps: int = 1
) -> Change | None:
    first = math.floor(getattr(need, field) * steps) + 1

    def change(more: int) -> Change:
        return Change(field, first + more if steps == 1 else (first + more) / steps)

    found = least_integer(
        lambda more: has_enough_time(change(more).applied_to(need)), int(most * steps) - first
    )
    return None if found is None else change(found)

"""What a buyer knows before choosing a plan."""

from dataclasses import dataclass, replace
from typing import Any

from plans import checks
from plans.acceleration import require_factor
from plans.demonstration import most_failures, mtbf_that_passes
from plans.plan import Stated, rounded_up, tidy
from plans.stated import StatedMtbf
from plans.text import InputError
from plans.text import gettext as _
from plans.units import SECONDS, seconds_per

# What is asked for when the buyer says nothing: the figures of IEC 605-7's plans 4:2 and 5:2.
USUAL_RISK = 0.1
USUAL_D = 2.0
MAX_ITEMS = 10**9


@dataclass(frozen=True)
class Need:
    """What a buyer knows before choosing a plan.

    Parameters
    ----------
    m0 : float
        The acceptable MTBF.
    alpha, beta : float
        The supplier's risk at m0 and the administration's at m1.
    d : float, optional
        The discrimination ratio m0/m1. By default, the least that the items and days can prove
        with both risks kept.
    unit : str, optional
    items : int, optional
        How many items can run at once.
    days : float, optional
        The calendar time available.
    daily_use : float, optional
        The use of one item in a day, in `unit`. In a unit of time, the whole day by default.
    stated : Stated, optional
        Which of m0 and m1 the contract states, and no advice may therefore change.
    acceleration : float, optional
        The agreed factor. The days and the daily use are real, and all else is equivalent time.

    Raises
    ------
    InputError
        If a figure is out of range, or neither D nor the time available can be told.
    """

    m0: float
    alpha: float
    beta: float
    d: float | None = None
    unit: str = "h"
    items: int | None = None
    days: float | None = None  # the calendar time available
    daily_use: float | None = None  # of one item; round the clock by default, in a unit of time
    stated: Stated = Stated.M0
    acceleration: float = 1.0

    @classmethod
    def stating(cls, mtbf: StatedMtbf, **given: Any) -> "Need":
        """The need for a contract's figure. With m1 and no D, the least D is worked out here.

        Examples
        --------
        >>> Need.stating(StatedMtbf(500, Stated.M1), alpha=0.1, beta=0.1, d=3).m0
        1500.0
        """
        need = cls(mtbf.value, **given)
        if not mtbf.is_minimum:
            return need
        d = need._least_d_above(mtbf.value) if need.d is None else need.d
        return replace(need, m0=mtbf.m0(d), d=d, stated=mtbf.stated)

    def __post_init__(self) -> None:
        checks.require_design_risks(self.alpha, self.beta)
        require_factor(self.acceleration)
        for field in ("m0", "items", "days", "daily_use"):
            if getattr(self, field) is not None:
                checks.require_amount(getattr(self, field), field)
        if self.days and not self.items:
            raise InputError(
                _("You gave the time available. Also say how many items can run at once."),
                field="items",
            )
        if self.days and not self.pace:
            raise InputError(_("Say how much one item is used in a day."), field="daily_use")
        if self.d is None and not self.days:
            raise InputError(
                _(
                    "Give the discrimination ratio D. Or give the number of items and the time "
                    "available, and D will be worked out from them."
                ),
                field="d",
            )
        daily_pace(1, self.daily_use, self.unit)

    def with_d(self, d: float) -> "Need":
        """The need with another D. The contract's figure stays, and the other MTBF moves."""
        assert self.d
        m0 = tidy(self.m0 / self.d * d) if self.stated is Stated.M1 else self.m0
        return replace(self, m0=m0, d=d)

    @property
    def pace(self) -> float | None:
        """The T* that all items earn in a day."""
        if not self.items:
            return None
        return daily_pace(self.items, self.daily_use, self.unit, self.acceleration)

    @property
    def available_time(self) -> float | None:
        return self.days * self.pace if self.days and self.pace else None

    def _least_d_above(self, m1: float) -> float:
        time = self.available_time
        assert time
        c = most_failures(m1, self.beta, time, self.unit, "days")
        return rounded_up(mtbf_that_passes(c, time, self.alpha) / m1, 4)


def daily_pace(
    items: int, daily_use: float | None, unit: str, acceleration: float = 1.0
) -> float | None:
    """The T* that the items earn in a day: round the clock by default, in a unit of time."""
    checks.require_amount(items, "items")
    seconds = seconds_per(unit)
    whole_day = SECONDS["d"] / seconds if seconds else None
    if daily_use is None:
        return whole_day and items * whole_day * acceleration
    checks.require_amount(daily_use, "daily_use")
    if whole_day and daily_use > whole_day:
        message = _("An item cannot be used for more than 24 hours a day.")
        raise InputError(message, field="daily_use")
    return items * daily_use * acceleration

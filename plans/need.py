"""What a buyer knows before choosing a plan."""

from dataclasses import dataclass

from plans import checks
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

    def __post_init__(self) -> None:
        checks.require_design_risks(self.alpha, self.beta)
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
        if self.daily_use and self.daily_use > (self._whole_day or self.daily_use):
            raise InputError(
                _("An item cannot be used for more than 24 hours a day."), field="daily_use"
            )

    @property
    def pace(self) -> float | None:
        """The T* that all items earn in a day."""
        daily = self.daily_use or self._whole_day
        return self.items * daily if self.items and daily else None

    @property
    def available_time(self) -> float | None:
        return self.days * self.pace if self.days and self.pace else None

    @property
    def _whole_day(self) -> float | None:
        seconds = seconds_per(self.unit)
        return SECONDS["d"] / seconds if seconds else None

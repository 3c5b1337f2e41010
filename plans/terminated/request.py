"""What is given when a terminated plan is designed."""

from dataclasses import dataclass

from plans import checks
from plans.plan import MOST_TERMINATED_ROWS, Stated
from plans.terminated import rules
from plans.text import InputError
from plans.text import gettext as _

SMALLEST_RHO0 = 1e-4
LARGEST_RHO0 = 50_000


@dataclass(frozen=True)
class Request:
    """What is given when a terminated plan is designed: two of test time, risk and D.

    Parameters
    ----------
    m0 : float
        The acceptable MTBF.
    unit : str, optional
    total_time : float, optional
        The test time T*. `items` and `time_per_item` together can stand for it.
    items : int, optional
        The number of items, n.
    time_per_item : float, optional
        The time that each runs, t*.
    alpha, beta : float, optional
        The supplier's risk at m0 and the administration's at m1. One alone stands for both.
    d : float, optional
        The discrimination ratio m0/m1.
    max_d : float, optional
        Warn if the true ratio D′ is above this.
    c : int, optional
        The failures allowed, in place of the rule that chooses them.
    guarantee : bool, optional
        Keep the true risks at or below the nominal ones, which is our rule.
    ends_per_item : bool, optional
        End when each item has run t* or has failed unreplaced (IEC 605-7, 6.4 and 6.8.1).
    replaced : bool, optional
        Whether failed items are quickly repaired or replaced.
    stated : Stated, optional
        Which of m0 and m1 the contract states, for the plan to remember.

    Raises
    ------
    InputError
        If too little is given, or a figure is out of range or at odds with another.
    """

    m0: float
    unit: str = "h"
    total_time: float | None = None
    items: int | None = None
    time_per_item: float | None = None
    alpha: float | None = None
    beta: float | None = None
    d: float | None = None
    max_d: float | None = None  # only warns
    c: int | None = None  # overrides the rule that chooses c
    guarantee: bool = False  # keep the true risks at or below the nominal ones
    ends_per_item: bool = False
    replaced: bool = True
    stated: Stated = Stated.M0

    def __post_init__(self) -> None:
        for field in ("m0", "total_time", "items", "time_per_item"):
            if getattr(self, field) is not None:
                checks.require_amount(getattr(self, field), field)
        for field in ("d", "max_d"):
            if getattr(self, field) is not None:
                checks.require_d(getattr(self, field), field)
        if self.alpha is None and self.beta is not None:
            checks.require_probability(self.beta, "beta")
        if self.risks:
            checks.require_design_risks(*self.risks)
        if self.c is not None and not 0 <= self.c < MOST_TERMINATED_ROWS:
            message = _("The number of failures allowed (c) must lie between 0 and %(most)d.") % {
                "most": MOST_TERMINATED_ROWS - 1
            }
            raise InputError(message, field="c")
        self._check_time()
        self._check_enough_is_given()

    @property
    def risks(self) -> tuple[float, float] | None:
        given = [risk for risk in (self.alpha, self.beta) if risk is not None]
        return (given[0], given[-1]) if given else None

    @property
    def time(self) -> float | None:
        """T*, if it is given outright or as n·t*."""
        return rules.given_time(self.total_time, self.items, self.time_per_item)

    def _check_time(self) -> None:
        if self.time is None:
            return
        if not SMALLEST_RHO0 <= self.time / self.m0 <= LARGEST_RHO0:
            message = _(
                "The test time is %(rho0).3g times the MTBF; it must be between "
                "%(least)g and %(most)d times the MTBF. Check that both are in the same unit."
            )
            values = {"rho0": self.time / self.m0, "least": SMALLEST_RHO0, "most": LARGEST_RHO0}
            raise InputError(message % values, field="total_time")

    def _check_enough_is_given(self) -> None:
        if [self.time, self.risks, self.d].count(None) > 1:
            message = _(
                "Give two of these three: the test time (in total, or as items and time per item),"
                " the supplier's risk (alpha), and the discrimination ratio D."
            )
            raise InputError(message)
        if self.guarantee and not self.risks:
            raise InputError(_("Give the risks that are to be guaranteed."), field="alpha")

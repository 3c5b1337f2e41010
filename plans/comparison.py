"""The plans that fit what a buyer knows, side by side."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from plans import checks, figures
from plans.catalogue import catalogue_names, catalogue_plan
from plans.oc import operating_point, true_risks
from plans.optimal import MOST_ROWS, optimal_plan, shortest_max_time
from plans.optimal.design import DEFAULT_STRETCH
from plans.plan import TOLERANCE, Plan
from plans.terminated import Request, design_terminated
from plans.text import InputError, Notice, gettext_noop
from plans.text import gettext as _
from plans.units import SECONDS, seconds_per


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
            raise InputError(_("Say how many items can run for that long."), field="items")
        if self.days and not self.pace:
            raise InputError(_("Say how much one item is used in a day."), field="daily_use")
        if self.d is None and not self.days:
            raise InputError(_("Give D, or the number of items and the time available."), field="d")
        if self.daily_use and self.daily_use > (self._whole_day or self.daily_use):
            raise InputError(_("That is more than a day holds."), field="daily_use")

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


@dataclass(frozen=True)
class Span:
    time: float
    days: float | None


@dataclass(frozen=True)
class Candidate:
    """A plan's figures at the need's m0 and m1, whatever its own D."""

    plan: Plan
    true_alpha: float
    true_beta: float
    keeps_risks: bool
    expected_at_m0: Span
    expected_at_m1: Span
    longest: Span
    fits: bool | None  # into the time available


@dataclass(frozen=True)
class Comparison:
    d: float
    m1: float
    candidates: tuple[Candidate, ...]
    notices: tuple[Notice, ...]

    @property
    def recommended(self) -> Candidate | None:
        """The quickest on average of those that keep the risks and fit the time."""
        sound = [one for one in self.candidates if one.keeps_risks and one.fits is not False]
        return min(sound, key=lambda one: one.expected_at_m0.time, default=None)


def compare(need: Need, *, most_rows: int = MOST_ROWS) -> Comparison:
    """Set side by side the plans that could meet a need.

    Parameters
    ----------
    need : Need
    most_rows : int, optional
        The largest optimal plan to design. A notice takes the place of a larger one.

    Returns
    -------
    Comparison
        Its candidates are an optimal sequential plan, the shortest terminated plan that keeps both
        risks, and the shortest plans of IEC 605-7, clauses 4 and 5, that are nominally as strict.
        If time is too short for any plan, a last one shows what that time can do.

    Examples
    --------
    For D = 3 and 10 %, IEC 605-7 offers 4:3 and 5:3. It prints true risks near 11 % for the first,
    and of 9.4 % and 9.9 % for the second.

    >>> comparison = compare(Need(m0=1000, alpha=0.1, beta=0.1, d=3))
    >>> [(one.plan.name, one.keeps_risks) for one in comparison.candidates]
    [('Optimal', True), ('Clause 6', True), ('4:3', False), ('5:3', True)]
    """
    wanted = Request(
        need.m0,
        need.unit,
        total_time=None if need.d is not None else need.available_time,
        items=need.items,
        alpha=need.alpha,
        beta=need.beta,
        d=need.d,
        guarantee=True,
    )
    fixed = design_terminated(wanted).plan
    shortest = shortest_max_time(need.m0, fixed.d, need.alpha, need.beta)
    plans, notices = [fixed, *_printed(need, fixed.d)], []
    try:
        plans.insert(0, _optimal(need, fixed.d, shortest, most_rows))
    except InputError:
        template = gettext_noop(
            "An optimal plan for this is too large to design here. Try `reltest plan sequential`."
        )
        notices.append(Notice("no_optimal_plan", template))
    if need.available_time and need.available_time < shortest:
        squeezed = replace(wanted, total_time=need.available_time, guarantee=False)
        plans.append(design_terminated(squeezed).plan)
        notices.append(_too_little_time(need.available_time, shortest, need.unit))
    candidates = tuple(_candidate(plan, need, fixed.m1) for plan in plans)
    return Comparison(fixed.d, fixed.m1, candidates, tuple(notices))


def _optimal(need: Need, d: float, shortest: float, most_rows: int) -> Plan:
    available = need.available_time or 0
    longest = available if shortest <= available < DEFAULT_STRETCH * shortest else None
    return optimal_plan(
        need.m0, d, need.alpha, need.beta, max_time=longest, unit=need.unit, most_rows=most_rows
    )


def _printed(need: Need, d: float) -> Iterator[Plan]:
    """The shortest sequential and terminated IEC plans that are nominally as strict as asked."""
    for family in ("4:", "5:"):
        names = (name for name in catalogue_names() if name.startswith(family))
        plans = (catalogue_plan(name, need.m0, need.unit) for name in names)
        strict = [p for p in plans if p.d <= d and p.alpha <= need.alpha and p.beta <= need.beta]
        if strict:
            yield min(strict, key=lambda plan: plan.accept[-1])


def _too_little_time(available: float, shortest: float, unit: str) -> Notice:
    template = gettext_noop(
        "No plan can keep both risks in the %(available)s that you have: it takes %(needed)s, "
        "or %(times)s times as many items or days. The last plan shows what your time can do."
    )
    values = {
        "available": figures.amount(available, unit),
        "needed": figures.amount(shortest, unit, 4, up=True),
        "times": figures.number(shortest / available, 3, up=True),
    }
    return Notice("too_little_time", template, values)


def _candidate(plan: Plan, need: Need, m1: float) -> Candidate:
    def span(time: float) -> Span:
        return Span(time, time / need.pace if need.pace else None)

    good, bad, available = true_risks(plan), operating_point(plan, m1), need.available_time
    return Candidate(
        plan=plan,
        true_alpha=good.alpha,
        true_beta=bad.accept_probability,
        keeps_risks=good.alpha <= need.alpha and bad.accept_probability <= need.beta,
        expected_at_m0=span(good.expected_time),
        expected_at_m1=span(bad.expected_time),
        longest=span(plan.accept[-1]),
        fits=plan.accept[-1] <= available * (1 + TOLERANCE) if available else None,
    )

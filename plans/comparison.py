"""The plans that fit what a buyer knows, side by side, and the one that is recommended."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from plans import figures
from plans.catalogue import catalogue_names, named_plan
from plans.need import Need
from plans.oc import operating_point, true_risks
from plans.optimal import MOST_ROWS, optimal_plan, shortest_max_time
from plans.optimal.design import DEFAULT_STRETCH, tightest_plan
from plans.plan import TOLERANCE, Plan, Stated, rounded_up
from plans.recommendation import Candidate, Recommendation, Span, recommend
from plans.shortfall import has_enough_time, time_needed, with_least_risks
from plans.stated import StatedMtbf
from plans.terminated import Request, design_terminated
from plans.text import InputError, Notice, gettext_noop

__all__ = ["Candidate", "Comparison", "Need", "Span", "compare", "fits"]

MAX_TELLING_D = 5  # the largest D of IEC 605-7's plans


@dataclass(frozen=True)
class Comparison:
    d: float
    m1: float
    candidates: tuple[Candidate, ...]
    notices: tuple[Notice, ...]
    need: Need | None = None  # `compare` always gives it

    @property
    def recommendation(self) -> Recommendation:
        assert self.need
        return recommend(self.need, self.candidates)

    @property
    def recommended(self) -> Candidate | None:
        """The quickest on average that keeps the risks and fits the time. See `recommendation`."""
        sound = [one for one in self.candidates if one.keeps_risks and one.fits is not False]
        return min(sound, key=lambda one: one.expected_at_m0.time, default=None)


def compare(need: Need, *, most_rows: int = MOST_ROWS) -> Comparison:
    """Set side by side the plans that could meet a need, and recommend one.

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
        If time is too short for any plan, a last one shows what that time can do. Its
        `recommendation` is made by `plans.recommendation.recommend`.

    Examples
    --------
    For D = 3 and 10 %, IEC 605-7 offers 4:3 and 5:3. It prints true risks near 11 % for the first,
    and of 9.4 % and 9.9 % for the second.

    >>> comparison = compare(Need(m0=1000, alpha=0.1, beta=0.1, d=3))
    >>> [(one.plan.name, one.keeps_risks) for one in comparison.candidates]
    [('Optimal', True), ('Clause 6', True), ('4:3', False), ('5:3', True)]
    >>> comparison.recommended.plan.name
    'Optimal'
    """
    fixed = _fixed(need)
    optimal = _optimal(need, fixed, most_rows)
    plans = filter(None, (optimal, fixed, *_printed(need, fixed)))
    candidates = [_candidate(plan, need, fixed.m1) for plan in plans]
    if not has_enough_time(need) and (shortened := _shortened(need, most_rows)):
        candidates.append(replace(_candidate(shortened, need, fixed.m1), shortened=True))
    notices = tuple(_notices(need, fixed, optimal))
    return Comparison(fixed.d, fixed.m1, tuple(candidates), notices, need)


def _fixed(need: Need) -> Plan:
    wanted = Request(
        need.m0,
        need.unit,
        total_time=None if need.d is not None else need.available_time,
        items=need.items,
        alpha=need.alpha,
        beta=need.beta,
        d=need.d,
        guarantee=True,
        stated=need.stated,
    )
    return design_terminated(wanted).plan


def _optimal(need: Need, fixed: Plan, most_rows: int) -> Plan | None:
    """It ends in time if any plan can. None if it is too large, and `fixed` will do."""
    asked = need.m0, fixed.d, need.alpha, need.beta
    shortest, available = shortest_max_time(*asked), need.available_time or 0
    longest = rounded_up(DEFAULT_STRETCH * shortest, 3)
    if available >= shortest:
        longest = min(longest, available)
    with suppress(InputError):
        return optimal_plan(*asked, max_time=longest, unit=need.unit, most_rows=most_rows)
    if not fits(fixed, need) and available and has_enough_time(need):
        return tightest_plan(*asked, available, need.unit)
    return None


def _shortened(need: Need, most_rows: int) -> Plan | None:
    """The best that the time can do. None if it is too short for any plan to be designed."""
    if eased := with_least_risks(need):
        fixed = _fixed(eased)
        optimal = _optimal(eased, fixed, most_rows)
        return optimal if optimal and fits(optimal, need) else fixed
    with suppress(InputError):
        wanted = Request(need.m0, need.unit, need.available_time, need.items, d=need.d)
        return design_terminated(wanted).plan
    return None


def _printed(need: Need, fixed: Plan) -> Iterator[Plan]:
    """The shortest sequential and terminated IEC plans that are nominally as strict as asked."""
    mtbf, d = StatedMtbf.of(fixed), fixed.d
    for family in ("4:", "5:"):
        names = (name for name in catalogue_names() if name.startswith(family))
        plans = (named_plan(name, mtbf, need.unit) for name in names)
        strict = [p for p in plans if p.d <= d and p.alpha <= need.alpha and p.beta <= need.beta]
        if strict:
            yield min(strict, key=lambda plan: plan.accept[-1])


def _notices(need: Need, fixed: Plan, optimal: Plan | None) -> Iterator[Notice]:
    if optimal is None:
        template = gettext_noop(
            "An optimal sequential plan for these figures is too large to design here, so it is "
            "left out. The command “reltest plan sequential” can design larger ones."
        )
        yield Notice("no_optimal_plan", template)
    if not has_enough_time(need):
        template = gettext_noop(
            "Your items can run for %(available)s in all, but the risks that you asked for take "
            "at least %(needed)s."
        )
        values = {
            "available": figures.amount(need.available_time, need.unit, 4),
            "needed": figures.amount(time_needed(need), need.unit, 4, up=True),
        }
        yield Notice("too_little_time", template, values)
    if need.stated is Stated.M1 and fixed.d > MAX_TELLING_D:
        template = gettext_noop(
            "So short a test is hard on the supplier: equipment can count on passing only if its "
            "MTBF is %(m0)s or more. Add items or time if you can."
        )
        yield Notice("large_d", template, {"m0": figures.amount(fixed.m0, need.unit, 4)})
    elif need.d is None and fixed.d > MAX_TELLING_D:
        template = gettext_noop(
            "So short a test says little: it can be relied on to reject equipment only if its "
            "MTBF is %(m1)s or less. Add items or time if you can."
        )
        yield Notice("large_d", template, {"m1": figures.amount(fixed.m1, need.unit, 4)})


def fits(plan: Plan, need: Need) -> bool | None:
    """Whether the plan always ends in the time available. None if no time was given."""
    if not need.available_time:
        return None
    return plan.max_time is not None and plan.max_time <= need.available_time * (1 + TOLERANCE)


def _candidate(plan: Plan, need: Need, m1: float) -> Candidate:
    def span(time: float) -> Span:
        return Span(time, time / need.pace if need.pace else None)

    plan = replace(plan, stated=need.stated)
    good, bad = operating_point(plan, need.m0), operating_point(plan, m1)
    # A printed plan with a smaller D, scaled to a stated m1, has a lower m0 than the need.
    alpha = true_risks(plan).alpha if plan.m0 == need.m0 else 1 - good.accept_probability
    return Candidate(
        plan=plan,
        true_alpha=alpha,
        true_beta=bad.accept_probability,
        keeps_risks=alpha <= need.alpha and bad.accept_probability <= need.beta,
        expected_at_m0=span(good.expected_time),
        expected_at_m1=span(bad.expected_time),
        longest=span(plan.accept[-1]),
        fits=fits(plan, need),
    )

"""What a given plan would save if the optimal sequential plan with its true risks replaced it."""

from dataclasses import dataclass, replace
from typing import Any

from plans import checks
from plans.acceleration import require_factor
from plans.document import to_document
from plans.figures import amount, number, percent
from plans.need import daily_pace
from plans.oc import true_risks
from plans.optimal import MOST_ROWS, optimal_plan, shortest_max_time
from plans.optimal.design import DEFAULT_STRETCH, USEFUL_STRETCH
from plans.plan import Kind, Method, Plan, rounded_up
from plans.text import InputError
from plans.text import gettext as _

# Plans that a contract hands down. Those that reltest designs have their own alternatives.
GIVEN_METHODS = (Method.IEC, Method.LIEBERMAN, Method.MIL, Method.CONTRACT, Method.DEMONSTRATION)
MAX_UNASKED_ROWS = 120  # an optimal plan of this size is designed too quickly to be noticed
LEAST_SAVING = 0.001  # of the average time; less is lost in rounding the boundaries
LEAST_STRETCH = 1.02  # a longest time nearer the shortest possible leaves nothing to optimise


@dataclass(frozen=True)
class Saving:
    """The `optimal` plan that could replace `plan`, or None if it would save no time."""

    plan: Plan
    optimal: Plan | None
    items: int | None = None
    pace: float | None = None  # the T* that the items, or else one item, earn in a day

    @property
    def time(self) -> float:
        """The T* saved on average if the MTBF is m0."""
        return (
            true_risks(self.plan).expected_time
            - true_risks(self.optimal or self.plan).expected_time
        )

    @property
    def time_at_m1(self) -> float:
        """The same at m1, where the optimal plan may be the slower: it is then negative."""
        given, optimal = true_risks(self.plan), true_risks(self.optimal or self.plan)
        return given.expected_time_at_m1 - optimal.expected_time_at_m1

    @property
    def share(self) -> float:
        return self.time / true_risks(self.plan).expected_time

    @property
    def days(self) -> float | None:
        return self.time / self.pace if self.pace else None

    @property
    def sentence(self) -> str:
        if self.optimal is None:
            return _("An optimal sequential plan with the same true risks would save no time.")
        text = _(
            "An optimal sequential plan with the same true risks saves %(time)s of test time on "
            "average (%(share)s), if the equipment is good."
        ) % {"time": amount(self.time, self.plan.unit, 3), "share": percent(self.share)}
        if self.days is None:
            return text
        count = number(self.days, 2)
        days = _("one day") if count == "1" else _("%(count)s days") % {"count": count}
        if (self.items or 1) == 1:
            in_days = _("That is %(days)s with one item on test.")
        else:
            in_days = _("That is %(days)s with %(items)s items on test.")
        return f"{text} " + in_days % {"days": days, "items": number(self.items)}

    @property
    def rows(self) -> list[tuple[str, ...]]:
        """A header, then the figures of both plans side by side."""
        columns = [_column(plan) for plan in (self.plan, self.optimal) if plan]
        labels = (
            _("Average test time if good"),
            _("Average test time if poor"),
            _("Longest test time"),
            _("Risk of rejecting good equipment"),
            _("Risk of accepting poor equipment"),
        )
        header = (_("Figure"), _("This plan"), _("Optimal plan"))[: 1 + len(columns)]
        return [header, *zip(labels, *columns, strict=True)]

    def to_json(self) -> dict[str, Any]:
        return {
            "plan": self.optimal and to_document(self.optimal),
            "saved_time": self.time,
            "saved_time_at_m1": self.time_at_m1,
            "saved_share": self.share,
            "saved_days": self.days,
            "text": self.sentence,
        }


def saving_on(
    plan: Plan,
    *,
    items: int | None = None,
    daily_use: float | None = None,
    acceleration: float = 1.0,
    most_rows: int = MOST_ROWS,
) -> Saving:
    """Design the optimal sequential plan with the same true risks, and see what it saves.

    Parameters
    ----------
    plan : Plan
    items : int, optional
        How many run at once, to give the saving in days. By default the plan's own, or one.
    daily_use : float, optional
        The use of one item in a day. In a unit of time, the whole day by default.
    acceleration : float, optional
        The agreed factor, by which a day earns more.
    most_rows : int, optional
        The largest optimal plan to design.

    Returns
    -------
    Saving
        Neither exact risk of its optimal plan is above the given plan's. It lasts no longer than
        a truncated sequential plan. Nothing can beat a fixed-length plan within its own time, so
        there it may last about half as long again.

    Raises
    ------
    InputError
        If the optimal plan would be too large, or the true risks allow no design.

    Examples
    --------
    No plan with the true risks and the longest time of 4:2 saves more than 6.3 %.

    >>> from plans.catalogue import catalogue_plan
    >>> round(saving_on(catalogue_plan("4:2", m0=1000)).share, 2)
    0.06
    """
    items = plan.items if items is None else items
    require_factor(acceleration)
    pace = daily_pace(1 if items is None else items, daily_use, plan.unit, acceleration)
    none = Saving(plan, None, items, pace)
    if plan.reject_count == 1:
        return none  # every plan must wait as long as the one that allows no failure
    found = replace(none, optimal=_optimal(plan, most_rows))
    return found if found.share >= LEAST_SAVING else none


def _optimal(plan: Plan, most_rows: int) -> Plan:
    risks = true_risks(plan)
    if min(risks.alpha, risks.beta) < checks.SMALLEST_DESIGN_RISK or risks.alpha + risks.beta >= 1:
        message = _(
            "No optimal plan can be designed for true risks of %(alpha)s and %(beta)s. Check the "
            "plan's table and its MTBF."
        )
        values = {"alpha": percent(risks.alpha), "beta": percent(risks.beta)}
        raise InputError(message % values, field="plan")
    asked = plan.m0, plan.d, risks.alpha, risks.beta
    try:
        longest = _longest_time(plan, shortest_max_time(*asked))
        optimal = optimal_plan(*asked, max_time=longest, unit=plan.unit, most_rows=most_rows)
    except InputError:
        message = _("An optimal sequential plan with the same risks is too large to design here.")
        raise InputError(message, field="plan") from None
    return replace(optimal, stated=plan.stated)


def _longest_time(plan: Plan, shortest: float) -> float:
    if plan.max_time is None:
        return USEFUL_STRETCH * shortest
    if plan.kind is Kind.SEQUENTIAL and plan.max_time >= LEAST_STRETCH * shortest:
        return plan.max_time
    return rounded_up(DEFAULT_STRETCH * shortest, 3)


def _column(plan: Plan) -> tuple[str, ...]:
    risks = true_risks(plan)
    return (
        amount(risks.expected_time, plan.unit, 4),
        amount(risks.expected_time_at_m1, plan.unit, 4),
        amount(plan.max_time, plan.unit, 4) if plan.max_time else _("no limit"),
        percent(risks.alpha, 2),
        percent(risks.beta, 2),
    )

"""The rule by which one plan is recommended, and its reasons in words."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from plans import figures, wording
from plans.need import Need
from plans.plan import Plan, Stated
from plans.shortfall import MAX_TOLERABLE_RISK, Change, smallest_changes, tolerable
from plans.text import gettext as _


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
    shortened: bool = False  # designed for the time available, at higher risks than were asked

    @property
    def title(self) -> str:
        title = wording.title(self.plan)
        return _("%(plan)s (shortened)") % {"plan": title} if self.shortened else title


class Basis(StrEnum):
    """Which step of the rule chose the plan."""

    MEETS_NEED = "meets_need"
    HIGHER_RISKS = "higher_risks"
    MORE_TIME = "more_time"


@dataclass(frozen=True)
class Recommendation:
    """One plan, why, and the `changes` to the need of which any one would keep its risks."""

    need: Need
    candidate: Candidate
    basis: Basis
    changes: tuple[Change, ...]

    @property
    def meets_need(self) -> bool:
        return self.basis is Basis.MEETS_NEED

    @property
    def reason(self) -> str:
        if self.basis is Basis.HIGHER_RISKS:
            return _(
                "No plan can keep the risks that you asked for in the time that you have, and "
                "this one comes closest while still ending in time."
            )
        if self.basis is Basis.MORE_TIME:
            return _(
                "Any test that ends in your time would have a risk of a wrong verdict above "
                "%(most)s, so we recommend a longer one that keeps the risks you asked for."
            ) % {"most": figures.percent(MAX_TOLERABLE_RISK)}
        if self.candidate.fits:
            return _(
                "It keeps both risks as low as you asked, always ends within your time, and is "
                "on average the quickest plan that does."
            )
        return _(
            "It keeps both risks as low as you asked, and is on average the quickest of the "
            "compared plans that do."
        )

    @property
    def advice(self) -> list[tuple[Change, str]]:
        """Each change, with a sentence that says what it means."""
        return [(change, _in_words(change, self.need)) for change in self.changes]


def recommend(need: Need, candidates: Sequence[Candidate]) -> Recommendation:
    """Choose one plan. The rule is ours, and the first step that finds a plan decides.

    1. Of the plans that keep both risks and always end in time, take the quickest on average when
       the MTBF is m0.
    2. Of those that always end in time with neither risk above 30 % (or above the risk asked, if
       that is higher), take the one whose worse risk is the least multiple of the risk asked.
    3. Of those that keep both risks, take the one whose longest time is the least.

    Parameters
    ----------
    need : Need
    candidates : sequence of Candidate
        At least one of them keeps both risks, as in every `plans.comparison.Comparison`.

    Returns
    -------
    Recommendation

    Examples
    --------
    Forty items give 7 m0 in a year, and D = 2 at 10 % takes 9.6 m0.

    >>> from plans.comparison import compare
    >>> need = Need(m0=50_000, alpha=0.1, beta=0.1, d=2, items=40, days=365)
    >>> found = recommend(need, compare(need).candidates)
    >>> print(found.basis, found.candidate.plan.alpha, found.candidate.plan.beta)
    higher_risks 0.14 0.14
    """
    in_time = [one for one in candidates if one.fits is not False]
    if sound := [one for one in in_time if one.keeps_risks]:
        quickest = min(sound, key=lambda one: one.expected_at_m0.time)
        return Recommendation(need, quickest, Basis.MEETS_NEED, ())
    changes = smallest_changes(need)
    most_alpha, most_beta = tolerable(need.alpha), tolerable(need.beta)
    if near := [x for x in in_time if x.true_alpha <= most_alpha and x.true_beta <= most_beta]:
        nearest = min(near, key=lambda x: max(x.true_alpha / need.alpha, x.true_beta / need.beta))
        return Recommendation(need, nearest, Basis.HIGHER_RISKS, changes)
    shortest = min((one for one in candidates if one.keeps_risks), key=lambda one: one.longest.time)
    return Recommendation(need, shortest, Basis.MORE_TIME, changes)


def _in_words(change: Change, need: Need) -> str:
    values = {
        "new": figures.number(change.value, 9),
        "old": figures.number(getattr(need, change.field)),
    }
    if change.field == "items":
        return _("Test %(new)s items instead of %(old)s.") % values
    if change.field == "days" and change.value == 1:
        return _("Allow a whole day.")
    if change.field == "days":
        return _("Allow %(new)s days instead of %(old)s.") % values
    assert need.d
    if need.stated is Stated.M1:
        values["new_m0"] = figures.amount(change.applied_to(need).m0, need.unit, 4)
        values["old_m0"] = figures.amount(need.m0, need.unit, 4)
        text = _(
            "Keep the minimum, but let the supplier count on passing only with an MTBF of "
            "%(new_m0)s instead of %(old_m0)s. That raises the ratio D from %(old)s to %(new)s."
        )
        return text % values
    values["new_m1"] = figures.amount(need.m0 / change.value, need.unit, 4)
    values["old_m1"] = figures.amount(need.m0 / need.d, need.unit, 4)
    text = _(
        "Guard only against an MTBF as low as %(new_m1)s instead of %(old_m1)s. That raises the "
        "ratio D from %(old)s to %(new)s."
    )
    return text % values

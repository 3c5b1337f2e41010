"""The true risks of a window target, which its wording hides."""

from statistics import fmean
from typing import Any, NamedTuple

from django.utils.translation import gettext

from analysis.kinds.windows import WindowRule, WindowsResult, WindowTarget
from campaigns.kinds.display import Column, Table
from plans.figures import amount, number, percent
from plans.window_risks import MAX_MONTHS, WindowChances, window_chances

RATIOS = (0.5, 0.8, 1.0, 1.25, 2.0)  # of the true MTBF to the target
FEWEST_MONTHS_ASSUMED = 24


class Risks(NamedTuple):
    target: WindowTarget
    monthly_time: float
    span_months: int
    chances: list[WindowChances]  # for each of RATIOS

    def passing(self, ratio: float) -> float:
        found = self.chances[RATIOS.index(ratio)]
        return found.any if self.target.rule is WindowRule.ANY else found.every


def risks_of(target: WindowTarget, result: WindowsResult | None = None) -> Risks | None:
    """At the use that was expected. The command line states none, so its log's is taken."""
    monthly_time = target.monthly_time
    if not monthly_time and result and result.windows:
        monthly_time = fmean(each.time for each in result.windows) / target.months
    if not monthly_time:
        return None
    span = target.span.months or min(max(2 * target.months, FEWEST_MONTHS_ASSUMED), MAX_MONTHS)
    expected = monthly_time / target.mtbf
    chances = [window_chances(expected, target.months, span, ratio) for ratio in RATIOS]
    return Risks(target, monthly_time, span, chances)


def risks_warning(risks: Risks) -> str:
    message = gettext(
        "A fleet that is exactly on target can fail this clause through bad luck alone: the "
        "chance is %(fails)s. For a fleet with half the target MTBF, the chance of passing is "
        "%(passes)s."
    )
    return message % {"fails": _rough(1 - risks.passing(1.0)), "passes": _rough(risks.passing(0.5))}


def risks_table(risks: Risks, unit: str) -> Table:
    target = risks.target
    columns = [
        Column(gettext("True MTBF"), is_number=True),
        Column(gettext("Chance to pass one window"), is_number=True),
        Column(gettext("Chance to pass the clause"), is_number=True),
    ]
    rows = [
        (
            amount(each.ratio * target.mtbf, unit),
            _rough(each.one),
            _rough(risks.passing(each.ratio)),
        )
        for each in risks.chances
    ]
    note = gettext(
        "For a constant failure rate, and %(time)s of use a month over a %(months)d-month span. "
        "The last column is simulated, and is right to about one point."
    ) % {"time": amount(risks.monthly_time, unit, 4), "months": risks.span_months}
    if target.span.months is None:
        note += " " + gettext("The clause states no end, so that span is only an example.")
    return Table(gettext("The true risks"), columns, rows, note, RATIOS.index(1.0))


def risks_to_json(risks: Risks) -> dict[str, Any]:
    chances = [
        {
            "mtbf": each.ratio * risks.target.mtbf,
            "one_window": each.one,
            "clause": risks.passing(each.ratio),
        }
        for each in risks.chances
    ]
    return {
        "monthly_time": risks.monthly_time,
        "span_months": risks.span_months,
        "chances": chances,
    }


def _rough(chance: float) -> str:
    """A simulation cannot show that something never happens."""
    if chance < 0.01:
        return f"< {percent(0.01, 0)}"
    return f"> {percent(0.99, 0)}" if chance > 0.99 else f"{number(round(100 * chance))} %"

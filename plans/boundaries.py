"""A plan's boundaries as rows to show to people."""

from dataclasses import dataclass

from plans import figures
from plans.plan import Plan
from plans.text import gettext as _

UNTRUNCATED_ROWS = 25
DIGITS = 7


@dataclass(frozen=True)
class Row:
    failures: str
    reject: str  # at that failure, if T* is at most this
    accept: str  # once T* reaches this


def rows(plan: Plan, most: int | None = None) -> list[Row]:
    """The table, cut after `most` rows. An untruncated plan shows how it begins."""
    if plan.c is not None:
        counts = _("0 to %(c)s") % {"c": figures.number(plan.c)} if plan.c else "0"
        shown = [Row(counts, figures.NO_VALUE, figures.number(plan.max_time, DIGITS))]
    else:
        count = plan.reject_count or most or UNTRUNCATED_ROWS
        shown = [_row(plan, failures) for failures in range(min(count, most or count))]
        if len(shown) != plan.reject_count:
            shown.append(Row("…", "…", "…"))
    if plan.reject_count is not None:
        shown.append(Row(figures.number(plan.reject_count), _("always"), figures.NO_VALUE))
    return shown


def _row(plan: Plan, failures: int) -> Row:
    reject, accept = plan.reject_time(failures), plan.accept_time(failures)
    return Row(str(failures), figures.number(reject, DIGITS), figures.number(accept, DIGITS))

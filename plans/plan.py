"""The one shape that every test plan has: for each number of failures, when to stop."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from plans import checks, units
from plans.text import InputError
from plans.text import gettext as _

TOLERANCE = 1e-9  # relative, since 2.2 × 100 is not 220 in floating point
MOST_SEQUENTIAL_ROWS = 1_500
MOST_TERMINATED_ROWS = 100_000
WIDEST_LINES = 200  # failures between the two lines of an untruncated plan
LONGEST_NAME = 100
UNREPLACED_SHARE = 0.1  # IEC 605-7, 6.8.1


class Kind(StrEnum):
    SEQUENTIAL = "sequential"
    TERMINATED = "terminated"


class Method(StrEnum):
    """Where the boundaries come from."""

    IEC = "iec605-7"
    LIEBERMAN = "lieberman"
    TAILORED = "tailored"
    GUARANTEED = "guaranteed"
    WALD = "wald"
    OPTIMAL = "optimal"
    CONTRACT = "contract"
    MIL = "mil-hdbk-781"
    DEMONSTRATION = "demonstration"


class Stated(StrEnum):
    """Which of a plan's two MTBFs the contract states."""

    M0 = "m0"  # the one that should pass
    M1 = "m1"  # the minimum to be demonstrated


@dataclass(frozen=True)
class Lines:
    """Wald's parallel lines: accept at h0 + s·r, reject at −h1 + s·r."""

    h0: float
    h1: float
    s: float

    @property
    def width(self) -> float:
        """The distance between the lines, in failures."""
        return (self.h0 + self.h1) / self.s

    def accept_time(self, failures: int) -> float:
        return self.h0 + self.s * failures

    def reject_time(self, failures: int) -> float | None:
        time = self.s * failures - self.h1
        if abs(time) <= TOLERANCE * self.h1:
            return 0.0
        return time if time > 0 else None


@dataclass(frozen=True)
class Plan:
    """A compliance test plan: for each number of failures, when to accept and when to reject.

    A plan has either a table (`accept` and `reject`) or, if untruncated, `lines`. Plans usually
    come from `plans.catalogue`, `plans.terminated`, `plans.sequential` or `plans.contract`.

    Parameters
    ----------
    name : str
    method : Method
        Where the boundaries come from.
    m0 : float
        The acceptable MTBF.
    d : float
        The discrimination ratio D = m0/m1, where m1 is the unacceptable MTBF.
    alpha, beta : float
        The nominal risks of rejecting at m0 and of accepting at m1. `plans.oc.true_risks` gives
        the true ones.
    unit : str, optional
        The unit of every time in the plan. It may be one of distance or cycles.
    accept : tuple of float, optional
        ``accept[r]`` is the accumulated time T* that accepts with r failures. One failure more
        than the table holds always rejects.
    reject : tuple of float or None, optional
        ``reject[r]`` is the T* up to which the r-th failure rejects, or None.
    lines : Lines, optional
        The boundaries of an untruncated plan.
    items : int, optional
        The planned number of items, n.
    time_per_item : float, optional
        The planned time of each, t*.
    ends_per_item : bool, optional
        Whether the test ends when each item has run t* or has failed unreplaced.
    replaced : bool, optional
        Whether failed items are quickly repaired or replaced.
    stated : Stated, optional
        Which of m0 and m1 the contract states. It changes the wording, and never the decision.

    Raises
    ------
    InputError
        If a figure is out of range, the boundaries cross or fall, or the test may not end on time
        per item (IEC 605-7, 6.4 and 6.8.1).

    Examples
    --------
    The boundaries of IEC 605-7's plan 4:7, for m0 = 100 h:

    >>> accept, reject = (89, 144, 150), (None, None, 12)
    >>> plan = Plan("Ours", Method.CONTRACT, 100, 3, 0.2, 0.2, accept=accept, reject=reject)
    >>> plan.accept_time(1), plan.reject_time(2), plan.reject_count
    (144, 12, 3)
    """

    name: str
    method: Method
    m0: float
    d: float
    alpha: float
    beta: float
    unit: str = "h"
    accept: tuple[float, ...] = ()
    reject: tuple[float | None, ...] = ()
    lines: Lines | None = None
    items: int | None = None
    time_per_item: float | None = None
    ends_per_item: bool = False  # ends when each item has run time_per_item or failed unreplaced
    replaced: bool = True  # failed items are quickly repaired or replaced
    stated: Stated = Stated.M0

    def __post_init__(self) -> None:
        if len(self.name) > LONGEST_NAME or not self.name.isprintable():
            message = _("A plan's name is one line of at most %(most)d characters.")
            raise InputError(message % {"most": LONGEST_NAME}, field="name")
        checks.require_amount(self.m0, "m0")
        checks.require_d(self.d)
        checks.require_risks(self.alpha, self.beta)
        if self.lines:
            _check_lines(self.lines)
        else:
            _check_table(self)
        _check_items(self)

    @property
    def kind(self) -> Kind:
        fixed = not self.lines and self.accept[0] == self.accept[-1] and not self.reject[-1]
        return Kind.TERMINATED if fixed else Kind.SEQUENTIAL

    @property
    def m1(self) -> float:
        m1 = self.m0 / self.d
        # A stated figure must come back as it was written, through the rounding of m0 and D.
        return float(f"{m1:.13g}") if self.stated is Stated.M1 else m1

    @property
    def stated_mtbf(self) -> float:
        """The contract's own figure."""
        return self.m1 if self.stated is Stated.M1 else self.m0

    @property
    def max_time(self) -> float | None:
        return None if self.lines else self.accept[-1]

    @property
    def reject_count(self) -> int | None:
        return None if self.lines else len(self.accept)

    @property
    def c(self) -> int | None:
        """The failures that a terminated plan allows."""
        return len(self.accept) - 1 if self.kind is Kind.TERMINATED else None

    @property
    def rho0(self) -> float | None:
        """The failures that a terminated plan expects if the MTBF is m0."""
        return tidy(self.accept[-1] / self.m0) if self.kind is Kind.TERMINATED else None

    def accept_time(self, failures: int) -> float | None:
        """The T* that accepts with this many failures; None from the reject count on."""
        if self.lines:
            return self.lines.accept_time(failures)
        return self.accept[failures] if failures < len(self.accept) else None

    def reject_time(self, failures: int) -> float | None:
        """The T* up to which this failure rejects; None if it has none, as at the reject count."""
        if self.lines:
            return self.lines.reject_time(failures)
        return self.reject[failures] if failures < len(self.reject) else None

    def in_unit(self, unit: str) -> "Plan":
        """The same plan with its times in another unit of the same quantity."""
        unit = units.canonical_unit(unit)
        factor = units.convert(1.0, self.unit, unit)
        if factor == 1:
            return replace(self, unit=unit)
        lines = self.lines
        return replace(
            self,
            unit=unit,
            m0=tidy(self.m0 * factor),
            accept=scaled(self.accept, factor),
            reject=scaled_rejects(self.reject, factor),
            lines=lines and Lines(*scaled((lines.h0, lines.h1, lines.s), factor)),
            time_per_item=self.time_per_item and tidy(self.time_per_item * factor),
        )


def tidy(value: float) -> float:
    """Drop the last bits that a multiplication leaves: 220.00000000000003 becomes 220."""
    return float(f"{value:.15g}")


def rounded_up(value: float, digits: int) -> float:
    """Round a positive value up to so many significant digits."""
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return tidy(math.ceil(tidy(value / step)) * step)


def scaled(times: Iterable[float], factor: float) -> tuple[float, ...]:
    return tuple(tidy(time * factor) for time in times)


def scaled_rejects(times: Iterable[float | None], factor: float) -> tuple[float | None, ...]:
    return tuple(None if time is None else tidy(time * factor) for time in times)


def require_valid_item_end(plan: Plan, *, replaced: bool) -> None:
    """Refuse to end on time per item where too much time would be lost (6.4, 6.8.1)."""
    if replaced or not plan.ends_per_item or not plan.time_per_item:
        return
    share = tidy(plan.time_per_item / plan.m0)
    if share >= UNREPLACED_SHARE:
        message = _(
            "Failed items are not replaced, and would take too much test time with them, so this "
            "test cannot end on time per item. That needs fewer than 0.1 expected failures for "
            "each item (ρ0/n); here it is %(share).3g. End on accumulated time instead, replace "
            "failed items, or use more items."
        )
        raise InputError(message % {"share": share}, field="ends_per_item")


def _check_lines(lines: Lines) -> None:
    for name in ("h0", "h1", "s"):
        checks.require_amount(getattr(lines, name), name)
    if lines.width > WIDEST_LINES:
        message = _(
            "The accept and reject lines lie %(width).0f failures apart, and the limit is "
            "%(most)d. Raise D or the risks."
        )
        raise InputError(message % {"width": lines.width, "most": WIDEST_LINES}, field="d")


def _check_table(plan: Plan) -> None:
    if not plan.accept or len(plan.accept) != len(plan.reject):
        raise InputError(_("A plan needs at least one row of boundaries."), field="boundaries")
    most = MOST_TERMINATED_ROWS if plan.kind is Kind.TERMINATED else MOST_SEQUENTIAL_ROWS
    if len(plan.accept) > most:
        message = _("The plan has %(rows)d rows and the limit is %(most)d.")
        raise InputError(message % {"rows": len(plan.accept), "most": most}, field="boundaries")
    previous: tuple[float, float | None] | None = None
    for failures, row in enumerate(zip(plan.accept, plan.reject, strict=True)):
        fault = _row_fault(*row) or _order_fault(row, previous)
        if fault:
            message = _("In the row for %(failures)d failures, %(fault)s.")
            raise InputError(message % {"failures": failures, "fault": fault}, field="boundaries")
        previous = row
    checks.require_amount(plan.accept[-1] / plan.m0, "max_time/m0")


def _row_fault(accept: float, reject: float | None) -> str | None:
    if not 0 < accept < math.inf:
        return _("the accept time must be a finite number greater than 0")
    if reject is not None and not 0 <= reject < accept:
        return _("the reject time must be at least 0 and less than the accept time")
    return None


def _order_fault(
    row: tuple[float, float | None], previous: tuple[float, float | None] | None
) -> str | None:
    accept, reject = row
    if previous is None:
        return None if reject is None else _("there can be no reject time")
    if accept < previous[0]:
        return _("the accept time is less than in the row before")
    if previous[1] is not None and (reject is None or reject < previous[1]):
        return _("the reject time is missing or less than in the row before")
    return None


def _check_items(plan: Plan) -> None:
    if plan.items is not None:
        checks.require_amount(plan.items, "items")
    if plan.time_per_item is not None:
        checks.require_amount(plan.time_per_item, "time_per_item")
    if plan.ends_per_item:
        planned = (plan.items or 0) * (plan.time_per_item or 0)
        if plan.kind is not Kind.TERMINATED or planned < plan.accept[-1] * (1 - TOLERANCE):
            message = _(
                "To end on time per item, a terminated plan needs a number of items and a time "
                "per item that together reach its test time."
            )
            raise InputError(message, field="ends_per_item")
    require_valid_item_end(plan, replaced=plan.replaced)

"""Curves that compare plans, told apart by their dashes as well as their colours."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MultipleLocator

from analysis.charts import canvas
from plans.figures import percent, unit_name
from plans.oc import OperatingPoint, oc_curve
from plans.plan import Plan
from plans.text import gettext as _

_PENS = (
    (canvas.ACCENT, "solid"),
    (canvas.CONTINUE, (0, (5, 2))),
    (canvas.ACCEPT, (0, (1, 1.4))),
    (canvas.REJECT, (0, (6, 1.6, 1, 1.6))),
    (canvas.INK, (0, (2.5, 2.5))),
    ("#6a4c93", (0, (6, 1.5, 1, 1.5, 1, 1.5))),
)


@dataclass(frozen=True)
class Curve:
    label: str
    x: Sequence[float]
    y: Sequence[float]


@dataclass(frozen=True)
class Mark:
    """A named upright line, such as the specified value."""

    label: str
    x: float


def labelled_curves(
    curves: Sequence[Curve],
    x_label: str,
    y_label: str,
    *,
    marks: Sequence[Mark] = (),
    x_percent: bool = False,
    y_percent: bool = False,
    compact: bool = False,
) -> str:
    """Any curves on one pair of axes. A percent axis takes fractions; one curve gets no key."""

    def draw(axes: Axes) -> None:
        for curve, (colour, dashes) in zip(curves, cycle(_PENS)):
            # A leading space keeps matplotlib from hiding a name that starts with "_".
            label = " " + canvas.shortened(curve.label, 42) if len(curves) > 1 else None
            axes.plot(curve.x, curve.y, color=colour, linestyle=dashes, linewidth=1.7, label=label)
        _draw_marks(axes, marks)
        axes.margins(x=0, y=0.2)
        axes.set_xlim(right=min(max(curve.x) for curve in curves))
        axes.set_ylim(0, 1.16 if y_percent else None)
        as_percent = FuncFormatter(lambda value, _: percent(value))
        if x_percent:
            axes.xaxis.set_major_formatter(as_percent)
        if y_percent:
            axes.yaxis.set(major_formatter=as_percent, major_locator=MultipleLocator(0.2))
        axes.grid(axis="y")
        canvas.name_axes(axes, x_label, y_label)

    return canvas.render(draw, compact=compact)


def oc_curves(plans: Sequence[Plan], *, labels: Sequence[str] = (), compact: bool = False) -> str:
    """The chance of acceptance against the true MTBF. `labels` replace the plans' names."""
    return labelled_curves(
        _plan_curves(plans, labels, lambda point: point.accept_probability),
        _mtbf_label(plans[0]),
        _("Chance of acceptance"),
        marks=_plan_marks(plans),
        y_percent=True,
        compact=compact,
    )


def expected_time_curves(
    plans: Sequence[Plan], *, labels: Sequence[str] = (), compact: bool = False
) -> str:
    """The mean T* at the decision against the true MTBF."""
    return labelled_curves(
        _plan_curves(plans, labels, lambda point: point.expected_time),
        _mtbf_label(plans[0]),
        _("Expected time to a decision (%(units)s)") % {"units": unit_name(plans[0].unit)},
        marks=_plan_marks(plans),
        compact=compact,
    )


def _plan_curves(
    plans: Sequence[Plan], labels: Sequence[str], height: Callable[[OperatingPoint], float]
) -> list[Curve]:
    curves = []
    for plan, label in zip(plans, labels or [plan.name for plan in plans], strict=True):
        points = oc_curve(plan.in_unit(plans[0].unit))
        curves.append(Curve(label, [point.mtbf for point in points], list(map(height, points))))
    return curves


def _plan_marks(plans: Sequence[Plan]) -> list[Mark]:
    """m1 and m0, each only if all the plans share it."""
    same_unit = [plan.in_unit(plans[0].unit) for plan in plans]
    values = {"m₁": {plan.m1 for plan in same_unit}, "m₀": {plan.m0 for plan in same_unit}}
    return [Mark(name, min(found)) for name, found in values.items() if len(found) == 1]


def _mtbf_label(plan: Plan) -> str:
    return _("True MTBF (%(units)s)") % {"units": unit_name(plan.unit)}


def _draw_marks(axes: Axes, marks: Sequence[Mark]) -> None:
    """The first of several labels stands to the left of its line, so that close ones stay apart."""
    for index, mark in enumerate(sorted(marks, key=lambda mark: mark.x)):
        side = -1 if index == 0 and len(marks) > 1 else 1
        axes.axvline(mark.x, color=canvas.MUTED, linewidth=0.6, dashes=(3, 3))
        axes.annotate(
            mark.label,
            (mark.x, 1),
            xycoords=("data", "axes fraction"),
            xytext=(3 * side, -8),
            textcoords="offset points",
            ha="left" if side > 0 else "right",
        )

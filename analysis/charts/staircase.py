"""Failures against accumulated time, between the plan's boundaries."""

from typing import Any

from matplotlib.axes import Axes

from analysis.charts import canvas
from analysis.result import Evaluation
from analysis.staircase import regions, view_of
from plans.decision import Decision, Outcome
from plans.figures import amount, number, unit_name
from plans.plan import Plan
from plans.text import gettext as _

MOST_DOTS = 40
_MARKERS = {
    Outcome.ACCEPT: ("o", canvas.ACCEPT),
    Outcome.REJECT: ("X", canvas.REJECT),
    Outcome.CONTINUE: ("D", canvas.CONTINUE),
}


def staircase(plan: Plan, evaluation: Evaluation | None = None, *, compact: bool = False) -> str:
    """The plan's regions and, given an evaluation, the path that the test took through them."""
    if evaluation:
        plan = plan.in_unit(evaluation.unit)
    reached = evaluation.decision if evaluation else Decision(Outcome.CONTINUE, 0.0, 0)
    right, top = view_of(plan, reached)

    def draw(axes: Axes) -> None:
        _draw_regions(axes, plan, right, top)
        narrow = (plan.accept_time(0) or 0.0) > 0.8 * right
        _name_regions(axes, narrow=narrow, path_is_low=reached.failures < top / 3)
        if evaluation:
            _draw_path(axes, evaluation, right)
        axes.set(xlim=(0, right), ylim=(-max(0.5, top / 40), top))
        canvas.count_upwards(axes)
        across = _("Accumulated time T* (%(units)s)") % {"units": unit_name(plan.unit)}
        canvas.name_axes(axes, across, _("Relevant failures"))

    return canvas.render(draw, compact=compact, height=2.2)


def _draw_regions(axes: Axes, plan: Plan, right: float, top: float) -> None:
    accept, reject = regions(plan, right, top)
    axes.fill_betweenx(
        accept.failures, accept.time, max(right, accept.time[-1]), color="#e9f4ee", linewidth=0
    )
    axes.plot(*accept.line, color=canvas.ACCEPT, linewidth=1.2)
    axes.fill_betweenx(reject.failures, 0, reject.time, color="#f3d9d9", linewidth=0)
    axes.plot(*reject.line, color=canvas.REJECT, lw=1.2, dashes=(4, 1.5))


def _name_regions(axes: Axes, *, narrow: bool, path_is_low: bool) -> None:
    """In a narrow strip "Accept" stands upright, clear of the path that may cross it."""
    style: dict[str, Any] = {"transform": axes.transAxes, "fontweight": "bold", "fontsize": 10.5}
    axes.text(0.025, 0.975, _("Reject"), color=canvas.REJECT, va="top", **style)
    style |= {"color": canvas.ACCEPT, "rotation_mode": "anchor"}
    if narrow:
        axes.text(0.955, 0.42 if path_is_low else 0.06, _("Accept"), rotation=90, **style)
    else:
        axes.text(0.975, 0.04, _("Accept"), ha="right", **style)


def _draw_path(axes: Axes, evaluation: Evaluation, right: float) -> None:
    decision, times = evaluation.decision, evaluation.failure_times
    counted, later = times[: decision.failures], times[decision.failures :]
    axes.plot(
        *canvas.steps(counted, (0.0, 0), decision.time),
        drawstyle="steps-post",
        color=canvas.INK,
        linewidth=1.7,
        label=_("The test"),
    )
    if len(counted) <= MOST_DOTS:
        axes.plot(counted, range(1, len(counted) + 1), "o", color=canvas.INK, markersize=3.2)
    marker, colour = _MARKERS[decision.outcome]
    running = decision.outcome is Outcome.CONTINUE
    label = _("Now: %(time)s, r = %(count)s") if running else _("Decision: %(time)s, r = %(count)s")
    values = {"time": amount(decision.time, evaluation.unit), "count": number(decision.failures)}
    axes.plot(
        decision.time,
        decision.failures,
        marker,
        color=colour,
        markersize=7.5 if running else 10,
        markeredgecolor="white",
        clip_on=False,
        zorder=5,
        label=label % values,
    )
    if later or evaluation.total_time > decision.time:
        in_view = [time for time in later if time <= right]
        start, end = (decision.time, decision.failures), min(evaluation.total_time, right)
        axes.plot(
            *canvas.steps(in_view, start, end),
            drawstyle="steps-post",
            color=canvas.MUTED,
            linewidth=1.1,
            dashes=(1, 1.6),
            label=_("After the decision"),
        )

"""Charts for diagnosis: when the failures came, and where."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from analysis.charts import canvas
from analysis.diagnosis import Pareto
from analysis.result import Evaluation
from plans.figures import number, percent, unit_name
from plans.text import gettext as _

BAR_INCHES = 0.24


def cumulative_failures(
    evaluation: Evaluation, *, all_data: bool = False, compact: bool = False
) -> str:
    """Failures up to the decision, or all of them, beside the straight line of a constant rate."""
    validity = evaluation.validity_all_data if all_data else evaluation.validity
    fit = (evaluation.diagnosis_all_data if all_data else evaluation.diagnosis).power_law
    end, count = validity.time, validity.failures

    def draw(axes: Axes) -> None:
        path = canvas.steps(evaluation.failure_times[:count], (0.0, 0), end)
        axes.plot(*path, drawstyle="steps-post", color=canvas.INK, lw=1.7, label=_("Observed"))
        straight = _("A constant rate")
        axes.plot((0, end), (0, count), color=canvas.ACCENT, lw=1.2, dashes=(5, 2), label=straight)
        if fit:
            share = np.linspace(0, 1, 120)
            label = _("Power law, shape %(shape)s") % {"shape": number(fit.shape, 3)}
            fitted = count * share**fit.shape
            axes.plot(end * share, fitted, color=canvas.CONTINUE, dashes=(1, 1.4), label=label)
        top = max(count, 1)
        axes.set(xlim=(0, 1.02 * end or 1), ylim=(-0.02 * top, 1.05 * top))
        canvas.count_upwards(axes)
        axes.grid(axis="y")
        across = _("Accumulated time T* (%(units)s)") % {"units": unit_name(evaluation.unit)}
        canvas.name_axes(axes, across, _("Relevant failures"))

    return canvas.render(draw, compact=compact)


def pareto(ranking: Pareto, *, compact: bool = False) -> str:
    """The commonest types or items as bars, each with its count and its share."""
    bars = [(bar.label or _("Not stated"), bar.count) for bar in ranking.bars]
    total = sum(count for _label, count in bars) + ranking.other_failures
    rows = max(len(bars), 1)

    def draw(axes: Axes) -> None:
        counts = [count for _label, count in bars]
        drawn = axes.barh(range(len(bars)), counts, height=0.62, color=canvas.ACCENT)
        shares = [f"{number(count)} ({percent(count / total, 0)})" for count in counts]
        axes.bar_label(drawn, shares, padding=3)
        names = [canvas.shortened(label, 18 if compact else 36) for label, _count in bars]
        axes.set_yticks(range(len(bars)), names, color=canvas.INK)
        axes.tick_params(axis="y", length=0)
        room = 1.6 if compact else 1.2
        axes.set(xlim=(0, room * max(counts, default=1)), ylim=(rows - 0.4, -0.6))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        others = _("Others not shown: %(count)s (failures: %(failures)s)") % {
            "failures": number(ranking.other_failures),
            "count": number(ranking.other_labels),
        }
        canvas.name_axes(axes, _("Relevant failures"), others if ranking.other_labels else "")

    return canvas.render(draw, compact=compact, height=BAR_INCHES * rows + 0.1)

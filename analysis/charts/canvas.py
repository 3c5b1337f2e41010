"""The look that all charts share, and their way into SVG."""

import base64
import math
import threading
import warnings
from collections.abc import Callable, Sequence
from io import StringIO
from typing import Any
from unicodedata import east_asian_width

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from analysis.lettering import drawable
from analysis.staircase import MOST_STEPS as MOST_STEPS
from analysis.staircase import steps as steps
from analysis.staircase import thinned as thinned
from plans.figures import number

INK, ACCENT, MUTED, RULE = "#1c2733", "#1f5f8b", "#566370", "#dfe3e7"
ACCEPT, REJECT, CONTINUE = "#1b6e45", "#a3262a", "#8a5a00"
FONT_POINTS = 9.5
LINE_INCHES, LETTER_INCHES = 0.2, 0.074

_STYLE: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": FONT_POINTS,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "legend.frameon": False,
    # Text stays text, so the reader's fonts supply any script.
    "svg.fonttype": "none",
    "svg.hashsalt": "reltest",
}
_FAMILIES = "font-family: 'Report Sans', system-ui, 'Report Symbols', sans-serif"
_style_in_use = threading.Lock()  # matplotlib's settings are global

# matplotlib only measures the text, so a glyph that its own font lacks does no harm.
warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from font")
warnings.filterwarnings("ignore", r"Matplotlib currently does not support .* natively")


def render(draw: Callable[[Axes], None], *, compact: bool, height: float | None = None) -> str:
    """Run `draw` on styled axes. What it labels goes into a key below them."""
    with _style_in_use, matplotlib.style.context(["default", _STYLE]):
        figure = Figure()
        axes = figure.add_subplot()
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
            axis.set_major_formatter(FuncFormatter(lambda value, _: number(value)))
        draw(axes)
        _lay_out(figure, axes, 3.5 if compact else 7.0, height or (1.7 if compact else 2.1))
        text = StringIO()
        figure.savefig(text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Type")))
    svg = text.getvalue()
    svg = svg[svg.index("<svg") :].replace("font-family: 'DejaVu Sans'", _FAMILIES)
    return drawable(svg)


def data_uri(svg: str) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


def name_axes(axes: Axes, across: str, up: str) -> None:
    """The upright axis is named above it, so that nobody has to turn the page."""
    axes.set_xlabel(across)
    axes.annotate(
        up,
        (0.005, 1),
        xycoords=("figure fraction", "axes fraction"),
        xytext=(0, 9),
        textcoords="offset points",
        color=MUTED,
    )


def count_upwards(axes: Axes) -> None:
    axes.yaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))


def shortened(text: str, length: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 1] + "…"


def _lay_out(figure: Figure, axes: Axes, width: float, plot_height: float) -> None:
    """Margins are reckoned from the text's length: matplotlib's own layout would draw twice."""
    handles, labels = axes.get_legend_handles_labels()
    columns = _key_columns(labels, width)
    left = 0.16 + _widest_tick(axes.yaxis)
    tick = _widest_tick(axes.xaxis)
    plot_width = width - left - max(0.1, tick / 2)
    axes.locator_params(axis="x", nbins=min(8, max(2, int(plot_width / (tick + 0.25)))))
    bottom = 0.5 + (0.06 + LINE_INCHES * math.ceil(len(labels) / columns) if labels else 0)
    height = bottom + plot_height + 0.3
    figure.set_size_inches(width, height)
    axes.set_position((left / width, bottom / height, plot_width / width, plot_height / height))
    if labels:
        figure.legend(
            handles, labels, loc="lower left", ncols=columns, borderaxespad=0, columnspacing=1.2
        )


def _widest_tick(axis: Axis) -> float:
    labels = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
    return max(map(_inches, labels), default=0.0)


def _key_columns(labels: Sequence[str], width: float) -> int:
    for columns in range(len(labels), 1, -1):
        widths = np.array_split([0.55 + _inches(label) for label in labels], columns)
        if sum(column.max() for column in widths) <= width:
            return columns
    return 1


def _inches(text: str) -> float:
    return LETTER_INCHES * sum(2 if east_asian_width(letter) in "WF" else 1 for letter in text)

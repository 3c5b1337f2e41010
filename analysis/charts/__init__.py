"""Charts as SVG text, the same on the page and in the report. Importing this loads matplotlib.

Each takes `compact=True` for a phone or half a page. Colour never carries meaning alone.
"""

from analysis.charts.canvas import data_uri
from analysis.charts.curves import Curve, Mark, expected_time_curves, labelled_curves, oc_curves
from analysis.charts.failures import cumulative_failures, pareto
from analysis.charts.staircase import staircase

__all__ = [
    "Curve",
    "Mark",
    "cumulative_failures",
    "data_uri",
    "expected_time_curves",
    "labelled_curves",
    "oc_curves",
    "pareto",
    "staircase",
]

import base64
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.path import Path

from analysis import charts, evaluate
from analysis.charts import canvas
from analysis.diagnosis import pareto
from plans.catalogue import catalogue_plan
from plans.plan import Method, Plan
from tests.reports.cases import running_time_log

PLAN = catalogue_plan("4:2", 1000)


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).findall(".//{*}text")]


@pytest.fixture
def drawn(monkeypatch):
    """Makes a chart return its axes, whose shapes are in the data's own terms."""

    def keep(draw, **_options):
        axes = Figure().add_subplot()
        draw(axes)
        return axes

    monkeypatch.setattr(canvas, "render", keep)


def region_at(axes, time, failures):
    for name, region in zip(("accept", "reject"), axes.collections, strict=True):
        if Path(region.get_paths()[0].vertices).contains_point((time, failures)):
            return name
    return "continue"


# From the printed plans: 4:2 accepts at 2.20 m0 with no failure, rejects the third up to 0.35 m0
# and always the sixteenth; 5:3 allows 5 failures in 3.1 m0; 2F accepts 11 at 9,875.91 h.
@pytest.mark.parametrize(
    ("name", "time", "failures", "region"),
    [
        ("4:2", 2190, 0, "continue"),
        ("4:2", 2210, 0, "accept"),
        ("4:2", 2210, 1, "continue"),
        ("4:2", 340, 3, "reject"),
        ("4:2", 360, 3, "continue"),
        ("4:2", 340, 2, "continue"),
        ("4:2", 10_000, 16, "reject"),
        ("5:3", 10, 5, "continue"),
        ("5:3", 3090, 5, "continue"),
        ("5:3", 3110, 5, "accept"),
        ("5:3", 3090, 6, "reject"),
        ("2F", 9870, 11, "continue"),
        ("2F", 9880, 11, "accept"),
        ("2F", 100, 5, "reject"),
    ],
)
def test_the_regions_are_those_of_the_printed_plan(drawn, name, time, failures, region):
    plan = catalogue_plan(name, 1000)
    evaluation = evaluate(running_time_log(np.arange(1, 12) * 810, 9900), plan)
    assert region_at(charts.staircase(plan, evaluation), time, failures) == region


def test_the_path_steps_at_each_failure_and_stops_at_the_decision(drawn):
    axes = charts.staircase(PLAN, evaluate(running_time_log([100, 200, 300, 900], 1000), PLAN))
    paths = {line.get_label(): line.get_xydata().tolist() for line in axes.lines}
    assert paths["The test"] == [[0, 0], [100, 1], [200, 2], [300, 3], [300, 3]]
    assert paths["Decision: 300 h, r = 3"] == [[300, 3]]
    assert paths["After the decision"] == [[300, 3], [900, 4], [1000, 4]]


def test_ten_thousand_failures_make_a_small_chart():
    plan = Plan("large", Method.TAILORED, 100, 2, 0.1, 0.1, "h", (1e6,) * 10_200, (None,) * 10_200)
    evaluation = evaluate(running_time_log(np.arange(1, 10_001) * 99.0, 1e6), plan)
    svg = charts.staircase(plan, evaluation)
    assert "Decision: 1,000,000 h, r = 10,000" in texts(svg)
    assert len(svg) < 250_000


@pytest.mark.filterwarnings("error::UserWarning", "ignore:Glyph")
@pytest.mark.parametrize("compact", [False, True])
def test_a_test_that_has_not_begun_can_be_drawn(compact):
    evaluation = evaluate(running_time_log([], 0), PLAN)
    assert "Now: 0 h, r = 0" in texts(charts.staircase(PLAN, evaluation, compact=compact))
    assert "Observed" in texts(charts.cumulative_failures(evaluation, compact=compact))
    assert "Relevant failures" in texts(charts.pareto(pareto([]), compact=compact))


def test_users_words_stay_words():
    words = [r"$\frac$", "<script>&", "設備"]
    shown = texts(charts.pareto(pareto([*words, words[0], "bell\x07"])))
    assert {*words, "2 (40 %)"} <= set(shown)


def test_compared_plans_are_named_and_their_shared_limits_marked():
    plans = [PLAN, catalogue_plan("5:2", 1000)]
    shown = {text.strip() for text in texts(charts.oc_curves(plans, labels=["_first", "second"]))}
    assert {"_first", "second", "m₀", "m₁", "100 %"} <= shown
    assert "m₁" not in texts(charts.expected_time_curves([PLAN, catalogue_plan("4:1", 1000)]))


def test_charts_drawn_at_once_are_the_same_as_one_drawn_alone():
    alone = charts.staircase(PLAN)
    with ThreadPoolExecutor(3) as pool:
        assert set(pool.map(charts.staircase, [PLAN] * 3)) == {alone}
    assert base64.b64decode(charts.data_uri(alone).partition(",")[2]).decode() == alone

import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.accumulation import instant_reaching, time_at
from analysis.history import accumulate
from analysis.ordering import EdgeCounter, by_item_then_instant
from analysis.spans import Spans
from tests.analysis.logs import HOUR, failure, make_log, period, reading

HORIZON = 40
hours = st.integers(0, HORIZON)


@st.composite
def fleets(draw):
    periods, failures = [], []
    for item in "ABC"[: draw(st.integers(1, 3))]:
        cuts = sorted(draw(st.sets(hours, max_size=7)))
        for start, end in pairwise([*cuts, None]):
            if draw(st.booleans()):
                amount = draw(st.sampled_from([math.nan, 0, 7.3, 1e7])) if end else math.nan
                quantity, relevant = draw(st.integers(1, 4)), draw(st.integers(0, 5)) > 0
                periods.append(period(item, start, end, amount, quantity, relevant))
        failures += [failure(item, at) for at in draw(st.lists(hours, max_size=5))]
    return draw(st.permutations(periods)), draw(st.permutations(failures))


def naive_time(periods, failures, until, as_of, repairable):
    """Hour by hour, period by period."""
    earned = []
    for item, start, end, amount, quantity, relevant in periods:
        end = as_of if math.isnan(end) else end
        size = max(row[4] for row in periods if row[0] == item)
        lost = [] if repairable else [row[1] for row in failures if row[0] == item]
        for hour in range(start, min(end, until) if relevant else start):
            units = min(quantity, size - sum(at <= start for at in lost))
            units -= sum(start < at <= hour for at in lost)
            earned.append(max(units, 0) * (1 if math.isnan(amount) else amount / (end - start)))
    return math.fsum(earned)


@given(fleets(), hours, st.booleans())
def test_agrees_with_counting_hour_by_hour(fleet, as_of, repairable):
    periods, failures = fleet
    history = accumulate(make_log(periods, failures, as_of=as_of, repairable=repairable))
    instants = [*sorted(row[1] for row in failures if row[1] <= as_of), as_of]
    expected = [naive_time(periods, failures, at, as_of, repairable) for at in instants]
    assert [*history.times, history.total_time] == pytest.approx(expected, rel=1e-13)


@given(fleets(), st.integers(1, 8), st.booleans())
def test_the_instant_of_a_time_is_the_earliest_that_reaches_it(fleet, eighths, repairable):
    periods, failures = fleet
    history = accumulate(make_log(periods, failures, as_of=HORIZON, repairable=repairable))
    by_hour = [naive_time(periods, failures, at, HORIZON, repairable) for at in range(HORIZON + 1)]
    target = by_hour[-1] * eighths / 8
    if target:
        hour = next(at for at, time in enumerate(by_hour) if time >= target * (1 - 1e-9))
        share = (target - by_hour[hour - 1]) / (by_hour[hour] - by_hour[hour - 1])
        expected = hour - 1 + min(share, 1)
        assert instant_reaching(history.spans, target) / HOUR == pytest.approx(expected, abs=0.02)


def test_many_spans_agree_with_direct_sums():
    generator = np.random.default_rng(1)
    start = 1.7e9 + generator.uniform(0, 1e8, 80_000)
    end = start + 10 ** generator.uniform(0, 8, len(start))
    amount, units = generator.uniform(0, 900, len(start)), generator.integers(1, 9, len(start))
    spans = Spans(np.arange(len(start)), start, end, amount, units)

    def direct(at):
        return math.fsum(amount * units * ((at - start) / (end - start)).clip(0, 1))

    instants = 1.7e9 + generator.uniform(0, 2e8, 3000)
    times, total = time_at(spans, instants)
    assert times[:20] == pytest.approx([direct(at) for at in instants[:20]], rel=1e-13)
    assert direct(instant_reaching(spans, total / 3)) == pytest.approx(total / 3, rel=1e-12)


def test_a_huge_short_period_leaves_no_rounding_error_behind():
    periods = [period("A", 0, 0.001, amount=1e9 / 3), period("B", 0, 1e5, amount=1e5 / 7)]
    failures = [failure("B", at) for at in (0.0002, 0.0004, 0.0006, 1, 1e5)]
    times = accumulate(make_log(periods, failures)).times
    assert times[-1] == pytest.approx(1e9 / 3 + 1e5 / 7, rel=1e-14)


def test_meters_and_periods_give_one_answer():
    failures = [failure("A", 5), failure("B", 25)]
    periods = [period("A", 0, 10), period("A", 20, 30), period("B", 0, 40, amount=20)]
    readings = [reading("A", at, value) for at, value in ((0, 90), (10, 100), (20, 100), (30, 110))]
    readings += [reading("B", 40, 20), reading("B", 0, 0)]
    for log in (make_log(periods, failures), make_log([], failures, readings)):
        history = accumulate(log)
        assert [*history.times, history.total_time] == pytest.approx([7.5, 27.5, 40])


def test_a_new_meter_starts_from_its_own_reading():
    readings = [reading("M", 0, 4000), reading("M", 9, 4350), reading("M", 9, 20, reset=True)]
    assert accumulate(make_log(readings=[*readings, reading("M", 20, 120)])).total_time == 450


def test_readings_are_per_unit_and_cut_at_the_as_of_instant():
    readings = [reading("M", 0, 0, quantity=3), reading("M", 10, 50, quantity=3)]
    assert accumulate(make_log(readings=readings, as_of=4, unit="km")).total_time == 60


def test_an_amount_with_no_duration_counts_before_a_failure_at_its_instant():
    log = make_log([period("A", 5, 5, amount=120)], [failure("A", 5)], unit="km", repairable=False)
    assert accumulate(log).times.tolist() == [120]


def test_elapsed_time_is_converted_to_the_unit():
    assert accumulate(make_log([period("A", 0, 36)], unit="d")).total_time == 1.5


def test_a_batch_whose_quantity_already_reflects_a_loss_does_not_lose_it_twice():
    periods = [period("cards", 0, 10, quantity=50), period("cards", 10, 20, quantity=49)]
    log = make_log(periods, [failure("cards", 10)], repairable=False)
    assert accumulate(log).total_time == 500 + 490


def test_spares_of_a_larger_batch_make_up_the_next_period():
    periods = [period("cards", 0, 10, quantity=5), period("cards", 10, 20, quantity=5)]
    log = make_log(periods, [failure("cards", 4)], repairable=False, sizes={"cards": 8})
    assert accumulate(log).total_time == 4 * 5 + 6 * 4 + 50


finite = st.floats(-1e12, 1e12)


@given(st.sets(finite, max_size=30), st.lists(finite, max_size=30))
def test_the_edge_counter_agrees_with_binary_search(edges, values):
    edges = np.array(sorted(edges))
    values = np.array([*values, *edges, *np.nextafter(edges, np.inf)])
    assert EdgeCounter(edges).below(values).tolist() == np.searchsorted(edges, values).tolist()


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 4))))
def test_stable_ordering_agrees_with_sorted(rows):
    item, at = np.array(rows, np.int64).reshape(-1, 2).T
    order = by_item_then_instant(item, at.astype(float), stable=True)
    assert order.tolist() == sorted(range(len(rows)), key=rows.__getitem__)

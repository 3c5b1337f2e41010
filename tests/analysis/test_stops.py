"""A failure's stop against a count of the units that run in each whole hour."""

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from analysis.cautions import lagging_items, log_cautions
from analysis.evaluation import Judge
from analysis.history import accumulate, running_rate
from analysis.item_totals import item_times
from analysis.kinds.log_reservations import of_log
from analysis.log import Failures, Log, Periods, Stops
from analysis.log_document import log_from_json, log_to_json

NOW = 40


def log_of(periods, stops, sizes=(1,), amount=None, **more):
    """Periods are (item, start, end, units); stops (item, at, restored[, spare, swapped back])."""
    item, start, end, units = np.array(periods, float).reshape(-1, 4).T
    rows = [(*stop, *(-1, None)[len(stop) - 3 :]) for stop in stops]
    failed, at, restored, spare, back = np.array(rows, float).reshape(-1, 5).T
    return Log(
        items=list("ABC"[: len(sizes)]),
        periods=Periods(
            item.astype(int),
            start,
            end,
            np.full(len(item), amount, float),
            units.astype(int),
            item >= 0,
        ),
        failures=Failures(
            failed.astype(int),
            at,
            np.zeros(len(at), int),
            stops=Stops(at >= 0, restored, spare.astype(int), back),
        ),
        dated=False,
        as_of=NOW,
        batch_sizes=np.array(sizes),
        **more,
    )


def total(*arguments, **more):
    return accumulate(log_of(*arguments, **more)).total_time


def hour_by_hour(periods, stops, sizes):
    def period(item, hour):
        return next((p for p in periods if p[0] == item and p[1] <= hour < (p[2] or 99)), None)

    def stopped(item, hour):
        count = 0
        for failed, at, restored in stops:
            if restored is None:
                shown = period(item, at - 1) and not period(item, at)
                later = [p[1] for p in periods if p[0] == item and p[1] > at and shown]
                restored = min(later, default=99)
            count += failed == item and at <= hour < restored
        return count

    earned = 0
    for item in range(len(sizes)):
        in_service = 0
        for hour in range(NOW):
            if not (current := period(item, hour)):
                continue
            if hour == current[1] and in_service - current[3] not in range(stopped(item, hour) + 1):
                in_service = current[3]
            earned += max(in_service - stopped(item, hour), 0)
    return earned


@st.composite
def histories(draw):
    sizes, periods, hours = (
        draw(st.lists(st.sampled_from([1, 3]), min_size=1, max_size=3)),
        [],
        st.integers(0, NOW),
    )
    for item, size in enumerate(sizes):
        edges = sorted(draw(st.sets(hours, max_size=6)))
        for start, end in zip(edges, [*edges[1:], None], strict=False):
            if units := draw(st.integers(0, size)):
                periods.append((item, start, end, units))
    stop = st.tuples(st.integers(0, len(sizes) - 1), hours, st.none() | st.integers(0, 15))
    stops = [(i, at, n if n is None else at + n) for i, at, n in draw(st.lists(stop, max_size=6))]
    return draw(st.permutations(periods)), stops, sizes


@seed(14)
@settings(max_examples=150, deadline=None)
@given(histories())
def test_any_stops_take_off_what_a_count_by_the_hour_does(history):
    log = log_from_json(log_to_json(log_of(*history)))
    assert round(accumulate(log).total_time, 6) == hour_by_hour(*history)


@pytest.mark.parametrize(
    ("failed_at", "time", "codes"),
    [
        (4, 4, ["down_through_periods"]),
        (10, 10, ["down_through_periods"]),
        (20, 25, ["restored_by_next_period"]),
    ],
)
def test_an_open_stop_outlasts_later_periods_unless_they_stop_at_the_failure(
    failed_at, time, codes
):
    periods = [(0, 0, 10, 1), (0, 10, 20, 1), (0, 25, 30, 1)]
    history = accumulate(log_of(periods, [(0, failed_at, None)]))
    assert (history.total_time, [each.code for each in log_cautions(history)]) == (time, codes)


def test_a_spare_runs_when_the_place_does_and_is_pointed_out_if_that_never_does():
    assert total([(0, 0, 20, 1), (0, 30, None, 1)], [(0, 10, 12, 1)], sizes=(1, 1)) == 10 + 8 + 10
    history = accumulate(log_of([(0, 0, 10, 1), (2, 0, 20, 1)], [(0, 10, 12, 1)], sizes=(1, 1, 1)))
    assert [each.code for each in log_cautions(history)] == ["undated", "spares_without_time"]


def test_a_replaced_item_earns_nothing_until_it_is_swapped_back():
    periods = [(0, 0, None, 1), (1, 12, 30, 1)]
    assert total(periods, [(0, 10, 12, 1, 30)], sizes=(1, 1)) == 10 + 18 + 10
    assert total(periods, [(0, 10, 12, 1, None)], sizes=(1, 1)) == 10 + 28


def test_a_stated_amount_leaves_its_downtime_out_already():
    assert total([(0, 0, 20, 1)], [(0, 4, 10)], amount=14) == 14


def test_a_batch_that_is_not_repaired_loses_the_unit_only_once():
    assert total([(0, 0, 10, 3)], [(0, 4, None)], sizes=(3,), repairable=False) == 3 * 4 + 2 * 6


def test_an_item_that_is_down_does_not_count_towards_the_forecast():
    log = log_of([(0, 0, None, 1), (1, 0, None, 3)], [(0, 4, None), (1, 5, None)], sizes=(1, 3))
    assert running_rate(accumulate(log)) == 2


def test_a_failure_during_a_stop_is_pointed_out_but_a_second_cause_is_not():
    def codes(*stops):
        return [each.code for each in log_cautions(accumulate(log_of([(0, 0, None, 1)], stops)))]

    assert codes((0, 4, None), (0, 9, 10)) == ["failures_while_down"]
    assert codes((0, 4, 6), (0, 4, 6), (0, 9, 10)) == []


def test_neither_a_down_item_nor_a_shelved_spare_is_missing_time():
    periods = [(0, 0, None, 1), (1, 5, 8, 1), (2, 0, 10, 1)]
    stops = [(0, 5, 5, 1, 8), (2, 7, None)]
    assert not len(lagging_items(accumulate(log_of(periods, stops, sizes=(1, 1, 1))), 30))
    assert lagging_items(accumulate(log_of(periods, [], sizes=(1, 1, 1))), 30).tolist() == [1, 2]


@pytest.mark.parametrize(
    ("periods", "stops", "times"),
    [
        # Lists by serial number: A is mended, and comes back in a new position.
        ([(0, 0, 11, 1), (1, 11, 40, 1), (0, 20, 40, 1)], [(0, 10, 11, 1)], [30, 29, 0]),
        # The spare is listed in A's place, and is itself replaced within that list's span.
        ([(0, 0, 20, 1), (1, 20, 40, 1)], [(0, 10, 10, 1), (1, 25, 25, 2)], [10, 15, 15]),
        # A stale list names both A and its spare, for one place.
        ([(0, 0, 20, 1), (0, 20, 40, 1), (1, 20, 40, 1)], [(0, 10, 10, 1)], [10, 30, 0]),
    ],
)
def test_periods_may_be_listed_by_serial_number(periods, stops, times):
    assert item_times(accumulate(log_of(periods, stops, sizes=(1, 1, 1)))).tolist() == times


@pytest.mark.parametrize(
    ("periods", "stop", "code"),
    [
        ([(0, 0, None, 1), (1, 10, None, 1)], (0, 10, 10, 1, 20), "spares_run_on"),
        ([(0, 0, 15, 1), (2, 0, None, 1)], (0, 10, 10, 1), "spares_without_time"),
    ],
)
def test_a_place_that_earns_twice_or_not_at_all_is_pointed_out(periods, stop, code):
    history = accumulate(log_of(periods, [stop], sizes=(1, 1, 1)))
    assert code in [each.code for each in log_cautions(history)]


def doubts(log, rejected):
    figures = Judge(accumulate(log), 0.8, "preferred").figures()
    return figures.total_time, [each.code for each in of_log(figures, rejected=rejected)]


@pytest.mark.parametrize(
    ("first", "later", "stop", "time", "in_doubt"),
    [
        (8, 8, (0, 4, 4, 1), 8 * 20, False),
        (8, 7, (0, 4, 4, 1), 8 * 20, False),
        (8, 7, (0, 4, 4, 1, 15), 8 * 20, False),
        (8, 8, (0, 4, None), 8 * 20 - 16, False),
        (8, 8, (0, 4, 15), 8 * 20 - 11, False),
        (8, 7, (0, 4, 15), 8 * 20 - 11, False),
        (8, 7, (0, 4, 10), 8 * 10 - 6 + 7 * 10, False),
        (10, 9, (0, 10, None), 10 * 10 + 9 * 10, False),
        (10, 10, (0, 10, None), 10 * 10 + 9 * 10, False),
        (8, 10, (0, 4, None), 8 * 10 + 10 * 10 - 16, False),
        (8, 9, (0, 4, None), 8 * 10 + 9 * 10 - 16, True),
        (8, 5, (0, 4, None), 8 * 10 + 5 * 10 - 16, True),
    ],
)
def test_a_batchs_later_period_may_include_its_stopped_unit_or_leave_it_out(
    first, later, stop, time, in_doubt
):
    log = log_of([(0, 10, 20, later), (0, 0, 10, first)], [stop], sizes=(10, 1))
    assert doubts(log, rejected=False) == (time, [])
    assert ("batch_units_unclear" in doubts(log, rejected=True)[1]) == in_doubt


def test_a_period_that_earns_nothing_does_not_change_how_the_next_is_read():
    log = log_of([(0, 0, 9, 8), (0, 9, 10, 9), (0, 10, 20, 8)], [(0, 4, 4, 1)], sizes=(10, 1))
    log.periods.relevant[1] = False
    assert doubts(log, rejected=False) == (8 * 19, [])


@pytest.mark.parametrize("later", [7, 6])
def test_a_batch_that_is_not_repaired_gains_no_unit_from_a_spare(later):
    stops = [(0, 2, None), (0, 4, 4, 1)]
    log = log_of([(0, 0, 10, 8), (0, 10, 20, later)], stops, sizes=(10, 1), repairable=False)
    assert doubts(log, rejected=False) == (8 * 2 + 7 * 18, [])


@pytest.mark.parametrize(
    ("periods", "stop", "time", "codes"),
    [
        ([(0, 0, 10, 10)], (0, 4, None), 50, ["batch_counted_whole"]),
        ([(0, 0, 10, 10), (0, 10, 20, 10)], (0, 10, 12), 100, ["batch_counted_whole"]),
        ([(0, 0, 10, 10), (0, 10, 20, 9)], (0, 10, 20), 95, []),
        ([(0, 0, 10, 10)], (0, 4, 4), 50, []),
        ([(0, 0, 10, 10)], (0, 4, 4, 1), 50, []),
        ([(0, 0, 10, 10), (1, 4, 10, 1)], (0, 4, 4, 1), 55, ["batch_counted_whole"]),
    ],
)
def test_an_amount_for_each_unit_cannot_leave_out_one_units_stop(periods, stop, time, codes):
    log = log_of(periods, [stop], sizes=(10, 1), amount=5)
    assert doubts(log, rejected=False) == (time, codes)
    assert "spares_without_time" not in [each.code for each in log_cautions(accumulate(log))]

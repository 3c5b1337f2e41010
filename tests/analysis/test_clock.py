from itertools import accumulate, combinations

from hypothesis import given
from hypothesis import strategies as st

from analysis.clock import outrunning_readings
from tests.analysis.logs import make_log, reading

steps = st.lists(st.tuples(st.integers(1, 3), st.integers(0, 90)), min_size=1, max_size=6)


def meter(item, steps, hours_per_step, first_hour):
    instants = accumulate((count * hours_per_step for count, _gain in steps), initial=first_hour)
    values = accumulate((gain for _count, gain in steps), initial=0)
    return [reading(item, at, value) for at, value in zip(instants, values, strict=True)]


def outruns(rows, slack):
    return any(b[2] - a[2] > b[1] - a[1] + slack for a, b in combinations(rows, 2))


@given(steps, steps)
def test_the_sweep_agrees_with_comparing_every_pair(by_day, timed):
    a, b = meter("A", by_day, 24, 0), meter("B", timed, 24, 9)
    log = make_log(readings=b + a)
    _earlier, later = outrunning_readings(log, ["UTC"])
    named = {log.items[item] for item in log.readings.item[later]}
    assert ("A" in named, "B" in named) == (outruns(a, 24), outruns(b, 0))


def test_one_wrong_reading_does_not_condemn_those_that_follow():
    rows = [reading("A", 1, 0), reading("A", 2, 900), reading("A", 9.5, 908), reading("A", 20, 910)]
    earlier, later = outrunning_readings(make_log(readings=rows), ["UTC"])
    assert (earlier.tolist(), later.tolist()) == ([0], [1])


def test_midnight_is_that_of_the_logs_zone():
    log = make_log(readings=[reading("A", 15, 0), reading("A", 39, 40)])
    assert len(outrunning_readings(log, ["Asia/Tokyo"])[1]) == 0
    assert len(outrunning_readings(log, ["Europe/Paris"])[1]) == 1

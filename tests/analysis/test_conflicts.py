import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.conflicts import overlapping_periods, periods_covered_by_readings
from analysis.history import accumulate
from plans.text import InputError
from tests.analysis.logs import make_log, period, reading

periods = st.lists(
    st.builds(
        lambda item, start, length: period(item, start, None if length > 6 else start + length),
        st.sampled_from("AB"),
        st.integers(-5, 30),
        st.integers(0, 7),
    ),
    max_size=7,
)


def overlap(one, other):
    ends = [math.inf if math.isnan(row[2]) else row[2] for row in (one, other)]
    return one[0] == other[0] and max(one[1], other[1]) < min(ends)


@given(periods)
def test_overlaps_agree_with_comparing_every_pair(rows):
    earlier, later = overlapping_periods(make_log(rows).periods)
    involved = {
        i
        for i, one in enumerate(rows)
        for j, other in enumerate(rows)
        if i != j and overlap(one, other)
    }
    assert {*earlier, *later} == involved
    assert all(overlap(rows[i], rows[j]) for i, j in zip(earlier, later, strict=True))


@given(periods, st.sets(st.integers(0, 30), max_size=4))
def test_double_counting_agrees_with_comparing_every_pair(rows, instants):
    log = make_log(rows, readings=[reading("A", at, at) for at in instants])
    metered = period("A", min(instants, default=0), max(instants, default=0))
    found, _ = periods_covered_by_readings(log.periods, log.readings)
    assert found.tolist() == [i for i, row in enumerate(rows) if overlap(row, metered)]


def test_an_overlap_of_a_microsecond_is_found():
    rows = [period("A", 480_000, 480_001), period("A", 480_001 - 3e-10, 480_002)]
    assert len(overlapping_periods(make_log(rows).periods)[0]) == 1


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (make_log([period("R7", 0, 10), period("R7", 8, 16)]), "R7.*01 00:00.*overlaps.*01 08:00"),
        (make_log([period("R7", 5, 4)]), "R7.*before its start"),
        (make_log([period("R7", 0, 4, amount=-1)]), "R7.*negative"),
        (make_log([period("bus", 0, 4)], unit="km"), "bus.*no amount.*counts in km"),
        (make_log(readings=[reading("M1", 0, 90), reading("M1", 5, 80)]), "M1.*from 90 h.*to 80 h"),
        (
            make_log([period("A", 2, 3)], readings=[reading("A", 0, 0), reading("A", 5, 5)]),
            "A.*count twice",
        ),
    ],
)
def test_a_contradiction_is_refused_with_its_place(log, words):
    with pytest.raises(InputError, match=words):
        accumulate(log)


def test_periods_may_take_over_from_a_meter():
    log = make_log([period("A", 5, 8)], readings=[reading("A", 0, 0), reading("A", 5, 4)])
    assert accumulate(log).total_time == 7

import hashlib
from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plans.simulation.schedule import Component, Draw, draw_schedule
from plans.simulation.table import Cell, allocation_table
from plans.text import InputError

parts_lists = st.lists(
    st.builds(
        Component,
        st.sampled_from("ABCD"),
        st.sampled_from("wxyz"),
        st.sampled_from(["R1", "R2", "R3"]),
        st.sampled_from([0.1, 0.2, 0.3, 7, 55, 1000]),
    ),
    min_size=1,
    max_size=20,
)


def one_each(*rates):
    return [Component(f"part {n}", "family", "component", rate) for n, rate in enumerate(rates)]


def counts(parts, count, seed="1"):
    schedule = draw_schedule(parts, [Draw(count, seed)])
    return [schedule.counts.get((part.part, part.family), 0) for part in parts]


@given(parts_lists, st.integers(1, 120), st.text("abc123", max_size=4))
def test_an_allocation_sums_to_n_and_repeats_with_its_seed(parts, count, seed):
    schedule = draw_schedule(parts, [Draw(count, seed)])
    assert [failure.number for failure in schedule.failures] == list(range(1, count + 1))
    assert sum(schedule.counts.values()) == count
    assert draw_schedule(reversed(parts), [Draw(count, seed)]) == schedule
    tenths = Counter()
    for part in parts:
        tenths[part.part, part.family] += round(part.rate * 10)
    for group, rate in tenths.items():
        whole = count * rate // tenths.total()
        assert whole <= schedule.counts.get(group, 0) <= whole + 1


def test_whole_shares_survive_decimal_rates():
    assert counts(one_each(0.1, 0.2, 0.7), 10) == [1, 2, 7]


def test_what_is_left_goes_first_to_groups_under_one():
    results = {tuple(counts(one_each(89, 5, 6), 10, str(seed))) for seed in range(9)}
    assert results == {(8, 1, 1)}
    results = {tuple(counts(one_each(90, 5, 5), 10, str(seed))) for seed in range(20)}
    assert results == {(9, 1, 0), (9, 0, 1)}


def test_the_rest_goes_by_largest_remainder_and_never_to_a_rate_of_zero():
    assert counts(one_each(43, 38, 19, 0), 10) == [4, 4, 2, 0]


def test_components_and_modes_follow_their_weights():
    modes = (("open", 80), ("short", 20))
    parts = [Component("A", "relay", "K1", 3, modes), Component("A", "relay", "K2", 1)]
    failures = draw_schedule(parts, [Draw(3000, "7")]).failures
    assert sum(f.component == "K1" for f in failures) / 3000 == pytest.approx(0.75, abs=0.03)
    assert sum(f.mode == "open" for f in failures) / 3000 == pytest.approx(0.8, abs=0.03)


def test_the_draw_follows_its_published_recipe():
    """Stored seeds depend on this. It must hold in every later version."""
    hashes = (hashlib.sha256(f"605:{i}".encode()).hexdigest() for i in range(23))
    uniforms = (Fraction(int(digits, 16), 2**256) for digits in hashes)
    expected = ["K1" if next(uniforms) < Fraction(1, 4) else "K2" for _ in range(12)]
    for last in range(11, 0, -1):
        other = int(next(uniforms) * (last + 1))
        expected[last], expected[other] = expected[other], expected[last]
    parts = [Component("A", "relay", "K2", 3), Component("A", "relay", "K1", 1)]
    assert [f.component for f in draw_schedule(parts, [Draw(12, "605")]).failures] == expected


def test_a_further_draw_leaves_the_first_as_it_was():
    parts = one_each(5, 3, 2)
    first = draw_schedule(parts, [Draw(30, "a")]).failures
    both = draw_schedule(parts, [Draw(30, "a"), Draw(12, "b")]).failures
    assert (both[:30], both[-1].number) == (first, 42)


def test_parts_and_families_are_sorted_by_falling_rate():
    parts = [Component("A", "x", "1", 4), Component("B", "y", "2", 3), Component("B", "x", "3", 2)]
    schedule = draw_schedule(parts, [])
    assert (schedule.parts, schedule.families) == (("B", "A"), ("x", "y"))


def test_nothing_can_be_drawn_without_a_rate():
    with pytest.raises(InputError, match="above 0"):
        draw_schedule(one_each(0), [Draw(5, "1")])


def test_a_long_table_folds_its_smallest_parts_into_one_line():
    table = allocation_table(draw_schedule(one_each(*[2] * 39, 1, 1), [Draw(80, "1")]))
    assert (len(table.lines), table.lines[-1].part) == (40, "2 others")
    assert table.lines[-1].cells == [Cell(0.025, 2), Cell(0.025, 2)]
    assert table.totals[-1] == Cell(1, 80)

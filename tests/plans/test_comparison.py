import pytest

from plans.comparison import Need, compare
from plans.plan import Method
from plans.text import InputError


def need(**given):
    return Need(**{"m0": 1000, "alpha": 0.1, "beta": 0.1, "d": 2, **given})


def by_name(comparison):
    return {candidate.plan.name: candidate for candidate in comparison.candidates}


def test_the_optimal_plan_is_recommended_over_quicker_but_riskier_printed_ones():
    comparison = compare(need())
    found = by_name(comparison)
    assert {name: one.keeps_risks for name, one in found.items()} == {
        "Optimal": True,
        "Clause 6": True,
        "4:2": False,
        "5:2": False,
    }
    assert comparison.recommended is found["Optimal"]
    assert found["4:2"].longest.days is None


def test_printed_plans_are_at_least_as_strict_and_are_judged_at_the_asked_m1():
    found = by_name(compare(need(d=2.5, alpha=0.25, beta=0.25)))
    assert found["4:6"].true_beta < 0.2  # 22.5 % at its own m1


def test_no_printed_plan_is_offered_for_risks_below_theirs():
    assert set(by_name(compare(need(d=3, alpha=0.05)))) == {"Optimal", "Clause 6"}


def test_calendar_time_follows_the_fleets_pace():
    found = by_name(compare(need(unit="km", items=10, daily_use=50, days=20.5)))
    assert (found["4:2"].longest.days, found["4:2"].fits) == (pytest.approx(20.6), False)
    assert found["Optimal"].fits


def test_without_d_the_time_available_sets_it():
    comparison = compare(need(d=None, items=1, days=10_064.1 / 24))
    assert comparison.d == pytest.approx(2, abs=1e-4)


def test_too_little_time_is_said_and_its_real_risk_shown():
    comparison = compare(need(items=1, days=200))
    assert "4,800 h in all" in str(comparison.notices[0])
    assert "at least 9,612 h" in str(comparison.notices[0])
    assert comparison.recommendation.candidate is comparison.candidates[-1]
    assert comparison.recommendation.candidate.plan.max_time == 4800
    assert comparison.recommendation.candidate.true_beta > 0.18
    assert comparison.recommended is None  # as in 1.0.0, since no plan meets the need


def test_an_oversized_optimal_plan_is_left_out_with_a_word():
    comparison = compare(need(d=1.1), most_rows=100)
    assert [one.plan.method for one in comparison.candidates] == [Method.GUARANTEED]
    assert comparison.notices[0].code == "no_optimal_plan"


@pytest.mark.parametrize(
    ("given", "words"), [({"d": None}, "Give the discrimination"), ({"daily_use": 25}, "day")]
)
def test_an_incomplete_need_is_refused(given, words):
    with pytest.raises(InputError, match=words):
        need(**given)

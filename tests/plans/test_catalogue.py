import pytest

from plans.catalogue import catalogue_names, catalogue_plan, printed_risks
from plans.oc import true_risks
from plans.text import InputError
from plans.wald import wald_approximation
from tests.plans.printed import IEC, LIEBERMAN

MISPRINTED_BETA = {"4:4": 12.22, "4:8": 32.23}


def test_the_catalogue_holds_all_forty_seven_plans():
    assert catalogue_names() == (*IEC, *LIEBERMAN)


@pytest.mark.parametrize("name", IEC)
def test_true_risks_match_the_printed_ones(name):
    row, plan = IEC[name], catalogue_plan(name, 1000)
    risks = true_risks(plan)
    beta = MISPRINTED_BETA.get(name, row["printed_beta_percent"])
    assert 100 * risks.alpha == pytest.approx(row["printed_alpha_percent"], abs=0.1)
    assert 100 * risks.beta == pytest.approx(beta, abs=0.005 if name in MISPRINTED_BETA else 0.1)
    assert 100 * printed_risks(plan).beta == pytest.approx(row["printed_beta_percent"])
    assert (plan.max_time, plan.reject_count) == (round(1000 * row["max_time"]), row["reject_at"])


@pytest.mark.parametrize("m0", [1e-9, 1, 1e15])
@pytest.mark.parametrize("name", IEC)
def test_exact_figures_match_the_reference_at_any_scale(name, m0):
    row, risks = IEC[name], true_risks(catalogue_plan(name, m0))
    wanted = (row["exact_alpha"], row["exact_beta"], row["exact_expected_time"])
    assert (risks.alpha, risks.beta, risks.expected_time / m0) == pytest.approx(wanted, abs=1e-6)


def test_plan_4_3_has_its_restored_first_accept_time():
    assert catalogue_plan("4:3", 100).accept_time(0) == 125


@pytest.mark.parametrize("name", LIEBERMAN)
def test_liebermans_table_is_reproduced(name):
    row, plan = LIEBERMAN[name], catalogue_plan(name, 1.0)
    assert (plan.alpha, plan.beta, plan.d) == (row["alpha"], row["beta"], row["d"])
    h0 = 1.099 if name == "3I" else row["printed_h0"]
    assert (plan.lines.h0, plan.lines.h1) == pytest.approx((h0, row["printed_h1"]), abs=0.001)
    found = [wald_approximation(plan, m).expected_failures for m in (plan.m1, plan.lines.s, 1.0)]
    printed = [row[f"printed_failures_at_{place}"] for place in ("m1", "s", "m0")]
    assert found == pytest.approx(printed, abs=0.5 if name in ("1A", "1C", "1G") else 0.15)


def test_names_are_read_in_any_case():
    assert catalogue_plan(" 2f ", 1000, "Days") == catalogue_plan("2F", 1000, "d")


@pytest.mark.parametrize("m0", [0, -1, float("nan"), float("inf"), 1e300, 1e-300])
def test_an_impossible_m0_is_refused(m0):
    with pytest.raises(InputError, match="m0"):
        catalogue_plan("4:2", m0)


def test_an_unknown_name_is_refused_with_the_choices():
    with pytest.raises(InputError, match="4:1 to 4:10"):
        catalogue_plan("4:11", 1000)

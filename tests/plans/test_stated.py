"""A stated minimum stays m1, however the plan is made."""

import pytest

from plans.catalogue import named_plan
from plans.comparison import Need, compare
from plans.contract import Scale, contract_plan_for
from plans.document import from_document, to_document
from plans.meaning import accept_meaning
from plans.plan import Stated
from plans.stated import StatedMtbf
from plans.terminated.minimum import design_for
from plans.text import InputError
from tests.plans.printed import poisson_cdf

MINIMUM = StatedMtbf(1000, Stated.M1)
RISKS = {"alpha": 0.1, "beta": 0.1}


def risks_of(plan):
    """Of a fixed-length plan, by the naive sum."""
    return 1 - poisson_cdf(plan.c, plan.max_time / plan.m0), poisson_cdf(
        plan.c, plan.max_time / 1000
    )


def test_only_a_plan_that_needs_it_is_written_in_version_2():
    usual = to_document(named_plan("4:2", StatedMtbf(2000, Stated.M0)))
    added = {"version": 2, "stated": "m1", "table_origin": None}
    assert (usual["version"], "stated" in usual) == (1, False)
    assert to_document(named_plan("4:2", MINIMUM)) == usual | added


def test_a_failure_rate_is_a_minimum_too_and_survives_a_change_of_unit():
    plan = named_plan("4:1", StatedMtbf.parse("500 FIT", "h", Stated.M1, "m1"))
    assert (plan.m1, plan.m0) == (2e6, 3e6)
    assert plan.in_unit("kh").stated_mtbf == 2000


def test_a_file_may_give_m1_alone_but_not_one_at_odds_with_m0():
    written = {"m1": 1000, "max_time": 4300, "c": 2}
    assert from_document(written | {"d": 3}).m0 == 3000
    alpha, beta = risks_of(from_document(written))
    assert alpha == pytest.approx(beta)
    with pytest.raises(InputError, match="m1 is not m0/d"):
        from_document(written | {"stated": "m1", "m0": 2000, "d": 3})
    with pytest.raises(InputError, match="m0 or m1"):
        from_document(written | {"stated": "mtbf"})


def test_where_d_is_the_outcome_m0_moves_and_the_minimum_stays():
    design = design_for(MINIMUM, total_time=6500, **RISKS)
    assert design.plan.c == 3  # β′ is 4.3 %, 11.2 % and 22.4 % for c = 2, 3 and 4
    for plan in (design.plan, *design.alternatives):
        alpha, beta = risks_of(plan)
        assert (plan.m1, plan.stated, alpha) == (1000, Stated.M1, pytest.approx(beta))
    kept = design_for(MINIMUM, total_time=6500, guarantee=True, **RISKS).plan
    assert (kept.c, kept.m1, kept.method) == (2, 1000, "guaranteed")
    assert risks_of(kept)[0] == pytest.approx(0.1)


def test_the_time_that_cures_a_large_d_is_reckoned_from_the_minimum():
    warning = design_for(MINIMUM, total_time=6500, max_d=3, **RISKS).warnings[-1]
    assert "9,274.68 h" in str(warning)  # χ²(0.9; 12)/2, with c = 5


def test_a_contracts_table_with_no_d():
    plan = contract_plan_for("0-2 - 4.3", Scale.M1, MINIMUM, alpha=0.1)
    assert (plan.m1, plan.max_time) == (1000, pytest.approx(4300, rel=1e-13))
    assert risks_of(plan)[0] == pytest.approx(0.1)
    with pytest.raises(InputError, match="m0 = D × m1"):
        contract_plan_for("0-2 - 1.43", Scale.M0, MINIMUM)


def test_raising_d_keeps_the_minimum():
    need = Need.stating(MINIMUM, d=2, items=1, days=500, **RISKS)
    change, sentence = compare(need).recommendation.advice[-1]
    found = compare(change.applied_to(need))
    assert (change.field, found.recommendation.meets_need) == ("d", True)
    assert {(one.plan.m1, one.plan.stated) for one in found.candidates} == {(1000, Stated.M1)}
    assert sentence.startswith("Keep the minimum")
    less = Need.stating(MINIMUM, d=change.value - 0.01, items=1, days=500, **RISKS)
    assert not compare(less).recommendation.meets_need


def test_the_least_d_for_a_minimum():
    found = compare(Need.stating(MINIMUM, items=1, days=400, **RISKS))  # 9,600 h, so c = 5
    assert found.d == pytest.approx(9.6 / 3.1519, abs=0.001)
    assert (found.recommended.plan.m1, found.recommendation.meets_need) == (1000, True)
    with pytest.raises(InputError, match=r"takes 2,302\.59 h"):
        Need.stating(MINIMUM, items=1, days=10, **RISKS)


def test_what_an_accept_shows():
    text = accept_meaning(named_plan("XVII-D", MINIMUM))
    assert "above 1,000 h: equipment with just that MTBF passes 19.7 %" in text
    assert "reaches 3,000 h; equipment with that MTBF is still rejected 17.5 %" in text

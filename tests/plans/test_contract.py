import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plans.catalogue import catalogue_plan
from plans.contract import Scale, contract_notices, contract_plan
from plans.oc import true_risks
from plans.pasted import read_boundaries
from plans.text import InputError

PRINTED = catalogue_plan("4:7", 1000)
TABLE = "0 - 0.89\n1 - 1.44\n2 0.12 1.5"


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        "failures,reject,accept\r\n0,,0.89\r\n1,,1.44\r\n2,0.12,1.50\r\n",
        '0, , "0,89"\n1, , "1,44"\n2, "0,12", "1,5"',
        "\ufeffTable 3\nr;Rejet;Acceptation\n0;;0,89\n1;;1,44\n\n2;0,12;1,50;;",
        "0\t\t0.89\n1\t\t1.44\n2\t0.12\t1.5\n\t\t\n",
        "0  N/A  0,89\n1  N/A  1,44\n2  0,12  1,50\n3  1,50  N/A",
        "0 0.89\n1 1.44\n2 0.12 1.5\n3 1.5",
        "0 0 0.89\n1 0 1.44\n2 0.12 1.5\n3 always –",
        "r accept reject\n0 0.89 -\n1 1.44 -\n2 1.5 0.12\n3 - 1.5",
        "Accept,Remarks,Reject,Failures\n0.89,seen,,0\n1.44,,,1\n1.5,7,0.12,2\n,,,\n,,",
        "r;reject;accept\n0,0;;0,89\n1,0;;1,44\n2,0;0,12;1,5",
        "| r | no | yes |\n|--|--|--|\n| 0 | | 0.89 |\n| 1 | | 1.44 |\n| 2 | 0.12 | 1.5 |",
    ],
)
def test_a_table_is_read_however_it_is_written(text):
    plan = contract_plan(text, Scale.M0, 1000, d=3)
    assert (plan.accept, plan.reject) == (PRINTED.accept, PRINTED.reject)
    assert (plan.alpha, plan.beta) == pytest.approx((0.182492, 0.192581), abs=1e-6)


def test_multiples_of_m1_and_plain_times_give_the_same_plan():
    by_m1 = contract_plan("0 - 2.67\n1 - 4.32\n2 0.36 4.5", Scale.M1, 1000, d=3)
    plain = contract_plan("0;;890\n1;;1 440\n2;120;1,500.0", Scale.UNIT, 1000, d=3)
    assert by_m1.accept == plain.accept == PRINTED.accept


def test_a_range_of_counts_gives_a_terminated_plan():
    plan = contract_plan("0-5 - 3.1", Scale.M0, 1000, d=3)
    assert (plan.c, true_risks(plan).alpha) == (5, pytest.approx(0.094334, abs=1e-6))


def test_without_d_the_risks_are_made_equal():
    plan = contract_plan("0-4 - 2.7", Scale.M0, 1000)
    assert (plan.d, plan.alpha, plan.beta) == pytest.approx((2.7526, 0.1371, 0.1371), abs=1e-4)


def test_the_wrong_scale_is_warned_of():
    stated = {"d": 3, "alpha": 0.2, "beta": 0.2}
    assert contract_notices(contract_plan(TABLE, Scale.M0, 1000, **stated)) == []
    (notice,) = contract_notices(contract_plan(TABLE, Scale.M1, 1000, **stated))
    assert "multiples of the MTBF that should pass" in str(notice)


def test_a_table_cannot_borrow_a_printed_plans_name():
    assert contract_plan(TABLE, Scale.M0, 1000, d=3, name="4:2").name == "4:2 (edited)"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "one line for each"),
        ("1 - 2", "Line 1 .* expected 0 failures"),
        ("0 - 1\n2 - 2", "Line 2 .* expected 1 failures"),
        ("0 - 1\n1 - x", "Line 2 .* cannot read 'x'"),
        ("0 - 1\n1 - nan", "cannot read 'nan'"),
        ("0 - 1\nl - 2", "Line 2 .* number of failures"),
        ("0 - 1 2 3", "three columns"),
        ("0;;1,440", "decimals or thousands"),
        ("0;;1,44\n1;;2.5", "cannot read '2.5'"),
        ("0 - 2\n1 - 1", "1 failures, the accept time is less"),
        ("0 - 1\n1 3 2", "less than the accept time"),
        ("0 - 1\n1 0.5 2\n2 0.4 3", "2 failures, the reject time"),
        ("0 0.5 1", "0 failures, there can be no reject time"),
        ("0 - 1\n1 0.5 -", "accept time is missing"),
        ("0 - 1\n1 - -\n2 - 3", "accept time is missing"),
        ("0-999999 - 5", "at most 1499"),
        pytest.param("0 - 1\n" * 50_000, "at most 200000 characters", id="huge"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(text, words):
    with pytest.raises(InputError, match=words):
        contract_plan(text, Scale.M0, 1000, d=2)


@settings(max_examples=300)
@given(st.text('012.,;-e \t\n|"\0', max_size=30))
def test_any_text_gives_a_table_or_a_clear_refusal(text):
    with contextlib.suppress(InputError):
        accept, reject = read_boundaries("0" + text)
        assert len(accept) == len(reject) > 0

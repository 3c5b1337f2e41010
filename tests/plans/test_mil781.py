import pytest

from plans import wording
from plans.catalogue import catalogue_plan, named_plan
from plans.document import from_document, to_document
from plans.mil781 import mil_names
from plans.oc import operating_point, true_risks
from plans.plan import Method, Stated
from plans.stated import StatedMtbf
from plans.text import InputError
from tests.plans.printed import MIL

MINIMUM = StatedMtbf(500, Stated.M1)


def test_there_are_twenty():
    assert (len(MIL), mil_names()) == (20, tuple(MIL))


@pytest.mark.parametrize("name", MIL)
def test_exact_risks_and_scale(name):
    plan, row = named_plan(name, MINIMUM), MIL[name]
    risks = true_risks(plan)
    assert 100 * risks.alpha == pytest.approx(row["exact_alpha_percent"], abs=0.0051)
    assert 100 * risks.beta == pytest.approx(row["exact_beta_percent"], abs=0.0051)
    assert (plan.m1, plan.m0, plan.reject_count) == (500, 500 * row["d"], row["reject_at"])
    assert plan.max_time == pytest.approx(500 * row["max_time"])
    assert catalogue_plan(name, plan.m0).accept == plan.accept
    assert from_document(to_document(plan)) == plan
    assert "Compare this table with your contract's." in wording.origin(plan)


def test_taking_the_minimum_for_m0_lets_half_the_mtbf_pass():
    mistaken, right = catalogue_plan("XVII-D", 500), named_plan("XVII-D", MINIMUM)
    assert operating_point(mistaken, 250).accept_probability == pytest.approx(0.45, abs=0.005)
    assert operating_point(right, 250).accept_probability == pytest.approx(0.009, abs=0.0005)


def test_seven_sequential_plans_are_iec_plans_rescaled_but_not_the_first():
    def gap(mil, iec):
        ours, theirs = catalogue_plan(mil, 1).accept, catalogue_plan(iec, 1).accept
        return max(abs(a - b) for a, b in zip(ours, theirs, strict=True))

    twins = {"II": 5, "III": 2, "IV": 6, "V": 3, "VI": 7, "VII": 8, "VIII": 9}
    assert all(gap(f"{mil}-D", f"4:{iec}") < 0.02 for mil, iec in twins.items())
    assert gap("I-D", "4:1") > 0.2


@pytest.mark.parametrize("typed", ["xvii-d", "XVIID", " xvii d", "XVII–D", "MIL-HDBK-781 XVII-D"])
def test_names_are_read_however_they_are_typed(typed):
    assert catalogue_plan(typed, 1).name == "XVII-D"


@pytest.mark.parametrize(("name", "words"), [("xviiid", "contract's table"), ("XXII-D", "XXI-D")])
def test_a_missing_plan_says_what_to_do(name, words):
    with pytest.raises(InputError, match=words):
        catalogue_plan(name, 1)


def test_an_edited_table_loses_the_handbooks_name():
    document = to_document(named_plan("XVII-D", MINIMUM)) | {"boundaries": None, "c": 3}
    edited = from_document(document)
    assert (edited.name, edited.method) == ("XVII-D (edited)", Method.CONTRACT)


def test_a_table_typed_in_under_such_a_name_stays_in_version_1():
    typed = {"version": 1, "name": "XVII-D", "m0": 1500, "d": 3, "max_time": 2200, "c": 2}
    again = to_document(from_document(typed))
    assert (again["name"], again["version"], "stated" in again) == ("XVII-D", 1, False)

import json

import pytest

from plans.catalogue import catalogue_plan
from plans.document import from_document, read_plan, to_document
from plans.optimal import optimal_plan
from plans.plan import Method
from plans.terminated import Request, design_terminated
from plans.text import InputError
from plans.wald import wald_plan

PRINTED = catalogue_plan("4:7", 1000)
ROWS = [{"accept": 890}, {"accept": 1440}, {"reject": 120, "accept": 1500}]
PER_ITEM = Request(1e6, d=3, alpha=0.1, time_per_item=4380, ends_per_item=True, replaced=False)


@pytest.mark.parametrize(
    "make",
    [
        lambda: PRINTED,
        lambda: catalogue_plan("5:3", 0.07, "km"),
        lambda: catalogue_plan("2F", 1000).in_unit("d"),
        lambda: wald_plan(1000, 3, 0.1, 0.1, max_time=4000),
        lambda: optimal_plan(1000, 3, 0.1, 0.1),
        lambda: design_terminated(PER_ITEM).plan,
        lambda: design_terminated(Request(1, total_time=5000, d=3)).plan,
    ],
)
def test_a_plan_survives_strict_json(make):
    plan = make()
    assert from_document(json.loads(json.dumps(to_document(plan), allow_nan=False))) == plan


def test_the_documented_keys():
    document = to_document(PRINTED)
    assert document["boundaries"][2] == {"failures": 2, "reject": 120, "accept": 1500}
    assert (document["version"], document["max_time"], document["c"]) == (1, 1500, None)
    endless = to_document(catalogue_plan("2I", 1000))
    assert (endless["max_time"], endless["s"]) == (None, pytest.approx(693.147, abs=1e-3))


def test_a_hand_written_plan_needs_only_m0_and_boundaries():
    plan = from_document({"m0": 1000, "d": 3, "boundaries": ROWS}, unit="km")
    assert (plan.accept, plan.reject, plan.unit) == (PRINTED.accept, PRINTED.reject, "km")
    assert (plan.alpha, plan.beta) == pytest.approx((0.182492, 0.192581), abs=1e-6)
    assert from_document({"m0": 1000, "c": 4, "max_time": 2700}).d == pytest.approx(2.7526, 1e-4)
    assert from_document({"m0": 1000, "h0": 2000, "h1": 2000, "s": 700}).accept_time(2) == 3400


def test_stated_true_risks_are_not_believed():
    plan = from_document({**to_document(PRINTED), "true_alpha": 0.01})
    assert to_document(plan)["true_alpha"] == pytest.approx(0.182492, abs=1e-6)


def test_an_edited_plan_no_longer_passes_for_the_printed_one():
    document = to_document(PRINTED)
    document["boundaries"][0]["accept"] = 500
    plan = from_document(document)
    assert (plan.name, plan.method, plan.accept_time(0)) == ("4:7 (edited)", Method.CONTRACT, 500)
    assert to_document(plan)["printed_alpha"] is None


def test_an_edited_plan_that_exceeds_its_risks_is_no_longer_called_optimal():
    document = to_document(optimal_plan(1000, 3, 0.1, 0.1))
    document["boundaries"][0]["accept"] = 500
    assert from_document(document).method is Method.CONTRACT


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"version": 3}, "up to version 2"),
        ({"format": "other"}, "JSON object"),
        ({"m0": None}, "m0 is missing"),
        ({"m0": "1000"}, "m0 must be a finite number"),
        ({"m0": True}, "m0 must be a finite number"),
        ({"m0": 10**400}, "m0 must be a finite number"),
        ({"alpha": float("nan")}, "alpha must be a finite number"),
        ({"d": 0.5}, "greater than 1"),
        ({"name": "a\nb"}, "one line"),
        ({"max_time": 2000}, "max_time disagrees"),
        ({"boundaries": []}, "needs boundaries"),
        ({"boundaries": [1, 2]}, "list of rows"),
        ({"boundaries": [{"failures": 1, "accept": 5}]}, r"boundaries\[0\]: failures must be 0"),
        ({"boundaries": [{"accept": 5}, {"reject": 1}]}, r"boundaries\[1\]: accept is missing"),
        ({"boundaries": [{"accept": -5}]}, "greater than 0"),
        ({"boundaries": None, "h0": 5}, "h1 is missing"),
        ({"items": 1.5}, "whole number"),
        ({"ends_per_item": "yes"}, "true or false"),
    ],
)
def test_a_faulty_document_is_refused_with_the_key(change, words):
    with pytest.raises(InputError, match=words):
        from_document({**to_document(PRINTED), **change})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_is_read_as_any_shell_writes_it(tmp_path, encoding):
    (tmp_path / "plan.json").write_text(json.dumps(to_document(PRINTED)), encoding)
    assert read_plan(tmp_path / "plan.json") == PRINTED


@pytest.mark.parametrize("content", [b"", b"{", b"[]", b"\xff\x00\xfe", b"[" * 9999], ids=len)
def test_a_file_that_is_no_plan_is_named(tmp_path, content):
    (tmp_path / "odd.json").write_bytes(content)
    with pytest.raises(InputError, match=r"odd\.json"):
        read_plan(tmp_path / "odd.json")

import pytest

from campaigns.api.plan_shapes import TerminatedPlanOutput
from tests.api import refusal

RISKS = {"m0": 1000, "d": 2, "alpha": 0.1, "beta": 0.1}


@pytest.fixture
def caller(api, cast):
    return api(cast.rival)


def test_the_catalogue_is_listed_and_scaled(caller):
    assert len(caller.get("plans/").json()["plans"]) == 47
    plan = caller.get("plans/printed/", {"plan": "4:2", "lambda0": 0.001}).json()
    assert (plan["max_time"], plan["true_alpha"]) == (10_300, pytest.approx(0.128412, abs=1e-6))
    assert 1000 in [point["mtbf"] for point in plan["oc"]]


def test_a_terminated_plan_has_exactly_the_keys_in_the_schema(caller):
    plan = caller.post("plans/terminated/", {"m0": 1000, "total_time": 2700, "alpha": 0.1}).json()
    assert (plan["c"], plan["true_d"]) == (4, pytest.approx(2.7526, abs=1e-4))
    assert plan.keys() == TerminatedPlanOutput().fields.keys() - {"stated", "table_origin"}


def test_sequential_plans_are_optimal_unless_wald_is_asked_for(caller):
    assert caller.post("plans/sequential/", RISKS).json()["true_beta"] <= 0.1
    wald = caller.post("plans/sequential/", RISKS | {"method": "wald"}).json()
    assert (wald["max_time"], wald["h0"]) == (None, pytest.approx(2197.22, abs=0.01))


def test_a_contract_table_gets_its_exact_risks(caller):
    table = {"m0": 1000, "d": 3, "times_in": "m0", "boundaries": "0-5 - 3.1"}
    assert caller.post("plans/contract/", table).json()["alpha"] == pytest.approx(0.094334, 1e-5)


def test_a_comparison_recommends_one_plan(caller):
    found = caller.post("plans/comparison/", RISKS | {"items": 5, "days": 100}).json()
    (best,) = [one for one in found["candidates"] if one["recommended"]]
    assert (best["plan"]["method"], best["fits"]) == ("optimal", True)
    assert best["longest"]["days"] == pytest.approx(best["plan"]["max_time"] / 120)


def test_with_too_little_time_one_plan_is_recommended_with_the_changes_needed(caller):
    need = {"m0": 50_000, "alpha": 0.1, "beta": 0.1, "d": 2, "items": 40, "days": 365}
    found = caller.post("plans/comparison/", need).json()
    advice = found["recommendation"]
    marked = [place for place, one in enumerate(found["candidates"]) if one["recommended"]]
    assert (marked, advice["meets_need"]) == ([], False)
    assert found["candidates"][advice["candidate"]]["shortened"]
    changes = {change["field"]: change["value"] for change in advice["changes"]}
    assert changes == {"items": 55, "days": 501, "d": 2.2}


@pytest.mark.parametrize(
    ("path", "change", "field"),
    [
        ("terminated", {"d": 1}, "d"),
        ("terminated", {"lambda0": 0.001}, "m0"),
        ("sequential", {"max_time": 5000}, "max_time"),
        ("sequential", {"d": 1.1}, "d"),
        ("contract", {"times_in": "m1", "boundaries": "0 - x"}, "boundaries"),
        ("comparison", {"beta": 0.9}, "beta"),
    ],
)
def test_an_impossible_request_names_its_key(caller, path, change, field):
    assert refusal(caller.post(f"plans/{path}/", RISKS | change)) == (400, field, None)


@pytest.mark.parametrize("path", ["terminated", "sequential", "comparison"])
def test_m1_stands_beside_m0(caller, path):
    asked = {"m1": 500, "d": 3, "alpha": 0.2, "beta": 0.2}
    assert caller.post(f"plans/{path}/", asked).json()["m0"] == 1500
    both = caller.post(f"plans/{path}/", asked | {"m0": 1500})
    assert (both.status_code, "Give the one figure" in both.text) == (400, True)


def test_a_handbook_plan_comes_with_its_note_and_its_saving(caller):
    plan = caller.get("plans/printed/", {"plan": "xvii-d", "m1": 500}).json()
    assert (plan["max_time"], "Compare this table" in plan["warnings"][0]) == (2150, True)
    saving = caller.post("plans/saving/", {"plan": plan, "items": 10}).json()
    assert saving["saved_days"] == pytest.approx(saving["saved_time"] / 240)
    assert (saving["plan"]["method"], saving["plan"]["stated"]) == ("optimal", "m1")


def test_a_demonstration_or_a_named_minimum_becomes_a_requirement(api, cast, draft):
    buyer, asked = api(cast.buyer), {"mtbf": 500, "confidence": 0.8, "failures": 2}
    designed = buyer.post("plans/demonstration/", asked).json()
    assert designed["chances_of_passing"][0]["accept_probability"] == pytest.approx(0.2)
    for plan, time in ((designed, 2139.515), ({"name": "XVII-D", "m1": 500}, 2150)):
        stored = buyer.post(f"campaigns/{draft.pk}/requirements/", {"plan": plan}).json()["plan"]
        assert (stored["stated"], stored["max_time"]) == ("m1", pytest.approx(time))


def test_an_acceleration_factor_shortens_the_days(caller):
    need = {"m0": 1000, "alpha": 0.1, "beta": 0.1, "d": 3, "items": 5, "acceleration": 10}
    first = caller.post("plans/comparison/", need).json()["candidates"][0]
    assert first["longest"]["days"] == pytest.approx(first["plan"]["max_time"] / (5 * 24 * 10))
    assert caller.post("plans/comparison/", need | {"acceleration": 0}).status_code == 400

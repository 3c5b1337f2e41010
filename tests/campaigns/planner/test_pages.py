import json
from html import escape
from urllib.parse import parse_qsl

import pytest
from django.urls import reverse

from plans.catalogue import catalogue_plan
from plans.document import to_document

ASKED = {"m0": "1000", "unit": "h", "alpha": "10%", "beta": "10%", "d": "2"}
TABLE = {"m0": "1000", "unit": "h", "scale": "m0", "boundaries": "0 - .89\n1 - 1.44\n2 .12 1.5"}


@pytest.fixture
def page(cast, signed_in):
    """Any signed-in user may plan: this one is a supplier with no campaign."""
    client = signed_in(cast.rival)

    def open_page(name, /, **fields):
        fields = fields and {"stated": "m0"} | fields
        send = client.post if name == "planner-contract" and fields else client.get
        response = send(reverse(name), fields)
        assert response.status_code == 200
        return response

    return open_page


@pytest.mark.parametrize(
    "kind", ["", "-catalogue", "-demonstration", "-terminated", "-sequential", "-contract"]
)
def test_a_page_opens_with_no_complaint(page, kind):
    assert not page(f"planner{kind}").context["form"].errors


def test_what_was_typed_travels_to_the_next_tab_without_being_judged(page):
    form = page("planner-terminated", m0="900 FIT", unit="d").context["form"]
    assert (form["m0"].value(), form["unit"].value(), form.errors) == ("900 FIT", "d", {})


def test_plans_are_compared_with_their_calendar_time(page):
    text = page("planner", **ASKED, items="5", days="3 months").text
    assert "IEC 605-7 plan 4:2" in text
    assert "86 days" in text  # 10,300 h at 120 h a day
    assert "Use this plan" not in text


def test_each_change_offered_is_a_link_to_a_plan_that_meets_the_need(page):
    response = page("planner", **ASKED | {"d": "3"}, items="1", days="100")
    assert not response.context["recommendation"].meets_need
    queries = [change["query"] for change in response.context["changes"]]
    assert len(queries) == 3
    for query in queries:
        assert f'href="?{escape(query)}"' in response.text
        assert page("planner", **dict(parse_qsl(query))).context["recommendation"].meets_need


def test_a_lieberman_plan_shows_walds_figures_too(page):
    assert "Wald: failures" in page("planner-catalogue", m0="1000", unit="h", plan="2F").text


def test_a_terminated_plan_offers_its_neighbours(page):
    asked = {"m0": "900 FIT", "unit": "h", "d": "3", "alpha": "0.1", "time_per_item": "6 months"}
    response = page("planner-terminated", **asked)
    assert (response.context["plan"].c, response.context["plan"].items) == (5, 800)
    assert "Allow 6 failures" in response.text
    assert "(u/(√D − 1))²" in response.text


def test_a_pasted_table_shows_its_exact_risks_and_its_name_as_text(page):
    text = page("planner-contract", **TABLE, d="3", name="<b>B.7</b>").text
    assert "18.25 %" in text
    assert "<b>B.7" not in text


def test_a_pasted_plan_file_must_be_for_the_stated_mtbf(page):
    plan = catalogue_plan("4:7", 1000)
    pasted = TABLE | {"boundaries": json.dumps(to_document(plan))}
    assert page("planner-contract", **pasted).context["plan"] == plan
    assert "m0" in page("planner-contract", **pasted | {"m0": "5"}).context["form"].errors


@pytest.mark.parametrize(
    ("name", "fields", "place", "words"),
    [
        ("planner", {"d": "1"}, "d", "greater than 1"),
        ("planner", {"m0": "nan"}, "m0", "finite number"),
        ("planner", {"alpha": "10"}, "alpha", "10%"),
        ("planner", {"days": "30"}, "items", "how many items"),
        ("planner", {"days": "30", "items": "3", "unit": "km"}, "daily_use", "in a day"),
        ("planner-terminated", {"d": ""}, "__all__", "two of these three"),
        ("planner-sequential", {"method": "m0", "max_time": "5000"}, "max_time", "9,612 h"),
        ("planner-sequential", {"method": "m0", "d": "1.1"}, "d", "limit here is 350"),
        ("planner-contract", TABLE | {"boundaries": "0 - x"}, "boundaries", "Line 1"),
        ("planner-contract", TABLE | {"boundaries": "{"}, "boundaries", "line 1"),
    ],
)
def test_an_impossible_request_is_explained_beside_its_field(page, name, fields, place, words):
    assert words in page(name, **ASKED | fields).context["form"].errors[place][0]


def test_what_the_figure_means_has_no_default(page):
    assert " checked" not in page("planner").text
    assert list(page("planner", **ASKED, stated="").context["form"].errors) == ["stated"]


def test_every_change_offered_keeps_a_stated_minimum(page):
    changes = page("planner", **ASKED, stated="m1", items="1", days="500").context["changes"]
    found = [page("planner", **dict(parse_qsl(each["query"]))).context for each in changes]
    assert [each["recommendation"].candidate.plan.m1 for each in found] == [1000] * 3


def test_a_demonstration_shows_the_suppliers_chances(page):
    text = page("planner-demonstration", m0="1000", unit="h", confidence="90%", failures="0").text
    assert all(each in text for each in ("2,302.585 h", "31.6 %", "46.4 %", "21,854.3 h"))
    assert "would save no time" in text


def test_an_m0_from_another_tab_is_not_taken_for_a_minimum(page):
    assert not page("planner-demonstration", m0="1000").context["form"]["m0"].value()

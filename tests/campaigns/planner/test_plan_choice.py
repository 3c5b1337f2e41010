"""The forms that give a draft its plan without the planner."""

import re

import pytest
from django.urls import reverse

from campaigns.models import Campaign, Requirement

NEW = {"name": "Radios", "equipment": "Radio", "supplier": "New Works", "time_zone": "UTC"}
NEW |= {"unit": "h", "validity_test": "preferred", "confidence": "0.8", "m0": "50,000"}
NEW |= {"stated": "m0"}


@pytest.fixture
def create(cast, signed_in):
    client = signed_in(cast.buyer)
    return lambda **fields: client.post(reverse("campaigns:new"), NEW | fields)


def test_with_no_code_the_draft_gets_the_recommended_plan(create):
    assert create(items=60, days="1 year").url == Campaign.objects.get().get_absolute_url()
    plan = Requirement.objects.get().plan
    assert (plan["method"], plan["m1"], plan["alpha"], plan["beta"]) == ("optimal", 25e3, 0.1, 0.1)
    assert plan["max_time"] <= 60 * 8760


def test_too_little_time_leads_to_the_changes_that_would_mend_it(create):
    sent = create(items=40, days="1 year")
    page = sent.client.get(sent.url)
    assert "Your time is too short" in page.text
    assert "Test 55 items instead of 40." in page.text
    assert page.context["target"].requirement.plan["max_time"] == 40 * 8760


def test_a_named_plan_is_taken_with_a_warning_if_it_may_overrun(create):
    sent = create(items=40, days="365", plan="4:2")
    assert "may need more time than you have" in sent.client.get(sent.url).text
    assert Requirement.objects.get().plan["name"] == "4:2"


def test_distance_needs_the_daily_use(create):
    assert "daily_use" in create(unit="km", items=4, days="30").context["form"].errors
    assert not Campaign.objects.exists()


def test_a_named_plan_is_changed_for_the_recommended_one(cast, draft, signed_in):
    client = signed_in(cast.buyer)
    url = reverse("campaigns:change-plan", args=[draft.pk, Requirement.objects.get().pk])
    page = client.get(url)
    assert page.context["form"]["plan"].value() == "4:2"
    assert f'href="/planner/?target=requirement-{Requirement.objects.get().pk}"' in page.text
    client.post(url, {"m0": "2 years", "stated": "m0", "plan": ""})
    plan = Requirement.objects.get().plan
    assert (plan["method"], plan["m0"]) == ("optimal", 17_520)


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"stated": ""}, "stated"),
        ({"demonstrated_at": "90%", "failures": 0}, "stated"),
        ({"stated": "m1", "demonstrated_at": "90", "failures": 0}, "demonstrated_at"),
        ({"stated": "m1", "demonstrated_at": "90%"}, "failures"),
        ({"stated": "m1", "demonstrated_at": "90%", "items": 1, "days": 9}, "days"),
        ({"stated": "m1", "demonstrated_at": "90%", "plan": "4:2"}, "plan"),
        ({"stated": "m1", "failures": 0}, "demonstrated_at"),
    ],
)
def test_nothing_is_guessed(create, fields, field):
    assert list(create(**fields).context["form"].errors) == [field]


@pytest.mark.parametrize(
    ("fields", "c", "items"),
    [
        ({"failures": 2}, 2, None),
        ({"items": 10, "days": 10}, 2, 10),  # 2,400 h, and a third failure takes 2,758 h
        ({"failures": 2, "days": 10}, 2, 9),
    ],
)
def test_a_confidence_level_gives_a_demonstration_that_can_be_changed(create, fields, c, items):
    client = create(m0="500", stated="", demonstrated_at="80%", **fields).client
    row = Requirement.objects.get()
    assert (row.plan["c"], row.plan["items"], round(row.plan["max_time"])) == (c, items, 2140)
    url = reverse("campaigns:change-plan", args=[row.campaign_id, row.pk])
    form = client.get(url).context["form"]
    assert form.initial == {"m0": 500, "stated": "m1", "demonstrated_at": "80%", "failures": 2}


def test_the_optimal_plan_beside_a_named_one_is_adopted_in_one_click(create):
    client = create(m0="500", stated="m1", plan="XVII-D").client
    page = client.get(reverse("campaigns:specification", args=[Campaign.objects.get().pk]))
    assert "Compare this table with your contract" in page.text
    seal = re.search(r'value="([^"]+)">\s*Use the optimal plan instead', page.text)[1]
    target = re.search(r'name="target" value="([^"]+)"', page.text)[1]
    client.post(reverse("planner-adopt"), {"plan": seal, "target": target})
    plan = Requirement.objects.get().plan
    assert (plan["method"], plan["stated"], plan["m1"], plan["m0"]) == ("optimal", "m1", 500, 1500)

"""The forms that give a draft its plan without the planner."""

import pytest
from django.urls import reverse

from campaigns.models import Campaign, Requirement

NEW = {"name": "Radios", "equipment": "Radio", "supplier": "New Works", "time_zone": "UTC"}
NEW |= {"unit": "h", "validity_test": "preferred", "confidence": "0.8", "m0": "50,000"}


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
    client.post(url, {"m0": "2 years", "plan": ""})
    plan = Requirement.objects.get().plan
    assert (plan["method"], plan["m0"]) == ("optimal", 17_520)

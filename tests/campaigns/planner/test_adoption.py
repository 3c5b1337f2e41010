import pytest
from django.urls import reverse

from campaigns.models import Campaign, Requirement
from campaigns.planner.signed_plan import sign_plan
from campaigns.services.campaigns import start_campaign
from plans.catalogue import catalogue_plan
from plans.document import from_document
from plans.terminated import Request, design_terminated
from tests.browser import check_accessible

PLAN = design_terminated(Request(2400, d=2, alpha=0.1, items=10, guarantee=True)).plan
NEW = {"name": "Pumps", "equipment": "Pump", "supplier": "New Works", "time_zone": "UTC"}
NEW |= {"validity_test": "preferred", "confidence": "0.8", "repairable": "on"}


def adopt(client, target, plan=PLAN, **fields):
    return client.post(
        reverse("planner-adopt"), {"plan": sign_plan(plan), "target": target, **fields}
    )


def plans_of(campaign):
    return [from_document(row.plan) for row in Requirement.objects.filter(campaign=campaign)]


def first_requirement(campaign):
    return f"requirement-{Requirement.objects.filter(campaign=campaign).first().pk}"


def test_a_drafts_plan_is_replaced_by_exactly_the_one_shown(cast, draft, signed_in):
    response = adopt(signed_in(cast.buyer), first_requirement(draft))
    assert response.url == reverse("campaigns:specification", args=[draft.pk])
    assert plans_of(draft) == [PLAN]


def test_a_plan_is_added_in_the_campaigns_unit(cast, signed_in):
    draft = cast.draft(unit="d")
    adopt(signed_in(cast.buyer), f"campaign-{draft.pk}")
    assert [(plan.m0, plan.unit) for plan in plans_of(draft)] == [(1000, "d"), (100, "d")]


def test_a_plan_in_another_quantity_is_refused(cast, signed_in):
    draft = cast.draft(unit="km")
    assert "counts in km" in adopt(signed_in(cast.buyer), first_requirement(draft)).text
    assert plans_of(draft) == [catalogue_plan("4:2", 1000, "km")]


def test_an_end_per_item_that_needs_repairs_is_refused_where_there_are_none(cast, signed_in):
    request = Request(1000, items=10, time_per_item=500, alpha=0.1, ends_per_item=True)
    target = first_requirement(cast.draft(repairable=False))
    response = adopt(signed_in(cast.buyer), target, design_terminated(request).plan)
    assert "End on accumulated time" in response.text


def test_a_new_campaign_asks_for_the_rest_and_keeps_the_plan(cast, signed_in):
    client = signed_in(cast.buyer)
    assert not adopt(client, "new").context["form"].errors
    assert not Campaign.objects.exists()
    adopt(client, "new", **NEW, unit="h")
    assert plans_of(Campaign.objects.get(name="Pumps")) == [PLAN]


def test_a_supplier_cannot_create_a_campaign_this_way(cast, signed_in):
    assert adopt(signed_in(cast.maker), "new", **NEW, unit="h").status_code == 403


@pytest.mark.parametrize("who", ["maker", "auditor", "rival"])
def test_only_the_administration_changes_a_drafts_plan(cast, draft, signed_in, who):
    response = adopt(signed_in(getattr(cast, who)), first_requirement(draft))
    assert "no longer change that" in response.text
    assert draft.name not in response.text
    assert plans_of(draft) == [catalogue_plan("4:2", 1000)]


def test_a_campaign_that_started_meanwhile_keeps_its_plan(cast, draft, signed_in):
    start_campaign(cast.buyer, draft)
    assert "no longer change that" in adopt(signed_in(cast.buyer), first_requirement(draft)).text
    assert plans_of(draft) == [catalogue_plan("4:2", 1000)]


def test_a_damaged_plan_leads_back_to_the_planner(cast, signed_in):
    fields = {"plan": sign_plan(PLAN)[:-2], "target": "new"}
    response = signed_in(cast.buyer).post(reverse("planner-adopt"), fields, follow=True)
    assert "was damaged" in response.text


def test_a_plan_downloads_as_plan_json(cast, signed_in):
    response = signed_in(cast.rival).post(reverse("planner-download"), {"plan": sign_plan(PLAN)})
    assert from_document(response.json()) == PLAN
    assert len(response.json()["boundaries"]) == 15


@pytest.mark.browser
def test_from_a_draft_through_the_planner_and_back(transactional_db, cast, open_page):
    draft = cast.draft()
    page = open_page(cast.buyer, 390)
    page.goto(reverse("campaigns:specification", args=[draft.pk]))
    page.get_by_role("link", name="Design a plan").click()
    page.get_by_label("Items on test").fill("5")
    page.get_by_label("Time available").fill("3 months")
    page.get_by_role("button", name="Recommend a plan").click()
    page.get_by_text("Recommended plan", exact=True).wait_for()
    check_accessible(page)
    page.get_by_role("button", name="Use this plan").first.click()
    page.get_by_text("The campaign has its plan").wait_for()
    check_accessible(page)
    (plan,) = plans_of(draft)
    assert plan.name == "Optimal"
    assert plan.max_time <= 5 * 3 * 730

import pytest

from campaigns.models import Campaign
from tests.api import refusal
from tests.cast import hour

NEW = {"name": "Pumps", "equipment": "Pump", "supplier": "Making Works"}
CATALOGUE = {"name": "4:2", "m0": 1000}


def plans_of(client):
    return [row["plan"] for row in client.get("requirements/").json()["results"]]


@pytest.mark.parametrize(
    ("plan", "max_time"),
    [({"name": "5:3", "m0": 100}, 310), ({"m0": 100, "max_time": 230, "c": 4}, 230)],
)
def test_a_draft_is_made_with_a_catalogue_plan_or_a_document(api, cast, plan, max_time):
    made = api(cast.buyer).post("campaigns/", NEW | {"unit": "km", "plan": plan})
    assert (made.status_code, made.json()["status"]) == (201, "draft")
    [stored] = plans_of(api(cast.buyer, Campaign.objects.get()))
    assert (stored["unit"], stored["max_time"]) == ("km", pytest.approx(max_time))


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"plan": {"name": "4:99", "m0": 1}}, "plan"),
        ({"plan": {"name": "4:2"}}, "plan.m0"),
        ({"plan": {"name": "4:2", "m0": -1}}, "plan.m0"),
        ({"plan": {"m0": 100, "max_time": 230, "c": 4, "alfa": 0.1}}, "plan.alfa"),
        ({"time_zone": "Mars/Olympus"}, "time_zone"),
        ({"confidence": 80}, "confidence"),
        ({"status": "running"}, "status"),
    ],
)
def test_a_faulty_draft_is_not_made(api, cast, values, field):
    assert refusal(api(cast.buyer).post("campaigns/", NEW | values)) == (400, field, None)
    assert not Campaign.objects.exists()


def test_a_stored_plan_can_be_sent_back_as_it_is(api, cast, draft):
    buyer = api(cast.buyer, draft)
    [plan] = plans_of(buyer)
    assert buyer.post("requirements/", {"plan": plan, "title": "Again"}).status_code == 201
    assert plans_of(buyer) == [plan, plan]


def test_a_requirement_changes_and_goes_only_in_a_draft(api, cast, draft):
    buyer = api(cast.buyer, draft)
    added = buyer.post("requirements/", {"plan": CATALOGUE}).json()
    change = {"version": added["version"], "plan": {"name": "2F", "m0": 50}}
    path = f"requirements/{added['id']}/"
    assert buyer.patch(path, change).json()["plan"]["name"] == "2F"
    assert buyer.patch(path, change).status_code == 409
    assert buyer.delete(path).status_code == 204
    buyer.post("start/")
    [kept] = buyer.get("requirements/").json()["results"]
    assert buyer.delete(f"requirements/{kept['id']}/").status_code == 409


def test_a_change_needs_the_version_that_was_read(buyer):
    version = buyer.get("").json()["version"]
    assert refusal(buyer.patch("", {"name": "First"})) == (400, "version", None)
    assert buyer.patch("", {"name": "First", "version": version}).json()["name"] == "First"
    assert buyer.patch("", {"name": "Second", "version": version}).status_code == 409


def test_the_specification_is_frozen_once_started(buyer):
    version = buyer.get("").json()["version"]
    assert buyer.patch("", {"repairable": False, "version": version}).status_code == 409


def test_the_list_gives_each_members_own_role(api, cast, campaign):
    cast.draft(name="Later")
    [listed] = api(cast.auditor).get("campaigns/?status=running").json()["results"]
    assert (listed["name"], listed["role"], listed["supplier"]) == (
        "Radios",
        "auditor",
        "Making Works",
    )


def test_a_draft_has_no_result(api, cast, draft):
    assert api(cast.buyer, draft).get("result/").status_code == 409


def test_the_result_is_provisional_unless_the_campaign_is_closed(buyer, item):
    buyer.post("items/start/", {"at": hour(0), "all": True})
    failure = buyer.post("failures/", {"item": "A", "at": hour(400)}).json()
    assert buyer.get("result/").json()["provisional"]

    closed = buyer.post("close/", {"logs_complete_through": hour(1000)}).json()
    result = buyer.get("result/").json()
    figures = result["findings"][0]["result"]
    assert (result["provisional"], result["as_of"]) == (False, "2024-02-11T16:00:00Z")
    assert (result["conclusion"], result["audit_head"]) == ("continue", closed["audit_head"])
    assert (figures["total_time"], figures["relevant_failures"]) == (1000, 1)
    assert [(line["failure"], line["time"]) for line in figures["breakdown"]] == [
        (failure["id"], 400)
    ]

    buyer.post("reopen/", {"reason": "More logs came"})
    result = buyer.get("result/").json()
    assert (result["provisional"], result["conclusion"]) == (True, "accept")


def test_the_planners_answer_can_be_sent_on_as_it_is(api, cast, draft):
    wanted = {"m0": 1000, "total_time": 9000, "alpha": 0.1}
    plan = api(cast.buyer).post("plans/terminated/", wanted).json()
    added = api(cast.buyer, draft).post("requirements/", {"plan": plan})
    assert added.json()["plan"]["boundaries"] == plan["boundaries"]

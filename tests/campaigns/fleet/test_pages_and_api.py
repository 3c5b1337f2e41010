import pytest
from django.urls import reverse

from campaigns.audit.verify import campaign_faults
from campaigns.fleet.facts import live_items
from campaigns.models import AuditEntry, Failure
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period, open_periods, return_to_service
from campaigns.services.sign_offs import sign_off
from tests.api import refusal
from tests.cast import hour

PASTED = """Serial\tSite\tStatus\t2024
RX-101\tHill\t\t1.10
RX-102\tHill\t\t1.1
RX-10\tPort\t\tété
SP-7\t\tspare
"""


@pytest.fixture
def page(client, cast, campaign):
    """The supplier's pages, once the fleet is pasted in and all of it is started at hour 0."""

    def page(name, *args, query="", **sent):
        address = reverse(f"campaigns:{name}", args=[campaign.pk, *args]) + query
        return client.post(address, sent, follow=True) if sent else client.get(address)

    client.force_login(cast.maker)
    assert "4 items were added" in page("add-items", names=PASTED, quantity=1).text
    page("start-or-stop", action="start", scope="found", at=hour(0))
    return page


def ids(campaign, *names):
    return list(live_items(campaign).filter(name__in=names).values_list("pk", flat=True))


def shown(page, query):
    return [item.name for item in page("items", query=query).context["object_list"]]


def test_items_are_found_ordered_and_summed_by_site(page, campaign, api, cast):
    for name, at in (("RX-101", 10), ("RX-102", 30), ("RX-10", 25)):
        page(
            "start-or-stop", action="stop", scope="ticked", ticked=ids(campaign, name), at=hour(at)
        )
    assert "RX-102: " in page("log-failure", item="02", at=hour(5)).text
    assert AuditEntry.objects.filter(subject="1 item").count() == 3

    assert shown(page, "?q=hill") == ["RX-101", "RX-102"]
    assert shown(page, "?q=été") == ["RX-10"]
    assert shown(page, "?q=%25") == []
    assert shown(page, "?attribute=2024&value=1.10") == ["RX-101"]
    assert shown(page, "?show=spare") == shown(page, "?site=-") == ["SP-7"]
    assert shown(page, "?sort=-time") == ["RX-102", "RX-10", "RX-101", "SP-7"]
    assert shown(page, "?sort=-failures")[0] == "RX-102"
    groups = page("sites", query="?sort=-time").context["object_list"]
    figures = [(g.value, g.units, g.test_time, g.relevant_failures) for g in groups]
    assert figures == [("Hill", 2, 40, 1), ("Port", 1, 25, 0), ("", 1, 0, 0)]

    maker = api(cast.maker, campaign)
    summary = maker.get("items/summary/?by=2024").json()
    assert summary["units"] == {"spare": 1, "stopped": 3}
    assert [group["test_time"] for group in summary["groups"]] == [30, 10, 25, 0]
    [found] = maker.get("items/?state=stopped&site=Hill&attribute=2024=1.1").json()["results"]
    assert (found["name"], found["test_time"], found["relevant_failures"]) == ("RX-102", 30, 1)


def test_part_of_a_serial_number_serves_a_person_but_not_a_program(page, campaign, api, cast):
    assert "RX-10, RX-101, RX-102" in page("log-failure", item="rx", at=hour(1)).text
    page("log-failure", item="rx-10", at=hour(1))
    assert [failure.item.name for failure in Failure.objects.all()] == ["RX-10"]
    answer = api(cast.maker, campaign).post("failures/", {"item": "102", "at": hour(2)})
    assert refusal(answer)[:2] == (400, "item")


def test_a_spare_starts_only_on_purpose_and_a_retired_item_never(page, campaign, api, cast):
    def start(*names):
        page(
            "start-or-stop",
            action="start",
            scope="ticked",
            ticked=ids(campaign, *names),
            at=hour(9),
        )
        return sorted(open_periods(campaign).values_list("item__name", flat=True))

    [pk] = ids(campaign, "RX-10")
    assert "Stop RX-10" in page("start-or-stop", query=f"?stop={pk}").text
    page("start-or-stop", action="retired", scope="ticked", ticked=pk, at=hour(8))
    assert shown(page, "?show=retired") == ["RX-10"]
    assert page("item", pk).context["view"].item.test_time == 8
    maker = api(cast.maker, campaign)
    assert maker.post("items/start/", {"at": hour(9), "all": True}).json() == {"changed": 0}
    assert start("RX-10", "SP-7") == ["RX-101", "RX-102"]
    assert start("SP-7") == ["RX-101", "RX-102", "SP-7"]


def test_retiring_in_agreed_time_waits_and_the_item_runs_meanwhile(page, campaign, api, cast):
    for user in (cast.maker, cast.buyer):
        sign_off(user, campaign, through=hour(20))
    maker, retiring = api(cast.maker, campaign), {"items": ["RX-10"], "status": "retired"}
    assert refusal(maker.post("items/mark/", retiring))[:2] == (400, "at")
    answer = maker.post("items/mark/", retiring | {"at": hour(8)})
    assert answer.json() == {"changed": 1, "awaiting_approval": 1}
    assert "RX-10" in shown(page, "?show=running")


def test_details_are_edited_without_approval_but_cannot_retire_a_running_item(
    page, campaign, api, cast
):
    item = live_items(campaign).get(name="RX-10")
    page("item-details", item.pk, site="Quay", new_name="Lot", new_value="7", version=item.version)
    item.refresh_from_db()
    assert (item.site, item.attributes) == ("Quay", {"Lot": "7"})
    assert "1 item has new details" in page("add-items", names="RX-10\tMole", quantity=1).text
    assert "still running" in page("add-items", names="RX-10\tretired", quantity=1).text
    item.refresh_from_db()
    sent = {"attributes": {"lot": "8"}, "version": item.version}
    answer = api(cast.maker, campaign).post(f"items/{item.pk}/details/", sent).json()
    assert (answer["site"], answer["attributes"]) == ("Mole", {"Lot": "8"})
    campaign.refresh_from_db()
    assert list(campaign_faults(campaign)) == []


def test_what_is_down_is_named_and_can_be_put_back(page, campaign, cast):
    item = live_items(campaign).get(name="RX-102")
    log_failure(cast.maker, item, at=hour(5), stopped=True)
    text = page("items").text
    assert "Failed on 2024-01-01 05:00" in text
    assert reverse("campaigns:back-in-service", args=[campaign.pk, item.pk]) in text
    return_to_service(cast.maker, item, hour(7))
    assert "Back in service on 2024-01-01 07:00" in page("item", item.pk).text


@pytest.mark.parametrize(("units", "warns"), [(8, True), (10, False)])
def test_starting_a_batch_warns_if_fewer_of_its_units_ran_before(
    page, cast, campaign, units, warns
):
    [batch] = add_items(cast.maker, campaign, ["Cards"], quantity=10)
    log_period(cast.maker, batch, start=hour(0), end=hour(5), quantity=units)
    started = page("start-or-stop", action="start", scope="found", at=hour(9))
    assert ("fewer ran before in: Cards" in started.text) == warns

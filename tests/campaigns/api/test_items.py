import pytest

from tests.api import refusal
from tests.cast import hour


def running(client):
    return [item["name"] for item in client.get("items/?running=true").json()["results"]]


@pytest.fixture
def fleet(maker):
    maker.post("items/bulk/", {"names": ["A", "B", "C"]})


def test_adding_an_item_again_changes_nothing(maker):
    statuses = [maker.post("items/", {"name": "A", "quantity": 5}).status_code for _ in range(2)]
    assert statuses == [201, 200]
    assert refusal(maker.post("items/", {"name": "A", "quantity": 6}))[1] == "name"


def test_a_bulk_counts_the_new_items(maker, fleet):
    assert maker.post("items/bulk/", {"names": ["C", "D"]}).json() == {"created": 1}
    assert maker.post("items/bulk/", {"names": ["C", "D"]}).status_code == 200
    assert refusal(maker.post("items/bulk/", {"names": ["E", ""]})) == (400, "names.1", None)


def test_items_start_and_stop_by_name_or_all_at_once(maker, fleet):
    assert maker.post("items/start/", {"at": hour(0), "items": ["A", "b"]}).json() == {"changed": 2}
    assert running(maker) == ["A", "B"]
    assert maker.post("items/start/", {"at": hour(1), "all": True}).json() == {"changed": 1}
    assert maker.post("items/stop/", {"at": hour(2), "items": ["B"]}).json() == {"changed": 1}
    since = [item["running_since"] for item in maker.get("items/").json()["results"]]
    assert since == ["2024-01-01T00:00:00Z", None, "2024-01-01T01:00:00Z"]


@pytest.mark.parametrize(
    ("choice", "field"),
    [({}, "items"), ({"items": ["A"], "all": True}, "items"), ({"items": ["A", "Z"]}, "items.1")],
)
def test_nothing_starts_unless_the_choice_is_plain(maker, fleet, choice, field):
    assert refusal(maker.post("items/start/", {"at": hour(0), **choice})) == (400, field, None)
    assert running(maker) == []


def test_an_item_comes_back_into_service_once(maker, fleet):
    answers = [maker.post("items/back-in-service/", {"item": "B"}) for _ in range(2)]
    assert [answer.status_code for answer in answers] == [201, 409]
    assert running(maker) == ["B"]


def test_a_list_past_its_limit_is_refused_before_it_is_read(maker):
    response = maker.post("items/bulk/", {"names": [""] * 50_001})
    assert refusal(response) == (400, "names", None)

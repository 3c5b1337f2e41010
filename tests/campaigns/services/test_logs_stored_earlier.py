"""A log that version 1.0.0 accepted stays usable, where today's rules would refuse it."""

import pytest

from campaigns.models import Item, MeterReading
from campaigns.services.corrections import correct, void
from campaigns.services.items import add_items, item_named
from campaigns.services.ledger_access import as_party_while_running
from campaigns.services.periods import log_period
from campaigns.services.readings import log_reading
from plans.text import InputError
from tests.campaigns.imports.support import PERIODS, bring, standing
from tests.cast import hour


@pytest.fixture
def store(cast, campaign):
    def unchecked(record):
        with as_party_while_running(cast.maker, campaign, "stored") as ledger:
            return ledger.add(record)

    return unchecked


@pytest.fixture
def doubts(cast, campaign, api):
    def codes():
        listed = api(cast.auditor, campaign).get("result/").json()["reservations"]
        return [each["code"] for each in listed if each["code"] != "provisional"]

    return codes


def test_a_meter_ahead_of_the_clock_is_a_reservation_until_it_is_mended(
    cast, campaign, item, store, doubts
):
    stored = [store(MeterReading(item=item, at=hour(1 + n / 60), value=24 * n)) for n in range(4)]
    assert (standing(campaign), doubts()) == ((72, 0), ["meter_outruns_clock"])
    log_reading(cast.maker, item, at=hour(10.5), value=82)
    bring(cast.maker, campaign, "item,at,reading\nA,@20,83")
    with pytest.raises(InputError, match="more than the time"):
        log_reading(cast.maker, item, at=hour(21), value=107)
    void(cast.buyer, stored[1], reason="Made up")
    void(cast.buyer, stored[2], reason="Made up")
    correct(cast.buyer, stored[0], {"value": 72}, reason="Misread")
    assert (standing(campaign), doubts()) == ((11, 0), [])
    with pytest.raises(InputError, match="more than the time"):
        correct(cast.buyer, stored[0], {"value": 60}, reason="Misread")


def test_a_name_stored_with_hidden_characters_is_found_without_them(cast, campaign, store, api):
    item = store(Item(name="RX\u00a01\u200b"))
    assert item_named(campaign, "RX 1") == item_named(campaign, "rx\u00a01") == item
    assert add_items(cast.maker, campaign, ["RX 1"]) == [item]
    bring(cast.maker, campaign, PERIODS + "RX 1,@0,@5,failure")
    get = api(cast.auditor, campaign).get
    for query in (
        "items/?name=RX 1",
        "items/?search=x 1",
        "periods/?item=RX 1",
        "failures/?search=X 1",
    ):
        assert len(get(query).json()["results"]) == 1
    (other,) = add_items(cast.maker, campaign, ["B"])
    with pytest.raises(InputError, match="already has"):
        correct(cast.buyer, other, {"name": "RX\u2060 1"}, reason="A slip")
    correct(cast.buyer, item, {"name": "RX 1"}, reason="Tidied")
    assert sorted(Item.objects.values_list("name", flat=True)) == ["B", "RX 1"]


def test_two_items_with_one_serial_are_a_reservation_and_count_nothing_twice(
    cast, campaign, item, store, doubts
):
    twin = store(Item(name="A\u200b"))
    log_period(cast.maker, twin, start=hour(0), end=hour(5))
    assert doubts() == ["shared_serials"]
    assert bring(cast.maker, campaign, PERIODS + "A\u200b,@0,@5,") is None
    correct(cast.buyer, twin, {"name": "A2"}, reason="Another unit")
    assert doubts() == []

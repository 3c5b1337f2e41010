import pytest

from campaigns.audit.verify import campaign_faults
from campaigns.models import AuditEntry, Failure, OperatingPeriod
from campaigns.services.items import add_items
from tests.api import refusal
from tests.cast import hour

# For each kind: an entry, and a change that makes it another.
ENTRIES = {
    "periods/": ({"start": hour(0), "end": hour(9), "amount": 4}, {"amount": None}),
    "readings/": ({"at": hour(0), "value": 5}, {"value": 6}),
    "failures/": ({"at": hour(0), "description": "No sound"}, {"at": hour(1)}),
}


def period(number, **values):
    times = {"start": hour(number), "end": hour(number + 1)}
    return {"item": "A", "reference": f"shift {number}", **times, **values}


@pytest.mark.parametrize("path", ENTRIES)
def test_a_retry_is_recognised_by_its_reference(maker, item, path):
    values, change = ENTRIES[path]
    entry = {"item": "A", "reference": "T-1", **values}
    first, again = maker.post(path, entry), maker.post(path, entry)
    assert (first.status_code, again.status_code) == (201, 200)
    assert refusal(maker.post(path, entry | change)) == (409, "reference", None)
    assert maker.get(path).json()["results"] == [first.json()] == [again.json()]
    assert maker.get(f"{path}{first.json()['id']}/").json() == first.json()


def test_failures_without_a_reference_each_count(maker, item):
    answers = [maker.post("failures/", {"item": "A", "at": hour(1)}) for _ in range(2)]
    assert [answer.status_code for answer in answers] == [201, 201]
    assert Failure.objects.count() == 2


def test_the_retry_of_an_open_period_is_recognised_after_the_item_stopped(maker, item):
    maker.post("periods/", period(0, end=None))
    maker.post("failures/", {"item": "A", "at": hour(5), "end_period": True})
    again = maker.post("periods/", period(0, end=None))
    assert (again.status_code, again.json()["end"]) == (200, "2024-01-01T05:00:00Z")


def test_an_open_period_is_no_retry_of_one_that_was_sent_with_its_end(maker, item):
    maker.post("periods/", period(0))
    assert maker.post("periods/", period(0, end=None)).status_code == 409


@pytest.mark.parametrize(
    ("sent", "stored"),
    [
        ("2024-07-01T12:00", "2024-07-01T10:00:00Z"),
        ("2024-01-15", "2024-01-14T23:00:00Z"),
        ("2024-07-01T12:00:00.25-05:00", "2024-07-01T17:00:00.250000Z"),
        ("2024-10-27T02:30", "2024-10-27T00:30:00Z"),  # repeated: the first occurrence
        ("2024-03-31T02:30", None),  # skipped
    ],
)
def test_a_time_without_an_offset_is_in_the_campaigns_zone(api, cast, sent, stored):
    campaign = cast.running(time_zone="Europe/Paris")
    add_items(cast.maker, campaign, ["A"])
    response = api(cast.maker, campaign).post("failures/", {"item": "A", "at": sent})
    assert (response.status_code, response.json().get("at")) == (201 if stored else 400, stored)


def test_a_bulk_is_one_audit_entry_that_passes_the_check(maker, campaign, item):
    before = AuditEntry.objects.count()
    response = maker.post("periods/bulk/", [period(2), period(0), period(1)])
    references = [row["reference"] for row in response.json()["results"]]
    assert (response.status_code, references) == (201, ["shift 2", "shift 0", "shift 1"])
    assert AuditEntry.objects.count() == before + 1
    campaign.refresh_from_db()
    assert not list(campaign_faults(campaign))


def test_a_bulk_sent_again_adds_only_what_is_new(maker, item):
    def send(*numbers):
        response = maker.post("periods/bulk/", [period(number) for number in numbers])
        return response.status_code, response.json()["created"], len(response.json()["results"])

    assert send(0, 1) == (201, 2, 2)
    assert send(0, 1) == (200, 0, 2)
    assert send(1, 2, 2) == (201, 1, 3)
    assert OperatingPeriod.objects.count() == 3


@pytest.mark.parametrize(
    ("last", "expected"),
    [
        (period(2, item="B"), (400, "item", 2)),
        (period(2, end=hour(1)), (400, "end", 2)),
        (period(2, start=hour(0.5)), (400, None, 2)),
        (period(2, reference="shift 0"), (409, "reference", 2)),
        (period(2, colour="red"), (400, "colour", 2)),
        (period(2, reference="\0"), (400, "reference", 2)),
        ("A", (400, None, 2)),
    ],
)
def test_one_bad_row_refuses_the_whole_bulk(maker, item, last, expected):
    assert refusal(maker.post("periods/bulk/", [period(0), period(1), last])) == expected
    assert not OperatingPeriod.objects.exists()


@pytest.mark.parametrize("count", [0, 1001])
def test_a_bulk_holds_from_1_to_1000_rows(maker, item, count):
    response = maker.post("periods/bulk/", [period(number) for number in range(count)])
    assert refusal(response) == (400, None, None)


def test_a_suppliers_reading_between_two_others_waits(maker, buyer, item):
    rows = [{"item": "A", "at": hour(number), "value": number} for number in (0, 100, 50)]
    late = maker.post("readings/bulk/", rows).json()["results"][2]
    assert late["voided"]
    buyer.post(f"approvals/correction/{late['pending_correction']}/approve/", {"reason": "Seen"})
    now = maker.get(f"readings/{late['id']}/").json()
    assert (now["voided"], now["pending_correction"]) == (False, None)


def test_a_closed_campaign_takes_nothing(maker, buyer, item):
    buyer.post("close/", {"logs_complete_through": hour(9)})
    assert refusal(maker.post("periods/bulk/", [period(0)])) == (409, None, None)


def test_nothing_before_1900_is_logged_however_early_the_test_began(api, cast, draft):
    buyer = api(cast.buyer, draft)
    buyer.post("start/", {"counts_from": "0001-01-01"})
    buyer.post("items/", {"name": "A"})
    assert refusal(buyer.post("failures/", {"item": "A", "at": "0024-01-01"})) == (400, "at", None)

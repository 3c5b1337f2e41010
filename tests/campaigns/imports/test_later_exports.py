"""Next month's export counts nothing twice."""

import pytest

from campaigns.imports import choices
from campaigns.imports.near_serials import near_serials
from campaigns.models import Correction, Failure, Item, MeterReading
from campaigns.services import corrections, proposals
from campaigns.services.approvals import approve
from campaigns.services.failures import log_failure
from campaigns.services.imports import uploads
from campaigns.services.imports.withdrawals import withdraw_import
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from importing import UnreadableError
from tests.campaigns.imports.support import (
    PERIODS,
    added,
    answers_to,
    approve_all,
    bring,
    files,
    standing,
)
from tests.cast import hour

TICKETS = "item,at,reference,failure type\n"
RADIOS = PERIODS + "RX-101,@0,@10,failure\nRX-102,@0,@20,\n"


def test_a_serial_number_that_was_corrected_still_finds_its_item(cast, campaign):
    bring(cast.maker, campaign, RADIOS)
    for name in ("TX-7", "TX-8"):
        corrections.correct(cast.buyer, Item.objects.first(), {"name": name}, reason="A slip")
    record = bring(cast.maker, campaign, RADIOS + "RX-101,@12,@15,\nTX-7,@15,@16,\n")
    assert added(record) == {"periods": 2, "repeated": 3}
    assert standing(campaign) == (34, 1)


@pytest.mark.parametrize("log", [RADIOS, PERIODS + "RX-101,@0,@5,failure\nRX-101,@6,@9,failure"])
def test_a_serial_number_that_changed_at_its_source_is_asked_about(cast, campaign, log):
    bring(cast.maker, campaign, log)
    renamed = log.replace("RX-101", "Spare 9")
    same, _new = answers_to(cast.maker, campaign, renamed)
    assert bring(cast.maker, campaign, renamed, **same) is None


@pytest.mark.parametrize(("answer", "items", "total"), [(0, 2, 35), (1, 3, 35)])
def test_a_mistyped_serial_is_asked_about_and_either_answer_works(
    cast, campaign, answer, items, total
):
    bring(cast.maker, campaign, RADIOS)
    slip = PERIODS + "RX-1O1,@20,@25,\n"
    bring(cast.maker, campaign, slip, **answers_to(cast.maker, campaign, slip)[answer])
    assert (Item.objects.count(), standing(campaign)) == (items, (total, 1))


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        *[(slip, "RX-101") for slip in ("rx-101", "RX101", "RX 101", "RX–101", "RX-0101")],
        *[(slip, "RX-101") for slip in ("RX-1O1", "RX-l01", "XR-101", "RC-101", "R-101")],
        *[(slip, "RX-101") for slip in ("RX-110", "RX-1011")],
        ("7", "007"),
        ("SN4839201", "SN4832901"),
        ("Nroth pump", "North pump"),
        *[(name, None) for name in ("RX-103", "RX-100", "RX-105", "RX-201", "RX-99", "8")],
        *[(name, None) for name in ("PUMP-B", "South pump", "B1", "11-2", "SN4832907", "A2")],
    ],
)
def test_a_slip_is_told_from_the_next_of_a_series(name, meant):
    known = ["RX-101", "RX-102", "007", "SN4832901", "North pump", "PUMP-A", "A1", "1-12"]
    assert near_serials([name], known).get(name, [None])[0] == meant


def test_a_fleet_that_grows_raises_no_question():
    fleet = [f"{kind}-{number}" for number in range(1, 1200) for kind in ("RX", "TX")]
    assert near_serials(fleet[200:], fleet[:200]) == {}
    assert near_serials(fleet[1::2], fleet[::2]) == {}


def test_at_once_stops_at_a_question_and_the_answer_is_remembered(cast, campaign):
    bring(cast.maker, campaign, RADIOS)
    slip = PERIODS + "RX-1O1,@20,@25,\nRX-103,@0,@1,\n"
    upload = uploads.start_upload(cast.maker, campaign, files(slip), at_once=True)
    assert (upload.stage, standing(campaign)) == ("blocked", (30, 1))
    answer = upload.preview["questions"][0]["answers"][0]["choices"]
    upload = uploads.revise_upload(cast.maker, upload, choices.from_json(answer))
    assert upload.preview["new_items"] == ["RX-103"]
    uploads.confirm_upload(cast.maker, upload, upload.revision)
    later = files(slip + "RX-1O1,@30,@32,\n")
    assert uploads.start_upload(cast.maker, campaign, later, at_once=True).stage == "done"
    assert (Item.objects.count(), standing(campaign)) == (3, (38, 1))


@pytest.mark.parametrize(
    ("row", "values"),
    [
        ("B,@5,T-1,fuse", ("B", hour(5), "fuse")),
        ("A,@90,T-1,fuse", ("A", hour(90), "fuse")),
        ("A,@5,T-1,fan", ("A", hour(5), "fan")),
    ],
)
def test_an_edited_ticket_is_a_correction_that_a_supplier_only_proposes(
    cast, campaign, row, values
):
    def logged():
        return Failure.objects.values_list("item__name", "at", "failure_type").get()

    add_items(cast.maker, campaign, ["A", "B"])
    bring(cast.maker, campaign, TICKETS + "A,@5,T-1,fuse")
    assert added(bring(cast.maker, campaign, TICKETS + row)) == {"corrections": 1}
    assert bring(cast.maker, campaign, TICKETS + row) is None
    assert logged() == ("A", hour(5), "fuse")
    approve(cast.buyer, Correction.objects.get(), reason="Seen")
    for sent in (row, "A,@5,T-1,fuse"):
        assert bring(cast.maker, campaign, TICKETS + sent) is None
    assert (logged(), standing(campaign)) == (values, (0, 1))


def test_a_declined_edit_is_not_proposed_again(cast, campaign):
    bring(cast.maker, campaign, TICKETS + "A,@5,T-1,")
    bring(cast.maker, campaign, TICKETS + "A,@90,T-1,")
    proposals.decline(cast.buyer, Correction.objects.get(), reason="It was then")
    assert bring(cast.maker, campaign, TICKETS + "A,@90,T-1,") is None


def test_withdrawing_an_import_takes_back_its_edits(cast, campaign):
    bring(cast.maker, campaign, TICKETS + "A,@5,T-1,\nA,@7,T-2,")
    edited = TICKETS + "B,@90,T-1,\nA,@7,T-2,"
    withdraw_import(cast.buyer, bring(cast.buyer, campaign, edited), reason="The wrong file")
    assert Failure.objects.values_list("item__name", "at").first() == ("A", hour(5))
    assert Item.objects.get(name="B").voided
    assert added(bring(cast.buyer, campaign, edited))["corrections"] == 1


@pytest.mark.parametrize(("answer", "failures"), [(0, 1), (1, 2)])
def test_a_reference_that_may_be_a_row_number_is_asked_about(cast, campaign, answer, failures):
    bring(cast.buyer, campaign, TICKETS + "A,@5,1,")
    later = TICKETS + "A,@900,1,"
    bring(cast.buyer, campaign, later, **answers_to(cast.buyer, campaign, later)[answer])
    assert bring(cast.buyer, campaign, later) is None
    assert standing(campaign) == (0, failures)


@pytest.mark.parametrize(
    ("first", "later"),
    [
        ("item,at\nA,@1\nA,@5\nB,@50", "item,at\nA,@1\nA,@9\nB,@50"),
        ("item,at\nA,@1\nA,@5\nB,@50", "item,at\nA,@1\nB,@5\nB,@50"),
        (PERIODS + "A,@0,@10,failure", PERIODS + "A,@0,@7,failure"),
        (PERIODS + "A,@0,@10,failure", PERIODS + "A,@0,@15,failure"),
    ],
)
@pytest.mark.parametrize("further", [0, 1])
def test_a_row_with_no_reference_that_moved_is_asked_about(cast, campaign, first, later, further):
    failures = bring(cast.buyer, campaign, first).counts["failures"]
    bring(cast.buyer, campaign, later, **answers_to(cast.buyer, campaign, later)[further])
    assert bring(cast.buyer, campaign, later) is None
    assert standing(campaign)[1] == failures + further


def test_an_export_that_drops_its_oldest_rows_raises_no_question(cast, campaign):
    bring(cast.maker, campaign, "item,at\nA,@1\nA,@5")
    bring(cast.maker, campaign, "item,at\nA,@5\nA,@9")
    assert standing(campaign) == (0, 3)


def test_one_ticket_may_gain_a_second_failure(cast, campaign):
    bring(cast.maker, campaign, TICKETS + "A,@5,T-1,")
    bring(cast.maker, campaign, TICKETS + "A,@5,T-1,\nB,@5,T-1,")
    assert (standing(campaign), Correction.objects.count()) == ((0, 2), 0)


@pytest.mark.parametrize("when", ["2024-01-01 10:07", "2024-01-01"])
@pytest.mark.parametrize(("answer", "failures"), [(0, 1), (1, 2)])
def test_a_failure_near_one_that_was_typed_in_is_asked_about_once(
    cast, campaign, item, when, answer, failures
):
    log_failure(cast.maker, item, at=hour(10), description="No sound")
    ticket = TICKETS + f"A,{when},T-1,"
    bring(cast.maker, campaign, ticket, **answers_to(cast.maker, campaign, ticket)[answer])
    assert bring(cast.maker, campaign, ticket) is None
    bring(cast.maker, campaign, TICKETS + "A,@50,T-1,")
    assert standing(campaign) == (0, failures)


def test_a_failure_of_another_item_or_hours_later_raises_no_question(cast, campaign, item):
    log_failure(cast.maker, item, at=hour(10))
    bring(cast.maker, campaign, TICKETS + "B,@10,T-1,\nA,@13,T-2,")
    assert standing(campaign) == (0, 3)


def test_a_suppliers_reading_between_two_others_waits(cast, campaign):
    meter = "item,at,reading\nM,@0,0\nM,@200,100\n"
    bring(cast.maker, campaign, meter)
    later = meter + "M,@100,95\nM,@300,110\nM,@250,105\n"
    record = bring(cast.maker, campaign, later)
    assert added(record) == {"readings": 2, "corrections": 1, "repeated": 2}
    assert MeterReading.objects.get(voided=True).value == 95
    assert bring(cast.maker, campaign, later) is None
    approve_all(cast.buyer)
    assert not MeterReading.objects.filter(voided=True).exists()
    withdraw_import(cast.buyer, record, reason="The wrong file")
    assert added(bring(cast.buyer, campaign, later)) == {"readings": 3, "repeated": 2}


def test_a_date_of_installation_adds_no_time_to_an_item_with_a_log(cast, campaign, item):
    log_period(cast.maker, item, start=hour(5), end=hour(10))
    bring(cast.maker, campaign, "item,at,reading\nM,@0,0\nM,@9,4\n")
    assert bring(cast.maker, campaign, "item,installed\nA,@20\nM,@20\n") is None
    assert standing(campaign) == (9, 0)


def test_later_outages_still_come_off_a_date_of_installation(cast, campaign):
    outages = "item,start,down from,down to\nA,@0,@10,@12\n"
    bring(cast.maker, campaign, outages)
    bring(cast.maker, campaign, outages + "A,@0,@20,\n")
    assert standing(campaign) == (18, 0)


@pytest.mark.parametrize("party", ["buyer", "maker"])
def test_a_batch_that_has_grown_is_corrected_under_the_usual_approvals(cast, campaign, party):
    user, base = getattr(cast, party), "item,start,end,quantity\nlot,@0,@10,100\n"
    bring(user, campaign, base + "lot,@10,@20,100\n")
    grown = base + "lot,@10,@20,120\nlot,@20,@30,150\n"
    (yes,) = answers_to(user, campaign, grown)
    bring(user, campaign, grown, **yes)
    assert standing(campaign) == (3700 if party == "buyer" else 2000, 0)
    approve_all(cast.buyer)
    assert (Item.objects.get().quantity, standing(campaign)) == (150, (3700, 0))
    assert bring(user, campaign, grown) is None


def test_a_row_that_must_wait_for_a_pending_correction_is_pointed_out(cast, campaign):
    bring(cast.maker, campaign, "item,start,end\nA,@0,@10\n")
    bring(cast.maker, campaign, "item,start,end\nA,@0,@9\n")
    record = bring(cast.buyer, campaign, "item,start,end\nA,@0,@8\nA,@20,@21\n")
    assert any("awaits approval: 1 (first: log1.csv:2)" in text for text in record.warnings)
    assert standing(campaign) == (11, 0)


def test_an_earlier_reading_cannot_run_the_meter_through_a_logged_period(cast, campaign):
    bring(cast.maker, campaign, "item,start,end\nA,@3,@4\n", "item,date,reading\nA,@9,5\n")
    with pytest.raises(UnreadableError, match="row 2: The time of A would count twice"):
        bring(cast.maker, campaign, "item,date,reading\nA,@1,0\n")

"""An export whose earlier rows have changed or gone says so, and counts nothing twice unasked."""

import pytest

from campaigns.models import Item, OperatingPeriod
from campaigns.services import corrections
from campaigns.services.imports import logs
from campaigns.services.periods import log_period
from importing import Options
from tests.campaigns.imports.support import answers_to, approve_all, bring, files, standing
from tests.cast import hour

SHIFTS = "item,start,end\nA,@0,@8\nB,@0,@8\nA,@24,@32\nA,@72,@80\n"
LIVES = "Hours,State F or S\n"
STARTED = {"started_at": hour(0).timestamp()}


def notes(user, campaign, *texts, **options):
    parsed = logs.parse_files(campaign, files(*texts), Options(**options))
    preview = logs.preview_import(user, campaign, parsed)
    assert not preview["questions"]
    return " ".join(preview["warnings"])


def fleet(header, row, prefix, first=1):
    return header + "".join(row.format(item=f"{prefix}{n}", n=n) for n in range(first, first + 30))


@pytest.mark.parametrize(
    ("header", "row", "first"),
    [
        ("item,start,end\n", "{item},@0,@10\n", 1001),
        ("item,at,reading\n", "{item},@0,{n}00\n{item},@9,{n}05\n", 1),
        ("item,start,end,amount\n", "{item},@0,@50,{n}\n{item},@50,@99,40\n", 1),
        ("item,start,end,event,reference\n", "{item},@0,@10,failure,T-{n}\n", 1),
    ],
    ids=["numbers", "meters", "amounts", "tickets"],
)
def test_a_whole_fleet_under_new_names_takes_one_answer(cast, campaign, header, row, first):
    bring(cast.maker, campaign, fleet(header, row, "RX-", first))
    renamed = fleet(header, row, "Radio ", first)
    parsed = logs.parse_files(campaign, files(renamed), Options())
    question = logs.preview_import(cast.maker, campaign, parsed)["questions"][0]
    (each,) = (a["choices"] for a in question["answers"] if a["label"].endswith("all 30 cases"))
    assert bring(cast.maker, campaign, renamed, **each) is None


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("item,start,end,amount\n", "{item},@0,@10,8\n{item},@24,@34,8\n"),
        ("item,at,reading\n", "{item},@0,0\n{item},@9,9\n"),
    ],
)
def test_another_site_with_the_same_timetable_raises_no_question(cast, campaign, header, row):
    for site in ("North ", "South "):
        bring(cast.maker, campaign, fleet(header, row, site))
    assert Item.objects.count() == 60


@pytest.mark.parametrize("edited", ["A,@48,@56", "B,@24,@32"])
def test_a_period_that_moved_at_its_source_is_asked_about(cast, campaign, edited):
    bring(cast.maker, campaign, SHIFTS)
    later = SHIFTS.replace("A,@24,@32", edited)
    (both,) = answers_to(cast.maker, campaign, later)
    assert "no longer have: 1" in notes(cast.maker, campaign, later, **both)
    corrections.void(cast.maker, OperatingPeriod.objects.get(start=hour(24)), reason="Edited")
    bring(cast.maker, campaign, later)
    approve_all(cast.buyer)
    assert standing(campaign) == (32, 0)


def test_a_period_that_was_deleted_at_its_source_is_pointed_out(cast, campaign):
    bring(cast.maker, campaign, SHIFTS)
    text = notes(cast.maker, campaign, SHIFTS.replace("A,@24,@32\n", ""))
    assert "(first: A, from 2024-01-02 00:00). They still count" in text


@pytest.mark.parametrize(
    "later",
    [
        SHIFTS + "A,@96,@104\n",
        "item,start,end\nA,@72,@80\nA,@96,@104\n",
        "item,start,end\nB,@0,@8\nB,@96,@104\n",
        "item,start,end\nA,@10,@18\nA,@96,@104\n",
    ],
    ids=["longer", "without its oldest rows", "without an item", "from another source"],
)
def test_an_ordinary_export_drops_no_period(cast, campaign, later):
    bring(cast.maker, campaign, SHIFTS)
    log_period(cast.maker, Item.objects.get(name="A"), start=hour(48), end=hour(56))
    assert "no longer" not in notes(cast.maker, campaign, later)


@pytest.mark.parametrize("count", [0, 1])
def test_a_count_that_was_lowered_is_pointed_out(cast, campaign, count):
    months = "Machine,Month,Operating hours,Failures\nM,2024-01,600,%d\nM,2024-02,600,1\n"
    bring(cast.maker, campaign, months % 2)
    assert "fewer failures" not in notes(cast.maker, campaign, months % 3)
    assert "counted: 1 (first: log1.csv:2)" in notes(cast.maker, campaign, months % count)


def test_a_ticket_that_was_cancelled_or_deleted_since_is_pointed_out(cast, campaign):
    tickets = "ticket,item,failed at,status\nT-1,A,@5,Open\nT-2,A,@9,Closed\nT-3,B,@20,Closed\n"
    bring(cast.maker, campaign, tickets)
    cancelled = tickets.replace("Open", "Cancelled")
    leave_out, _count = answers_to(cast.maker, campaign, cancelled)
    assert "1 (latest: A at 2024-01-01 05:00)" in notes(
        cast.maker, campaign, cancelled, **leave_out
    )
    assert "latest: A" in notes(cast.maker, campaign, tickets.replace("T-2,A,@9,Closed\n", ""))
    assert "no longer" not in notes(cast.maker, campaign, tickets.replace("T-1,A,@5,Open\n", ""))


@pytest.mark.parametrize(("answer", "failures"), [(0, 4), (1, 7)])
def test_an_export_in_another_time_zone_is_asked_about(cast, campaign, answer, failures):
    bring(cast.buyer, campaign, "item,at\nA,@5\nB,@30\nA,@4000\n")
    later = "item,at\nA,@10\nB,@35\nA,@4006\nB,@5000\n"
    bring(cast.buyer, campaign, later, **answers_to(cast.buyer, campaign, later)[answer])
    assert bring(cast.buyer, campaign, later) is None
    assert standing(campaign) == (0, failures)


def test_failures_that_carry_on_at_a_steady_pace_raise_no_question(cast, campaign):
    for at in (5, 13):
        bring(cast.maker, campaign, f"item,at\nA,@{at}\nB,@{at}\n")
    assert standing(campaign) == (0, 4)


def test_units_with_no_name_are_not_matched_by_their_rows_unasked(cast, campaign):
    bring(cast.maker, campaign, LIVES + "100,F\n700,S\n", **STARTED)
    bring(cast.maker, campaign, LIVES + "100,F\n700,S\n50,S\n", **STARTED)
    later = LIVES + "100,F\n900,F\n50,S\n"
    (same,) = answers_to(cast.maker, campaign, later, **STARTED)
    bring(cast.maker, campaign, later, **STARTED, **same)
    assert standing(campaign) == (1050, 2)

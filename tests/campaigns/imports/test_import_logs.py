import pytest
from django.core.exceptions import PermissionDenied
from hypothesis import given, settings
from hypothesis import strategies as st

from accounts.errors import Conflict
from campaigns.models import Classification, Correction, Failure, Import, Item, OperatingPeriod
from campaigns.services import corrections, proposals
from campaigns.services.approvals import approve
from campaigns.services.campaigns import start_campaign
from campaigns.services.imports import exclusions
from campaigns.services.imports import rows as import_rows
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from importing import UnreadableError
from tests.campaigns.imports.support import PERIODS, added, at, bring, standing
from tests.cast import hour

JANUARY = PERIODS + "A,@0,@10,failure\nA,@12,,\nB,@0,@5,\n"
FEBRUARY = PERIODS + "A,@0,@10,failure\nA,@12,@20,failure\nB,@0,@5,\nC,@0,@1,\n"
READINGS = "item,at,reading,event\n"
CLASSES = "item,at,reference,class,evidence,primary\n"


def test_an_import_logs_everything_and_keeps_its_source(cast, campaign):
    record = bring(cast.maker, campaign, FEBRUARY)
    assert standing(campaign) == (24, 2)
    assert added(record) == {"items": 3, "periods": 4, "failures": 2}
    assert record.files.get().content == at(FEBRUARY).encode()
    assert {period.logged_as for period in OperatingPeriod.objects.all()} == {"supplier"}


def test_the_same_file_again_changes_nothing(cast, campaign):
    bring(cast.maker, campaign, JANUARY)
    head = campaign.audit_head
    assert bring(cast.maker, campaign, JANUARY) is None
    assert campaign.audit_head == head


def test_a_longer_export_adds_what_is_new_and_closes_what_was_open(cast, campaign):
    bring(cast.maker, campaign, JANUARY)
    record = bring(cast.maker, campaign, FEBRUARY)
    assert added(record) == {
        "items": 1,
        "periods": 1,
        "periods_closed": 1,
        "failures": 1,
        "repeated": 3,
    }
    assert standing(campaign) == (24, 2)
    assert bring(cast.maker, campaign, JANUARY) is None


@pytest.mark.parametrize(("unit", "total"), [("h", 30), ("km", 900)])
def test_a_period_that_each_export_ends_later_is_prolonged(cast, unit, total):
    campaign = cast.running(unit=unit)
    for end in (10, 20, 30, 20):
        bring(cast.maker, campaign, f"item,start,end,km\nA,@0,@{end},{end * 30}\n")
    assert standing(campaign) == (total, 0)
    assert not Correction.objects.exists()


@pytest.mark.parametrize(("unit", "total"), [("h", 15), ("km", 450)])
def test_a_prolonged_period_that_ended_sooner_is_corrected_at_its_end(cast, unit, total):
    campaign = cast.running(unit=unit)
    for end in (10, 20, 15):
        bring(cast.buyer, campaign, f"item,start,end,km\nA,@0,@{end},{end * 30}\n")
    assert standing(campaign) == (total, 0)


@settings(max_examples=10)
@given(st.lists(st.integers(1, 40), min_size=1, max_size=4), st.booleans())
def test_exports_in_any_order_come_to_the_longest(cast, dates, ends_open):
    campaign, spans = cast.running(), [(0, 10), (10, 15), (20, 38)]
    for date in [*sorted(dates), 40, *(d for d in dates if ends_open)]:
        running = "," if ends_open else f"@{date},"
        rows = [f"A,@{a},{f'@{b},failure' if b <= date else running}" for a, b in spans if a < date]
        bring(cast.maker, campaign, PERIODS + "\n".join(rows))
    assert standing(campaign) == (33, 3)


def test_a_suppliers_alteration_waits_for_approval(cast, campaign):
    bring(cast.maker, campaign, PERIODS + "A,@0,@10,\n")
    assert added(bring(cast.maker, campaign, PERIODS + "A,@0,@8,\n")) == {"corrections": 1}
    assert bring(cast.maker, campaign, PERIODS + "A,@0,@8,\n") is None
    assert standing(campaign) == (10, 0)
    approve(cast.buyer, Correction.objects.get(), reason="Checked")
    assert standing(campaign) == (8, 0)


def test_a_file_that_leaves_out_a_failure_does_not_remove_it(cast, campaign):
    bring(cast.maker, campaign, PERIODS + "A,@0,@10,failure\n")
    assert bring(cast.maker, campaign, PERIODS + "A,@0,@10,\n") is None
    assert standing(campaign) == (10, 1)


def test_an_old_row_does_not_undo_a_correction_or_a_voiding(cast, campaign):
    bring(cast.maker, campaign, FEBRUARY)
    first, second = Failure.objects.order_by("at")
    corrections.void(cast.buyer, first, reason="A drill")
    corrections.correct(cast.buyer, second, {"at": hour(19)}, reason="Misdated")
    period = OperatingPeriod.objects.get(item__name="B")
    corrections.correct(cast.buyer, period, {"start": hour(1)}, reason="Late")
    corrections.void(cast.buyer, OperatingPeriod.objects.get(item__name="C"), reason="Never ran")
    assert bring(cast.maker, campaign, FEBRUARY) is None
    assert standing(campaign) == (22, 1)


def test_failures_at_one_instant_are_matched_one_for_one(cast, campaign):
    bring(cast.maker, campaign, "item,at,reference\nA,@1,\nA,@1,W1\n")
    record = bring(cast.maker, campaign, "item,at,reference\nA,@1,W2\nA,@1,W1\nA,@1,W3\n")
    assert added(record) == {"failures": 1, "repeated": 2}


def test_readings_continue_from_those_held(cast, campaign):
    first = READINGS + "M,@0,9990\nM,@100,20\n"
    bring(cast.maker, campaign, first, rollover=10_000)
    bring(cast.maker, campaign, first + "M,@200,50\nM,@200,0,reset\nM,@300,5\n", rollover=10_000)
    assert standing(campaign) == (65, 0)


def test_a_batch_runs_at_the_size_that_the_campaign_knows(cast, campaign):
    add_items(cast.maker, campaign, ["lot"], quantity=50)
    bring(cast.maker, campaign, PERIODS + "lot,@0,@2,\n")
    assert standing(campaign) == (100, 0)


def test_running_times_need_a_stated_start(cast, campaign):
    log = "item,time,event\nA,5,failure\nA,8,end\n"
    with pytest.raises(UnreadableError, match="From which date"):
        bring(cast.maker, campaign, log)
    bring(cast.maker, campaign, log, started_at=hour(0).timestamp())
    assert (standing(campaign), Failure.objects.get().at) == ((8, 1), hour(5))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PERIODS + "A,@25,@40,", "period of A from 2024-01-01 20:00 .* overlaps"),
        (PERIODS + "A,@15,@21,", "overlaps"),
        (PERIODS + "B,@20,2087-03-05,", "future"),
        (PERIODS + "B,@1,@30,", "when the test began"),
        ("item,start,end,quantity\nA,@40,@50,2", "more units"),
        ("item,start,end,amount\nB,@40,@50,11", "lasts only 10 h"),
        ("item,start,end,amount\nB,@40,,1", "needs an end"),
        (READINGS + "M,@30,90", "backwards"),
        (READINGS + "M,@20,101", "two values"),
        (READINGS + "M,@30,500", "more than the time"),
        (READINGS + "A,@40,5\nA,@20,0", "twice"),
        ("item,at,consequences\nA,@20,fire", "“fire” is not among"),
        ("item,at,reference\nA,@20," + "x" * 201, "at most 200"),
    ],
)
def test_the_rules_of_the_log_hold_and_nothing_is_written(cast, text, cause):
    campaign = cast.draft(consequences=["outage"])
    start_campaign(cast.buyer, campaign, counts_from=hour(10))
    (item,) = add_items(cast.maker, campaign, ["A"])
    log_period(cast.maker, item, start=hour(20), end=hour(30))
    bring(cast.maker, campaign, READINGS + "M,@20,100")
    with pytest.raises(UnreadableError, match=f"log1.csv, row 2: .*{cause}"):
        bring(cast.maker, campaign, text)
    assert (standing(campaign), Item.objects.count()) == ((10, 0), 2)


@pytest.mark.parametrize("order", [1, -1])
def test_a_meter_may_not_run_through_a_period_that_does_not_count(cast, campaign, order):
    logs = [READINGS + "M,@0,0\nM,@50,40\n", "item,start,end,relevant\nM,@10,@20,no\n"][::order]
    bring(cast.maker, campaign, logs[0])
    with pytest.raises(UnreadableError, match="burn-in"):
        bring(cast.maker, campaign, logs[1])


def test_a_crash_half_way_leaves_nothing(cast, campaign, monkeypatch):
    monkeypatch.setattr(import_rows, "_failure_columns", None)
    with pytest.raises(TypeError):
        bring(cast.maker, campaign, FEBRUARY)
    assert (standing(campaign), Item.objects.count(), Import.objects.count()) == ((0, 0), 0, 0)


def test_only_a_party_imports_and_only_while_the_campaign_runs(cast, campaign, draft):
    with pytest.raises(PermissionDenied):
        bring(cast.auditor, campaign, FEBRUARY)
    with pytest.raises(Conflict):
        bring(cast.maker, draft, FEBRUARY)


def test_a_class_is_only_a_proposal_even_from_the_administration(cast, campaign):
    rows = "A,@1,W1,,,\nB,@1,W2,secondary,Surge from A,W1\nC,@1,W3,misuse,Dropped,\n"
    record = bring(cast.buyer, campaign, CLASSES + rows)
    assert (record.counts["exclusions"], standing(campaign)) == (2, (0, 3))
    assert Classification.objects.get(failure_class="secondary").primary.reference == "W1"
    for proposal in Classification.objects.all():
        approve(cast.buyer, proposal, reason="Seen")
    assert standing(campaign) == (0, 1)


def test_a_class_that_breaks_the_rules_is_not_proposed(cast, campaign):
    rows = "A,@1,,secondary,Somehow,\nB,@1,,design-corrected,A new seal,\n"
    record = bring(cast.maker, campaign, CLASSES + rows)
    assert not Classification.objects.exists()
    assert ["Choose the failure that caused" in text for text in record.warnings] == [True, False]


def test_a_later_class_is_proposed_once(cast, campaign):
    bring(cast.maker, campaign, CLASSES + "A,@1,,,,\n")
    classed = CLASSES + "A,@1,,misuse,Dropped,\n"
    assert added(bring(cast.maker, campaign, classed)) == {"exclusions": 1, "repeated": 1}
    proposals.decline(cast.buyer, Classification.objects.get(), reason="No proof")
    assert bring(cast.maker, campaign, classed) is None


def test_exclusions_past_the_limit_are_taken_up_by_importing_again(cast, campaign, monkeypatch):
    monkeypatch.setattr(exclusions, "MAX_EXCLUSIONS", 2)
    log = CLASSES + "".join(f"A,@{at},,misuse,Dropped,\n" for at in (1, 2, 3))
    first = bring(cast.maker, campaign, log)
    assert first.counts["exclusions"] == 2
    assert any("Further exclusions not proposed: 1." in text for text in first.warnings)
    assert bring(cast.maker, campaign, log).counts["exclusions"] == 1
    assert Classification.objects.values("failure").distinct().count() == 3


def test_a_class_of_the_campaigns_own_is_proposed(cast):
    campaign = cast.running(further_classes={"vandalism": "Done on purpose"})
    bring(cast.maker, campaign, CLASSES + "A,@1,,vandalism,A police report,\n")
    assert Classification.objects.get(state="proposed").failure_class == "vandalism"


def test_a_proposed_correction_that_breaks_a_rule_blocks_the_whole_import(cast, campaign):
    bring(cast.maker, campaign, PERIODS + "A,@0,@10,\nA,@12,@20,\n")
    with pytest.raises(UnreadableError, match="overlaps the one from 2024-01-01 12:00"):
        bring(cast.maker, campaign, "item,start,end,relevant\nA,@0,@15,no\nB,@0,@5,yes\n")
    assert (standing(campaign), Correction.objects.count()) == ((18, 0), 0)

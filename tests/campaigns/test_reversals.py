"""Plan 4:2 at m0 = 1000 h accepts at 2200 h with no failure, and rejects three by 350 h."""

import pytest
from django.core.cache import cache
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.errors import Conflict
from campaigns.audit import ledger
from campaigns.models import AuditEntry, Item, ReplayCheckpoint
from campaigns.reversals import known_reversals, replay
from campaigns.reversals.checkpoints import save_checkpoints
from campaigns.services.approvals import approve
from campaigns.services.campaigns import close_campaign, reopen_campaign
from campaigns.services.classifications import propose_classification
from campaigns.services.corrections import void
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period, stop_items
from campaigns.services.proposals import revoke
from campaigns.services.reversals import accept_reversal
from campaigns.services.sign_offs import sign_off
from tests.campaigns.imports.support import PERIODS, bring
from tests.cast import hour
from tests.triggers import triggers_off

MISUSE = {"failure_class": "misuse", "stress": "Heat", "evidence": "A log"}


@pytest.fixture
def rejected(cast, item, fail):
    """At hour 300."""
    log_period(cast.maker, item, start=hour(0), end=hour(400))
    return [fail(at) for at in (100, 200, 300)]


@pytest.fixture
def reversed_by_supplier(cast, campaign, rejected):
    """One day of 100 units earns 2400 h before the first failure."""
    (batch,) = add_items(cast.maker, campaign, ["Batch"], quantity=100)
    return log_period(cast.maker, batch, start=hour(0), end=hour(24)).created_in


def turns(campaign):
    campaign.refresh_from_db()
    return [(r.before, r.after, r.role, r.accepted) for r in known_reversals(campaign)]


def codes(client):
    return [each["code"] for each in client.get("result/").json()["reservations"]]


def test_a_back_dated_batch_is_a_reservation_until_the_administration_accepts_it(
    cast, campaign, reversed_by_supplier, api
):
    buyer, sequence = api(cast.buyer, campaign), reversed_by_supplier
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(400))
    result = buyer.get("result/").json()
    (reversal,) = result["reversals"]
    expected = {"from": "reject", "to": "accept", "role": "supplier", "accepted": False}
    assert reversal.items() >= (expected | {"sequence": sequence, "person": "Maker"}).items()
    assert "reversal_not_accepted" in codes(buyer)
    with pytest.raises(PermissionDenied):
        accept_reversal(cast.maker, campaign, sequence)
    assert buyer.post(f"reversals/{sequence + 1}/accept/").status_code == 404
    assert buyer.post(f"reversals/{sequence}/accept/").status_code == 200
    assert turns(campaign) == [("reject", "accept", "supplier", True)]
    assert "reversal_not_accepted" not in codes(buyer)
    with pytest.raises(Conflict):
        accept_reversal(cast.buyer, campaign, sequence)


def test_an_accept_that_only_the_clock_brought_is_a_decision_too(cast, campaign, item, clock):
    log_period(cast.maker, item, start=hour(0))
    clock.hours = 2199
    void(cast.buyer, log_failure(cast.buyer, item, at=hour(5)), reason="A mistake")
    assert turns(campaign) == []
    clock.hours = 2201
    stop_items(cast.buyer, campaign, Item.objects.all(), at=hour(2000))
    assert turns(campaign) == [("accept", "continue", "administration", False)]


def test_closing_before_the_accept_undoes_it(cast, campaign, item):
    log_period(cast.maker, item, start=hour(0), end=hour(3000))
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(2100))
    reopen_campaign(cast.buyer, campaign, reason="Too early")
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(2300))
    assert turns(campaign) == [("accept", "continue", "administration", False)]


def test_a_suppliers_late_failure_needs_no_acceptance(cast, campaign, item, fail, api):
    log_period(cast.maker, item, start=hour(0), end=hour(2300))
    fail(50)
    assert turns(campaign) == [("accept", "continue", "supplier", True)]
    assert codes(api(cast.buyer, campaign)) == ["provisional"]


def test_an_agreed_exclusion_needs_none_but_revoking_it_does(cast, campaign, item, fail):
    failure = fail(50)
    log_period(cast.maker, item, start=hour(0), end=hour(2300))
    exclusion = propose_classification(cast.maker, failure, **MISUSE)
    approve(cast.buyer, exclusion, reason="Shown")
    assert turns(campaign) == []
    revoke(cast.buyer, exclusion, reason="On second thoughts")
    assert turns(campaign) == [("accept", "continue", "administration", False)]


def test_an_approved_correction_has_the_consent_of_both(cast, campaign, rejected):
    approve(cast.buyer, void(cast.maker, rejected[0], reason="Logged twice"), reason="So it was")
    assert turns(campaign) == [("reject", "continue", "administration", True)]


def test_signing_off_through_the_undone_decision_accepts_it(cast, campaign, reversed_by_supplier):
    for party, through, dispute in (
        (cast.maker, 400, ""),
        (cast.buyer, 299, ""),
        (cast.buyer, 400, "No"),
    ):
        sign_off(party, campaign, through=hour(through), dispute=dispute)
    assert turns(campaign) == [("reject", "accept", "supplier", False)]
    sign_off(cast.buyer, campaign, through=hour(300))
    assert turns(campaign) == [("reject", "accept", "supplier", True)]


def test_an_import_of_several_entries_is_one_action(cast, campaign, rejected, monkeypatch):
    monkeypatch.setattr(ledger, "ROWS_PER_ENTRY", 1)
    record = bring(cast.maker, campaign, PERIODS + "B,@0,@300,\nC,@0,@300,\nB,@300,@3000,\n")
    assert campaign.audit_length > record.created_in + 2
    assert [(r.after, r.sequence) for r in known_reversals(campaign)] == [
        ("continue", record.created_in)
    ]


def test_plain_logging_is_not_judged_entry_by_entry(cast, campaign, item, fail, monkeypatch):
    judged, read_log = [], replay.read_log
    monkeypatch.setattr(replay, "read_log", lambda *at: judged.append(at) or read_log(*at))
    for day in range(10):
        log_period(cast.maker, item, start=hour(300 * day), end=hour(300 * day + 300))
    assert (turns(campaign), len(judged)) == ([], 0)
    for at in range(2500, 2510):
        fail(at)
    assert (turns(campaign), len(judged)) == ([], 2)  # around the first, which finds the Accept


def test_a_checkpoint_spares_the_replay_and_cannot_hide_a_reversal(campaign, reversed_by_supplier):
    expected = [("reject", "accept", "supplier", False)]
    save_checkpoints()
    cache.clear()
    with CaptureQueriesContext(connection) as queries:
        assert turns(campaign) == expected
    assert not any("campaigns_operatingperiod" in query["sql"] for query in queries)
    signature = ReplayCheckpoint.objects.get().signed.split(":", 1)[1]
    ReplayCheckpoint.objects.update(signed=f"e30:{signature}")  # an empty object
    cache.clear()
    assert turns(campaign) == expected


def test_a_trail_that_cannot_be_replayed_is_a_reservation(cast, campaign, rejected, api):
    with triggers_off():
        AuditEntry.objects.filter(sequence=rejected[0].created_in).update(changes="[{}]")
    assert codes(api(cast.auditor, campaign))[0] == "reversals_unknown"


def test_every_member_is_mailed_once(cast, campaign, rejected, mail_set_up, mailoutbox, fail):
    void(cast.buyer, rejected[0], reason="Logged twice")
    fail(390)
    told = [mail for mail in mailoutbox if "A decision was reversed" in mail.subject]
    assert len(told) == 3
    assert "from “Reject” to “Continue”" in told[0].body


def test_the_pages_show_it_and_offer_it_to_the_other_party(
    cast, campaign, reversed_by_supplier, signed_in
):
    base = campaign.get_absolute_url()
    accept = f"{base}reversals/{reversed_by_supplier}/accept/"
    assert accept not in signed_in(cast.maker).get(base).text
    overview = signed_in(cast.buyer).get(base).text
    assert accept in overview
    assert "The administration has not accepted that." in overview
    assert "Reversals that are not accepted" in signed_in(cast.buyer).get(f"{base}close/").text

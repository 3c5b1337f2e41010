from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied

from accounts.errors import Conflict
from campaigns.circumstances import stated_reservations
from campaigns.models import Correction, Item, OperatingPeriod
from campaigns.reminders import send_reminders
from campaigns.services.approvals import approve
from campaigns.services.campaigns import close_campaign
from campaigns.services.corrections import correct, void
from campaigns.services.failures import log_failure
from campaigns.services.imports.withdrawals import withdraw_import
from campaigns.services.items import add_items
from campaigns.services.periods import log_period, start_items, stop_items
from campaigns.services.proposals import decline
from campaigns.services.readings import log_reading
from campaigns.services.sign_offs import sign_off
from plans.text import InputError
from tests.campaigns.imports.support import PERIODS, added, approve_all, bring, standing
from tests.cast import hour

DAY = 24


@pytest.fixture
def agree(cast, campaign):
    def both_sign(at):
        for party in (cast.maker, cast.buyer):
            sign_off(party, campaign, through=hour(at))

    return both_sign


@pytest.fixture(params=["supplier", "administration"])
def parties(request, cast):
    """The one who acts, and the other."""
    return (cast.maker, cast.buyer) if request.param == "supplier" else (cast.buyer, cast.maker)


def codes(campaign):
    campaign.refresh_from_db()
    return [each.code for each in stated_reservations(campaign)]


def test_time_is_agreed_up_to_the_earlier_date(cast, campaign, item, fail, api):
    log_period(cast.maker, item, start=hour(0), end=hour(3000))
    fail(2500)
    maker, buyer = api(cast.maker, campaign), api(cast.buyer, campaign)
    signed = maker.post("sign-offs/", {"through": hour(2600)}).json()
    assert (signed["total_time"], signed["failures"]) == (2600, 1)

    def state():
        result = buyer.get("result/").json()
        return result["agreed_through"], result["agreed_conclusion"], result["behind"]

    assert state() == (None, "continue", ["administration"])
    buyer.post("sign-offs/", {"through": hour(2160)})
    assert state() == ("2024-03-31T00:00:00Z", "continue", ["administration"])
    assert codes(campaign) == ["unconfirmed_time"]
    buyer.post("sign-offs/", {"through": hour(2640)})
    assert state() == ("2024-04-18T08:00:00Z", "accept", ["supplier"])
    assert codes(campaign) == []


def test_a_date_neither_goes_back_nor_lies_ahead(cast, campaign, clock):
    clock.hours = 100
    sign_off(cast.maker, campaign, through=hour(50))
    for at, words in ((49, "already signed off"), (101, "in the future")):
        with pytest.raises(InputError, match=words):
            sign_off(cast.maker, campaign, through=hour(at))


def test_other_figures_than_the_signer_saw_are_not_signed(cast, campaign, item):
    log_period(cast.maker, item, start=hour(0), end=hour(30))
    for seen in ({"total_time": 19}, {"total_time": 20, "failures": 1}):
        with pytest.raises(Conflict):
            sign_off(cast.buyer, campaign, through=hour(20), **seen)
    assert sign_off(cast.buyer, campaign, through=hour(20), total_time=20, failures=0).pk


def test_a_dispute_stands_until_that_time_is_signed_off_and_frees_nothing(
    cast, campaign, item, agree
):
    agree(100)
    sign_off(cast.maker, campaign, through=hour(200), dispute="A ran\nall week")
    assert "“A ran all week”" in stated_reservations(campaign)[0].text
    assert log_period(cast.maker, item, start=hour(0), end=hour(10)).voided
    sign_off(cast.maker, campaign, through=hour(150))
    assert codes(campaign) == ["log_disputed"]
    sign_off(cast.maker, campaign, through=hour(200))
    assert codes(campaign) == []


def test_a_new_period_waits_for_the_other_party(campaign, item, agree, parties):
    actor, other = parties
    agree(100)
    assert not log_period(actor, item, start=hour(100), end=hour(110)).voided
    assert log_period(actor, item, start=hour(90), end=hour(100)).voided
    assert standing(campaign) == (10, 0)
    for decide in (approve, decline):
        with pytest.raises(PermissionDenied):
            decide(actor, Correction.objects.get(), reason="My own")
    approve_all(other)
    assert standing(campaign) == (20, 0)


def test_the_administration_corrects_alone_only_what_is_not_agreed(
    cast, campaign, item, fail, agree
):
    period = log_period(cast.maker, item, start=hour(0), end=hour(200))
    early, late = fail(100), fail(101)
    agree(100)
    buyer, why = cast.buyer, {"reason": "Wrong"}
    assert not correct(buyer, period, {"end": hour(100)}, **why).is_pending
    assert not correct(buyer, early, {"description": "Hum"}, **why).is_pending
    assert correct(buyer, period, {"end": hour(99)}, **why).is_pending
    assert correct(buyer, late, {"at": hour(50)}, **why).is_pending
    assert correct(buyer, item, {"quantity": 2}, **why).is_pending
    assert void(buyer, early, **why).is_pending
    assert standing(campaign) == (100, 2)


def test_starting_and_stopping_wait_and_are_approved_together(cast, campaign, agree, parties):
    actor, other = parties
    add_items(actor, campaign, ["A", "B", "C"])
    agree(100)
    assert start_items(actor, campaign, Item.objects.all(), at=hour(0)) == (0, 3)
    approve(other, Correction.objects.latest("pk"), reason="They ran", together=True)
    assert stop_items(actor, campaign, Item.objects.all(), at=hour(50)) == (0, 3)
    assert stop_items(actor, campaign, Item.objects.all(), at=hour(50)) == (0, 3)
    assert Correction.objects.filter(state="proposed").count() == 3
    approve(other, Correction.objects.latest("pk"), reason="They stopped", together=True)
    assert standing(campaign) == (150, 0)


def test_a_failure_counts_at_once_and_is_marked_but_its_stop_waits(cast, campaign, agree, api):
    (batch,) = add_items(cast.maker, campaign, ["B"], quantity=3)
    log_period(cast.maker, batch, start=hour(0))
    log_failure(cast.maker, batch, at=hour(10))
    agree(100)
    log_failure(cast.maker, batch, at=hour(50), end_period=True)
    log_failure(cast.maker, batch, at=hour(101))
    listed = api(cast.buyer, campaign).get("failures/").json()["results"]
    assert [each["reported_late"] for each in listed] == [False, True, False]
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(200))
    assert standing(campaign) == (600, 3)
    approve_all(cast.buyer)
    assert standing(campaign) == (3 * 50 + 2 * 150, 3)


@pytest.mark.parametrize(
    ("last_read", "at", "waits"), [(80, 100, True), (80, 101, False), (60, 101, True)]
)
def test_a_reading_waits_in_agreed_time_or_after_a_long_silence(
    cast, campaign, item, agree, last_read, at, waits
):
    log_reading(cast.maker, item, at=hour(last_read * DAY), value=0)
    agree(100 * DAY)
    text = f"item,date,reading\nA,@{at * DAY},5\n"
    counts = added(bring(cast.buyer, campaign, text))
    assert counts == ({"corrections": 1} if waits else {"readings": 1})
    assert log_reading(cast.maker, item, at=hour(at * DAY + 1), value=6).voided == (last_read == 60)


def test_an_import_brings_the_new_time_and_proposes_the_rest(campaign, agree, parties):
    actor, other = parties
    bring(actor, campaign, PERIODS + "A,@0,@50,\nB,@0,,\n")
    agree(100)
    later = PERIODS + "A,@0,@40,\nB,@0,@90,\nB,@95,@120,\nC,@90,@110,\nA,@100,@130,\n"
    assert added(bring(actor, campaign, later)) == {"items": 1, "periods": 1, "corrections": 4}
    assert OperatingPeriod.objects.filter(voided=False).count() == 3
    assert bring(actor, campaign, later) is None
    approve_all(other)
    assert standing(campaign) == (40 + 90 + 25 + 20 + 30, 0)


def test_withdrawing_an_import_of_agreed_time_waits_for_the_supplier(cast, campaign, agree):
    early = bring(cast.maker, campaign, PERIODS + "A,@0,@50,\n")
    late = bring(cast.maker, campaign, PERIODS + "A,@100,@150,\n")
    agree(100)
    assert not withdraw_import(cast.buyer, late, reason="Wrong file").is_pending
    withdrawal = withdraw_import(cast.buyer, early, reason="Wrong file")
    assert standing(campaign) == (50, 0)
    approve(cast.maker, withdrawal, reason="So it is")
    assert standing(campaign) == (0, 0)


def test_the_reading_that_closes_agreed_time_is_not_changed_alone(cast, campaign, item, agree):
    _first, second, third = (
        log_reading(cast.maker, item, at=hour(at), value=at) for at in (90, 110, 130)
    )
    agree(100)
    assert log_reading(cast.buyer, item, at=hour(101), value=105, reset=True).voided
    assert added(bring(cast.buyer, campaign, "item,date,reading\nA,@102,102\n")) == {
        "corrections": 1
    }
    assert void(cast.buyer, second, reason="Wrong").is_pending
    assert not void(cast.buyer, third, reason="Wrong").is_pending


def test_a_party_cannot_keep_a_closed_campaigns_trail_moving(cast, campaign):
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(100))
    for at in range(5):
        sign_off(cast.maker, campaign, through=hour(at))
    with pytest.raises(Conflict):
        sign_off(cast.maker, campaign, through=hour(6), dispute="Once more")


def test_whoever_owes_last_month_is_reminded_twice(cast, clock, mail_set_up, mailoutbox):
    campaign = cast.running()

    def reminded_on(day):
        clock.hours = (day - 1) * DAY + 1
        mailoutbox.clear()
        send_reminders()
        return sorted(mail.to[0].split("@")[0] for mail in mailoutbox)

    assert reminded_on(31) == []
    assert reminded_on(32) == ["buyer", "maker"]
    assert reminded_on(33) == []
    sign_off(cast.maker, campaign, through=hour(31 * DAY) - timedelta(minutes=1))
    assert reminded_on(39) == ["buyer"]
    assert reminded_on(55) == []

"""Plan 4:2 at m0 = 1000 h accepts at 2200 h with no failure, and rejects three by 350 h."""

import pytest

from analysis.trials import Trial
from campaigns.circumstances import stated_reservations
from campaigns.models import Item
from campaigns.results import result_of
from campaigns.services.approvals import approve
from campaigns.services.campaigns import close_campaign
from campaigns.services.classifications import propose_classification
from campaigns.services.corrections import correct, void
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period, stop_items
from campaigns.services.proposals import revoke
from campaigns.services.readings import log_reading
from campaigns.services.sign_offs import sign_off
from campaigns.services.statements import countersign
from campaigns.services.trials import record_trial, record_trials
from importing.simulation.trials import TrialRow
from tests.campaigns.acceptance import cases
from tests.cast import hour

WHY = {"reason": "Wrong"}


@pytest.fixture
def verdict(campaign):
    """The conclusion, and whether one-sided changes put it in doubt."""

    def read():
        campaign.refresh_from_db()
        codes = [each.code for each in stated_reservations(campaign)]
        assert "reversal_not_accepted" not in codes
        return result_of(campaign).assessment.conclusion, "one_sided_changes" in codes

    return read


@pytest.fixture
def second_period(cast, campaign, item):
    """With the first, it makes T* twice the hour, up to hour 400."""
    log_period(cast.maker, item, start=hour(0), end=hour(400))
    (other,) = add_items(cast.maker, campaign, ["B"])
    return log_period(cast.maker, other, start=hour(0), end=hour(400))


def test_voided_time_puts_a_later_reject_in_doubt_until_it_is_signed_off(
    cast, campaign, second_period, fail, verdict
):
    void(cast.buyer, second_period, **WHY)
    fail(100), fail(200)
    assert verdict() == ("continue", False)
    fail(300)
    assert verdict() == ("reject", True)
    sign_off(cast.maker, campaign, through=hour(299))
    assert verdict() == ("reject", True)
    sign_off(cast.maker, campaign, through=hour(300))
    assert verdict() == ("reject", False)


@pytest.mark.parametrize(("start", "in_doubt"), [(10, False), (60, True)])
def test_a_correction_is_in_doubt_only_if_it_matters(
    cast, second_period, fail, verdict, start, in_doubt
):
    """The third failure comes at 340 h less the cut, or at 400 h less the cut."""
    correct(cast.buyer, second_period, {"start": hour(start)}, **WHY)
    fail(80), fail(90), fail(200 if in_doubt else 170)
    assert verdict() == ("reject", in_doubt)


def test_moving_a_failure_forwards_is_in_doubt_until_countersigned(
    cast, campaign, second_period, fail, verdict
):
    *_early, last = fail(50), fail(100), fail(300)
    correct(cast.buyer, last, {"at": hour(150)}, **WHY)
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(400))
    assert verdict() == ("reject", True)
    countersign(cast.maker, campaign)
    assert verdict() == ("reject", False)


def test_so_is_a_revoked_exclusion(cast, second_period, fail, verdict):
    grounds = {"failure_class": "misuse", "stress": "Heat", "evidence": "A log"}
    exclusion = propose_classification(cast.maker, fail(50), **grounds)
    approve(cast.buyer, exclusion, **WHY)
    revoke(cast.buyer, exclusion, **WHY)
    fail(60), fail(70)
    assert verdict() == ("reject", True)


def test_the_administrations_failures_are_its_word_except_in_signed_time(
    cast, campaign, second_period, item, verdict
):
    for at in (50, 60, 70):
        last = log_failure(cast.buyer, item, at=hour(at))
    assert verdict() == ("reject", False)
    void(cast.buyer, last, **WHY)
    sign_off(cast.maker, campaign, through=hour(400))
    log_failure(cast.buyer, item, at=hour(70))
    assert verdict() == ("reject", True)


def test_stopping_items_at_their_failures_or_at_the_end_is_ordinary(cast, campaign, clock, verdict):
    clock.hours = 500
    for at, item in enumerate(add_items(cast.maker, campaign, list("ABCD")), 20):
        log_period(cast.maker, item, start=hour(0))
        if at < 23:
            log_failure(cast.buyer, item, at=hour(at), end_period=True)
    stop_items(cast.buyer, campaign, Item.objects.all(), at=hour(30))
    campaign.refresh_from_db()
    assert result_of(campaign).assessment.conclusion == "reject"
    assert "one_sided_changes" not in [each.code for each in stated_reservations(campaign)]


def test_cutting_time_that_would_have_accepted_is_in_doubt(cast, item, verdict):
    period = log_period(cast.maker, item, start=hour(0), end=hour(2100))
    correct(cast.buyer, period, {"end": hour(200)}, **WHY)
    assert verdict() == ("continue", False)
    log_period(cast.maker, item, start=hour(2100), end=hour(2300))
    assert verdict() == ("continue", True)


def test_a_supplier_gains_nothing_by_never_signing(cast, campaign, item, verdict):
    sign_off(cast.buyer, campaign, through=hour(3000))
    log_period(cast.maker, item, start=hour(0), end=hour(3000))
    assert verdict() == ("accept", True)
    sign_off(cast.maker, campaign, through=hour(3000))
    assert verdict() == ("accept", True)
    sign_off(cast.buyer, campaign, through=hour(3000))
    assert verdict() == ("accept", False)


@pytest.mark.parametrize(("baseline", "in_doubt"), [(0, True), (690, False)])
def test_a_meters_share_of_agreed_time_is_in_doubt_if_it_decides(
    cast, campaign, verdict, baseline, in_doubt
):
    (batch,) = add_items(cast.maker, campaign, ["B"], quantity=50)
    log_reading(cast.maker, batch, at=hour(baseline), value=baseline)
    for party in (cast.maker, cast.buyer):
        sign_off(party, campaign, through=hour(700))
    last = 701 if in_doubt else 750
    log_reading(cast.maker, batch, at=hour(last), value=last)
    assert verdict() == ("accept", in_doubt)


def test_trials_that_the_administration_alone_changed_put_a_failed_test_in_doubt(cast):
    campaign = cases.started(cast)
    cases.draw(cast, campaign)
    void(cast.buyer, record_trial(cast.maker, campaign, Trial(1, True, 1)), **WHY)
    assert stated_reservations(campaign) == ()
    record_trials(cast.buyer, campaign, [TrialRow(Trial(n, False)) for n in range(1, 31)])
    assert [each.code for each in stated_reservations(campaign)] == ["one_sided_changes"]
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(1))
    countersign(cast.maker, campaign)
    assert stated_reservations(campaign) == ()


@pytest.mark.parametrize("cut", ["before the second sign-off", "by closing"])
def test_hours_that_the_supplier_never_saw_are_not_passed_off_as_agreed(cast, campaign, item, cut):
    period = log_period(cast.maker, item, start=hour(0), end=hour(2100))
    sign_off(cast.maker, campaign, through=hour(2100))
    if cut != "by closing":
        correct(cast.buyer, period, {"end": hour(200)}, **WHY)
    sign_off(cast.buyer, campaign, through=hour(2100))
    close_campaign(
        cast.buyer, campaign, logs_complete_through=hour(200 if cut == "by closing" else 2100)
    )
    assert [each.code for each in stated_reservations(campaign)] == ["sign_off_outdated"]
    sign_off(cast.maker, campaign, through=hour(2100))
    assert stated_reservations(campaign) == ()

"""Neither party alone bends a condition. A and B run from hour 0, and it is hour 1000."""

import pytest

from analysis.kinds.availability import AvailabilityTarget
from analysis.kinds.pattern import PatternLimit
from campaigns.circumstances import stated_reservations
from campaigns.models import Item
from campaigns.results import result_of
from campaigns.reversals import known_reversals
from campaigns.services.campaigns import close_campaign, start_campaign
from campaigns.services.corrections import correct
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import start_items
from campaigns.services.requirements import add_criterion
from campaigns.services.sign_offs import sign_off
from campaigns.services.stops import restore
from tests.cast import hour


@pytest.fixture
def under(cast, clock):
    def start(criterion):
        clock.hours, campaign = 1000, cast.draft(plan=None)
        add_criterion(cast.buyer, campaign, criterion)
        start_campaign(cast.buyer, campaign)
        items = add_items(cast.maker, campaign, ["A", "B"])
        start_items(cast.maker, campaign, Item.objects.all(), at=hour(0))
        return campaign, *items

    return start


def record(campaign):
    """The conclusion, the reversals, and the campaign's own reservations."""
    campaign.refresh_from_db()
    reversals = [(each.before, each.after, each.accepted) for each in known_reversals(campaign)]
    codes = [each.code for each in stated_reservations(campaign)]
    return result_of(campaign).assessment.conclusion, reversals, codes


def test_breaking_a_condition_that_was_only_met_so_far_reverses_nothing(cast, under):
    campaign, *items = under(PatternLimit(2))
    assert record(campaign) == ("continue", [], [])
    for item in items:
        log_failure(cast.buyer, item, at=hour(10), failure_type="Fan")
    assert record(campaign) == ("reject", [], [])


def test_a_type_that_the_administration_alone_changed_into_a_pattern_is_a_reservation(cast, under):
    campaign, a, b = under(PatternLimit(2))
    log_failure(cast.maker, a, at=hour(10), failure_type="Fan")
    fuse = log_failure(cast.maker, b, at=hour(20), failure_type="Fuse")
    correct(cast.buyer, fuse, {"failure_type": "fan"}, reason="So")
    assert record(campaign) == ("reject", [], ["one_sided_changes"])
    correct(cast.buyer, fuse, {"failure_type": "Fuse"}, reason="A slip")
    assert record(campaign) == ("continue", [("reject", "continue", True)], [])


@pytest.mark.parametrize(
    ("criterion", "waits"), [(PatternLimit(2), True), (AvailabilityTarget(0.9), False)]
)
def test_in_agreed_time_a_type_needs_consent_only_under_a_pattern_clause(
    cast, under, criterion, waits
):
    campaign, a, _b = under(criterion)
    failure = log_failure(cast.maker, a, at=hour(10), failure_type="Fuse")
    for party in (cast.maker, cast.buyer):
        sign_off(party, campaign, through=hour(500))
    assert correct(cast.buyer, failure, {"failure_type": "Fan"}, reason="So").is_pending == waits


def test_a_back_dated_restoration_that_undoes_a_rejection_is_a_reversal(cast, clock, under):
    campaign, a, _b = under(AvailabilityTarget(0.5, longest_outage=48))
    failure = log_failure(cast.maker, a, at=hour(990), stopped=True)
    assert record(campaign)[0] == "continue"
    clock.hours = 1039
    assert record(campaign)[0] == "reject"
    restore(cast.maker, failure, restored_at=hour(995))
    assert record(campaign) == (
        "continue",
        [("reject", "continue", False)],
        ["reversal_not_accepted"],
    )


@pytest.mark.parametrize(("signed", "codes"), [(False, ["rejected_by_closing"]), (True, [])])
def test_closing_at_a_bad_moment_needs_the_suppliers_word(cast, under, signed, codes):
    campaign, a, _b = under(AvailabilityTarget(0.99))
    log_failure(cast.maker, a, at=hour(900), restored_at=hour(950))
    if signed:
        sign_off(cast.maker, campaign, through=hour(1000))
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(1000))
    assert record(campaign) == ("reject", [], codes)

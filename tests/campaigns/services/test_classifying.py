import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from accounts.errors import Conflict
from campaigns.services import corrections, proposals
from campaigns.services.approvals import approve
from campaigns.services.campaigns import close_campaign, start_campaign
from campaigns.services.classifications import propose_classification
from campaigns.services.corrections import correct, void
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from campaigns.services.proposals import decline, revoke, withdraw
from campaigns.services.requirements import add_field_requirement
from plans.catalogue import catalogue_plan
from plans.text import InputError
from tests.cast import hour

MISUSE = {"failure_class": "misuse", "stress": "6 kV against 2 kV"}


@pytest.fixture
def propose(cast):
    return lambda failure, **grounds: propose_classification(
        cast.maker, failure, **{"failure_class": "secondary", "evidence": "A recording"} | grounds
    )


def test_a_failure_counts_until_the_administration_approves(
    cast, campaign, fail, propose, evaluated
):
    proposal = propose(fail(5), **MISUSE)
    with pytest.raises(PermissionDenied):
        approve(cast.maker, proposal, reason="I say so.")
    assert evaluated(campaign).relevant_failures == 1
    approve(cast.buyer, proposal, reason="Seen.")
    assert evaluated(campaign).relevant_failures == 0
    revoke(cast.buyer, proposal, reason="The recording was of another day.")
    assert evaluated(campaign).relevant_failures == 1


def test_the_three_verdicts(cast, campaign, item, fail, propose, evaluated):
    # Plan 4:2 at 1000 h accepts at 2200 h with no failure, 2890 h with one and 3590 h with two.
    log_period(cast.maker, item, start=hour(0), end=hour(3000))
    approve(cast.buyer, propose(fail(500), **MISUSE), reason="Seen.")
    propose(fail(900), **MISUSE)
    result = evaluated(campaign)
    assert (result.decision.outcome, result.decision.time) == ("accept", 2890)
    assert (result.decision_if_approved.outcome, result.decision_if_approved.time) == (
        "accept",
        2200,
    )
    assert result.decision_without_exclusions.outcome == "continue"


def test_a_proposal_is_settled_once_and_with_a_reason(cast, fail, propose):
    proposal = propose(fail(5), **MISUSE)
    with pytest.raises(InputError, match="reason"):
        decline(cast.buyer, proposal, reason="")
    decline(cast.buyer, proposal, reason="No surge was recorded.")
    with pytest.raises(Conflict, match="Declined"):
        approve(cast.buyer, proposal, reason="A colleague, too late.")
    assert propose(proposal.failure, **MISUSE).is_pending


def test_only_the_proposing_party_withdraws(cast, fail, propose):
    proposal = propose(fail(5), **MISUSE)
    with pytest.raises(PermissionDenied):
        withdraw(cast.buyer, proposal, reason="Not mine.")
    withdraw(cast.maker, proposal, reason="We were wrong.")
    proposal.refresh_from_db()
    assert proposal.state == "withdrawn"


def test_proposals_can_be_decided_after_closing(cast, campaign, fail, propose, evaluated):
    proposal = propose(fail(5), **MISUSE)
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(10))
    approve(cast.buyer, proposal, reason="Seen.")
    assert evaluated(campaign).excluded_failures == 1


@pytest.mark.parametrize(
    ("grounds", "cause"),
    [
        (MISUSE | {"evidence": " "}, "evidence"),
        ({"failure_class": "misuse"}, "State the stress"),
        ({"failure_class": "design_corrected"}, "corrective action"),
        ({"failure_class": "software"}, "no class"),
        ({}, "Choose the failure that caused"),
        ({"outside_primary": "The mains"}, "Say when"),
        ({"outside_primary": "The mains", "outside_primary_at": hour(6)}, "cannot be later"),
    ],
)
def test_each_class_needs_its_grounds(fail, propose, grounds, cause):
    with pytest.raises(InputError, match=cause):
        propose(fail(5), **grounds)


def test_a_further_class_is_one_that_the_specification_defines(cast, propose):
    campaign = cast.running(further_classes={"Software": "Cured by a restart."})
    failure = log_failure(cast.maker, add_items(cast.maker, campaign, ["A"])[0], at=hour(1))
    assert propose(failure, failure_class="Software").class_label == "Software"


def test_a_primary_is_not_later_and_not_the_failure_itself(fail, propose):
    failure = fail(5)
    for primary, cause in [(fail(6), "cannot be later"), (failure, "another failure")]:
        with pytest.raises(InputError, match=cause):
            propose(failure, primary=primary)


def test_a_primary_of_another_campaign_is_not_found(cast, fail, propose):
    foreign = log_failure(cast.maker, add_items(cast.maker, cast.running(), ["Z"])[0], at=hour(1))
    with pytest.raises(Http404):
        propose(fail(5), primary=foreign)


def test_a_delay_after_the_primary_needs_its_own_approval(cast, campaign, fail, propose, evaluated):
    proposal = propose(fail(6), primary=fail(5))
    with pytest.raises(InputError, match="delay"):
        approve(cast.buyer, proposal, reason="Seen.")
    approve(cast.buyer, proposal, reason="Seen.", approve_delay=True)
    assert evaluated(campaign).relevant_failures == 1


def test_no_cycle_or_chain_of_secondaries_can_form(fail, propose):
    first, second, third = fail(5), fail(5), fail(5)
    propose(second, primary=first)
    with pytest.raises(Conflict, match="named as the cause"):
        propose(first, primary=second)
    with pytest.raises(InputError, match="one that counts"):
        propose(third, primary=second)


def test_a_primary_stays_while_a_secondary_rests_on_it(cast, fail, propose):
    primary, secondary = fail(5), fail(5)
    proposal = propose(secondary, primary=primary)
    approve(cast.buyer, proposal, reason="Seen.")
    for change in (
        lambda: propose(primary, **MISUSE),
        lambda: void(cast.buyer, primary, reason="Gone."),
        lambda: correct(cast.buyer, primary, {"at": hour(6)}, reason="Later than its secondary."),
        lambda: correct(cast.buyer, secondary, {"at": hour(6)}, reason="A delay nobody approved."),
    ):
        with pytest.raises(Conflict):
            change()
    revoke(cast.buyer, proposal, reason="They were independent.")
    assert not void(cast.buyer, primary, reason="Gone.").is_pending


def test_a_functional_rate_counts_only_its_consequences(cast, evaluated):
    campaign = cast.draft(plan=None, consequences=["Group lost", "Noise"])
    plan = catalogue_plan("5:3", 1000)
    add_field_requirement(cast.buyer, campaign, plan, consequences=["Group lost"])
    start_campaign(cast.buyer, campaign)
    [item] = add_items(cast.maker, campaign, ["A"])
    for consequences in (["Noise"], ["Noise", "Group lost"], []):
        log_failure(cast.maker, item, at=hour(1), consequences=consequences)
    assert evaluated(campaign).relevant_failures == 1
    with pytest.raises(InputError, match="Fire"):
        log_failure(cast.maker, item, at=hour(1), consequences=["Fire"])


@pytest.fixture
def dropped(cast):
    grounds = {"failure_class": "misuse", "evidence": "A dent", "stress": "Dropped"}
    return lambda failure: propose_classification(cast.maker, failure, **grounds)


def test_a_void_failure_takes_no_exclusion(cast, fail, dropped):
    failure = fail(1)
    corrections.void(cast.buyer, failure, reason="Logged twice")
    with pytest.raises(Conflict, match="is void"):
        dropped(failure)


def test_a_failure_takes_one_exclusion_at_a_time(cast, fail, dropped):
    failure = fail(1)
    first = dropped(failure)
    with pytest.raises(Conflict, match="already has an exclusion"):
        dropped(failure)
    proposals.decline(cast.buyer, first, reason="No proof")
    assert dropped(failure).is_pending


def test_an_exclusion_that_is_only_proposed_cannot_be_revoked(cast, fail, dropped):
    with pytest.raises(Conflict, match="no approval to revoke"):
        proposals.revoke(cast.buyer, dropped(fail(1)), reason="No proof")


def test_a_record_that_is_no_proposal_cannot_be_approved(cast, fail):
    with pytest.raises(Http404):
        approve(cast.buyer, fail(1), reason="Seen")

import pytest

from accounts.errors import Conflict
from campaigns.forms.classification import actions_covering
from campaigns.services.approvals import approve
from campaigns.services.classifications import propose_classification
from campaigns.services.corrective_actions import agree_corrective_action, propose_corrective_action
from campaigns.services.proposals import count_pending, decline, revoke
from plans.text import InputError
from tests.cast import hour


@pytest.fixture
def refit(cast, campaign):
    stated = {
        "failure_type": "Écrou",
        "description": "A locking nut",
        "applied_at": hour(100),
        "applied_to_all": True,
        "proof": "A vibration test",
    }
    return lambda user=cast.maker, **more: propose_corrective_action(
        user, campaign, **stated | more
    )


def test_it_covers_every_earlier_failure_of_its_type(cast, campaign, fail, refit, evaluated):
    fail(1, failure_type="Écrou"), fail(2, failure_type="Fan"), fail(101, failure_type="Écrou")
    action = refit()
    fail(3, failure_type="écrou")
    assert (evaluated(campaign).relevant_failures, count_pending(campaign.pk)) == (4, 1)
    approve(cast.buyer, action, reason="Witnessed.")
    assert [line.at for line in evaluated(campaign).breakdown] == [
        hour(2).timestamp(),
        hour(101).timestamp(),
    ]
    revoke(cast.buyer, action, reason="It came back.")
    assert evaluated(campaign).relevant_failures == 4


def test_a_failure_logged_afterwards_needs_its_own_approval(cast, campaign, fail, refit, evaluated):
    fail(1, failure_type="Écrou")
    action = refit()
    approve(cast.buyer, action, reason="Witnessed.")
    late = fail(2, failure_type="Écrou")
    assert evaluated(campaign).relevant_failures == 1
    grounds = {"failure_class": "design_corrected", "evidence": "Same", "corrective_action": action}
    approve(cast.buyer, propose_classification(cast.maker, late, **grounds), reason="Same.")
    assert evaluated(campaign).relevant_failures == 0
    for other in (fail(101, failure_type="Écrou"), fail(3, failure_type="Fan")):
        with pytest.raises(InputError):
            propose_classification(cast.maker, other, **grounds)


def test_both_parties_must_agree(cast, campaign, fail, refit, evaluated):
    fail(1, failure_type="Écrou")
    action = refit(cast.buyer)
    with pytest.raises(Conflict, match="must agree"):
        approve(cast.buyer, action, reason="Alone.")
    with pytest.raises(Conflict, match="Approve the corrective action"):
        approve(cast.buyer, action.classifications.get(), reason="By the side door.")
    agree_corrective_action(cast.maker, action)
    assert evaluated(campaign).relevant_failures == 1
    approve(cast.buyer, action, reason="Together.")
    assert evaluated(campaign).relevant_failures == 0


@pytest.mark.parametrize("lack", [{"applied_to_all": False}, {"proof": " "}, {"failure_type": "X"}])
def test_it_needs_the_whole_population_proof_and_a_failure(campaign, fail, refit, lack):
    fail(1, failure_type="Écrou")
    with pytest.raises(InputError):
        refit(**lack)
    assert count_pending(campaign.pk) == 0


def test_a_primary_is_not_covered(cast, fail, refit):
    primary, other = fail(1, failure_type="Écrou"), fail(2, failure_type="Écrou")
    propose_classification(
        cast.maker, fail(1), failure_class="secondary", primary=primary, evidence="It fell in."
    )
    assert [covered.failure for covered in refit().classifications.all()] == [other]


def test_declining_it_declines_what_it_covers(cast, fail, refit):
    fail(1, failure_type="Écrou")
    action = refit()
    decline(cast.buyer, action, reason="The test was too short.")
    assert action.classifications.get().state == "declined"


def test_it_is_offered_only_for_failures_that_it_can_cover(fail, refit):
    fail(1, failure_type="Écrou")
    action = refit()
    assert list(actions_covering(fail(2, failure_type="écrou"))) == [action]
    assert not actions_covering(fail(101, failure_type="Écrou"))


def test_agreeing_again_changes_nothing(cast, campaign, fail, refit):
    fail(1, failure_type="Écrou")
    action = refit(cast.buyer)
    trail = []
    for _twice in range(2):
        agree_corrective_action(cast.maker, action)
        campaign.refresh_from_db()
        trail.append(campaign.audit_head)
    assert trail[0] == trail[1]

import pytest

from accounts.errors import Conflict
from campaigns.models import Failure
from campaigns.services import corrections, proposals
from campaigns.services.approvals import approve
from campaigns.services.classifications import propose_classification
from campaigns.services.corrections import correct, void
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from campaigns.services.proposals import count_pending
from campaigns.services.readings import log_reading
from plans.text import InputError
from tests.cast import hour


def test_a_suppliers_voiding_waits_and_deletes_nothing(cast, campaign, fail, evaluated):
    correction = void(cast.maker, fail(5), reason="Logged twice.")
    assert evaluated(campaign).relevant_failures == 1
    approve(cast.buyer, correction, reason="So it was.")
    assert evaluated(campaign).relevant_failures == 0
    assert Failure.objects.get().voided


@pytest.mark.parametrize("values", [{"at": hour(9)}, {"failure_type": "Fan", "description": "New"}])
def test_a_suppliers_change_to_a_failure_waits(cast, fail, values):
    assert correct(cast.maker, fail(5), values, reason="A slip.").is_pending
    failure = Failure.objects.get()
    assert (failure.at, failure.failure_type, failure.description) == (hour(5), "", "")


def test_a_suppliers_change_to_logged_time_waits(cast, campaign, item, evaluated):
    period = log_period(cast.maker, item, start=hour(0), end=hour(10))
    correction = correct(cast.maker, period, {"end": hour(30)}, reason="A slip.")
    assert evaluated(campaign).total_time == 10
    approve(cast.buyer, correction, reason="It matches the shift book.")
    assert evaluated(campaign).total_time == 30


def test_a_description_is_corrected_at_once_and_its_old_value_stays(cast, fail):
    correction = correct(
        cast.maker, fail(5, description="Fun"), {"description": "Fan"}, reason="Typo"
    )
    assert Failure.objects.get().description == "Fan"
    assert (correction.old, correction.new) == ({"description": "Fun"}, {"description": "Fan"})


def test_a_failure_can_move_to_another_item_of_its_campaign_only(cast, campaign, fail):
    failure = fail(5)
    [own], [foreign] = (add_items(cast.maker, c, ["B"]) for c in (campaign, cast.running()))
    with pytest.raises(InputError, match="no such item"):
        correct(cast.maker, failure, {"item": foreign}, reason="A slip.")
    approve(cast.buyer, correct(cast.maker, failure, {"item": own}, reason="A slip."), reason="Yes")
    assert Failure.objects.get().item == own


@pytest.mark.parametrize(
    "values", [{"voided": True}, {"logged_as": "auditor"}, {}, {"at": hour(5)}]
)
def test_only_real_changes_to_correctable_fields_are_taken(cast, fail, values):
    with pytest.raises(InputError):
        correct(cast.maker, fail(5), values, reason="Trying.")


def test_the_second_of_two_editors_is_told(cast, fail):
    failure = fail(5)
    correct(cast.buyer, failure, {"description": "One"}, reason="First.", version=failure.version)
    with pytest.raises(Conflict, match="meantime"):
        correct(
            cast.maker, failure, {"description": "Two"}, reason="Next.", version=failure.version
        )
    assert Failure.objects.get().description == "One"


def test_a_proposal_does_not_overwrite_a_later_change(cast, fail):
    failure = fail(5)
    proposal = correct(cast.maker, failure, {"at": hour(9)}, reason="A slip.")
    correct(cast.buyer, failure, {"at": hour(7)}, reason="From the alarm log.")
    with pytest.raises(Conflict, match="changed since"):
        approve(cast.buyer, proposal, reason="Fine.")


def test_the_rules_are_checked_again_at_approval(cast, item):
    period = log_period(cast.maker, item, start=hour(0), end=hour(10))
    proposal = correct(cast.maker, period, {"end": hour(30)}, reason="A slip.")
    log_period(cast.maker, item, start=hour(20), end=hour(40))
    with pytest.raises(InputError, match="overlaps"):
        approve(cast.buyer, proposal, reason="Fine.")


def test_a_reset_cannot_be_voided_from_under_later_readings(cast, item):
    log_reading(cast.maker, item, at=hour(0), value=500)
    reset = log_reading(cast.maker, item, at=hour(10), value=0, reset=True)
    log_reading(cast.maker, item, at=hour(20), value=5)
    with pytest.raises(InputError, match="backwards"):
        void(cast.buyer, reset, reason="A slip.")


def test_an_item_cannot_be_voided_with_its_failures(cast, item, fail):
    fail(5)
    with pytest.raises(Conflict, match="Void those first"):
        void(cast.buyer, item, reason="Not ours.")


def test_voiding_a_failure_drops_its_proposed_exclusion(cast, campaign, fail):
    failure = fail(5)
    propose_classification(
        cast.maker, failure, failure_class="misuse", stress="Hot", evidence="Log"
    )
    void(cast.buyer, failure, reason="Logged twice.")
    assert count_pending(campaign.pk) == 0


def test_a_reset_cannot_be_moved_from_under_later_readings(cast, item):
    log_reading(cast.maker, item, at=hour(0), value=500)
    reset = log_reading(cast.maker, item, at=hour(10), value=0, reset=True)
    log_reading(cast.maker, item, at=hour(20), value=5)
    with pytest.raises(InputError, match="backwards"):
        correct(cast.buyer, reset, {"at": hour(30)}, reason="A slip.")
    assert not correct(cast.buyer, reset, {"at": hour(12)}, reason="A slip.").is_pending


def test_a_void_secondary_no_longer_holds_its_primary(cast, campaign, fail, evaluated):
    primary, secondary = fail(5), fail(5)
    grounds = {"failure_class": "secondary", "primary": primary, "evidence": "One surge"}
    approve(cast.buyer, propose_classification(cast.maker, secondary, **grounds), reason="Seen.")
    for failure in (secondary, primary):
        void(cast.buyer, failure, reason="Of another campaign.")
    assert evaluated(campaign).relevant_failures == 0


def test_a_void_record_cannot_be_corrected(cast, fail):
    failure = fail(1)
    corrections.void(cast.buyer, failure, reason="Logged twice")
    with pytest.raises(Conflict, match="is void"):
        corrections.correct(cast.buyer, failure, {"at": hour(2)}, reason="The clock")


def test_a_record_takes_one_pending_correction_at_a_time(cast, fail):
    failure = fail(1)
    first = corrections.correct(cast.maker, failure, {"at": hour(2)}, reason="The clock")
    with pytest.raises(Conflict, match="Another correction"):
        corrections.void(cast.maker, failure, reason="Logged twice")
    proposals.withdraw(cast.maker, first, reason="Mistaken")
    assert corrections.void(cast.maker, failure, reason="Logged twice").is_pending


def test_an_item_cannot_take_the_name_of_another(cast, campaign, item):
    add_items(cast.maker, campaign, ["B"])
    with pytest.raises(InputError, match="already has an item B"):
        corrections.correct(cast.buyer, item, {"name": "B"}, reason="Misread")


def test_a_batch_cannot_shrink_below_what_has_run(cast, item):
    corrections.correct(cast.buyer, item, {"quantity": 5}, reason="A batch")
    item.refresh_from_db()
    log_period(cast.maker, item, start=hour(0), end=hour(1), quantity=3)
    with pytest.raises(InputError, match="More units than that"):
        corrections.correct(cast.buyer, item, {"quantity": 2}, reason="Counted again")
    corrections.correct(cast.buyer, item, {"quantity": 3}, reason="Counted again")

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile

from accounts.errors import Conflict
from campaigns.models.base import MAX_TEXT_LENGTH
from campaigns.reversals import known_reversals
from campaigns.services.approvals import approve
from campaigns.services.attachments import attach
from campaigns.services.campaigns import close_campaign, reopen_campaign
from campaigns.services.predictions import submit_prediction
from campaigns.services.proposals import count_pending, decline, withdraw
from plans.text import InputError
from tests.campaigns.acceptance.cases import STATED, finding, predict, requirement
from tests.cast import hour


def outage(campaign):
    return finding(campaign, "Outage")


def test_a_prediction_complies_once_its_sources_are_agreed(cast, campaign):
    prediction = predict(cast, campaign)
    assert outage(campaign).result.missing == ("agreement",)
    with pytest.raises(PermissionDenied):
        approve(cast.maker, prediction, reason="Fine.")
    approve(cast.buyer, prediction, reason="Fine.")
    assert outage(campaign).verdict == "accept"


def test_a_declined_prediction_does_not_comply(cast, campaign):
    decline(cast.buyer, predict(cast, campaign), reason="The handbook is out of date.")
    assert outage(campaign).verdict == "continue"


def test_a_revision_changes_nothing_until_it_is_agreed(cast, campaign):
    approve(cast.buyer, predict(cast, campaign, value=4), reason="Fine.")
    revision = predict(cast, campaign, value=2, files=[], keep_files=True)
    assert outage(campaign).verdict == "reject"
    approve(cast.buyer, revision, reason="The new model is sound.")
    assert outage(campaign).verdict == "accept"


def test_a_revision_replaces_one_that_is_still_pending(cast, campaign):
    first = predict(cast, campaign)
    predict(cast, campaign, value=1)
    assert count_pending(campaign.pk) == 1
    with pytest.raises(Conflict):
        approve(cast.buyer, first, reason="Fine.")


def test_a_file_slipped_in_after_the_agreement_does_not_complete_it(cast, campaign):
    prediction = predict(cast, campaign, files=[])
    approve(cast.buyer, prediction, reason="Fine.")
    attach(cast.maker, prediction, ContentFile(b"late", "late.txt"))
    assert outage(campaign).result.missing == ("files",)


def test_sources_that_are_not_named_cannot_be_agreed(cast, campaign):
    prediction = predict(cast, campaign, statements=STATED | {"data_sources": " "})
    with pytest.raises(Conflict, match="no data sources"):
        approve(cast.buyer, prediction, reason="Fine.")


def test_it_can_rely_only_on_a_duration_test_of_its_campaign(cast, campaign):
    with pytest.raises(InputError, match="mean-duration"):
        predict(cast, campaign, relies_on=[requirement(campaign, "Detection probability").pk])
    predict(cast, campaign, relies_on=[requirement(campaign, "Time to repair").pk])
    assert "not finished: Time to repair" in outage(campaign).reservations[0]


def test_only_the_supplier_predicts_and_only_what_is_to_be_predicted(cast, campaign):
    with pytest.raises(PermissionDenied):
        submit_prediction(cast.buyer, requirement(campaign, "Outage"), value=1, statements={})
    with pytest.raises(InputError, match="not verified by prediction"):
        submit_prediction(
            cast.maker, requirement(campaign, "Time to repair"), value=1, statements={}
        )


@pytest.mark.parametrize(
    ("statements", "field"),
    [
        ({"sources": "A handbook"}, "statements"),
        ({"data_sources": "x" * (MAX_TEXT_LENGTH + 1)}, "data_sources"),
    ],
    ids=["unknown", "too long"],
)
def test_a_bad_statement_is_refused_by_its_field(cast, campaign, statements, field):
    with pytest.raises(InputError) as refusal:
        predict(cast, campaign, statements=STATED | statements)
    assert (refusal.value.field, count_pending(campaign.pk)) == (field, 0)


def test_a_failing_prediction_is_withdrawn_openly_or_not_at_all(cast, campaign):
    prediction = predict(cast, campaign, value=4)
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(1))
    with pytest.raises(Conflict, match="reopens"):
        withdraw(cast.maker, prediction, reason="Never mind.")
    reopen_campaign(cast.buyer, campaign, reason="For a revision.")
    withdraw(cast.maker, prediction, reason="Never mind.")
    (reversal,) = known_reversals(campaign)
    assert (reversal.before, reversal.after, reversal.accepted) == ("reject", "continue", False)

from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.utils import timezone

from accounts.errors import Conflict
from accounts.models import Organisation
from campaigns.models import Campaign, Requirement
from campaigns.services import campaigns, requirements
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from plans.catalogue import catalogue_plan
from plans.text import InputError
from tests.cast import hour


def test_the_plan_is_stored_with_its_boundaries(draft):
    boundaries = Requirement.objects.get(campaign=draft).plan["boundaries"]
    assert boundaries[3] == {"failures": 3, "reject": 350, "accept": 4280}


def test_a_supplier_cannot_create_a_campaign(cast):
    with pytest.raises(PermissionDenied):
        campaigns.create_campaign(cast.maker, name="Mine", equipment="X", supplier="Making Works")


@pytest.mark.parametrize(
    "settings",
    [
        {"name": ""},
        {"time_zone": "Mars/Olympus"},
        {"confidence": float("nan")},
        {"further_classes": {"Misuse": "Again"}},
        {"further_classes": {"Software": " "}},
        {"consequences": ["Outage", "outage"]},
        {"plan": catalogue_plan("4:2", 1000, "km")},
    ],
)
def test_a_refused_campaign_leaves_nothing_behind(cast, settings):
    with pytest.raises(InputError):
        cast.draft(supplier="Newcomer", **settings)
    assert not Campaign.objects.exists()
    assert not Organisation.objects.filter(name="Newcomer").exists()


def test_a_campaign_cannot_start_without_a_requirement(cast):
    with pytest.raises(Conflict, match="Add a requirement"):
        cast.running(plan=None)


def test_a_draft_cannot_contradict_its_requirement(cast, draft):
    with pytest.raises(Conflict, match=r"counts in km.*Remove the requirement"):
        campaigns.update_campaign(cast.buyer, draft, unit="km")
    requirements.remove_requirement(cast.buyer, Requirement.objects.get())
    campaigns.update_campaign(cast.buyer, draft, unit="km")
    assert Campaign.objects.get().unit == "km"


def test_the_test_cannot_begin_in_a_mistyped_year(cast, draft):
    next_year = timezone.now() + timedelta(days=365)
    with pytest.raises(InputError, match="days ahead"):
        campaigns.start_campaign(cast.buyer, draft, counts_from=next_year)


def test_only_the_administration_starts(cast, draft):
    for user, refusal in [(cast.maker, PermissionDenied), (cast.rival, Http404)]:
        with pytest.raises(refusal):
            campaigns.start_campaign(user, draft)


def test_nothing_is_logged_in_a_draft(cast, draft):
    [item] = add_items(cast.maker, draft, ["A"])
    with pytest.raises(Conflict, match="draft"):
        log_failure(cast.maker, item, at=hour(1))


def test_starting_freezes_the_specification_but_not_the_name(cast, campaign):
    requirement, other_plan = Requirement.objects.get(), catalogue_plan("4:4", 10)
    for change in (
        lambda: requirements.change_plan(cast.buyer, requirement, other_plan),
        lambda: requirements.remove_requirement(cast.buyer, requirement),
        lambda: requirements.add_field_requirement(cast.buyer, campaign, other_plan),
        lambda: campaigns.update_campaign(cast.buyer, campaign, repairable=False),
        lambda: campaigns.update_campaign(cast.buyer, campaign, further_classes={"New": "Late"}),
    ):
        with pytest.raises(Conflict, match="frozen"):
            change()
    campaigns.update_campaign(cast.buyer, campaign, name="Radios, lot 2")
    assert Campaign.objects.get().name == "Radios, lot 2"


def test_nothing_before_the_agreed_beginning_is_logged(cast, draft):
    [item] = add_items(cast.maker, draft, ["A"])
    campaigns.start_campaign(cast.buyer, draft, counts_from=hour(10))
    with pytest.raises(InputError, match="2024-01-01 10:00, when the test began"):
        log_period(cast.maker, item, start=hour(9), end=hour(20))


def test_closing_stops_open_periods_at_the_stated_instant(cast, campaign, item, fail, evaluated):
    log_period(cast.maker, item, start=hour(0))
    fail(50), fail(150)
    campaigns.close_campaign(cast.buyer, campaign, logs_complete_through=hour(100))
    result = evaluated(campaign)
    assert (result.total_time, result.relevant_failures) == (100, 1)
    with pytest.raises(Conflict, match="closed"):
        fail(60)


def test_logs_cannot_be_complete_through_the_future(cast, campaign):
    tomorrow = timezone.now() + timedelta(days=1)
    with pytest.raises(InputError, match="future"):
        campaigns.close_campaign(cast.buyer, campaign, logs_complete_through=tomorrow)


def test_reopening_needs_a_reason(cast, campaign, fail):
    campaigns.close_campaign(cast.buyer, campaign, logs_complete_through=hour(100))
    with pytest.raises(InputError, match="reason"):
        campaigns.reopen_campaign(cast.buyer, campaign, reason=" ")
    campaigns.reopen_campaign(cast.buyer, campaign, reason="A ticket turned up.")
    assert (campaign.status, campaign.logs_complete_through) == ("running", None)
    assert fail(60).pk


def test_an_edit_of_an_outdated_draft_is_refused(cast, draft):
    seen = draft.version
    campaigns.update_campaign(cast.buyer, draft, version=seen, name="First")
    with pytest.raises(Conflict, match="meantime"):
        campaigns.update_campaign(cast.buyer, draft, version=seen, name="Second")


def test_a_misspelt_setting_is_not_ignored(cast):
    with pytest.raises(TypeError, match="not a campaign setting: timezone"):
        cast.draft(timezone="Europe/Paris")

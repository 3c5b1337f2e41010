import pytest
from django.core.exceptions import PermissionDenied

from accounts.errors import Conflict
from campaigns.models import PartsList
from campaigns.services.schedules import agree_parts_list, draw_failures, submit_parts_list
from plans.simulation.schedule import Draw, draw_schedule
from plans.text import InputError
from tests.campaigns.acceptance.cases import PARTS, assessment, draw


def test_nothing_is_drawn_until_both_parties_agree(cast, campaign):
    parts_list = submit_parts_list(cast.buyer, campaign, PARTS)
    agree_parts_list(cast.buyer, parts_list)
    with pytest.raises(Conflict, match="Both parties"):
        draw_failures(cast.buyer, campaign, 30)
    agree_parts_list(cast.maker, parts_list)
    with pytest.raises(InputError, match="at least 30"):
        draw_failures(cast.buyer, campaign, 29)
    assert draw_failures(cast.buyer, campaign, 30).count == 30


def test_a_new_list_needs_a_new_agreement(cast, campaign):
    first = agree_parts_list(cast.buyer, submit_parts_list(cast.maker, campaign, PARTS))
    assert not submit_parts_list(cast.maker, campaign, PARTS[:1]).is_agreed
    with pytest.raises(Conflict, match="newer"):
        agree_parts_list(cast.buyer, first)


def test_sending_the_same_list_agrees_to_it(cast, campaign):
    submit_parts_list(cast.maker, campaign, PARTS)
    assert submit_parts_list(cast.buyer, campaign, PARTS).is_agreed
    assert PartsList.objects.count() == 1


def test_the_list_freezes_with_the_first_draw(cast, drawn):
    with pytest.raises(Conflict, match="frozen"):
        submit_parts_list(cast.buyer, drawn, PARTS[:1])


def test_the_schedule_repeats_from_the_stored_seed(cast, campaign):
    seed = draw(cast, campaign, 40).seed
    schedule = assessment(campaign).schedule
    assert schedule == draw_schedule(PARTS, [Draw(40, seed)])
    assert schedule.counts == {("Rack", "Relay"): 30, ("Rack", "Fan"): 10}


def test_only_the_administration_draws_and_a_retry_draws_nothing(cast, drawn):
    with pytest.raises(PermissionDenied):
        draw_failures(cast.maker, drawn, 5)
    draw_failures(cast.buyer, drawn, 5, scheduled=30)
    with pytest.raises(Conflict):
        draw_failures(cast.buyer, drawn, 5, scheduled=30)
    with pytest.raises(InputError, match="at most 10000"):
        draw_failures(cast.buyer, drawn, 9990)
    assert len(assessment(drawn).schedule.failures) == 35


def test_a_campaign_without_simulation_takes_no_parts_list(cast):
    with pytest.raises(Conflict, match="No requirement"):
        submit_parts_list(cast.maker, cast.running(), PARTS)


def test_the_home_page_says_whose_turn_it_is(cast, campaign, signed_in):
    def tasks(user):
        return [task.text for task in signed_in(user).get("/").context["object_list"][0].tasks]

    assert tasks(cast.maker) == ["Enter the parts list", "Complete the prediction: Outage"]
    parts_list = submit_parts_list(cast.maker, campaign, PARTS)
    assert tasks(cast.buyer) == ["Agree to the parts list"]
    agree_parts_list(cast.buyer, parts_list)
    assert (tasks(cast.buyer), tasks(cast.auditor)) == (["Draw the failures to simulate"], [])

import re

import pytest
from django.urls import reverse

from campaigns.models import Campaign, Requirement
from campaigns.services.classifications import propose_classification
from campaigns.services.corrections import correct
from campaigns.services.corrective_actions import propose_corrective_action
from campaigns.services.items import add_items
from campaigns.services.requirements import change_plan
from plans.catalogue import catalogue_plan
from tests.campaigns.acceptance import cases
from tests.cast import hour

TOLD = "changed this while the form was open"


class OpenForm:
    def __init__(self, client, address):
        self.client, self.address = client, address
        self.page = client.get(address).text

    def send(self, **data):
        [seen] = re.findall(r'name="seen" value="(\w+)"', self.page)
        self.page = self.client.post(self.address, data | {"seen": seen}).text
        return self.page


@pytest.fixture
def open_form(cast, signed_in):
    def opened(name, campaign, *args, user=cast.buyer):
        return OpenForm(signed_in(user), reverse(f"campaigns:{name}", args=[campaign.pk, *args]))

    return opened


def change_the_plan(cast):
    change_plan(cast.buyer, Requirement.objects.get(), catalogue_plan("5:3", 77))


def test_starting_does_not_freeze_a_plan_unseen(cast, draft, open_form):
    form = open_form("start", draft)
    change_the_plan(cast)
    assert TOLD in form.send()
    assert ("plan 5:3" in form.page, Campaign.objects.get().status) == (True, "draft")
    form.send()
    assert Campaign.objects.get().status == "running"


def test_an_unrelated_change_does_not_hold_up_the_start(cast, draft, open_form):
    form = open_form("start", draft)
    add_items(cast.maker, draft, ["A"])
    form.send()
    assert Campaign.objects.get().status == "running"


@pytest.mark.parametrize("page", ["change-plan", "remove-requirement"])
def test_a_colleagues_plan_is_not_overwritten(cast, draft, open_form, page):
    form = open_form(page, draft, Requirement.objects.get().pk)
    change_the_plan(cast)
    assert TOLD in form.send(m0=500, stated="m0", plan="4:2")
    assert Requirement.objects.get().plan["m0"] == 77


def test_an_action_does_not_exclude_a_failure_unseen(cast, campaign, fail, open_form, evaluated):
    fail(1, failure_type="Fan")
    stated = {"description": "A new fan", "proof": "A test", "applied_to_all": True}
    action = propose_corrective_action(
        cast.maker, campaign, failure_type="Fan", applied_at=hour(9), **stated
    )
    form = open_form("approve", campaign, action.kind(), action.pk)
    assert "1 failure will no longer count" in form.page
    fail(2, failure_type="Fan")
    assert "2 failures will no longer count" in form.send(reason="Witnessed.")
    assert evaluated(campaign).relevant_failures == 2


def test_a_failure_reworded_meanwhile_is_not_excluded(cast, campaign, fail, open_form):
    failure = fail(1, description="Burnt after a storm")
    grounds = {"failure_class": "misuse", "stress": "Lightning", "evidence": "A log"}
    proposal = propose_classification(cast.maker, failure, **grounds)
    form = open_form("approve", campaign, proposal.kind(), proposal.pk)
    correct(cast.maker, failure, {"description": "Burnt"}, reason="Shorter.")
    assert TOLD in form.send(reason="Seen.")


def test_a_colleagues_prediction_is_not_replaced(cast, open_form):
    campaign = cases.started(cast)
    outage = cases.requirement(campaign, "Outage")
    form = open_form("submit-prediction", campaign, outage.pk, user=cast.maker)
    cases.predict(cast, campaign)
    assert TOLD in form.send(value=1)

from hashlib import sha256

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from accounts.errors import Conflict
from accounts.services.users import change_name
from campaigns.audit.verify import campaign_faults
from campaigns.models import Campaign, Requirement, Statement
from campaigns.results import result_of
from campaigns.services import requirements
from campaigns.services.approvals import approve
from campaigns.services.campaigns import (
    close_campaign,
    reopen_campaign,
    start_campaign,
    update_campaign,
)
from campaigns.services.classifications import propose_classification
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from campaigns.services.proposals import decline
from campaigns.services.statements import MAX_DISSENTS, agree_specification, countersign, dissent
from campaigns.statements.digests import result_digest, specification_digest
from campaigns.statements.position import SupplierPosition
from plans.catalogue import catalogue_plan
from plans.text import InputError
from tests.campaigns.acceptance import cases
from tests.cast import hour

OTHER_PLAN = catalogue_plan("4:3", 2000, "h")
CHANGES = {
    "setting": lambda user, draft, _: update_campaign(user, draft, repairable=False),
    "plan": lambda user, _, first: requirements.change_plan(user, first, OTHER_PLAN),
    "added": lambda user, draft, _: requirements.add_field_requirement(user, draft, OTHER_PLAN),
    "removed": lambda user, _, first: requirements.remove_requirement(user, first),
}


def position(campaign):
    return SupplierPosition.of(Campaign.objects.get(pk=campaign.pk))


def standings(campaign):
    return [said.standing for said in position(campaign).said]


def close(cast, campaign):
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(1000))


def reopen(cast, campaign):
    reopen_campaign(cast.buyer, campaign, reason="A late ticket")


@pytest.fixture
def closed(cast, campaign):
    close(cast, campaign)
    return campaign


@pytest.fixture
def proposal(cast, campaign, item, fail):
    """An exclusion that is still pending in the closed campaign, and would change r alone."""
    log_period(cast.maker, item, start=hour(0), end=hour(500))
    pending = propose_classification(
        cast.maker, fail(5), failure_class="misuse", stress="Heat", evidence="A log"
    )
    close(cast, campaign)
    return pending


def test_an_agreement_outlasts_what_is_no_part_of_the_specification(cast, draft):
    agreement = agree_specification(cast.maker, draft)
    assert agree_specification(cast.maker, draft) == agreement
    update_campaign(cast.buyer, draft, name="Renamed")
    change_name(cast.maker, "Someone Else")
    add_items(cast.buyer, draft, ["A"])
    start_campaign(cast.buyer, draft)
    assert position(draft).agreement == agreement
    assert "agreed to the specification (Maker, " in position(draft).specification_sentence
    assert not list(campaign_faults(draft))
    with pytest.raises(Conflict, match="frozen"):
        agree_specification(cast.maker, draft)


@pytest.mark.parametrize("change", CHANGES)
def test_an_agreement_lapses_with_any_change(cast, draft, change):
    agree_specification(cast.maker, draft)
    CHANGES[change](cast.buyer, draft, Requirement.objects.get())
    assert position(draft).agreement is None
    assert "earlier specification" in position(draft).specification_sentence


def test_the_page_agrees_only_to_what_it_showed(cast, draft, signed_in):
    client, url = signed_in(cast.maker), reverse("campaigns:agree-specification", args=[draft.pk])
    seen = client.get(url).context["view"].seen
    update_campaign(cast.buyer, draft, confidence=0.6)
    refused = client.post(url, {"seen": seen})
    assert "has changed since you saw it" in refused.text
    assert not Statement.objects.exists()
    client.post(url, {"seen": refused.context["view"].seen})
    for page in ("overview", "start", "specification"):
        shown = signed_in(cast.buyer).get(reverse(f"campaigns:{page}", args=[draft.pk]))
        assert "The supplier agreed to the specification (Maker" in shown.text


def test_digests_stay_the_same_in_every_release(cast, campaign, proposal):
    """Or stored statements would lapse. The texts are the digests' content, written out."""
    key = Requirement.objects.get().pk
    result = f'[["{key}", "continue", "500", "1", "500", "1"]]'
    assert result_digest(result_of(campaign).assessment) == sha256(result.encode()).hexdigest()
    specification = b'[{"confidence": 0.9, "equipment": "Radio"}, []]'
    empty = cast.draft(plan=None, confidence=0.9)
    assert specification_digest(empty) == sha256(specification).hexdigest()


def test_only_the_supplier_speaks_and_only_of_a_result(cast, campaign):
    with pytest.raises(Conflict, match="must close"):
        countersign(cast.maker, campaign)
    with pytest.raises(Conflict, match="must close"):
        dissent(cast.maker, campaign, text="No")
    close(cast, campaign)
    with pytest.raises(PermissionDenied):
        countersign(cast.buyer, campaign)
    with pytest.raises(InputError, match="Say what"):
        dissent(cast.maker, campaign, text=" \n")
    assert "neither countersigned" in position(campaign).result_sentence


def test_reopening_lapses_a_countersignature_for_good(cast, closed):
    signed = countersign(cast.maker, closed)
    assert countersign(cast.maker, closed) == position(closed).countersignature == signed
    reopen(cast, closed)
    assert standings(closed) == ["lapsed"]
    close(cast, closed)
    assert "lapsed" in position(closed).result_sentence
    countersign(cast.maker, closed)
    assert standings(closed) == ["replaced", "holds"]


@pytest.mark.parametrize(("decide", "standing"), [(approve, "lapsed"), (decline, "holds")])
def test_a_decision_lapses_it_only_if_the_figures_change(
    cast, campaign, proposal, decide, standing
):
    countersign(cast.maker, campaign)
    decide(cast.buyer, proposal, reason="Seen")
    assert standings(campaign) == [standing]


def test_the_api_countersigns_only_the_result_that_was_read(cast, campaign, proposal, api):
    client = api(cast.maker, campaign)

    def read():
        return client.get("statements/position/").json()["result"]

    seen = {"digest": read()["digest"]}
    approve(cast.buyer, proposal, reason="Seen")
    assert client.post("statements/countersign/", seen).status_code == 409
    seen = {"digest": read()["digest"]}
    answers = [client.post("statements/countersign/", seen) for _ in range(2)]
    assert [answer.status_code for answer in answers] == [201, 200]
    assert read()["countersigned"]
    [listed] = client.get("statements/").json()["results"]
    assert (listed["stance"], listed["standing"]) == ("countersignature", "holds")


def test_a_result_of_simulations_and_predictions_can_be_countersigned(cast):
    campaign = cases.started(cast)
    close(cast, campaign)
    assert countersign(cast.maker, campaign) == position(campaign).countersignature


def test_a_dissent_is_set_aside_only_while_a_later_countersignature_holds(cast, closed):
    first = dissent(cast.maker, closed, text="The site was too hot.")
    reopen(cast, closed)
    close(cast, closed)
    assert position(closed).dissent == first
    countersign(cast.maker, closed)
    assert position(closed).result_sentence.endswith("It had dissented before.")
    reopen(cast, closed)
    assert standings(closed) == ["holds", "lapsed"]


def test_a_dissent_takes_a_countersignature_back(cast, closed):
    countersign(cast.maker, closed)
    dissent(cast.maker, closed, text="We signed in error.")
    assert standings(closed) == ["replaced", "holds"]


def test_reopening_at_once_does_not_silence_the_supplier(cast, closed, signed_in):
    reopen(cast, closed)
    dissent(cast.maker, closed, text="<b>Too hot</b>")
    for page in ("overview", "statements"):
        shown = signed_in(cast.buyer).get(reverse(f"campaigns:{page}", args=[closed.pk])).text
        assert "&lt;b&gt;Too hot" in shown
    assert "after the campaign had been reopened" in shown


def test_dissents_are_limited_and_a_retry_is_none(cast, closed):
    for number in range(MAX_DISSENTS):
        entered = dissent(cast.maker, closed, text=f"Point {number}")
    assert dissent(cast.maker, closed, text=entered.text) == entered
    with pytest.raises(Conflict, match="statements of dissent"):
        dissent(cast.maker, closed, text="One more")

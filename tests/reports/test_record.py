"""A campaign's report leaves nothing out."""

import re

import pytest

from accounts.services.users import change_name
from analysis.trials import Trial
from campaigns.models import Classification, Failure, Item
from campaigns.results import take_snapshot
from campaigns.services import corrections, corrective_actions, proposals
from campaigns.services.campaigns import start_campaign
from campaigns.services.classifications import propose_classification
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from campaigns.services.trials import record_trials
from importing.simulation.trials import TrialRow
from reports.content import tables
from reports.record import read_record
from tests.campaigns.acceptance import cases
from tests.cast import hour
from tests.reports.cases import eventful_campaign


@pytest.fixture
def short_tables(monkeypatch):
    monkeypatch.setattr(tables, "MAX_ROWS", 3)
    monkeypatch.setattr(tables, "ROWS_OF_A_CUT_TABLE", 2)


def misuse(user, failure, evidence):
    return propose_classification(
        user, failure, failure_class="misuse", evidence=evidence, stress="Shock"
    )


def test_proposals_that_came_to_nothing_are_printed_with_their_reasons(cast, words):
    campaign = eventful_campaign(cast)
    fan = Failure.objects.get(description="Fan seized")
    proposals.decline(cast.buyer, misuse(cast.maker, fan, "Dented"), reason="No dent found")
    proposals.withdraw(cast.maker, misuse(cast.maker, fan, "Wet"), reason="It was dry")
    proposals.revoke(cast.buyer, Classification.objects.get(stress="Lightning"), reason="No storm")
    proposals.decline(cast.buyer, corrections.void(cast.maker, fan, reason="Unreal"), reason="Seen")
    text = words(campaign)
    assert (
        "Failure #3, R-02 Misuse · Lightning · Scorched mast Maker (supplier) "
        "Revoked Buyer (administration) No storm "
        "Proposed exclusion Failure #7, R-02 Misuse · Shock · Dented Maker (supplier) "
        "Declined Buyer (administration) No dent found "
        "Proposed exclusion Failure #7, R-02 Misuse · Shock · Wet Maker (supplier) "
        "Withdrawn Maker (supplier) It was dry"
    ) in text
    assert "Unreal Maker (supplier) Declined Buyer (administration) Seen" in text
    assert "Fan seized Buyer (administration) Relevant" in text
    assert "Display blank Maker (supplier) Relevant" in text


def test_a_withdrawn_prediction_keeps_its_value(cast):
    campaign = cases.started(cast)
    proposals.withdraw(cast.maker, cases.predict(cast, campaign, value=2.5), reason="Miscounted")
    (dropped,) = read_record(take_snapshot(campaign.pk))["dropped_proposals"]
    assert dropped["grounds"].startswith("Predicted: 2.5 minutes")
    assert (dropped["subject"], dropped["decision_reason"]) == ("Outage", "Miscounted")


def test_names_are_as_they_were_at_each_act(cast, campaign, item):
    log_failure(cast.maker, item, at=hour(1), failure_type="Fan")
    grounds = {"description": "New fan", "applied_to_all": True, "proof": "Soak test"}
    action = corrective_actions.propose_corrective_action(
        cast.buyer, campaign, failure_type="Fan", applied_at=hour(2), **grounds
    )
    change_name(cast.maker, "Maker II")
    corrective_actions.agree_corrective_action(cast.maker, action)
    change_name(cast.buyer, "Buyer II")
    corrective_actions.approve_corrective_action(cast.buyer, action, reason="Agreed")
    for user in (cast.maker, cast.buyer):
        change_name(user, "Somebody else")
    record = read_record(take_snapshot(campaign.pk))
    (exclusion,), (logged,) = record["exclusions"], record["logged_failures"]
    assert (logged["failures"], logged["logged"]["name"]) == ([0], "Maker")
    assert (exclusion["proposed"]["name"], exclusion["decided"]["name"]) == ("Buyer", "Buyer II")
    assert exclusion["corrective_action"]["agreed_by"] == ["Maker II", "Buyer II"]


def test_the_start_and_the_items_are_stated_and_n_counts_those_that_ran(cast, draft, words):
    start_campaign(cast.buyer, draft, counts_from=hour(24))
    first, second, _idle = add_items(cast.maker, draft, ["A", "B", "Idle"])
    log_period(cast.maker, first, start=hour(30), end=hour(130))
    log_period(cast.maker, second, start=hour(48), end=hour(98))
    log_failure(cast.maker, second, at=hour(98))
    text = words(draft)
    assert "Test began 2024-01-02 00:00" in text
    assert "Number of items n 2 listed but never run: 1 more" in text
    assert "First operating time 2024-01-02 06:00" in text
    assert "A 1 100.000 0 0 B 1 50.000 1 0 Idle 0 0.000 0 0 All items 2 150.000 1 0" in text


def test_a_cut_list_keeps_what_bears_on_the_verdict(cast, campaign, item, words, short_tables):
    add_items(cast.maker, campaign, ["B", "C", "D"])
    failed = Item.objects.get(name="D")
    period = log_period(cast.maker, item, start=hour(0), end=hour(10))
    failure = log_failure(cast.maker, failed, at=hour(5))
    for count in range(1, 4):
        corrections.correct(cast.buyer, failure, {"description": f"{count}"}, reason="Reworded")
        corrections.correct(cast.buyer, period, {"end": hour(10 + count)}, reason=f"Slip {count}")
    corrections.void(cast.buyer, log_failure(cast.maker, item, at=hour(6)), reason="Buried")
    text = words(campaign)
    assert re.findall(r"Reworded|Slip \d|Buried", text) == ["Slip 1", "Buried"]
    assert "first 2 of 7 entries" in text
    assert "Excluded failures D 1 0.0000 1 0 A 1 13.0000 0 0 All items" in text


def test_a_cut_list_of_failures_keeps_those_that_count(cast, words, short_tables):
    text = words(eventful_campaign(cast)).partition("Every failure and its class")[2]
    listed = text.partition("Cut after")[0]
    assert re.findall(r"(\d) 2024-\S+ \S+ R-0", listed) == ["1", "5"]


def test_a_cut_list_of_trials_keeps_the_undetected_and_the_slowest(cast, words, short_tables):
    campaign = cases.started(cast)
    cases.draw(cast, campaign)
    trials = [Trial(n, n != 20, 1, {"repair": 77.0 if n == 12 else 9.0}) for n in range(1, 26)]
    record_trials(cast.maker, campaign, [TrialRow(each) for each in trials])
    listed = words(campaign).partition("Restore (min)")[2].partition("Cut after")[0]
    assert re.findall(r"(\d+) Rack", listed) == ["20", "12"]

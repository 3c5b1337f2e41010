import pytest

from accounts.errors import Conflict
from campaigns.audit.verify import check_campaign
from campaigns.models import AuditEntry, Failure
from campaigns.services import corrections
from campaigns.services.corrective_actions import propose_corrective_action
from campaigns.services.ledger_access import as_party_while_running
from campaigns.services.repairs import record_repair
from tests.cast import hour
from tests.routes.world import ACTION, World


def test_a_number_is_given_once_in_each_campaign_and_can_be_searched(cast, item, fail, api):
    first, second = fail(9), fail(8, description="As on the 1st")
    assert World(cast, "running").failure.number == 1
    corrections.void(cast.buyer, second, reason="Logged twice")
    corrections.correct(cast.buyer, first, {"at": hour(1)}, reason="Earlier")
    with as_party_while_running(cast.maker, item.campaign, "entries logged") as ledger:
        ledger.add_rows(Failure, ["item_id", "at"], [(item.pk, 1_704_070_000_000_000)] * 2)
    assert str(fail(2)) == "#5 A"

    def found(text):
        answer = api(cast.auditor, item.campaign).get("failures/", {"search": text}).json()
        return [each["number"] for each in answer["results"]]

    assert (found(""), found("#1"), found("1")) == ([1, 2, 3, 4, 5], [1], [1, 2])
    assert check_campaign(item.campaign_id, 5)[1] == []


def test_a_repair_needs_no_approval_and_keeps_its_earlier_words_in_the_trail(cast, fail):
    failure = fail(5)
    record_repair(cast.maker, failure, findings="Dry joint", part_replaced="PA board")
    repaired = record_repair(cast.maker, failure, findings="Cracked joint")
    assert (repaired.findings, repaired.part_replaced) == ("Cracked joint", "PA board")
    assert "Dry joint" in AuditEntry.objects.get(sequence=repaired.repair_recorded_in).changes
    with pytest.raises(Conflict):
        record_repair(cast.buyer, failure, findings="Unseen", version=failure.version)


def test_a_corrective_action_counts_the_failures_before_and_after_it(cast, campaign, fail, api):
    for at, kind in ((1, "seal"), (2, "Seal"), (3, "fan"), (60, "SEAL"), (61, "fan")):
        fail(at, failure_type=kind)
    propose_corrective_action(cast.maker, campaign, **ACTION)
    [action] = api(cast.auditor, campaign).get("corrective-actions/").json()["results"]
    assert (action["covered"], action["recurrences"]) == (2, 1)

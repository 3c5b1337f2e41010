import pytest

from tests.api import refusal
from tests.cast import hour

MISUSE = {"failure_class": "misuse", "evidence": "Photograph", "stress": "Dropped from 3 m"}
REASON = {"reason": "As agreed"}


@pytest.fixture
def failure(maker, item):
    maker.post("periods/", {"item": "A", "start": hour(0), "end": hour(100)})
    return maker.post("failures/", {"item": "A", "at": hour(5), "failure_type": "Seal"}).json()


def counted(client):
    return client.get("result/").json()["findings"][0]["result"]["relevant_failures"]


def test_a_failure_counts_until_its_exclusion_is_approved_and_again_once_revoked(
    maker, buyer, failure
):
    proposed = maker.post("classifications/", {"failure": failure["id"], **MISUSE}).json()
    [waiting] = buyer.get("approvals/?state=proposed").json()["results"]
    assert (waiting["id"], waiting["subject"], counted(buyer)) == (proposed["id"], "#1 A", 1)
    path = f"approvals/{waiting['kind']}/{waiting['id']}/"
    assert maker.post(path + "approve/", REASON).status_code == 403
    assert buyer.post(path + "approve/", REASON).json()["decided_by"] == "Buyer"
    shown = maker.get(f"failures/{failure['id']}/").json()["classification"]
    assert (shown["state"], counted(buyer)) == ("approved", 0)
    assert buyer.post(path + "decline/", REASON).status_code == 409
    assert buyer.post(path + "revoke/", REASON).json()["state"] == "revoked"
    assert counted(buyer) == 1


def test_only_its_own_party_withdraws_a_proposal(maker, buyer, failure):
    pk = maker.post("classifications/", {"failure": failure["id"], **MISUSE}).json()["id"]
    path = f"approvals/classification/{pk}/withdraw/"
    assert buyer.post(path, REASON).status_code == 403
    assert maker.post(path, REASON).json()["state"] == "withdrawn"


def test_a_delayed_secondary_needs_its_delay_approved(maker, buyer, failure):
    later = maker.post("failures/", {"item": "A", "at": hour(6)}).json()
    secondary = {"failure_class": "secondary", "evidence": "Burn marks", "primary": failure["id"]}
    proposed = maker.post("classifications/", {"failure": later["id"], **secondary}).json()
    path = f"approvals/classification/{proposed['id']}/approve/"
    assert proposed["delayed"]
    assert refusal(buyer.post(path, REASON)) == (400, "approve_delay", None)
    assert buyer.post(path, REASON | {"approve_delay": True}).json()["state"] == "approved"


def test_a_detail_of_another_class_is_refused_rather_than_dropped(maker, failure):
    values = {"failure": failure["id"], **MISUSE, "outside_primary": "Lightning"}
    assert refusal(maker.post("classifications/", values)) == (400, "outside_primary", None)


def test_a_failure_of_another_campaign_cannot_be_named(api, cast, failure):
    elsewhere = api(cast.maker, cast.running())
    response = elsewhere.post("classifications/", {"failure": failure["id"], **MISUSE})
    assert refusal(response) == (400, "failure", None)


def test_a_corrective_action_needs_both_parties(maker, buyer, failure):
    action = {"failure_type": "seal", "description": "New seal", "proof": "Bench test"}
    action |= {"applied_at": hour(50), "applied_to_all": True}
    pk = buyer.post("corrective-actions/", action).json()["id"]
    approve = f"approvals/correctiveaction/{pk}/approve/"
    assert buyer.post(approve, REASON).status_code == 409
    assert maker.post(f"corrective-actions/{pk}/agree/").json()["supplier_agreed_by"] == "Maker"
    buyer.post(approve, REASON)
    [covered] = maker.get(f"classifications/?corrective_action={pk}").json()["results"]
    assert (covered["failure"], covered["state"], counted(maker)) == (failure["id"], "approved", 0)


def test_a_suppliers_voiding_waits_and_can_be_declined(maker, buyer, failure):
    path = f"failures/{failure['id']}/"
    voiding = maker.post(path + "void/", REASON | {"version": failure["version"]}).json()
    assert (voiding["state"], voiding["new"]) == ("proposed", {"voided": True})
    assert maker.get(path).json()["pending_correction"] == voiding["id"]
    buyer.post(f"approvals/correction/{voiding['id']}/decline/", REASON)
    assert (maker.get(path).json(), counted(maker)) == (failure, 1)


def test_a_correction_shows_its_values_as_the_record_does(buyer, failure):
    buyer.post("items/", {"name": "B"})
    change = REASON | {"version": failure["version"], "item": "B", "at": hour(7)}
    correction = buyer.post(f"failures/{failure['id']}/correct/", change).json()
    assert correction["old"] == {"item": "A", "at": "2024-01-01T05:00:00Z"}
    assert correction["new"] == {"item": "B", "at": "2024-01-01T07:00:00Z"}
    assert buyer.get("corrections/?record_kind=failure").json()["results"] == [correction]
    assert buyer.get(f"failures/{failure['id']}/").json() == failure | correction["new"] | {
        "version": correction["version"]
    }


def test_a_correction_touches_only_the_keys_that_it_names(buyer, item):
    sent = {"item": "A", "start": hour(0), "end": hour(9), "amount": 4, "relevant": False}
    period = buyer.post("periods/", sent).json()
    change = REASON | {"version": period["version"], "amount": None}
    assert buyer.post(f"periods/{period['id']}/correct/", change).json()["new"] == {"amount": None}


def test_a_change_to_a_record_that_has_moved_on_is_refused(buyer, failure):
    path, stale = f"failures/{failure['id']}/", REASON | {"version": failure["version"]}
    buyer.post(path + "correct/", stale | {"description": "Leak"})
    assert buyer.post(path + "correct/", stale | {"description": "Crack"}).status_code == 409
    assert buyer.post(path + "void/", stale).status_code == 409
    assert refusal(buyer.post(path + "void/", REASON)) == (400, "version", None)

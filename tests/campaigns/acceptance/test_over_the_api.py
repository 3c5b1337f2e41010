from django.core.files.uploadedfile import SimpleUploadedFile

from tests.api import refusal
from tests.campaigns.acceptance.cases import STATED, requirement

COMPONENTS = [
    {
        "part": "Rack",
        "family": "Fan",
        "name": "M1",
        "rate": 5,
        "modes": [{"name": "stalls", "weight": 2}],
    }
]


def test_from_a_parts_list_to_a_verdict(cast, campaign, api):
    buyer, maker = api(cast.buyer, campaign), api(cast.maker, campaign)
    entered = maker.post("parts-lists/", {"components": COMPONENTS}).json()
    assert buyer.get(f"parts-lists/{entered['id']}/").json()["components"] == COMPONENTS
    assert buyer.post(f"parts-lists/{entered['id']}/agree/").json()["administration_agreed_by"]
    needed = buyer.get("schedule/").json()["trials_needed"]
    assert buyer.post("draws/", {"count": needed, "scheduled": 0}).status_code == 201
    assert maker.get("schedule/").json()["failures"][29]["mode"] == "stalls"

    trials = [{"number": n, "detected": n > 4, "repair_minutes": 18} for n in range(1, 31)]
    assert [maker.post("trials/", trials[0]).status_code for _ in range(2)] == [201, 200]
    assert maker.post("trials/bulk/", trials).json() == {"created": 29}
    assert refusal(maker.post("trials/", trials[0] | {"detected": True})) == (409, "number", None)

    outage = requirement(campaign, "Outage").pk
    sent = maker.post("predictions/", {"requirement": outage, "value": 2, "statements": STATED})
    about = {"record_kind": "prediction", "record_id": sent.json()["id"]}
    maker.post(
        "attachments/", about | {"file": SimpleUploadedFile("a.txt", b"2")}, format="multipart"
    )
    buyer.post(f"approvals/prediction/{about['record_id']}/approve/", {"reason": "Sound."})
    assert buyer.get("result/").json()["conclusion"] == "accept"


def test_a_design_gives_the_worked_value(cast, api):
    asked = {"p1": 0.85, "p2": 0.1, "q1": 0.65, "q2": 0.2, "alpha": 0.1}
    assert api(cast.maker).post("plans/localisation/", asked).json()["n"] == 29
    assert refusal(api(cast.maker).post("plans/localisation/", asked | {"m": 1}))[:2] == (400, "m")

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.services import site_invitations, users
from accounts.services.tokens import create_token
from campaigns.services.attachments import attach
from campaigns.services.classifications import propose_classification
from campaigns.services.corrections import correct
from campaigns.services.corrective_actions import propose_corrective_action
from campaigns.services.failures import log_failure
from campaigns.services.invitations import invite
from campaigns.services.items import add_items
from campaigns.services.members import add_member
from campaigns.services.periods import log_period
from campaigns.services.readings import log_reading
from campaigns.services.requirements import add_field_requirement
from plans.catalogue import catalogue_plan
from tests.cast import hour, make_user

LISTS = [
    "items/",
    "periods/",
    "readings/",
    "failures/",
    "classifications/",
    "corrective-actions/",
    "corrections/",
    "approvals/",
    "attachments/",
    "audit/",
    "members/",
    "invitations/",
    "/api/v1/campaigns/",
    "/api/v1/tokens/",
    *(f"/api/v1/site/{name}/" for name in ("people", "organisations", "invitations", "events")),
]


def add_one_of_everything(cast, campaign, name):
    user = make_user(name, f"Works {name}", "supplier")
    add_member(cast.buyer, campaign, user, "supplier")
    item, other = add_items(user, campaign, [name, f"other {name}"])
    log_period(user, item, start=hour(0))
    log_reading(user, other, at=hour(0), value=0)
    first, second, third = (log_failure(user, item, at=hour(n)) for n in (1, 2, 3))
    propose_classification(user, second, failure_class="secondary", evidence="-", primary=first)
    correct(cast.buyer, third, {"item": other, "failure_type": name}, reason="-")
    texts = {"failure_type": name, "description": "-", "proof": "-"}
    propose_corrective_action(user, campaign, applied_at=hour(9), applied_to_all=True, **texts)
    attach(user, item, ContentFile(b"-", name))
    invite(cast.buyer, campaign, f"guest-{name}@example.org", "supplier")
    site_invitations.invite(cast.buyer, f"staff-{name}@example.org", f"Lab {name}", "auditor")
    create_token(cast.buyer, name)
    cast.draft(supplier=f"Works {name}")


def rows_and_queries(client, path):
    if path == "items/":
        client.get(path)  # Their times and states are worked out once for each write.
    with CaptureQueriesContext(connection) as queries:
        return len(client.get(path).json()["results"]), len(queries)


def test_longer_lists_make_no_more_queries(cast, campaign, buyer):
    users.name_site_administrator(users.OPERATOR, cast.buyer)
    add_one_of_everything(cast, campaign, "a")
    short = {path: rows_and_queries(buyer, path) for path in LISTS}
    for name in "bcd":
        add_one_of_everything(cast, campaign, name)
    for path, (rows_before, queries_before) in short.items():
        rows, queries = rows_and_queries(buyer, path)
        assert (rows > rows_before > 0, queries) == (True, queries_before), path


def test_more_requirements_make_no_more_queries(api, cast, draft):
    buyer = api(cast.buyer, draft)
    _rows, queries = rows_and_queries(buyer, "requirements/")
    add_field_requirement(cast.buyer, draft, catalogue_plan("4:1", 10))
    assert rows_and_queries(buyer, "requirements/") == (2, queries)


def test_following_next_gives_every_row_once(maker):
    maker.post("items/bulk/", {"names": list("EDCBA")})
    pages, path = [], "items/?page_size=2"
    while path:
        page = maker.get(path).json()
        pages.append("".join(item["name"] for item in page["results"]))
        path = page["next"]
    assert (pages, page["count"]) == (["ED", "CB", "A"], 5)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("item=B", "3"),
        ("reference=2", "2"),
        ("since=2024-01-01T02:00", "23"),
        ("before=2024-01-01T02:00Z", "1"),
        ("failure_type=Seal&item=A", "1"),
        ("search=LEAK", "2"),
        ("classification=proposed", "1"),
        ("classification=none", "23"),
        ("voided=true", "3"),
        ("voided=false", "12"),
        ("changed_after={version}", "3"),
    ],
)
def test_failures_are_filtered(buyer, query, expected):
    buyer.post("items/bulk/", {"names": ["A", "B"]})
    rows = [
        {"reference": "1", "item": "A", "at": hour(1), "failure_type": "Seal"},
        {"reference": "2", "item": "A", "at": hour(2), "description": "A slow leak"},
        {"reference": "3", "item": "B", "at": hour(3), "failure_type": "Seal"},
    ]
    first, _second, third = buyer.post("failures/bulk/", rows).json()["results"]
    misuse = {"failure_class": "misuse", "evidence": "-", "stress": "-"}
    buyer.post("classifications/", {"failure": first["id"], **misuse})
    buyer.post(f"failures/{third['id']}/void/", {"reason": "-", "version": third["version"]})
    found = buyer.get(f"failures/?{query.format(**first)}").json()["results"]
    assert "".join(failure["reference"] for failure in found) == expected

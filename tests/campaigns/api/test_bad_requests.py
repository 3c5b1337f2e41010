import json

import pytest

from campaigns.models import MeterReading
from tests.api import refusal

SOUND = {"item": '"A"', "at": '"2024-01-01T00:00Z"', "value": "1"}


def send(client, body, path="readings/"):
    return client.post(path, body, content_type="application/json")


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("value", "NaN"),
        ("value", '"NaN"'),
        ("value", "-Infinity"),
        ("value", "1e999"),
        ("value", "9" * 400),
        ("value", "-1"),
        ("value", "true"),
        ("value", '"12"'),
        ("value", "null"),
        ("reset", '"yes"'),
        ("reset", "1"),
        ("item", '"B"'),
        ("item", '"A\\u0000"'),
        ("item", '["A"]'),
        ("reference", '"\\ud800"'),
        ("reference", json.dumps("r" * 201)),
        ("at", '""'),
        ("at", "1704067200"),
        ("at", '"31/01/2024"'),
        ("at", '"2024-02-30T00:00Z"'),
        ("at", '"0001-01-01T00:00+14:00"'),
        ("at", '"2999-01-01T00:00Z"'),
        ("voided", "true"),
    ],
)
def test_a_bad_value_is_refused_by_its_key(maker, item, key, text):
    pairs = (f'"{name}": {value}' for name, value in (SOUND | {key: text}).items())
    assert refusal(send(maker, "{" + ", ".join(pairs) + "}")) == (400, key, None)
    assert not MeterReading.objects.exists()


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"{", "not JSON"),
        (b'{"item": "\xe9"}', "not in UTF-8"),
        (b"9" * 5000, "too many digits"),
        (b"[" * 50 + b"]" * 50, "nested too deeply"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"value": 1, "value": 2}', "appears twice"),
        (b'{"\\ud800": 1, "\\ud800": 2}', "appears twice"),
        (b"[]", "Expected a dictionary"),
        (b"null", "No data"),
    ],
    ids=range(9),
)
def test_a_body_that_cannot_be_read_says_why(maker, body, cause):
    response = send(maker, body)
    assert response.status_code == 400
    assert cause in response.json()["errors"][0]["message"]


def test_a_body_over_10_mb_is_refused(maker):
    assert refusal(send(maker, b" " * (10 * 2**20 + 1))) == (413, None, None)


def test_a_form_is_not_taken_for_json(maker):
    assert refusal(maker.post("readings/", {"item": "A"}, format="multipart"))[0] == 415


@pytest.mark.parametrize(
    "query",
    [
        "itme=A",
        "item=A&item=B",
        "item=%00",
        "voided=maybe",
        "since=yesterday",
        "changed_after=" + "9" * 30,
        "page_size=0",
        "page_size=1001",
        "classification=other",
    ],
)
def test_a_bad_filter_is_refused_rather_than_ignored(maker, query):
    assert refusal(maker.get(f"failures/?{query}")) == (400, query.partition("=")[0], None)


def test_a_query_string_is_refused_where_none_is_read(maker):
    assert refusal(maker.get("result/?as_of=2024-01-01")) == (400, "as_of", None)


@pytest.mark.parametrize(
    "path", ["failures", "nothing/", f"failures/{2**64}/", f"/api/v1/campaigns/{2**64}/"]
)
def test_what_does_not_exist_is_404_in_the_same_format(maker, path):
    assert refusal(maker.get(path)) == (404, None, None)


def test_nothing_can_be_deleted_from_the_log(buyer, item):
    assert refusal(buyer.delete(f"items/{item.pk}/")) == (405, None, None)

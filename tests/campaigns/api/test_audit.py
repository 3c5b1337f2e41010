import json

from django.db.models import QuerySet

from campaigns.models import Item


def test_an_entry_says_who_changed_what_and_why(buyer, item):
    change = {"name": "B", "reason": "Misread", "version": item.version}
    buyer.post(f"items/{item.pk}/correct/", change)
    [listed] = buyer.get(f"audit/?after={item.version}").json()["results"]
    assert (listed["actor_name"], listed["reason"]) == ("Buyer <buyer@example.org>", "Misread")
    renaming = buyer.get(f"audit/{listed['sequence']}/").json()["changes"][0]
    assert (renaming["fields"][-1], renaming["old"][0][-1], renaming["new"][0][-1]) == (
        "name",
        "A",
        "B",
    )


def test_the_export_ends_at_the_campaigns_head(maker):
    *_earlier, last = maker.get("audit/export/").streaming_content
    assert json.loads(last)["hash"] == maker.get("").json()["audit_head"]
    assert maker.get("audit/export/?format=csv")["Content-Type"].startswith("text/csv")


def test_the_check_finds_a_record_changed_behind_the_trails_back(maker, item):
    assert maker.get("audit/check/").json()["intact"]
    QuerySet(Item).update(quantity=2)
    checked = maker.get("audit/check/").json()
    assert not checked["intact"]
    assert checked["faults"] == [f"item {item.pk} differs from the trail in: quantity"]

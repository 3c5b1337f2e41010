"""Searching, filtering and sorting the list of campaigns."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from campaigns.views.home import Home
from tests.cast import hour
from tests.clock import clock as clock


@pytest.fixture
def names(clock, cast, signed_in):
    client = signed_in(cast.buyer)
    return lambda **query: [r.campaign.name for r in client.get("/", query).context["object_list"]]


def test_the_list_is_searched_filtered_and_sorted(clock, cast, names, monkeypatch):
    rejected = cast.running(name="Lot 10", equipment="Zoom", supplier="Making Works")
    clock.hours = 1
    cast.running(name="lot 2", equipment="Antenna")
    clock.hours = 2
    cast.draft(name="Éclair", equipment="Mast")
    clock.hours = 50
    [item] = add_items(cast.maker, rejected, ["A"])
    for at in (10, 20, 30):
        log_failure(cast.maker, item, at=hour(at))

    assert names() == names(sort="?", show="?", verdict="?") == ["Lot 10", "lot 2", "Éclair"]
    assert names(sort="name") == names(sort="-name")[::-1] == ["Éclair", "lot 2", "Lot 10"]
    assert names(sort="equipment") == ["lot 2", "Éclair", "Lot 10"]
    assert names(sort="activity") == names(sort="awaiting") == ["Lot 10", "Éclair", "lot 2"]
    assert names(sort="-verdict") == ["Éclair", "lot 2", "Lot 10"]
    assert names(q="anten") == names(verdict="undecided") == ["lot 2"]
    assert names(verdict="reservations") == names(show="awaiting", q="lot") == ["Lot 10"]
    assert names(show="draft") == ["Éclair"]

    monkeypatch.setattr(Home, "paginate_by", 2)
    assert names(sort="name", page=2) == ["Lot 10"]


def test_drafts_and_running_campaigns_add_no_queries(cast, names):
    def queries():
        names()
        with CaptureQueriesContext(connection) as made:
            names(sort="verdict")
        return len(made)

    cast.running()
    with_one = queries()
    cast.running(), cast.draft()
    assert queries() == with_one


def test_a_filter_sees_an_acceptance_that_came_with_no_write(clock, cast, signed_in):
    def accepted():
        return len(signed_in(cast.buyer).get("/", {"verdict": "accepted"}).context["object_list"])

    [item] = add_items(cast.maker, cast.running(), ["A"])
    log_period(cast.maker, item, start=hour(0))
    assert accepted() == 0
    clock.hours = 2200
    assert accepted() == 1

"""Failures that a file gives only as a count over a span."""

from datetime import UTC, datetime

import pytest
from django.utils import timezone

from campaigns.imports.export import export_file
from campaigns.models import Failure
from campaigns.services import corrections
from campaigns.services.failures import log_failure
from tests.campaigns.imports.support import added, answers_to, approve_all, bring, standing
from tests.cast import hour

MONTHS = "item,month,hours,failures\n"
JANUARY = MONTHS + "A,2024-01,700,2\n"
TOTALS = "unit,operating hours,failures\n"
DATED = "item,failed at,reference\nA,@30,T-1\nA,@40,T-2\nA,@50,T-3\n"


def instants():
    return list(Failure.objects.order_by("at").values_list("at", flat=True))


def test_they_are_stored_and_shown_as_estimated_until_their_time_is_corrected(
    cast, campaign, api, signed_in
):
    bring(cast.maker, campaign, JANUARY)
    assert instants() == [hour(186), hour(558)]  # a quarter and three quarters of 744 h
    get, first = api(cast.auditor, campaign).get, Failure.objects.order_by("at").first()
    assert "This time is an estimate" in signed_in(cast.auditor).get(first.get_absolute_url()).text
    assert "spread evenly" in signed_in(cast.auditor).get(campaign.get_absolute_url()).text
    assert get("result/").json()["reservations"][0]["code"] == "failures_spread"
    corrections.correct(cast.buyer, first, {"description": "A fuse"}, reason="Found")
    assert get(f"failures/{first.pk}/").json()["span_end"] == "2024-02-01T00:00:00Z"
    corrections.correct(cast.maker, first, {"at": hour(5)}, reason="Found")
    approve_all(cast.buyer)
    assert get(f"failures/{first.pk}/").json()["estimated"] is False
    assert bring(cast.maker, campaign, JANUARY) is None


def test_what_the_span_has_accounts_for_the_count(cast, campaign, item):
    typed = [log_failure(cast.maker, item, at=hour(at)) for at in (5, 6, 800)]
    corrections.void(cast.buyer, typed[0], reason="A drill")
    assert "failures" not in added(bring(cast.maker, campaign, JANUARY))
    grown = MONTHS + "A,2024-01,700,5\nA,2024-02,600,1\n"
    assert added(bring(cast.maker, campaign, grown))["failures"] == 3
    assert bring(cast.maker, campaign, grown) is None
    assert standing(campaign) == (1300, 5)


def test_a_total_that_grows_adds_its_surplus_to_the_further_time(cast, campaign):
    for row in ("A,100,2", "A,140,4", "A,140,4", "A,100,2"):
        bring(cast.maker, campaign, TOTALS + row, started_at=hour(0).timestamp())
    assert instants() == [hour(25), hour(75), hour(110), hour(130)]
    assert standing(campaign) == (140, 4)


def test_the_month_in_progress_can_be_sent_again_and_can_grow(cast, campaign, monkeypatch):
    def send(row, second):
        now = datetime(2024, 1, 20, 9, 0, second, tzinfo=UTC)
        monkeypatch.setattr("time.time", now.timestamp)
        monkeypatch.setattr(timezone, "now", lambda: now)
        return bring(cast.buyer, campaign, MONTHS + row)

    send("A,2024-01,100,1", 0)
    assert send("A,2024-01,100,1", 5) is None
    send("A,2024-01,150,2", 9)
    assert standing(campaign) == (150, 2)


@pytest.mark.parametrize("party", ["buyer", "maker"])
@pytest.mark.parametrize(("answer", "failures", "estimated"), [(0, 3, 0), (1, 5, 2)])
def test_dated_failures_in_a_counted_span_are_asked_about(
    cast, campaign, party, answer, failures, estimated
):
    user = getattr(cast, party)
    bring(user, campaign, JANUARY)
    bring(user, campaign, DATED, **answers_to(user, campaign, DATED)[answer])
    for _before_and_after_approval in range(2):
        for again in ((DATED,), (JANUARY,), (JANUARY, DATED)):
            assert bring(user, campaign, *again) is None
        approve_all(cast.buyer)
    assert standing(campaign) == (700, failures)
    assert sum(failure.estimated for failure in Failure.objects.all()) == estimated


@pytest.mark.parametrize("names", [["campaign.xlsx"], ["periods.csv", "failures.csv"]])
def test_an_export_keeps_the_mark(cast, campaign, names):
    def failures(of):
        rows = Failure.objects.filter(campaign=of).order_by("at")
        return list(rows.values_list("at", "span_start", "span_end"))

    bring(cast.maker, campaign, JANUARY)
    log_failure(cast.maker, Failure.objects.first().item, at=hour(9))
    exported = []
    for name in names:
        with export_file(campaign, name) as file:
            exported.append((name, file.read()))
    copy = cast.running()
    bring(cast.maker, copy, *exported)
    assert (standing(copy), failures(copy)) == ((700, 3), failures(campaign))
    assert bring(cast.maker, campaign, *exported) is None

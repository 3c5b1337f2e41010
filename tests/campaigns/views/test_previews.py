"""Plan 4:2 at m0 = 1000 h accepts at 2200 h with no failure, and at 2890 h with one."""

import re

import pytest
from django.utils.html import strip_tags
from django_tasks_db.models import DBTaskResult

from campaigns.models import AuditEntry, SignOff
from campaigns.services.corrections import void
from campaigns.services.periods import log_period
from tests.cast import hour


@pytest.fixture
def period(cast, item):
    return log_period(cast.maker, item, start=hour(0), end=hour(2500))


@pytest.fixture
def look(campaign, signed_in, settings):
    """The words of a page, or of its preview for some values. Looking must write nothing."""
    settings.RELTEST_SENDS_MAIL = True

    def words(user, path, **values):
        client, url = signed_in(user), campaign.get_absolute_url() + path
        before = AuditEntry.objects.count(), DBTaskResult.objects.count()
        page = client.post(url, values | {"preview": "alone"}) if values else client.get(url)
        assert (AuditEntry.objects.count(), DBTaskResult.objects.count()) == before
        return " ".join(strip_tags(page.text).split())

    return words


def test_approving_shows_the_verdict_now_and_after(cast, period, fail, look):
    proposal = void(cast.maker, fail(50), reason="Logged twice")
    page = look(cast.buyer, f"approvals/correction/{proposal.pk}/approve/")
    assert re.search("Now After Verdict Undecided Accept .* Failures that count 1 0", page)
    assert "undoes a decision" not in page


def test_a_correction_that_would_wait_is_shown_as_approved(cast, period, look):
    values = {"start": hour(0), "end": hour(2000), "quantity": 1, "relevant": True}
    path = f"records/operatingperiod/{period.pk}/correct/"
    page = look(cast.maker, path, **values, version=period.version)
    assert re.search(
        "Once the other party approves Verdict Accept Undecided Test time 2,500.h 2,000.h", page
    )
    assert "undoes a decision" in page
    refused = look(cast.maker, path, **values | {"start": hour(2001)}, version=period.version)
    assert "Once" not in refused


def test_closing_shows_the_effect_of_its_date_and_what_is_open(cast, period, fail, look):
    assert "undoes a decision" in look(cast.buyer, "close/", logs_complete_through=hour(2100))
    void(cast.maker, fail(50), reason="Logged twice")
    page = look(cast.buyer, "close/")
    assert re.search("Not decided yet .* MTBF Awaiting approval .* Correction: #1 A", page)


def test_a_sign_off_is_of_the_figures_that_were_shown(cast, campaign, period, look, signed_in):
    assert "100 h" in look(cast.buyer, "sign-offs/new/", through=hour(100))
    url, seen = f"{campaign.get_absolute_url()}sign-offs/new/", {"total_time": 100, "failures": 0}
    page = signed_in(cast.buyer).post(url, {"through": hour(200), **seen}).text
    assert "nothing was signed" in page
    assert 'name="total_time" value="200.0"' in page
    signed_in(cast.buyer).post(url, {"through": hour(100), **seen})
    assert SignOff.objects.get().through == hour(100)


def test_an_accept_on_unconfirmed_time_does_not_look_final(cast, campaign, period, signed_in):
    for url, mark in ((campaign.get_absolute_url(), "verdict"), ("/", "badge state")):
        page = signed_in(cast.buyer).get(url).text
        assert f"{mark} continue" in page
        assert f"{mark} accept" not in page


def test_time_run_since_the_last_result_is_not_shown_as_an_effect(cast, item, fail, look, clock):
    clock.hours = 100
    log_period(cast.maker, item, start=hour(0))
    path = f"approvals/correction/{void(cast.maker, fail(50), reason='Twice').pk}/approve/"
    assert "Test time 100 h 100 h" in look(cast.buyer, path)
    clock.hours = 100.05  # within the life of the cached result
    assert "Test time 100.05 h 100.05 h" in look(cast.buyer, path)

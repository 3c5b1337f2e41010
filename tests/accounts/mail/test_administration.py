"""What a site administrator sees of the mail, and can do about it."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts.errors import Conflict
from accounts.mail import send_later
from accounts.models import Mail
from accounts.services.mail import cancel_mail, retry_mail
from accounts.services.passwords import request_reset
from tests.accounts.steps import events

NOTICE = "could not be sent"


@pytest.fixture
def failed(server, work):
    server.script["RCPT"].append("550 No <b>such</b> user")
    send_later(["a@example.org"], "Lot 7: news", "The verdict has changed.")
    work()
    return Mail.objects.get()


def test_a_failure_is_shown_without_its_text_until_it_is_mended(
    cast, site_administrator, signed_in, failed, server, work
):
    assert NOTICE not in signed_in(cast.buyer).get("/").text
    client = signed_in(site_administrator)
    assert f"1 email {NOTICE}" in client.get("/").text
    page = client.get(reverse("accounts:mail")).text
    assert "550 No &lt;b&gt;such&lt;/b&gt; user" in page
    assert "Lot 7" not in page
    assert "verdict" not in page

    client.post(reverse("accounts:retry-mail", args=[failed.pk]))
    work()
    assert "The verdict has changed." in server.taken[0].get_content()
    assert NOTICE not in client.get("/").text
    assert events() == [("mail queued again", "a@example.org")]
    with pytest.raises(Conflict):
        retry_mail(site_administrator, failed)


def test_the_api_lists_and_cancels(site_administrator, api, failed):
    site = api(site_administrator)
    [listed] = site.get("site/mail/?state=failed").json()["results"]
    assert (listed["cause"], listed["attempts"], listed["due_at"]) == ("recipient", 1, None)
    assert "Lot 7" not in str(listed)
    send_later(["b@example.org"], "Waiting", "Text")
    assert site.post("site/mail/cancel/").json() == {"messages": 1}
    assert site.post(f"site/mail/{failed.pk}/retry/").status_code == 409
    kept = Mail.objects.order_by("pk").values_list("state", "body")
    assert list(kept) == [("cancelled", ""), ("waiting", "Text")]


def test_trying_a_waiting_message_now_does_not_send_it_twice(site_administrator, server, work):
    server.script["MAIL"].append("421 Busy")
    send_later(["a@example.org"], "News", "Text")
    work()
    retry_mail(site_administrator)
    retry_mail(site_administrator)
    work()
    assert len(server.taken) == 1
    work(hours=1)
    assert len(server.taken) == 1
    with pytest.raises(Conflict):
        cancel_mail(site_administrator, Mail.objects.get())


def test_an_expired_link_cannot_be_tried_again(cast, site_administrator, server, work):
    server.script["MAIL"].append("530 Sign in first")
    request_reset(cast.maker.email)
    work()
    work(hours=4)
    with pytest.raises(Conflict, match="until its link expires"):
        retry_mail(site_administrator)


def test_mail_that_no_worker_takes_is_noticed(site_administrator, signed_in, settings, clock):
    settings.RELTEST_SENDS_MAIL = True
    client = signed_in(site_administrator)
    send_later(["a@example.org", "b@example.org"], "News", "Text")
    assert NOTICE not in client.get("/").text
    clock.hours += 0.3
    assert f"2 emails {NOTICE}" in client.get("/").text
    assert "background worker is running" in client.get(reverse("accounts:mail")).text


def test_the_list_takes_a_fixed_number_of_queries(site_administrator, signed_in, settings):
    settings.RELTEST_SENDS_MAIL = True
    client, counts = signed_in(site_administrator), set()
    for number in (1, 5):
        send_later(["a@example.org"] * number, "News", "Text")
        with CaptureQueriesContext(connection) as queries:
            client.get(reverse("accounts:mail"))
        counts.add(len(queries))
    assert len(counts) == 1

"""Secret links that go by mail: where they are kept, and when the trails say "mailed"."""

import pytest
from django.urls import reverse

from accounts.mail import send_later
from accounts.mail.queue import tidy_mail
from accounts.models import Mail
from accounts.services import site_invitations
from accounts.services.mail import retry_mail
from accounts.services.passwords import request_reset
from campaigns.audit.verify import campaign_faults
from campaigns.models import AuditEntry, Campaign
from campaigns.services.invitations import invite, revoke_invitation
from tests.accounts.steps import NEWCOMER, events, path_in, whole_database
from tests.routes.world import secret_in

NEW = "new@example.org"


def path_of(message):
    return path_in(message.get_content())


def test_a_reset_link_is_called_mailed_only_once_it_is(cast, client, server, work):
    server.script["DATA"].append("451 Try later")
    request_reset(cast.maker.email)
    work()
    assert events() == []
    assert secret_in(path_of(server.offered[0])) not in whole_database()
    work(minutes=1)
    assert events() == [("reset link mailed", cast.maker.email)]
    assert client.get(path_of(server.taken[0])).status_code == 200


def test_of_the_reset_links_asked_for_in_an_outage_only_the_last_is_sent(cast, server, work):
    server.script["MAIL"] += ["421 Busy"] * 4
    for minutes in (0, 1, 6):
        request_reset(cast.maker.email)
        work(minutes=minutes)
    work(hours=1)
    work(hours=1)
    assert len(server.taken) == 1


@pytest.mark.parametrize(("hours", "state"), [(4, "failed"), (1, "cancelled")])
def test_no_reset_link_goes_late_or_to_a_former_address(cast, server, work, hours, state):
    server.script["MAIL"].append("421 Busy")
    request_reset(cast.maker.email)
    work()
    if state == "cancelled":
        cast.maker.email = "other@example.org"
        cast.maker.save()
    work(hours=hours)
    assert (Mail.objects.get().state, server.offered, events()) == (state, [], [])


def test_an_invitation_is_called_mailed_only_once_it_is(
    cast, campaign, signed_in, api, site_administrator, server, work, caplog
):
    def told():
        [listed] = api(cast.buyer, campaign).get("invitations/").json()["results"]
        return listed["delivery"], AuditEntry.objects.latest("pk").action

    members = reverse("campaigns:members", args=[campaign.pk])
    server.script["DATA"].append("554 Spam: {body}")
    issued = invite(cast.buyer, campaign, NEW, "supplier")
    assert (issued.link, told()) == (None, ("waiting", "invitation queued for mail"))
    work()
    assert told() == ("failed", "invitation queued for mail")
    assert "Could not be mailed" in signed_in(cast.buyer).get(members).text
    issued.invitation.refresh_from_db()
    assert not issued.invitation.mailed
    assert secret_in(path_of(server.offered[0])) not in whole_database() + caplog.text

    retry_mail(site_administrator)
    work()
    assert told() == ("sent", "invitation mailed")
    issued.invitation.refresh_from_db()
    assert (issued.invitation.mailed, Mail.objects.get().body) == (True, "")
    client = signed_in(cast.buyer)
    client.logout()
    assert client.post(path_of(server.taken[0]), NEWCOMER).status_code == 302
    assert "the link was mailed" in client.get(members).text
    assert list(campaign_faults(Campaign.objects.get(pk=campaign.pk))) == []


def test_so_is_an_invitation_into_an_organisation(site_administrator, client, server, work):
    server.script["RCPT"].append("450 Greylisted")
    site_invitations.invite(site_administrator, NEW, "Buying Office", "administration")
    work()
    assert events() == [("invitation queued for mail", NEW)]
    work(minutes=1)
    assert events()[1:] == [("invitation mailed", NEW)]
    assert client.get(path_of(server.taken[0])).status_code == 200


def test_a_revoked_or_replaced_invitation_is_not_sent(cast, campaign, server, work):
    invite(cast.buyer, campaign, NEW, "supplier")
    revoke_invitation(cast.buyer, campaign, invite(cast.buyer, campaign, NEW, "supplier")[0])
    work()
    assert server.offered == []
    assert set(Mail.objects.values_list("state", "body")) == {("cancelled", "")}


def test_a_failed_invitation_is_erased_once_its_link_is_dead(cast, campaign, server, work):
    server.script["RCPT"] += ["550 No such user"] * 2
    first, _ = (invite(cast.buyer, campaign, f"{n}@example.org", "supplier")[0] for n in "ab")
    work()
    revoke_invitation(cast.buyer, campaign, first)
    for days, kept in ((0, ["b@example.org"]), (7, [])):
        work(days=days)
        tidy_mail()
        assert [mail.address for mail in Mail.objects.exclude(body="")] == kept


def test_without_the_secret_key_a_stored_link_is_unreadable(cast, campaign, server, work, settings):
    invite(cast.buyer, campaign, NEW, "supplier")
    settings.SECRET_KEY = "that of another installation, which restored the backup"
    work()
    assert (Mail.objects.get().cause, server.offered) == ("unreadable", [])


def test_a_link_goes_before_the_notifications(cast, campaign, server, work):
    send_later([cast.maker.email], "News", "Text")
    invite(cast.buyer, campaign, NEW, "supplier")
    work()
    assert [message["To"] for message in server.taken] == [NEW, cast.maker.email]

"""Invitations to a campaign."""

import re
from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from accounts.errors import Conflict
from accounts.models import User
from accounts.services import users
from campaigns.audit.verify import campaign_faults
from campaigns.models import AuditEntry, Campaign
from campaigns.services import invitations
from campaigns.services.invitations import accept_invitation, invite, revoke_invitation
from campaigns.services.members import add_member, members_of, remove_member
from plans.text import InputError
from tests.accounts.steps import NEWCOMER, path_in, sign_in, whole_database
from tests.cast import PASSWORD, make_user
from tests.routes.world import secret_in

NEW = "new@example.org"


def role_of(email, campaign):
    return members_of(campaign).filter(user__email=email).values_list("role", flat=True).first()


@pytest.mark.parametrize(
    ("role", "named", "organisation"),
    [
        ("supplier", "", "Making Works"),
        ("supplier", "Repair Shop", "Repair Shop"),
        ("auditor", "Test Lab", "Test Lab"),
        ("administration", "", "Buying Office"),
    ],
)
def test_newcomer_joins_once_and_the_trail_shows_it(client, cast, draft, role, named, organisation):
    link = invite(cast.buyer, draft, "New@Example.org", role, named).link
    assert client.post(path_in(link), NEWCOMER, follow=True).context["campaign"] == draft
    assert role_of(NEW, draft) == role
    assert User.objects.get(email=NEW).organisation.name == organisation
    assert Client().get(path_in(link)).status_code == 404
    entries = AuditEntry.objects.filter(campaign=draft).order_by("sequence")
    assert [(entry.action, entry.person) for entry in entries][-2:] == [
        ("invitation sent", "Buyer"),
        ("invitation accepted", "Newcomer"),
    ]
    assert list(campaign_faults(Campaign.objects.get(pk=draft.pk))) == []
    assert secret_in(link) not in whole_database()


def test_existing_account_must_sign_in(client, cast, campaign):
    colleague = make_user("colleague", "Making Works", "supplier")
    path = path_in(invite(cast.buyer, campaign, colleague.email, "supplier").link)
    assert "Sign in to accept." in client.post(path, NEWCOMER).text
    assert role_of(colleague.email, campaign) is None
    assert sign_in(client, colleague.email, PASSWORD, query_params={"next": path}).url == path
    client.post(path)
    assert role_of(colleague.email, campaign) == "supplier"


def test_inviter_cannot_tell_who_has_an_account(signed_in, cast, campaign):
    def seen(email):
        url = reverse("campaigns:invite", args=[campaign.pk])
        sent = signed_in(cast.buyer).post(url, {"email": email, "role": "supplier"})
        link = sent.context["issued"].link
        pages = sent.text + Client().get(path_in(link)).text
        return re.sub(r"\w{64}", "", pages.replace(email, "").replace(secret_in(link), ""))

    assert seen(cast.rival.email) == seen(NEW)


@pytest.mark.parametrize(
    ("role", "organisation"), [("administration", ""), ("auditor", "Lab"), ("supplier", "")]
)
def test_a_competitor_invited_by_mistake_gets_no_role(cast, campaign, role, organisation):
    link = invite(cast.buyer, campaign, cast.rival.email, role, organisation).link
    with pytest.raises(Conflict) as refusal:
        accept_invitation(cast.rival, secret_in(link))
    assert "Making Works" not in str(refusal.value)
    assert role_of(cast.rival.email, campaign) is None


def test_link_lasts_seven_days(client, cast, campaign, monkeypatch):
    path, now = path_in(invite(cast.buyer, campaign, NEW, "supplier").link), timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: now + timedelta(days=7, minutes=-1))
    assert client.get(path).status_code == 200
    monkeypatch.setattr(timezone, "now", lambda: now + timedelta(days=7))
    assert client.post(path, NEWCOMER).status_code == 404


@pytest.mark.parametrize("how", ["revoked", "replaced", "sender removed", "sender deactivated"])
def test_link_dies_for_good(client, cast, campaign, site_administrator, how):
    sender = make_user("sender", "Buying Office", "administration")
    membership = add_member(cast.buyer, campaign, sender, "administration")
    issued = invite(sender, campaign, NEW, "supplier")
    if how == "revoked":
        revoke_invitation(cast.buyer, campaign, issued.invitation)
    elif how == "replaced":
        invite(cast.buyer, campaign, NEW, "auditor", "Lab")
    elif how == "sender removed":
        remove_member(cast.buyer, campaign, membership, reason="Moved")
        add_member(cast.buyer, campaign, sender, "administration")
    else:
        users.deactivate(site_administrator, sender, reason="Away")
        users.reactivate(site_administrator, sender)
    assert client.post(path_in(issued.link), NEWCOMER).status_code == 404
    assert not User.objects.filter(email=NEW).exists()
    assert list(campaign_faults(Campaign.objects.get(pk=campaign.pk))) == []


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        (("not an address", "supplier"), "email"),
        (("maker@example.org", "supplier"), "email"),
        ((NEW, "owner"), "role"),
        ((NEW, "auditor"), "organisation"),
        ((NEW, "administration", "Making Works"), "organisation"),
    ],
)
def test_refuses_a_bad_invitation(cast, campaign, arguments, field):
    with pytest.raises(InputError) as refusal:
        invite(cast.buyer, campaign, *arguments)
    assert refusal.value.field == field


def test_an_invitation_is_revoked_only_once(cast, campaign):
    invitation = invitations.invite(cast.buyer, campaign, "new@example.org", "supplier").invitation
    invitations.revoke_invitation(cast.buyer, campaign, invitation)
    with pytest.raises(Conflict, match="no longer open"):
        invitations.revoke_invitation(cast.buyer, campaign, invitation)


def test_a_member_is_not_admitted_twice(cast, campaign):
    with pytest.raises(Conflict, match="already a member"):
        add_member(cast.buyer, campaign, cast.maker, "supplier")

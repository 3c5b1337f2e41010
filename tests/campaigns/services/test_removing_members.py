import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from accounts.errors import Conflict
from accounts.services.users import deactivate
from campaigns.services.invitations import accept_invitation, invite
from campaigns.services.members import add_member, members_of, remove_member
from tests.cast import make_user
from tests.routes.world import secret_in


def remove(actor, campaign, user):
    remove_member(actor, campaign, members_of(campaign).get(user=user), reason="Has moved on")


def test_removed_member_loses_access_until_invited_again(signed_in, cast, campaign):
    client = signed_in(cast.maker)
    remove(cast.buyer, campaign, cast.maker)
    assert client.get(campaign.get_absolute_url()).status_code == 404
    assert campaign.name not in client.get("/").text
    link = invite(cast.buyer, campaign, cast.maker.email, "supplier").link
    accept_invitation(cast.maker, secret_in(link))
    page = client.get(reverse("campaigns:members", args=[campaign.pk]))
    assert page.text.count("Invited by Buyer, who passed the link on") == 1


def test_only_the_administration_removes(cast, campaign):
    with pytest.raises(PermissionDenied):
        remove(cast.maker, campaign, cast.auditor)


def test_last_active_administration_member_stays(cast, campaign, site_administrator):
    colleague = make_user("colleague", "Buying Office", "administration")
    add_member(cast.buyer, campaign, colleague, "administration")
    deactivate(site_administrator, colleague, reason="Left")
    with pytest.raises(Conflict, match="last member"):
        remove(cast.buyer, campaign, cast.buyer)
    add_member(cast.buyer, campaign, site_administrator, "administration")
    remove(cast.buyer, campaign, cast.buyer)
    assert not members_of(campaign).filter(user=cast.buyer).exists()


def test_a_member_is_removed_only_once(cast, campaign):
    membership = members_of(campaign).get(user=cast.auditor)
    remove_member(cast.buyer, campaign, membership, reason="Left")
    with pytest.raises(Conflict, match="no longer a member"):
        remove_member(cast.buyer, campaign, membership, reason="Left")

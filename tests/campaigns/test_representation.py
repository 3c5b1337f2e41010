import pytest
from django.http import Http404
from django.urls import reverse

from accounts.services.users import deactivate, reactivate
from campaigns.circumstances import stated_reservations
from campaigns.models import Campaign
from campaigns.representation import representation_reservations
from campaigns.services.campaigns import close_campaign, create_campaign, start_campaign
from campaigns.services.invitations import accept_invitation, invite
from campaigns.services.items import add_items
from campaigns.services.members import add_member, members_of, remove_member
from campaigns.services.statements import countersign, dissent
from plans.catalogue import catalogue_plan
from tests.cast import hour, make_user
from tests.routes.world import secret_in


def codes(campaign):
    return [each.code for each in stated_reservations(Campaign.objects.get(pk=campaign.pk))]


def remove(cast, campaign, user):
    remove_member(cast.buyer, campaign, members_of(campaign).get(user=user), reason="Has left")


def close(cast, campaign):
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(1000))


def test_a_silent_supplier_is_no_reservation(cast, campaign, django_assert_num_queries):
    close(cast, campaign)
    with django_assert_num_queries(2):
        assert not list(representation_reservations(campaign))


def test_nor_is_one_that_never_joined(cast):
    plan = catalogue_plan("4:2", 1000, "h")
    campaign = create_campaign(cast.buyer, name="A", equipment="B", supplier="C", plan=plan)
    start_campaign(cast.buyer, campaign)
    close(cast, campaign)
    assert codes(campaign) == []


def test_removing_the_last_member_is_one_until_a_successor_joins(cast, campaign, signed_in):
    member = members_of(campaign).get(user=cast.maker)
    url = reverse("campaigns:remove-member", args=[campaign.pk, member.pk])
    assert "This is the supplier's last member" in signed_in(cast.buyer).get(url).text
    remove(cast, campaign, cast.maker)
    assert codes(campaign) == ["supplier_removed"]
    add_member(cast.buyer, campaign, cast.rival, "supplier")  # as a subcontractor
    assert codes(campaign) == ["supplier_removed"]
    add_member(cast.buyer, campaign, make_user("heir", "Making Works", "supplier"), "supplier")
    close(cast, campaign)
    assert codes(campaign) == []


@pytest.mark.parametrize("by_deactivating", [False, True])
def test_readmitting_after_closing_clears_it_once_the_supplier_has_spoken(
    cast, campaign, site_administrator, by_deactivating
):
    if by_deactivating:
        deactivate(site_administrator, cast.maker, reason="Suspended")
    else:
        remove(cast, campaign, cast.maker)
    close(cast, campaign)
    assert codes(campaign) == ["supplier_removed"]
    if by_deactivating:
        reactivate(site_administrator, cast.maker)
    else:
        add_member(cast.buyer, campaign, cast.maker, "supplier")
    assert codes(campaign) == ["closed_without_supplier"]
    countersign(cast.maker, campaign)
    assert codes(campaign) == []


def test_the_administrations_staff_as_supplier_is_one_once_they_act(cast, campaign):
    insider = make_user("insider", "Buying Office", "administration")
    add_member(cast.buyer, campaign, insider, "supplier")
    assert codes(campaign) == []
    add_items(insider, campaign, ["A"])
    remove(cast, campaign, insider)
    [reservation] = stated_reservations(campaign)
    assert reservation.code == "administration_as_supplier"
    assert ": Insider." in reservation.text


def test_a_removed_member_can_dissent_only_while_the_supplier_has_nobody(cast, campaign):
    close(cast, campaign)
    remove(cast, campaign, cast.maker)
    assert dissent(cast.maker, campaign, text="We were shut out.").logged_as == "supplier"
    with pytest.raises(Http404):
        countersign(cast.maker, campaign)
    heir = make_user("heir", "Making Works", "supplier")
    accept_invitation(heir, secret_in(invite(cast.buyer, campaign, heir.email, "supplier").link))
    with pytest.raises(Http404):
        dissent(cast.maker, campaign, text="And another thing.")

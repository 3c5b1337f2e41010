"""A name changed in the database is found; one changed in the product is no fault."""

import pytest

from accounts.models import AccountEvent, Organisation, User
from accounts.services import users
from accounts.services.organisations import named_organisation
from campaigns.audit.verify import check_campaign, installation_faults
from campaigns.services.items import add_items
from campaigns.services.members import add_member
from tests.cast import PASSWORD
from tests.triggers import triggers_off


@pytest.fixture
def newcomer(cast, campaign):
    """A member whose account the product made, and who has done nothing in the campaign."""
    employer = named_organisation(None, "Second Bureau", "auditor")
    user = users.create_account("new@example.org", employer, users.Newcomer("New", PASSWORD))
    add_member(cast.buyer, campaign, user, "auditor")
    return user


def faults(campaign):
    return check_campaign(campaign.pk, 10)[1]


def test_honest_changes_are_no_fault(cast, campaign, item, newcomer):
    stale = User.objects.get(pk=cast.maker.pk)
    for user in (cast.maker, cast.auditor, newcomer):
        users.change_name(user, "A <b> c")
        users.change_email(user, f'"a\\ <{user.pk}"@example.org')
        users.change_name(user, "Last")
    users.change_email(cast.buyer, "maker@example.org")  # which is free again
    add_items(stale, campaign, ["B"])
    add_items(cast.maker, campaign, ["C"])
    assert (faults(campaign), list(installation_faults())) == ([], [])


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"name": "Other"}, "the name of user {} is “Other”, but was recorded as “Maker”"),
        ({"email": "x@y.org"}, "the address of user {} is “x@y.org”, but was recorded as “maker@"),
    ],
)
def test_a_user_is_compared_with_what_they_entered(cast, campaign, item, change, fault):
    User.objects.filter(pk=cast.maker.pk).update(**change)
    (found,) = faults(campaign)
    assert found.startswith(fault.format(cast.maker.pk))


def test_putting_the_name_back_does_not_hide_its_use(cast, campaign, item):
    cast.maker.name = "Buyer"
    add_items(cast.maker, campaign, ["B"])
    (found,) = faults(campaign)
    assert "acted as “Buyer <maker@example.org>”" in found


def test_accounts_and_organisations_are_compared_with_their_events(cast, campaign, newcomer):
    users.change_name(newcomer, "Renamed")
    User.objects.filter(pk=newcomer.pk).update(name="New")
    Organisation.objects.filter(name="Second Bureau").update(name="Third Bureau")
    assert faults(campaign) == list(installation_faults())
    assert [each.partition(" is ")[2] for each in faults(campaign)] == [
        "“Third Bureau”, but was recorded as “Second Bureau”",
        "“New”, but was recorded as “Renamed”",
        "“Third Bureau”, but was recorded as “Second Bureau”",
    ]
    assert faults(cast.running()) == []  # Its members learn nothing of other people.


def test_a_party_is_compared_with_the_campaigns_creation(campaign):
    Organisation.objects.filter(name="Making Works").update(name="Other Works")
    (found,) = faults(campaign)
    assert found.endswith("is “Other Works”, but was recorded as “Making Works”")
    with triggers_off():
        AccountEvent.objects.filter(sequence=1).update(changes="{")
    assert faults(campaign) == ["among the account events, entry 1 was altered"]

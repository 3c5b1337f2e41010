import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts.errors import Conflict
from accounts.models import User
from accounts.services import site_invitations, users
from accounts.services.tokens import create_token, user_of_token
from campaigns.audit.verify import installation_faults
from plans.text import InputError
from tests.accounts.steps import NEWCOMER, events, is_signed_in, lock_out, path_in, sign_in
from tests.cast import make_user


def invite(actor, email="new@example.org"):
    return site_invitations.invite(actor, email, "Roads Office", "administration")


def test_invited_person_joins_the_organisation_once(client, site_administrator):
    path = path_in(invite(site_administrator).link)
    client.post(path, NEWCOMER)
    newcomer = User.objects.get(email="new@example.org")
    assert (newcomer.organisation.name, newcomer.is_site_administrator) == ("Roads Office", False)
    assert Client().get(path).status_code == 404
    actions = [action for action, _ in events()]
    assert actions == ["organisation added", "invitation sent", "account created"]
    assert list(installation_faults()) == []


@pytest.mark.parametrize(
    "end",
    [
        lambda sender, other, issued: site_invitations.revoke_invitation(other, issued.invitation),
        lambda sender, other, issued: invite(other),
        lambda sender, other, issued: users.dismiss_site_administrator(other, sender),
        lambda sender, other, issued: users.deactivate(other, sender, reason="Left"),
    ],
    ids=["revoked", "replaced", "sender dismissed", "sender deactivated"],
)
def test_invitation_ends(client, cast, site_administrator, end):
    users.name_site_administrator(site_administrator, cast.auditor)
    issued = invite(cast.auditor)
    end(cast.auditor, site_administrator, issued)
    assert client.post(path_in(issued.link), NEWCOMER).status_code == 404


def test_deactivation_shuts_every_door_and_tokens_stay_dead(signed_in, cast, site_administrator):
    client, secret = signed_in(cast.maker), create_token(cast.maker, "Logger").secret
    users.deactivate(site_administrator, cast.maker, reason="Left")
    assert not is_signed_in(client)
    users.reactivate(site_administrator, cast.maker)
    assert not is_signed_in(client)
    assert sign_in(client, cast.maker.email).status_code == 302
    assert user_of_token(secret) is None
    assert [action for action, _ in events()[1:]] == ["account deactivated", "account reactivated"]


def test_one_site_administrator_always_remains(cast, site_administrator):
    with pytest.raises(Conflict):
        users.deactivate(site_administrator, site_administrator, reason="Leaving")
    with pytest.raises(Conflict):
        users.dismiss_site_administrator(site_administrator, site_administrator)
    users.name_site_administrator(site_administrator, cast.buyer)
    users.dismiss_site_administrator(cast.buyer, User.objects.get(pk=site_administrator.pk))
    with pytest.raises(PermissionDenied):  # though the user in hand still has the flag
        users.dismiss_site_administrator(site_administrator, cast.buyer)


def test_a_supplier_cannot_administer_the_site(cast, site_administrator):
    with pytest.raises(Conflict, match="competitors"):
        users.name_site_administrator(site_administrator, cast.rival)


def test_services_check_permission_themselves(cast):
    for service in (users.reactivate, users.name_site_administrator, users.lift_lockout):
        with pytest.raises(PermissionDenied):
            service(cast.buyer, cast.auditor)
    with pytest.raises(PermissionDenied):
        invite(cast.buyer)
    assert events() == []


def test_lockout_is_shown_and_lifted(signed_in, cast, site_administrator):
    client, people = signed_in(site_administrator), reverse("accounts:people")
    lock_out(Client(), cast.maker.email)
    assert client.get(people).text.count("Locked out") == 1
    client.post(reverse("accounts:lift-lockout", args=[cast.maker.pk]))
    assert "Locked out" not in client.get(people).text
    assert sign_in(Client(), cast.maker.email).status_code == 302


@pytest.mark.parametrize("name", ["people", "organisations", "invitations", "events"])
def test_lists_name_no_campaign_and_take_constant_queries(
    signed_in, campaign, site_administrator, name
):
    client, counts = signed_in(site_administrator), []
    for batch in ("a", "bcd"):
        for letter in batch:
            make_user(letter, letter, "auditor")
            invite(site_administrator, f"{letter}@example.com")
        with CaptureQueriesContext(connection) as queries:
            assert campaign.name not in client.get(reverse(f"accounts:{name}")).text
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_an_address_that_has_an_account_is_not_invited(cast, site_administrator):
    with pytest.raises(InputError, match="already has an account"):
        site_invitations.invite(site_administrator, "MAKER@example.org", "Works", "supplier")


def test_an_address_too_long_for_mail_is_not_invited(site_administrator):
    longest = "a" * 242 + "@example.org"
    assert site_invitations.invite(site_administrator, longest, "Works", "supplier")
    with pytest.raises(InputError, match="valid email address"):
        site_invitations.invite(site_administrator, "a" + longest, "Works", "supplier")


def test_an_invitation_is_revoked_only_once(site_administrator):
    issued = site_invitations.invite(site_administrator, "new@example.org", "Works", "supplier")
    site_invitations.revoke_invitation(site_administrator, issued.invitation)
    with pytest.raises(Conflict, match="no longer open"):
        site_invitations.revoke_invitation(site_administrator, issued.invitation)


def test_a_deactivated_account_cannot_be_named_or_deactivated_again(cast, site_administrator):
    users.deactivate(site_administrator, cast.buyer, reason="Left")
    with pytest.raises(Conflict, match="has been deactivated"):
        users.name_site_administrator(site_administrator, cast.buyer)
    with pytest.raises(Conflict, match="already been done"):
        users.deactivate(site_administrator, cast.buyer, reason="Left again")

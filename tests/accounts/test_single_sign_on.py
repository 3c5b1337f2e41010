"""Against a real oidc-provider-mock."""

import time
from base64 import urlsafe_b64encode
from hashlib import sha256

import pytest
from django.test import Client
from django.urls import reverse

from accounts.errors import Conflict
from accounts.models import ProviderLink, User
from accounts.services import passwords, provider_links, site_invitations, users
from campaigns.services.invitations import invite
from reltest_site.doctor.services import check_accounts
from tests.accounts.authenticator import code_of, give_second_factor
from tests.accounts.steps import (
    NEW_PASSWORD,
    NEW_PASSWORD_TWICE,
    events,
    is_signed_in,
    path_in,
    sign_in,
    whole_database,
)
from tests.api import refusal
from tests.cast import PASSWORD
from tests.identity_provider import query_in

pytestmark = pytest.mark.slow
START, LINK, NEW_TOKEN = "/accounts/sso/", "/accounts/sso/link/", "/accounts/tokens/new/"
TOKEN = {"name": "Test bench", "days": "30"}


@pytest.fixture
def user(cast, provider):
    provider.link(cast.buyer, "buyer-1")
    provider.describe("buyer-1", email="changed.since@example.org")
    return cast.buyer


@pytest.fixture
def go_and_return(client, provider):
    def send(path, form, subject="buyer-1"):
        return client.get(provider.answer(client.post(path, form), subject), follow=True)

    return send


def test_signing_in_goes_by_subject_and_uses_pkce(client, provider, user):
    leaving = client.post(START, {"next": "/planner/"})
    assert client.get(provider.answer(leaving, "buyer-1")).url == "/planner/"
    assert is_signed_in(client)
    assert events()[-1] == ("recognised by the identity provider", user.email)
    verifier = provider.token_requests[-1]["code_verifier"].encode()
    challenge = urlsafe_b64encode(sha256(verifier).digest()).decode().rstrip("=")
    assert query_in(leaving)["code_challenge"] == challenge
    assert "prompt" not in query_in(leaving)
    assert 11 * 3600 < client.session.get_expiry_age() <= 12 * 3600


def test_signing_in_leads_to_no_other_site(client, provider, user):
    leaving = client.post(START, {"next": "//elsewhere.example/"})
    assert client.get(provider.answer(leaving, "buyer-1")).url == "/"


@pytest.mark.parametrize("whose", ["buyer", "maker", "invited", "stranger"])
def test_an_address_opens_no_account_and_makes_none(client, provider, user, draft, whose):
    invite(user, draft, "invited@example.org", "supplier")
    provider.describe("other", email=f"{whose}@example.org", email_verified=True)
    assert "No account here is linked" in provider.sign_in(client, "other").text
    assert (is_signed_in(client), User.objects.count()) == (False, 4)


def test_the_same_subject_of_another_issuer_is_someone_else(client, provider, user):
    ProviderLink.objects.update(issuer="https://earlier.example")
    assert "No account here is linked" in provider.sign_in(client, "buyer-1").text


def test_a_deactivated_account_stays_out(client, provider, user, site_administrator):
    users.deactivate(site_administrator, user, reason="Has left")
    assert "deactivated" in provider.sign_in(client, "buyer-1").text
    assert not is_signed_in(client)


def test_the_second_factor_is_asked_too(client, provider, user):
    give_second_factor(user)
    assert "Enter your code" in provider.sign_in(client, "buyer-1").text
    assert not is_signed_in(client)


@pytest.mark.parametrize(
    ("policy", "free"), [("required", False), ("required-with-password", True)]
)
def test_a_site_can_leave_the_second_factor_to_the_provider(
    client, cast, provider, user, settings, policy, free
):
    settings.RELTEST_SECOND_FACTOR = policy
    provider.sign_in(client, "buyer-1")
    assert is_signed_in(client) == free
    sign_in(other := Client(), cast.maker.email)
    assert not is_signed_in(other)


def test_only_the_browser_that_left_can_come_back_and_only_once(client, provider, user):
    back, other = provider.answer(client.post(START), "buyer-1"), Client()
    other.post(START)
    assert other.get(back).status_code == 403
    other.cookies = client.cookies.__class__({k: v.value for k, v in client.cookies.items()})
    assert client.get(back).status_code == 302
    assert client.get(back).status_code == 403
    other.get(back)
    assert not is_signed_in(other)


def test_cancelling_at_the_provider_is_explained(client, provider, user):
    leaving = client.post(START)
    answer = {"error": "access_denied", "state": query_in(leaving)["state"]}
    page = client.get(reverse("accounts:provider-return"), answer, follow=True)
    assert "was cancelled or refused" in page.text


@pytest.mark.parametrize("into", ["campaign", "organisation"])
def test_a_newcomer_joins_by_invitation_with_no_password(
    client, cast, provider, site_administrator, go_and_return, into
):
    if into == "campaign":
        link = invite(cast.buyer, cast.draft(), "new@example.org", "supplier").link
    else:
        link = site_invitations.invite(site_administrator, "new@example.org", "Lab", "auditor").link
    provider.describe("new-1", email="alias@example.org", name="Nadia New")
    page = go_and_return(path_in(link), {"way_in": "provider"}, "new-1")
    assert page.context["form"].initial == {"name": "Nadia New"}
    assert link.split("/")[-2] not in whole_database() + str(dict(client.session))
    assert client.post(path_in(link), {"name": "Nadia"}, follow=True).status_code == 200
    made = User.objects.get(email="new@example.org", provider_link__subject="new-1")
    assert (is_signed_in(client), made.has_usable_password()) == (True, False)
    assert ("single sign-on set up", made.email) in events()


def test_an_invitation_does_not_hand_over_an_existing_account(client, cast, go_and_return):
    link = invite(cast.buyer, cast.draft(supplier="Rival Works"), cast.rival.email, "supplier").link
    go_and_return(path_in(link), {"way_in": "provider"}, "other")
    assert "Sign in to accept" in client.post(path_in(link), {"name": "Someone"}).text
    assert (is_signed_in(client), ProviderLink.objects.count()) == (False, 0)


def test_linking_takes_the_password_and_then_ends_it(client, cast, signed_in, go_and_return):
    reset_link, elsewhere = passwords.operator_reset_link(cast.maker), Client()
    elsewhere.force_login(cast.maker, "django.contrib.auth.backends.ModelBackend")
    assert "Refresh" not in signed_in(cast.maker).post(LINK, {"password": "guess"})
    assert "now uses single sign-on" in go_and_return(LINK, {"password": PASSWORD}, "maker-1").text
    assert (is_signed_in(client), is_signed_in(elsewhere)) == (True, False)
    sign_in(elsewhere, cast.maker.email)
    assert not is_signed_in(elsewhere)
    assert elsewhere.get(path_in(reset_link)).status_code == 404


def test_linking_meets_a_rule_that_only_passwords_need_a_second_factor(
    cast, signed_in, settings, go_and_return
):
    settings.RELTEST_SECOND_FACTOR = "required-with-password"
    client = signed_in(cast.maker)
    assert f'href="{LINK}"' in client.get("/", follow=True).text
    go_and_return(LINK, {"password": PASSWORD}, "maker-1")
    assert client.get("/").status_code == 200


def test_the_last_site_administrator_with_a_password_is_warned(
    site_administrator, signed_in, provider
):
    assert "another one keeps a" in signed_in(site_administrator).get(LINK).text
    assert check_accounts().status == "ok"
    provider.link(site_administrator, "site-1")
    assert "Every site administrator uses single sign-on" in check_accounts().detail


def test_a_subject_has_one_account(cast, user, signed_in, go_and_return):
    signed_in(cast.maker)
    assert "already linked" in go_and_return(LINK, {"password": PASSWORD}).text
    assert User.objects.get(pk=cast.maker.pk).check_password(PASSWORD)


def test_a_trip_does_not_outlive_its_session(client, cast, provider, signed_in):
    leaving = signed_in(cast.maker).post(LINK, {"password": PASSWORD})
    signed_in(cast.rival)
    assert client.get(provider.answer(leaving, "other")).status_code == 403
    assert not ProviderLink.objects.exists()


def test_a_linked_account_can_get_no_password(client, user, mail_set_up, mailoutbox, signed_in):
    client.post(reverse("accounts:forgotten-password"), {"email": user.email})
    assert not mailoutbox
    assert signed_in(user).get(reverse("accounts:change-password")).status_code == 404
    with pytest.raises(Conflict, match="single sign-on"):
        passwords.operator_reset_link(user)
    with pytest.raises(Conflict, match="single sign-on"):
        passwords.change_password(user, NEW_PASSWORD)


def test_once_unlinked_a_reset_link_is_the_way_in(client, provider, user, site_administrator):
    provider.sign_in(client, "buyer-1")
    provider_links.unlink(site_administrator, user, reason="Has moved")
    assert events()[-1] == ("single sign-on ended", user.email)
    assert not is_signed_in(client)
    assert "No account here is linked" in provider.sign_in(client, "buyer-1").text
    client.post(path_in(passwords.operator_reset_link(user)), NEW_PASSWORD_TWICE)
    assert is_signed_in(client)


class TestConfirming:
    @pytest.fixture(autouse=True)
    def _signed_in(self, user, signed_in):
        signed_in(user)

    def test_the_provider_is_asked_afresh_each_time_and_the_form_kept(self, client, provider, user):
        leaving = client.post(NEW_TOKEN, TOKEN)
        assert query_in(leaving).items() >= {"prompt": "login", "max_age": "0"}.items()
        page = client.get(provider.answer(leaving, "buyer-1"), follow=True)
        assert (page.context["form"].initial, user.tokens.count()) == (TOKEN, 0)
        assert "Your new token" in client.post(NEW_TOKEN, TOKEN).text
        assert "Refresh" in client.post(NEW_TOKEN, TOKEN)
        assert user.tokens.count() == 1

    def test_someone_else_confirms_nothing(self, client, cast, provider, go_and_return):
        provider.link(cast.maker, "maker-1")
        page = go_and_return(NEW_TOKEN, TOKEN, "maker-1")
        assert "as someone else" in page.text
        assert page.context["form"].initial == TOKEN
        assert "Refresh" in client.post(NEW_TOKEN, TOKEN)

    @pytest.mark.parametrize("age", [120, None])
    def test_an_earlier_sign_in_confirms_nothing(self, client, provider, go_and_return, age):
        provider.describe("buyer-1", auth_time=age and int(time.time()) - age)
        assert "did not confirm that you signed in just now" in go_and_return(NEW_TOKEN, TOKEN).text
        assert "Refresh" in client.post(NEW_TOKEN, TOKEN)

    def test_it_serves_one_form_for_five_minutes(self, client, clock, user, go_and_return):
        go_and_return(NEW_TOKEN, TOKEN)
        assert "Refresh" in client.post(reverse("accounts:one-time-password"))
        clock.hours = 5 / 60
        assert "Refresh" in client.post(NEW_TOKEN, TOKEN)
        assert not user.tokens.exists()

    def test_the_code_comes_after_and_may_be_mistyped(self, client, user, go_and_return):
        give_second_factor(user)
        assert "code" not in client.get(NEW_TOKEN).context["form"].fields
        go_and_return(NEW_TOKEN, TOKEN)
        for wrong in ("", "000000"):
            assert client.post(NEW_TOKEN, TOKEN | {"code": wrong}).context["form"].errors["code"]
        assert "Your new token" in client.post(NEW_TOKEN, TOKEN | {"code": code_of()}).text

    def test_a_program_is_given_a_password_that_works_once(self, client, user, api, go_and_return):
        for guess in (PASSWORD, "!"):
            response = api(user).post("tokens/", {"name": "T", "password": guess})
            assert refusal(response) == (400, "password", None)
        go_and_return(page := reverse("accounts:one-time-password"), {})
        body = {"name": "T", "password": client.post(page).context["secret"]}
        assert [api(user).post("tokens/", body).status_code for _ in range(2)] == [201, 400]

from datetime import UTC, datetime

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from accounts import totp
from accounts.codes import check_code
from accounts.errors import Conflict
from accounts.lockout import locked_out_emails
from accounts.models import SecondFactor
from accounts.services import passwords, second_factors, tokens, users
from campaigns.services.invitations import invite
from plans.text import InputError
from tests.accounts.authenticator import KEY, RECOVERY_CODE, code_of, give_second_factor
from tests.accounts.steps import (
    NEW_PASSWORD_TWICE,
    NEWCOMER,
    events,
    is_signed_in,
    path_in,
    sign_in,
    whole_database,
)
from tests.api import refusal
from tests.cast import PASSWORD

pytestmark = pytest.mark.usefixtures("clock")
SET_UP, ENTER_CODE = "/accounts/second-factor/", "/accounts/sign-in/code/"


@pytest.fixture
def user(cast):
    return give_second_factor(cast.buyer)


def enter(client, code):
    return client.post(ENTER_CODE, {"code": code})


def set_up(client, **form):
    key = client.get(SET_UP).context["key"]
    return key, client.post(SET_UP, {"new_code": code_of(key), "password": PASSWORD} | form)


def guess(user, times):
    for _ in range(times):
        with pytest.raises(InputError) as refused:
            check_code(user, "000000")
    return str(refused.value)


@pytest.mark.parametrize(
    ("seconds", "code"), [(59, "287082"), (1111111109, "081804"), (20000000000, "353130")]
)
def test_codes_are_those_of_rfc_6238_appendix_b(monkeypatch, seconds, code):
    monkeypatch.setattr(timezone, "now", lambda: datetime.fromtimestamp(seconds, UTC))
    assert totp.step_of(KEY, code) == seconds // 30
    assert code_of() == code


def test_the_picture_holds_the_address_that_apps_read(settings):
    settings.RELTEST_URL = "https://trials.example:8443"
    assert totp.set_up_address(KEY, "a@example.org") == (
        f"otpauth://totp/reltest%20trials.example:a%40example.org?secret={KEY}"
        "&issuer=reltest%20trials.example"
    )


def test_setting_up_takes_a_code_and_the_password_and_ends_other_sessions(cast, signed_in):
    client, elsewhere = signed_in(cast.buyer), Client()
    sign_in(elsewhere, cast.buyer.email)
    first_key, wrong_code = set_up(client, new_code="123456")
    assert list(wrong_code.context["form"].errors) == ["new_code"]
    assert list(set_up(client, password="guess")[1].context["form"].errors) == ["password"]
    assert not SecondFactor.objects.exists()

    key, page = set_up(client)
    codes = page.context["codes"].splitlines()
    assert (key, len(set(codes))) == (first_key, 10)
    assert (is_signed_in(client), is_signed_in(elsewhere)) == (True, False)
    assert events()[-1] == ("second factor set up", cast.buyer.email)
    stored = whole_database()
    assert stored.count(key.replace(" ", "")) == 1
    assert not any(code in stored or code.replace(" ", "") in stored for code in codes)
    with pytest.raises(InputError, match="used already"):
        check_code(cast.buyer, code_of(key))


def test_reloading_the_recovery_codes_leads_to_the_account_and_not_to_a_new_key(cast, signed_in):
    client, address = signed_in(cast.buyer), "/accounts/second-factor/"
    sent = {"new_code": code_of(client.get(address).context["key"]), "password": PASSWORD}
    sent["csrfmiddlewaretoken"] = "the same both times"
    assert "Your recovery codes" in client.post(address, sent).text
    assert client.post(address, sent).url == "/accounts/"


def test_the_password_alone_opens_nothing(client, user):
    response = sign_in(client, user.email, QUERY_STRING="next=/planner/")
    assert response.url == ENTER_CODE + "?next=%2Fplanner%2F"
    assert not is_signed_in(client)
    assert client.get("/api/v1/me/").status_code == 401
    assert enter(client, "000000").context["form"].errors
    assert client.post(response.url, {"code": code_of()}).url == "/planner/"
    assert is_signed_in(client)


@pytest.mark.parametrize("event", ["time passes", "new password", "deactivation"])
def test_the_wait_for_a_code_ends(client, user, clock, site_administrator, event):
    sign_in(client, user.email)
    if event == "time passes":
        clock.hours = 11 / 60
    elif event == "new password":
        passwords.change_password(user, "seven quiet herons")
    else:
        users.deactivate(site_administrator, user, reason="Has left")
    assert enter(client, code_of()).status_code == 403


def test_a_code_works_once_and_only_near_its_time(user):
    for steps in (-2, 2):
        with pytest.raises(InputError, match="wrong"):
            check_code(user, code_of(steps=steps))
    assert check_code(user, code_of(steps=-1)) == "totp"
    assert check_code(user, " ".join(code_of(steps=1))) == "totp"
    for steps in (0, 1):
        with pytest.raises(InputError, match="used already"):
            check_code(user, code_of(steps=steps))


def test_a_recovery_code_works_once(client, user):
    sign_in(client, user.email)
    enter(client, RECOVERY_CODE.replace(" ", "-"))
    assert "You have 0 recovery codes left" in client.get("/").text
    assert events()[-1] == ("recovery code used", user.email)
    with pytest.raises(InputError, match="wrong"):
        check_code(user, RECOVERY_CODE)


def test_the_owner_is_told_of_a_change_in_their_own_language(
    user, mail_set_up, mailoutbox, django_capture_on_commit_callbacks
):
    users.choose_language(user, "fr")
    with django_capture_on_commit_callbacks(execute=True):
        second_factors.reset(users.OPERATOR, user)
    [mail] = mailoutbox
    assert mail.to == [user.email]
    assert "a supprimé le second facteur" in mail.body


def test_new_recovery_codes_replace_the_old(user, api):
    body = {"password": PASSWORD, "code": code_of()}
    codes = api(user).post("me/second-factor/recovery-codes/", body).json()["recovery_codes"]
    with pytest.raises(InputError, match="wrong"):
        check_code(user, RECOVERY_CODE)
    assert check_code(user, codes[9]) == "recovery_code"


def test_guessing_locks_the_codes_for_longer_each_time(user, clock, site_administrator):
    assert "wrong." in guess(user, 4)
    assert "15 minutes" in guess(user, 1)
    assert events()[-1] == ("locked out by wrong codes", user.email)
    assert locked_out_emails() == {user.email}
    for right in (code_of(), RECOVERY_CODE):
        with pytest.raises(InputError, match="Too many"):
            check_code(user, right)
    clock.hours = 0.25
    assert "30 minutes" in guess(user, 5)
    users.lift_lockout(site_administrator, user)
    assert check_code(user, RECOVERY_CODE)


def test_signing_in_again_does_not_restart_the_count(user):
    for number in range(5):
        client = Client(REMOTE_ADDR=f"192.0.2.{number}")
        sign_in(client, user.email)
        page = enter(client, "000000")
    assert "Too many wrong codes" in page.text


def test_a_reset_link_neither_skips_the_code_nor_lifts_its_lock(client, user):
    guess(user, 5)
    response = client.post(path_in(passwords.operator_reset_link(user)), NEW_PASSWORD_TWICE)
    assert response.url.startswith(ENTER_CODE)
    assert "Too many wrong codes" in enter(client, code_of()).text
    assert not is_signed_in(client)


def test_an_invitation_does_not_skip_the_code(client, cast):
    give_second_factor(cast.rival)
    link = invite(cast.buyer, cast.draft(supplier="Rival Works"), cast.rival.email, "supplier").link
    sign_in(client, cast.rival.email)
    assert client.post(path_in(link), NEWCOMER).context["form"].errors
    assert not is_signed_in(client)


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("tokens/", {"name": "Bench"}),
        ("me/password/", {"new_password": "seven quiet herons"}),
        ("me/second-factor/remove/", {}),
        ("me/second-factor/", {"key": "A" * 32}),
    ],
)
def test_the_api_asks_for_the_code_wherever_it_asks_for_the_password(user, api, path, body):
    body = body | ({"new_code": code_of(body["key"])} if "key" in body else {})
    assert refusal(api(user).post(path, body | {"password": PASSWORD})) == (400, "code", None)
    wrong_password = api(user).post(path, body | {"password": "guess", "code": code_of()})
    assert refusal(wrong_password) == (400, "password", None)
    right = api(user).post(path, body | {"password": PASSWORD, "code": code_of()})
    assert right.status_code in (201, 204)


@pytest.mark.parametrize("key", ["A" * 16, "a" * 32, "A" * 33, "1" * 32, "A" * 136])
def test_the_api_refuses_a_short_or_malformed_key(cast, api, key):
    body = {"password": PASSWORD, "key": key, "new_code": "123456"}
    assert refusal(api(cast.buyer).post("me/second-factor/", body)) == (400, "key", None)


def test_a_wrong_code_on_a_form_stays_counted_and_is_not_shown_again(user, signed_in):
    form = {"name": "Bench", "days": 1, "password": PASSWORD, "code": "987654"}
    assert "987654" not in signed_in(user).post(reverse("accounts:create-token"), form).text
    assert (SecondFactor.objects.get().wrong_codes, user.tokens.count()) == (1, 0)


def test_a_site_administrator_resets_anothers_factor_only(user, signed_in, site_administrator):
    client = signed_in(user)
    second_factors.reset(site_administrator, user, reason="Lost phone")
    assert events()[-1] == ("second factor reset", user.email)
    assert not is_signed_in(client)
    sign_in(client, user.email)
    assert is_signed_in(client)
    with pytest.raises(Conflict, match="Another site administrator"):
        second_factors.reset(site_administrator, give_second_factor(site_administrator))


class TestWhereTheSiteRequiresOne:
    @pytest.fixture(autouse=True)
    def _required(self, settings):
        settings.RELTEST_SECOND_FACTOR = "required"

    def test_a_session_reaches_nothing_until_it_is_set_up(self, cast, campaign, signed_in):
        client = signed_in(cast.buyer)
        for path in ("/", campaign.get_absolute_url(), "/accounts/tokens/new/", "/verify/"):
            assert client.get(path).url.startswith(SET_UP + "?next=")
            assert client.post(path).url.startswith(SET_UP)
        assert client.get("/api/v1/campaigns/").status_code == 403
        assert client.get(reverse("manual:contents")).status_code == 200
        set_up(client)
        assert client.get(campaign.get_absolute_url()).status_code == 200

    def test_a_token_goes_on_working_but_cannot_make_another(self, client, cast):
        bearer = {"Authorization": f"Bearer {tokens.create_token(cast.buyer, 'Bench').secret}"}
        assert client.get("/api/v1/campaigns/", headers=bearer).status_code == 200
        body = {"name": "Another", "password": PASSWORD}
        response = client.post("/api/v1/tokens/", body, "application/json", headers=bearer)
        assert response.status_code == 409

    def test_it_can_be_moved_but_not_removed(self, user, signed_in):
        client = signed_in(user)
        form = {"password": PASSWORD, "code": RECOVERY_CODE}
        assert "requires" in client.post(reverse("accounts:remove-second-factor"), form).text
        key, _page = set_up(client, **form)
        assert SecondFactor.objects.get().key == key.replace(" ", "")

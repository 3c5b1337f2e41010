from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client
from django.urls import reverse

from accounts.services.users import deactivate
from tests.accounts.steps import (
    NEW_PASSWORD,
    NEW_PASSWORD_TWICE,
    events,
    is_signed_in,
    lock_out,
    sign_in,
    whole_database,
)
from tests.cast import PASSWORD


def wait(minutes):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))


def test_takes_the_address_in_any_case(client, cast):
    assert sign_in(client, " Maker@EXAMPLE.org ").url == "/"
    assert is_signed_in(client)


def test_signing_out_ends_the_session(signed_in, cast):
    client = signed_in(cast.maker)
    client.post(reverse("accounts:sign-out"))
    assert not is_signed_in(client)


def test_gives_one_answer_for_wrong_unknown_and_deactivated(client, cast, site_administrator):
    deactivate(site_administrator, cast.rival, reason="Left")
    for email, password in [("maker", "wrong"), ("nobody", PASSWORD), ("rival", PASSWORD)]:
        page = sign_in(client, f"{email}@example.org", password)
        assert "The email address or the password is wrong." in page.text
    assert not is_signed_in(client)


def test_does_not_send_people_on_to_another_site(client, cast):
    elsewhere = {"query_params": {"next": "https://example.com/"}}
    assert sign_in(client, cast.maker.email, **elsewhere).url == "/"


@pytest.mark.parametrize("email", ["maker@example.org", "nobody@example.org"])
def test_fifth_wrong_password_locks_out_known_and_unknown_alike(client, cast, email):
    assert lock_out(client, email) == [200, 200, 200, 200, 429]
    page = sign_in(client, email.upper())
    assert (page.status_code, page["Retry-After"]) == (429, "900")
    assert "up to 15 minutes" in page.text
    assert not is_signed_in(client)


def test_lockout_is_recorded_once(client, cast):
    lock_out(client, cast.maker.email)
    lock_out(client, cast.maker.email)
    assert events() == [("account locked out", cast.maker.email)]


def test_lockout_ends_by_itself_however_often_one_tries_meanwhile(client, cast):
    lock_out(client, cast.maker.email)
    wait(14)
    assert lock_out(client, cast.maker.email) == [429] * 5
    wait(2)
    assert sign_in(client, cast.maker.email).status_code == 302


def test_lockout_spares_the_owner_elsewhere_and_colleagues_on_that_network(client, cast):
    lock_out(client, cast.maker.email, REMOTE_ADDR="192.0.2.1")
    assert sign_in(client, cast.maker.email, REMOTE_ADDR="192.0.2.2").status_code == 302
    assert sign_in(client, cast.buyer.email, REMOTE_ADDR="192.0.2.1").status_code == 302
    assert sign_in(client, cast.maker.email, REMOTE_ADDR="192.0.2.1").status_code == 429


@pytest.mark.parametrize(
    ("first", "then"),
    [
        ({}, {"HTTP_X_FORWARDED_FOR": "192.0.2.9", "HTTP_USER_AGENT": "another"}),
        ({"REMOTE_ADDR": "2001:db8::1"}, {"REMOTE_ADDR": "2001:db8::2:3"}),
        ({"REMOTE_ADDR": "192.0.2.1"}, {"REMOTE_ADDR": "::ffff:192.0.2.1"}),
    ],
)
def test_lockout_holds_when_the_same_client_looks_different(client, cast, first, then):
    lock_out(client, cast.maker.email, **first)
    assert sign_in(client, cast.maker.email, **then).status_code == 429


def test_right_password_starts_the_count_again(client, cast):
    for _ in range(2):
        for _ in range(4):
            sign_in(client, cast.maker.email, "wrong")
        assert sign_in(client, cast.maker.email).status_code == 302


def test_wrong_passwords_on_other_forms_count_too(signed_in, cast):
    client, url = signed_in(cast.maker), reverse("accounts:change-password")
    for _ in range(5):
        client.post(url, {"password": "wrong", **NEW_PASSWORD_TWICE})
    assert "Too many wrong" in client.post(url, {"password": PASSWORD, **NEW_PASSWORD_TWICE}).text
    assert sign_in(Client(), cast.maker.email).status_code == 429
    assert NEW_PASSWORD not in whole_database()


def test_failed_attempt_stores_neither_password_nor_link(client, cast):
    sign_in(client, cast.maker.email, "nearly-right", query_params={"next": "/a-secret-link/"})
    assert AccessAttempt.objects.count() == 1
    assert "nearly-right" not in whole_database()
    assert "a-secret-link" not in whole_database()

from datetime import timedelta

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.test import Client
from django.urls import reverse

from accounts.errors import Conflict
from accounts.services.passwords import operator_reset_link
from accounts.services.tokens import create_token, user_of_token
from accounts.services.users import deactivate
from tests.accounts.steps import (
    NEW_PASSWORD,
    NEW_PASSWORD_TWICE,
    events,
    is_signed_in,
    lock_out,
    path_in,
    sign_in,
    whole_database,
)
from tests.cast import PASSWORD


def ask_for_reset(email):
    return Client().post(reverse("accounts:forgotten-password"), {"email": email}, follow=True)


def test_change_keeps_this_session_and_ends_the_others(client, cast, mail_set_up, mailoutbox):
    other = Client()
    for browser in (client, other):
        sign_in(browser, cast.maker.email)
    client.post(reverse("accounts:change-password"), {"password": PASSWORD, **NEW_PASSWORD_TWICE})
    assert (is_signed_in(client), is_signed_in(other)) == (True, False)
    assert sign_in(other, cast.maker.email, NEW_PASSWORD).status_code == 302
    assert events() == [("password changed", cast.maker.email)]
    assert [mail.subject for mail in mailoutbox] == ["[reltest] Your password was changed"]


def test_change_needs_the_current_password(signed_in, cast):
    form = {"password": "wrong", **NEW_PASSWORD_TWICE}
    page = signed_in(cast.maker).post(reverse("accounts:change-password"), form)
    assert "That is not your password." in page.text
    assert events() == []


def test_mailed_link_resets_once(client, cast, mail_set_up, mailoutbox):
    ask_for_reset("MAKER@example.org")
    assert mailoutbox[0].to == [cast.maker.email]
    path = path_in(mailoutbox[0].body)
    assert path.split("/")[-2] not in whole_database()
    client.post(path, NEW_PASSWORD_TWICE)
    assert sign_in(Client(), cast.maker.email, NEW_PASSWORD).status_code == 302
    assert Client().get(path).status_code == 404
    assert [action for action, _ in events()] == ["reset link mailed", "password reset"]


def test_asking_tells_nothing_and_cannot_flood_a_mailbox(cast, mail_set_up, mailoutbox):
    for email in ("maker@example.org", "maker@example.org", "nobody@example.org"):
        assert "If that address has an account" in ask_for_reset(email).text
    assert len(mailoutbox) == 1


def test_without_mail_the_page_points_to_the_operator(client, cast):
    assert "reset-password" in client.get(reverse("accounts:forgotten-password")).text
    assert "on its way" not in ask_for_reset(cast.maker.email).text


def test_reset_ends_sessions_tokens_and_the_lockout(client, cast):
    sign_in(client, cast.maker.email)
    secret = create_token(cast.maker, "Logger").secret
    lock_out(Client(), cast.maker.email)
    cast.maker.refresh_from_db()
    path = path_in(operator_reset_link(cast.maker))
    Client().post(path, NEW_PASSWORD_TWICE)
    assert not is_signed_in(client)
    assert user_of_token(secret) is None
    assert sign_in(client, cast.maker.email, NEW_PASSWORD).status_code == 302


@pytest.mark.parametrize(("minutes", "status"), [(239, 200), (241, 404)])
def test_link_lasts_four_hours(client, cast, monkeypatch, minutes, status):
    path = path_in(operator_reset_link(cast.maker))
    later = default_token_generator._now() + timedelta(minutes=minutes)
    monkeypatch.setattr(default_token_generator, "_now", lambda: later)
    assert client.get(path).status_code == status


def test_link_opens_no_other_or_deactivated_account(client, cast, site_administrator):
    path = path_in(operator_reset_link(cast.maker))
    assert client.get(path.replace(f"/{cast.maker.pk}/", f"/{cast.buyer.pk}/")).status_code == 404
    deactivate(site_administrator, cast.maker, reason="Left")
    assert client.post(path, NEW_PASSWORD_TWICE).status_code == 404


def test_the_operator_gets_no_reset_link_for_a_deactivated_account(cast, site_administrator):
    deactivate(site_administrator, cast.maker, reason="Left")
    with pytest.raises(Conflict, match="deactivated"):
        operator_reset_link(cast.maker)

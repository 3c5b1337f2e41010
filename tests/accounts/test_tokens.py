import re
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from accounts.errors import Conflict
from accounts.models import ApiToken, User
from accounts.services.tokens import (
    MAX_TOKENS,
    create_token,
    revoke_token,
    tokens_of,
    user_of_token,
)
from plans.text import InputError
from tests.accounts.steps import events, whole_database
from tests.cast import PASSWORD

FORM = {"name": "Logger", "days": 30, "password": PASSWORD, "csrfmiddlewaretoken": "one form"}


def test_secret_is_shown_once_and_never_stored(signed_in, cast):
    client, url = signed_in(cast.maker), reverse("accounts:create-token")
    page = client.post(url, FORM)
    secret = re.search(r"reltest_[\w-]{43}", page.text)[0]
    assert "no-store" in page["Cache-Control"]
    assert user_of_token(secret) == cast.maker
    assert secret not in client.post(url, FORM, follow=True).text
    assert secret[8:] not in whole_database()
    assert events() == [("API token created", cast.maker.email)]


def test_page_asks_for_the_password(signed_in, cast):
    signed_in(cast.maker).post(reverse("accounts:create-token"), FORM | {"password": "wrong"})
    assert not ApiToken.objects.exists()


def test_only_its_owner_revokes_a_token(cast):
    token, secret = create_token(cast.maker, "Logger")
    with pytest.raises(Http404):
        revoke_token(cast.rival, token)
    assert user_of_token(secret) == cast.maker
    revoke_token(cast.maker, token)
    assert user_of_token(secret) is None
    assert events()[-1] == ("API token revoked", cast.maker.email)


def test_token_expires(cast, monkeypatch):
    secret = create_token(cast.maker, "Logger", days=2).secret
    later = timezone.now() + timedelta(days=2, seconds=1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert user_of_token(secret) is None


def test_nothing_but_the_secret_is_taken(cast):
    token, secret = create_token(cast.maker, "Logger")
    for wrong in ("", token.digest, secret[:-1], "\0", "\ud800"):
        assert user_of_token(wrong) is None


@pytest.mark.parametrize(("name", "days"), [(" ", 1), ("x" * 101, 1), ("x", 0), ("x", 1096)])
def test_refuses_a_bad_name_or_life(cast, name, days):
    with pytest.raises(InputError):
        create_token(cast.maker, name, days)


def test_one_token_too_many_must_wait_for_another_to_be_revoked(cast):
    tokens = [create_token(cast.maker, f"Logger {n}").token for n in range(MAX_TOKENS)]
    with pytest.raises(Conflict, match="Revoke one first"):
        create_token(cast.maker, "One more")
    revoke_token(cast.maker, tokens[0])
    create_token(cast.maker, "One more")
    assert tokens_of(cast.maker).count() == MAX_TOKENS


def test_an_account_deactivated_during_the_request_gets_no_token(cast):
    User.objects.filter(pk=cast.maker.pk).update(is_active=False)
    with pytest.raises(PermissionDenied, match="deactivated"):
        create_token(cast.maker, "Logger")
    assert not cast.maker.tokens.exists()

import pytest
from django.test import Client

from accounts.services.tokens import create_token, tokens_of
from tests.api import refusal
from tests.cast import PASSWORD


def bearing(secret):
    return Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"})


def test_a_token_acts_as_its_user_with_no_csrf_token(cast):
    client = bearing(create_token(cast.maker, "script").secret)
    response = client.patch("/api/v1/me/", {"name": "Renamed"}, content_type="application/json")
    assert (response.json()["email"], response.json()["name"]) == ("maker@example.org", "Renamed")


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer wrong", "Bearer é", "Basic YTpi"])
def test_without_a_working_token_the_answer_is_401(client, db, header):
    response = client.get("/api/v1/campaigns/", headers={"Authorization": header})
    assert refusal(response) == (401, None, None)
    assert response["WWW-Authenticate"] == "Bearer"


def test_a_new_token_works_until_it_is_revoked(api, cast):
    made = api(cast.maker).post("tokens/", {"name": "script", "password": PASSWORD})
    assert "no-store" in made["Cache-Control"]
    client = bearing(made.json()["secret"])
    [listed] = client.get("/api/v1/tokens/").json()["results"]
    assert listed.keys() == {"id", "name", "created_at", "expires_at"}
    assert client.delete(f"/api/v1/tokens/{listed['id']}/").status_code == 204
    assert client.get("/api/v1/me/").status_code == 401


def test_a_token_alone_cannot_make_another(api, cast):
    response = api(cast.maker).post("tokens/", {"name": "script", "password": "a guess"})
    assert refusal(response) == (400, "password", None)
    assert not tokens_of(cast.maker)


def test_another_users_token_cannot_be_revoked(api, cast):
    token = create_token(cast.maker, "script").token
    assert api(cast.rival).delete(f"tokens/{token.pk}/").status_code == 404


def test_a_session_reads_freely_and_writes_only_with_its_csrf_token(cast):
    client = Client(enforce_csrf_checks=True)
    client.force_login(cast.maker, "django.contrib.auth.backends.ModelBackend")
    change = {"data": {"name": "Renamed"}, "content_type": "application/json"}
    assert client.get("/api/v1/me/").status_code == 200
    assert client.patch("/api/v1/me/", **change).status_code == 403
    csrf = {"X-CSRFToken": str(client.get("/api/v1/docs/").context["csrf_token"])}
    assert client.patch("/api/v1/me/", headers=csrf, **change).status_code == 200


def test_an_outsider_cannot_tell_a_campaign_from_none(api, cast, campaign):
    rival = api(cast.rival)
    hidden, absent = (rival.get(f"campaigns/{pk}/failures/") for pk in (campaign.pk, 999_999))
    assert (hidden.status_code, hidden.content) == (404, absent.content)
    assert rival.get("campaigns/").json()["results"] == []


@pytest.mark.parametrize(("present", "status"), [(PASSWORD, 204), ("a guess", 400)])
def test_changing_the_password_takes_the_present_one(api, cast, present, status):
    change = {"password": present, "new_password": "seven quiet herons"}
    assert api(cast.maker).post("me/password/", change).status_code == status
    cast.maker.refresh_from_db()
    assert cast.maker.check_password("seven quiet herons") == (status == 204)

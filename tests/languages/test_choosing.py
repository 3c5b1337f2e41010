"""Which language a page, a mail and the API are in."""

import pytest
from django.test import Client
from django.utils import translation

from accounts.services import passwords, users
from campaigns.services import invitations, sign_offs
from campaigns.services.failures import log_failure
from campaigns.services.periods import log_period
from tests.cast import PASSWORD, hour

SIGN_IN, SWITCH = "/accounts/sign-in/", "/accounts/language/"


def language_of(client, browser="", url=SIGN_IN):
    response = client.get(url, headers={"Accept-Language": browser})
    assert f'<html lang="{response["Content-Language"]}">' in response.text
    return response["Content-Language"]


@pytest.mark.parametrize(
    ("browser", "language"),
    [("", "en"), ("fr-CA,en;q=0.8", "fr"), ("de,fr;q=0.7,en;q=0.5", "fr"), ("de", "en")],
)
def test_the_browser_chooses(cast, client, browser, language):
    assert language_of(client, browser) == language


def test_a_page_says_what_it_depends_on(cast, client):
    response = client.get("/accounts/reset/", headers={"Accept-Language": "fr"})
    assert {"Accept-Language", "Cookie"} <= set(response["Vary"].split(", "))
    assert "Se connecter" in client.get(SIGN_IN, headers={"Accept-Language": "fr"}).text


def test_the_switch_works_signed_out_and_returns_to_the_page(cast, client):
    assert client.post(SWITCH, {"language": "fr", "next": SIGN_IN}).url == SIGN_IN
    assert language_of(client, "en") == "fr"
    assert client.post(SWITCH, {"language": "", "next": "//example.org/"}).url == "/"
    assert language_of(client, "en") == "en"
    assert client.post(SWITCH, {"language": "tlh"}).status_code == 400


def test_the_account_overrules_every_browser(cast, signed_in):
    signed_in(cast.buyer).post(SWITCH, {"language": "fr"})
    elsewhere = Client()
    elsewhere.force_login(cast.buyer, "django.contrib.auth.backends.ModelBackend")
    assert language_of(elsewhere, "en", "/accounts/") == "fr"


def test_the_api_answers_in_english_whoever_asks(cast, campaign, item, signed_in):
    log_failure(cast.maker, item, at=hour(5))
    users.choose_language(cast.maker, "fr")
    client, root = signed_in(cast.maker), f"/api/v1/campaigns/{campaign.pk}/"
    french = {"headers": {"Accept-Language": "fr"}}
    refusal = client.post(f"{root}items/", {}, content_type="application/json", **french)
    assert "This field is required." in refusal.text
    assert "log the missing time" in client.get(f"{root}result/", **french).text


@pytest.mark.usefixtures("mail_set_up")
class TestMail:
    def test_each_reader_has_their_own(self, cast, campaign, item, mailoutbox):
        users.choose_language(cast.buyer, "fr")
        log_period(cast.maker, item, start=hour(0), end=hour(10))
        mailoutbox.clear()
        sign_offs.sign_off(cast.maker, campaign, through=hour(10))
        (letter,) = mailoutbox
        assert letter.to == [cast.buyer.email]
        assert "01/01/2024 10:00" in letter.body
        assert "Reçu" in letter.body

        mailoutbox.clear()
        with translation.override("fr"):
            sign_offs.sign_off(cast.buyer, campaign, through=hour(10))
        (letter,) = mailoutbox
        assert "2024-01-01 10:00" in letter.body
        assert "Receipt" in letter.body

    def test_it_follows_the_browser_that_last_signed_in(self, cast, client, mailoutbox):
        credentials = {"username": cast.maker.email, "password": PASSWORD}
        client.post(SIGN_IN, credentials, headers={"Accept-Language": "fr"})
        passwords.request_reset(cast.maker.email)
        assert mailoutbox[0].subject == "[reltest] Réinitialiser votre mot de passe"

    def test_a_newcomer_is_invited_in_the_language_of_the_inviter(
        self, cast, campaign, mailoutbox, django_capture_on_commit_callbacks
    ):
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True), translation.override("fr"):
            for address in ("new@example.org", cast.rival.email):
                invitations.invite(cast.buyer, campaign, address, "auditor", "Audit Bureau")
        assert [letter.subject for letter in mailoutbox] == [
            "[reltest] Vous avez reçu une invitation",
            "[reltest] You are invited",
        ]

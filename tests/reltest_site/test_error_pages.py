import pytest
from django.contrib.sessions.exceptions import SessionInterrupted
from django.test import Client
from django.urls import reverse
from django.views.defaults import server_error

from reltest_site.bad_request import bad_request


def test_outsider_cannot_tell_a_campaign_from_none(signed_in, cast, campaign):
    client = signed_in(cast.rival)
    hidden, missing = (client.get(f"/campaigns/{pk}/") for pk in (campaign.pk, 10**30))
    assert hidden.status_code == missing.status_code == 404
    assert main_part(hidden) == main_part(missing)
    assert "Page not found" in hidden.text


def test_refusal_names_the_role(signed_in, cast, campaign):
    page = signed_in(cast.auditor).get(reverse("campaigns:invite", args=[campaign.pk]))
    assert "Your role in this campaign (auditor) does not allow this." in page.text


def test_form_without_its_token_is_refused(cast):
    page = Client(enforce_csrf_checks=True).post(reverse("accounts:sign-in"))
    assert (page.status_code, "This form has expired" in page.text) == (403, True)


@pytest.mark.django_db
def test_unknown_host_points_to_the_setting(client):
    page = client.get("/", HTTP_HOST="unknown.example")
    assert (page.status_code, "RELTEST_URL" in page.text) == (400, True)


def test_server_error_page_needs_no_database(rf):
    assert "Something went wrong on the server" in server_error(rf.get("/")).text


def main_part(response):
    return response.text[response.text.index("<main") : response.text.index("</main>")]


def test_an_interrupted_session_does_not_claim_that_nothing_was_saved(rf):
    text = bad_request(rf.post("/"), SessionInterrupted()).text
    assert ("may have been carried out" in text, "were not saved" in text) == (True, False)

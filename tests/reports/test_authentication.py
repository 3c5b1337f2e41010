"""Signing asks for all that signing in does, and the report says what was given."""

import pytest
from django.template.loader import render_to_string
from django.utils.html import strip_tags

from reports.models import Report
from tests.accounts.authenticator import code_of, give_second_factor
from tests.api import refusal
from tests.cast import PASSWORD
from tests.postgres import free_port
from tests.reports.cases import proof_in

BODY = {"stage": "interim", "password": PASSWORD}
ISSUER = "https://login.example"


def test_the_api_signs_only_with_the_code(cast, campaign, api, quick_pages):
    client = api(give_second_factor(cast.buyer), campaign)
    for body in (BODY, BODY | {"code": "000000"}):
        assert refusal(client.post("reports/", body)) == (400, "code", None)
    assert client.post("reports/", BODY | {"code": code_of()}).status_code == 201
    approval = proof_in(bytes(Report.objects.get().content))["report"]["approval"]
    assert approval["authentication"] == {"provider": None, "second_factor": "totp"}


def test_nobody_signs_without_a_second_factor_where_it_is_required(cast, campaign, api, settings):
    settings.RELTEST_SECOND_FACTOR = "required"
    assert api(cast.buyer, campaign).post("reports/", BODY).status_code == 409
    assert not Report.objects.exists()


@pytest.mark.parametrize(
    ("issuer", "code", "words"),
    [
        (None, None, "with the password entered again"),
        (None, "totp", "with the password entered again, and a code from an authenticator app"),
        (None, "recovery_code", "with the password entered again, and a recovery code"),
        (ISSUER, None, "after signing in again at %s"),
        (ISSUER, "totp", "after signing in again at %s, and with a code from an authenticator app"),
        (ISSUER, "recovery_code", "after signing in again at %s, and with a recovery code"),
    ],
)
def test_the_report_words_each_method(issuer, code, words):
    approval = {"authentication": {"provider": issuer, "second_factor": code}}
    approval |= {"at": "2024-01-01T00:00:00+00:00"}
    html = render_to_string("reports/parts/signature.html", {"report": {"approval": approval}})
    assert f", {words.replace('%s', ISSUER)} Meaning" in " ".join(strip_tags(html).split())


def test_a_missing_time_stamp_is_logged_for_the_operator(
    cast, campaign, api, quick_pages, monkeypatch, caplog
):
    monkeypatch.setenv("RELTEST_TIMESTAMP_URL", f"http://127.0.0.1:{free_port()}/")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    assert "Tell the operator" in api(cast.buyer, campaign).post("reports/", BODY).text
    assert "a report was not signed: The time-stamp service 127.0.0.1" in caplog.text


def test_a_refused_form_offers_no_final_report_of_a_running_campaign(cast, campaign, signed_in):
    sent = {"stage": "interim", "language": "en", "password": "mistyped"}
    page = signed_in(cast.buyer).post(f"/campaigns/{campaign.pk}/reports/issue/", sent)
    assert [value for value, _label in page.context["form"].fields["stage"].choices] == ["interim"]

"""Signing in, and signing a report, by each method."""

import re

import pytest
from playwright.sync_api import expect

from accounts.models import SecondFactor
from campaigns.services.invitations import invite
from reports.issuing import current_report, keyring
from reports.verification.verify import verify
from tests.accounts.authenticator import code_of
from tests.browser import check_accessible
from tests.cast import PASSWORD
from tests.reports.cases import proof_in

pytestmark = [pytest.mark.browser, pytest.mark.usefixtures("quick_pages")]
CODE = "Code from your authenticator app"
SEND_TWICE = """() => {
  const form = document.querySelector("main form");
  form.requestSubmit();
  setTimeout(() => form.requestSubmit(), 5);
}"""


def press(page, button, fields=None):
    """For a page that axe checks elsewhere."""
    for label, value in (fields or {}).items():
        page.get_by_label(label).first.fill(value)
    with page.expect_navigation():
        page.get_by_role("button", name=button).first.click()


def open_form(page, campaign):
    page.goto(f"/campaigns/{campaign.pk}/reports/issue/")
    if current_report(campaign):
        page.get_by_label("Why it replaces").fill("More time was logged")


def sign(page, campaign, fields=None):
    """Returns what the verified report says of how its signer was known."""
    press(page, "Approve and sign", fields)
    expect(page.get_by_text("The report is issued.")).to_be_visible()
    pdf = bytes(current_report(campaign).content)
    assert verify(pdf, keyring().certificates()).verified
    return proof_in(pdf)["report"]["approval"]["authentication"]


def test_by_password_then_with_an_app_then_with_a_recovery_code(open_page, cast, campaign):
    page, password = open_page(cast.buyer), {"Your password": PASSWORD}
    open_form(page, campaign)
    assert sign(page, campaign, password) == {"provider": None, "second_factor": None}

    page.goto("/accounts/second-factor/")
    key = page.locator("#key").inner_text()
    page.get_by_label("Code that the app").fill(code_of(key))
    page.get_by_label("Your password").fill(PASSWORD)
    check_accessible(page)
    # A double click. If the second were sent, its answer would take the place of the codes.
    with page.expect_navigation():
        page.evaluate(SEND_TWICE)
    spare = iter(page.get_by_label("Recovery codes").input_value().splitlines())

    def app_code():
        SecondFactor.objects.update(last_step=0)  # in place of a wait for the next code
        return code_of(key)

    for kind, next_code in (("totp", app_code), ("recovery_code", spare.__next__)):
        press(page, "Sign out")
        press(page, "Sign in", {"Email address": cast.buyer.email, "Password": PASSWORD})
        if kind == "totp":
            check_accessible(page)
        press(page, "Sign in", {CODE: next_code()})
        open_form(page, campaign)
        how = sign(page, campaign, {CODE: next_code(), **password})
        assert how == {"provider": None, "second_factor": kind}


def test_by_openid_connect(open_page, provider, cast, campaign):
    page = open_page()
    # The mock's page names a style sheet on the internet, which the test must not ask for.
    page.route(re.compile(r"^https://"), lambda route: route.abort())
    provider.describe("nadia-1", email="nadia@example.org", name="Nadia New")

    def through_provider(button):
        page.get_by_role("button", name=button).click()
        page.get_by_placeholder("sub").fill("nadia-1")
        assert page.url.startswith(provider.issuer)
        press(page, "Authorize")

    page.goto(invite(cast.buyer, campaign, "nadia@example.org", "administration").link)
    through_provider("Continue with Staff Login")
    check_accessible(page)
    press(page, "Create my account")
    press(page, "Sign out")
    through_provider("Continue with Staff Login")
    expect(page.get_by_role("link", name="Nadia New")).to_be_visible()

    open_form(page, campaign)
    page.locator("[type=radio][value=fr]").check()
    through_provider("Confirm that it is you")
    check_accessible(page)
    assert current_report(campaign) is None
    assert sign(page, campaign) == {"provider": provider.issuer, "second_factor": None}
    assert current_report(campaign).language == "fr"

import pytest

from accounts.services.first_run import first_run_link
from tests.accounts.steps import NEW_PASSWORD
from tests.browser import check_accessible


def choose_name_and_password(page, name):
    page.get_by_label("Your name").fill(name)
    page.get_by_label("New password").fill(NEW_PASSWORD)
    page.get_by_label("Type it again").fill(NEW_PASSWORD)
    check_accessible(page)
    page.get_by_role("button", name="Create").click()


def follow(page, link):
    page.get_by_role("link", name=link, exact=True).click()
    check_accessible(page)


@pytest.mark.browser
def test_first_administrator_brings_in_a_colleague_on_a_phone(open_page, live_server, settings):
    settings.RELTEST_URL = live_server.url
    page = open_page(width=390)
    page.goto(first_run_link())
    page.get_by_label("Email address").fill("first@example.org")
    page.get_by_label("Your organisation").fill("Buying Office")
    choose_name_and_password(page, "First")
    for link in ("Account", "Administer the site", "Invite a person"):
        follow(page, link)
    page.get_by_label("Email address").fill("second@example.org")
    page.get_by_label("Organisation", exact=True).fill("Buying Office")
    page.get_by_label("Administration").check()
    page.get_by_role("button", name="Invite").click()
    check_accessible(page)

    colleague = open_page(width=390)
    colleague.goto(page.get_by_label("Invitation link").input_value())
    choose_name_and_password(colleague, "Second")
    colleague.get_by_role("link", name="New campaign").wait_for()

    for link in ("Done", "Account events", "Organisations", "People", "Second"):
        follow(page, link)

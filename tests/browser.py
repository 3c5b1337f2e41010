"""Fixtures that drive Chromium. Without one they skip, except in CI."""

import os

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from tests.cast import PASSWORD
from tests.chromium import QUIET, chromium_path

WCAG_AA = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"],
    "resultTypes": ["violations"],  # Describing every element that passes takes most of the time.
}


@pytest.fixture
def chromium(monkeypatch):
    path = chromium_path()
    if path is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("the browser tests need Chromium on the PATH")
    # Playwright runs an event loop in this thread, which Django takes for asynchronous code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def open_page(live_server, chromium, settings):
    """Gives a page of its own to a user. Each breach of the CSP and script error fails the test."""
    settings.RELTEST_URL = live_server.url
    complaints = []

    def note(message):
        if "Content Security Policy" in message.text:
            complaints.append(message.text)

    def open_as(user=None, width=1280):
        context = chromium.new_context(
            base_url=live_server.url, viewport={"width": width, "height": 900}, timezone_id="UTC"
        )
        page = context.new_page()
        page.on("console", note)
        page.on("pageerror", complaints.append)
        if user:
            page.goto("/")
            page.get_by_label("Email address").fill(user.email)
            page.get_by_label("Password").fill(PASSWORD)
            page.get_by_role("button", name="Sign in").click()
        return page

    yield open_as
    assert not complaints


def check_accessible(page):
    """The page passes axe, and does not scroll sideways."""
    page.wait_for_load_state()
    results = Axe().run(page, options=WCAG_AA)
    assert results.violations_count == 0, f"{page.url}\n{results.generate_report()}"
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url


def go(page, name, role="link"):
    """Follow a link or press a button, and check the page that it leads to."""
    page.wait_for_load_state()
    target, more = page.get_by_role(role, name=name), page.locator(".tab-bar button")
    is_tab = role == "link" and page.locator(".menu a").get_by_text(name, exact=True).count()
    if is_tab and more.is_visible():
        more.click()  # A phone keeps most of a campaign's pages under "More".
    with page.expect_navigation():
        target.first.click()
    check_accessible(page)


def send(page, button, fields=None):
    for label, value in (fields or {}).items():
        page.get_by_label(label).first.fill(value)
    go(page, button, "button")

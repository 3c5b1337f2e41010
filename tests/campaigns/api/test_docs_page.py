import pytest
from playwright.sync_api import expect

from tests.browser import check_accessible

pytestmark = pytest.mark.browser


def test_the_reference_is_accessible_local_and_sends_a_request(open_page, live_server, cast):
    page = open_page(cast.maker)
    addresses = []
    page.on("request", lambda request: addresses.append(request.url))
    page.goto("/api/v1/docs/")
    page.get_by_role("heading", name="Site administration").wait_for()
    page.locator("[data-tag=Account]").click()
    page.get_by_text("Change your name").click()
    page.get_by_text("Request body").wait_for()
    page.set_viewport_size({"width": 390, "height": 900})
    check_accessible(page)

    page.get_by_role("button", name="Try it out").click()
    page.locator("textarea").fill('{"name": "Renamed"}')
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text(
        '"name": "Renamed"', timeout=30_000
    )
    assert all(address.startswith((live_server.url, "data:", "blob:")) for address in addresses)

"""What a phone shows around a campaign's pages."""

import pytest
from playwright.sync_api import expect

from campaigns.services.classifications import propose_classification
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from campaigns.views.navigation import TABS
from tests.browser import check_accessible, go
from tests.cast import hour

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]
FRAME_HEIGHT = 150
CLIPPED = """badges => badges.filter(badge => {
    const frame = badge.closest(".scroll, body").getBoundingClientRect();
    return badge.scrollWidth > badge.clientWidth
        || badge.getBoundingClientRect().right > frame.right;
}).map(badge => badge.innerText)"""


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_content_of_every_tab_starts_near_the_top(cast, open_page, language):
    campaign = cast.running(name="Radios for the northern and eastern districts, second lot")
    [item] = add_items(cast.maker, campaign, ["RADIO-2024-0001"])
    log_period(cast.maker, item, start=hour(0))
    failure = log_failure(cast.maker, item, at=hour(5))
    propose_classification(
        cast.maker, failure, failure_class="misuse", stress="6 kV", evidence="Log"
    )
    page = open_page(cast.maker, width=390)
    page.set_extra_http_headers({"Accept-Language": language})
    page.goto(campaign.get_absolute_url())
    urls = page.locator(".menu a, .tab-bar .log").evaluate_all("links => links.map(a => a.href)")
    assert len(urls) == len(TABS)  # No simulation, but the failure form.
    for url in urls:
        page.goto(url)
        assert page.locator("#content > *").first.bounding_box()["y"] <= FRAME_HEIGHT, url
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), url
        assert page.locator(".badge:visible").evaluate_all(CLIPPED) == [], url


def test_a_failure_is_one_tap_away_for_those_who_may_log(cast, open_page):
    campaign = cast.running()
    maker, auditor = open_page(cast.maker, width=390), open_page(cast.auditor, width=390)
    for page in (maker, auditor):
        page.goto(campaign.get_absolute_url())
        go(page, "Members")
    expect(maker.get_by_role("link", name="Log a failure")).to_be_in_viewport()
    expect(auditor.get_by_role("link", name="Log a failure")).to_have_count(0)
    maker.get_by_role("button", name="More").click()
    check_accessible(maker)

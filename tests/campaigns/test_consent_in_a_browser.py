"""Both parties sign off, one changes agreed time, and a reversal is accepted."""

import pytest
from playwright.sync_api import expect

from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from tests.browser import check_accessible, go, send
from tests.cast import hour

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]


def test_from_sign_offs_to_an_accepted_reversal(cast, campaign, open_page):
    """Plan 4:2 at m0 = 1000 h accepts at 2200 h, which two items reach at hour 1100."""
    items = add_items(cast.maker, campaign, ["A", "B"])
    for item in items:
        log_period(cast.maker, item, start=hour(0))
    overview = campaign.get_absolute_url()
    buyer, maker = open_page(cast.buyer), open_page(cast.maker, width=390)

    maker.goto(overview)
    expect(maker.get_by_text("Not yet confirmed")).to_be_visible()
    go(maker, "Sign off the log")
    maker.get_by_label("complete and right up to").fill("2024-02-20T00:00")
    expect(maker.locator(".preview")).to_contain_text("2,400")
    send(maker, "Sign off")
    buyer.goto("/")
    go(buyer, "Sign off the log")
    send(buyer, "Sign off")
    expect(buyer.get_by_text("Agreed through 2024-02-20 00:00")).to_be_visible()
    expect(buyer.get_by_text("Not yet confirmed")).to_be_hidden()

    buyer.goto(f"{overview}items/")
    buyer.get_by_label("Tick all on this page").check()
    buyer.locator("select[name=action]").select_option("stop")
    buyer.locator("[name=at]").fill("2024-02-18T00:00")
    send(buyer, "Apply")
    expect(buyer.get_by_text("For 2 items this awaits")).to_be_visible()
    maker.goto("/")
    go(maker, "Decide on 2 proposals")
    go(maker, "Correction: A")
    go(maker, "Approve")
    expect(maker.locator(".preview")).to_contain_text("2,304")
    send(maker, "Approve", {"Reason": "The bench was switched off"})

    log_failure(cast.buyer, items[0], at=hour(500))
    buyer.goto(f"{overview}close/")
    check_accessible(buyer)
    expect(buyer.get_by_text("Reversals that are not accepted")).to_be_visible()
    maker.goto(overview)
    go(maker, "Accept the reversal")
    send(maker, "Accept the reversal")
    expect(maker.get_by_text("Accepted by Maker")).to_be_visible()
    expect(maker.locator(".reservations")).to_be_hidden()

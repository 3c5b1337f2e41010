"""Long rows of tabs stay on one line on a phone."""

import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.browser import check_accessible

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]


def check_one_row(page, address, content):
    page.goto(address)
    check_accessible(page)
    assert len({tab.bounding_box()["y"] for tab in page.locator(".tabs a").all()}) == 1
    expect(page.locator(".tabs [aria-current]")).to_be_in_viewport(ratio=0.99)
    assert page.locator(content).first.bounding_box()["y"] <= 150


def test_tabs_take_one_row_and_all_can_be_reached(site_administrator, open_page):
    page = open_page(site_administrator, 390)
    row = page.locator(".tabs")
    check_one_row(page, reverse("accounts:events"), "#content > *")
    check_one_row(page, reverse("simulation-planner", args=["detection"]), ".tabs + *")
    expect(row).to_have_class(re.compile("more-before$"))
    check_one_row(page, reverse("planner"), ".tabs + *")
    expect(row).to_have_class(re.compile("one-row more-after$"))

    row.click(position={"x": row.bounding_box()["width"] - 8, "y": 15})
    expect(row).to_have_class(re.compile("more-before"))

    first, *others = row.get_by_role("link").all()
    first.focus()
    for tab in others:
        page.keyboard.press("Tab")
        expect(tab).to_be_focused()
        expect(tab).to_be_in_viewport(ratio=0.99)

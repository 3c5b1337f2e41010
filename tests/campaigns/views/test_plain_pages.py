"""What pages show in place of stored values, and what they leave out."""

import re

import pytest
from django.utils.html import strip_tags

from campaigns.models import Item
from campaigns.services.failures import log_failure
from campaigns.services.item_details import mark_items
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from importing.values.item_details import ItemStatus
from tests.browser import check_accessible
from tests.cast import hour


def words(response):
    return " ".join(strip_tags(response.text).split())


def test_a_retired_item_is_not_asked_for_its_time(cast, campaign, item, signed_in):
    [early] = add_items(cast.maker, campaign, ["Early"])
    log_period(cast.maker, early, start=hour(0), end=hour(10))
    log_period(cast.maker, item, start=hour(0), end=hour(100))
    log_failure(cast.maker, item, at=hour(50))
    supplier = signed_in(cast.maker)
    assert "Bring the time logs up to date" in supplier.get("/").text
    mark_items(cast.maker, campaign, Item.objects.filter(pk=early.pk), ItemStatus.RETIRED)
    assert "Bring the time logs up to date" not in supplier.get("/").text


def test_an_audit_entry_names_the_parties_and_folds_the_plan(cast, campaign, signed_in):
    page = signed_in(cast.buyer).get(f"{campaign.get_absolute_url()}audit/1/")
    assert f"Supplier Making Works (no. {campaign.supplier_id})" in words(page)
    assert re.search(r"<details>.*?<code>\{[^<]*&quot;format&quot;", page.text, re.DOTALL)


def test_a_preview_gives_hours_to_the_minute_and_marks_what_changes(
    cast, campaign, item, signed_in
):
    period = log_period(cast.maker, item, start=hour(0), end=hour(5))
    values = {"start": hour(0), "end": hour(2 / 60), "quantity": 1, "relevant": True}
    url = f"{campaign.get_absolute_url()}records/operatingperiod/{period.pk}/correct/"
    page = signed_in(cast.buyer).post(url, values | {"version": period.version, "preview": "alone"})
    assert "Test time 5 h 0.03 h Failures that count 0 0" in words(page)
    assert page.text.count('class="changed"') == 1


def test_a_form_lights_the_tab_of_its_list(cast, campaign, signed_in):
    page = signed_in(cast.buyer).get(f"{campaign.get_absolute_url()}sign-offs/new/")
    current = [tab.name for tab in page.context["view"].tabs if tab.is_current]
    assert current == ["campaigns:sign-offs"]


@pytest.mark.browser
@pytest.mark.django_db(transaction=True)
def test_a_number_stays_on_one_line_with_its_unit(cast, campaign, open_page):
    page = open_page(cast.buyer, 390)
    page.goto(campaign.get_absolute_url())
    check_accessible(page)
    sentence = page.locator(".detail", has_text="must run another 2,200 h without a failure")
    assert sentence.locator(".nowrap").all_text_contents() == ["2,200 h"]

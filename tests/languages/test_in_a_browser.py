import pytest

from campaigns.models import MeterReading
from tests.browser import check_accessible, go, send
from tests.cast import PASSWORD, hour

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]


def test_a_french_reading_from_a_phone(cast, campaign, item, open_page):
    page = open_page(width=390)
    page.goto(f"/campaigns/{campaign.pk}/readings/log/")
    go(page, "Français", "button")
    send(page, "Se connecter", {"Adresse électronique": cast.maker.email, "Mot de passe": PASSWORD})
    page.locator("[name=item]").fill("A")
    page.locator("[name=at]").fill("2024-01-02T00:00")
    # Key by key: a number input would drop the comma, and send 12345.
    page.locator("[name=value]").press_sequentially("1 234,5")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    check_accessible(page)
    assert MeterReading.objects.values_list("at", "value").get() == (hour(24), 1234.5)

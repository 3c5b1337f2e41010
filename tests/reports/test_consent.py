"""Plan 4:2 at m0 = 1000 h accepts at 2890 h with one failure, and at 3590 h with two."""

import html
import re

from campaigns.models import Item
from campaigns.services.campaigns import close_campaign
from campaigns.services.failures import log_failure
from campaigns.services.periods import log_period, stop_items
from campaigns.services.sign_offs import sign_off
from tests.campaigns.imports.support import approve_all
from tests.cast import hour


def test_an_honest_campaigns_report_has_no_reservation(cast, campaign, item, words):
    for month, failed_at in enumerate((None, 1000, None, None, None)):
        start, end = hour(720 * month), hour(720 * month + 720)
        log_period(cast.maker, item, start=start, end=end)
        if failed_at:
            log_failure(cast.maker, item, at=hour(failed_at))
        for party in (cast.maker, cast.buyer):
            sign_off(party, campaign, through=end)
    log_failure(cast.maker, item, at=hour(2500))
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(3600))
    text = html.unescape(words(campaign))
    assert "accepted" in text
    assert "Reservations" not in text
    assert "signed off the log through 2024-05-30 00:00. Failures reported late: 1." in text
    assert "There has been none since the campaign started" in text


def test_page_one_says_that_the_administration_undid_an_accept(cast, campaign, item, words):
    log_period(cast.maker, item, start=hour(0))
    stop_items(cast.buyer, campaign, Item.objects.all(), at=hour(100))
    sign_off(cast.maker, campaign, through=hour(200), dispute="It <b>never</b> stopped")
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(3000))
    text = html.unescape(words(campaign))
    for expected in (
        "from “Accept” to “Continue”. The supplier has not accepted that.",
        "The supplier disputes the log through 2024-01-09 08:00: “It <b>never</b> stopped”",
        "Corrections by the administration alone: 1.",
        "End – → 2024-01-05 04:00",
    ):
        assert expected in text


def test_an_entry_that_the_supplier_approved_is_printed_with_its_values(
    cast, campaign, item, words
):
    for party in (cast.maker, cast.buyer):
        sign_off(party, campaign, through=hour(100))
    log_period(cast.buyer, item, start=hour(0), end=hour(10))
    approve_all(cast.maker)
    text = words(campaign)
    assert "New entry Start 2024-01-01 00:00 End 2024-01-01 10:00" in text
    assert re.search(r"Buyer \(administration\) Approved Maker \(supplier\)", text)
    assert "alone:" not in text

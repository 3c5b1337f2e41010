"""A made-up quarter: January to March 2024 has 91 days, or 2,184 h."""

import html
import re

from django.urls import reverse

from campaigns.services.campaigns import start_campaign
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from campaigns.services.requirements import add_criterion
from tests.cast import hour

END = hour(2184)
# The hour, the hours down and the type: two in January, and one in February.
FAILURES = [(100, 4, "Fan"), (300, 10, "fan"), (1000, 40, "Relay")]


def quarter(cast, *criteria, **settings):
    """A runs throughout but for its 54 h down, and B for the first 100 h: T* is 2,230 h."""
    campaign = cast.draft(**{"plan": None} | settings)
    for criterion in criteria:
        add_criterion(cast.buyer, campaign, criterion)
    return run(cast, campaign)


def run(cast, campaign):
    start_campaign(cast.buyer, campaign)
    first, second = add_items(cast.maker, campaign, ["A", "B"])
    log_period(cast.maker, first, start=hour(0), end=END)
    log_period(cast.maker, second, start=hour(0), end=hour(100))
    for at, down, kind in FAILURES:
        stop = {"stopped": True, "restored_at": hour(at + down)}
        log_failure(cast.maker, first, at=hour(at), failure_type=kind, description="Dead", **stop)
    return campaign


def url(name, campaign, *args):
    return reverse(f"campaigns:{name}", args=[campaign.pk, *args])


def text_of(response):
    assert response.status_code == 200
    body = response.text.partition("<main")[2] or response.text
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())

from datetime import UTC, datetime

import pytest

from campaigns.services.periods import log_period
from tests.cast import hour


def codes(api, cast, campaign):
    return [
        each["code"] for each in api(cast.buyer, campaign).get("result/").json()["reservations"]
    ]


@pytest.mark.parametrize(
    ("year", "day", "doubted"), [(1970, 1, True), (1900, 1, True), (1970, 3, False)]
)
def test_time_typed_in_from_a_placeholder_date_is_in_doubt(api, cast, item, year, day, doubted):
    log_period(cast.maker, item, start=datetime(year, 1, day, tzinfo=UTC), end=hour(0))
    assert ("placeholder_date" in codes(api, cast, item.campaign)) == doubted


def test_a_rejection_with_no_time_at_all_is_in_doubt(api, cast, campaign, item, fail):
    for at in (1, 2, 3):
        fail(at)
    assert "rejected_without_time" in codes(api, cast, campaign)
    log_period(cast.maker, item, start=hour(0), end=hour(3))
    assert "rejected_without_time" not in codes(api, cast, campaign)

"""The headline in each state. Plan 4:2 accepts at 2,200 h, or 2,890 h after a failure."""

import re
from zoneinfo import ZoneInfo

import pytest
from django.utils.html import strip_tags

from analysis import evaluate
from campaigns.days import day_in_words
from campaigns.models import Campaign, Item
from campaigns.services.campaigns import close_campaign, start_campaign
from campaigns.services.items import add_items
from campaigns.services.periods import log_period, stop_items
from campaigns.services.requirements import add_field_requirement
from campaigns.views.overview.charts import boundary_chart, month_chart
from plans.catalogue import catalogue_plan
from tests.analysis.logs import one_item
from tests.cast import hour
from tests.clock import clock as clock

DAY = 24


@pytest.fixture
def overview(clock, cast, campaign, signed_in):
    """The words of the leading card on a day of 2024, counted from 0."""

    def read(day, **headers):
        clock.hours = day * DAY
        page = signed_in(cast.buyer).get(campaign.get_absolute_url(), headers=headers).text
        card = re.search(
            '<section class="card lead verdict (\\w+)">(.*?)</section>', page, re.DOTALL
        )
        return " ".join([card[1], *strip_tags(card[2]).split()])

    return read


def test_running_items_give_a_date_and_a_stopped_fleet_none(cast, campaign, item, overview):
    assert "Undecided. No test time is logged yet." in overview(0)
    log_period(cast.maker, item, start=hour(0))
    # 2,200 h are 91 days and 16 hours. Three failures by 350 h reject.
    words = overview(10)
    assert "Undecided. Passes about 1 April if nothing fails. 3 more failures now would" in words
    assert "another 1,960 h without a failure. The items now running add 24 h a day." in words
    assert not {"χ²", "estimate:", "T*"} & set(words.split())
    stop_items(cast.maker, campaign, Item.objects.all(), at=hour(9 * DAY))
    assert "Undecided. Nothing is running." in overview(10)


def test_closed_periods_give_an_estimate_until_the_log_is_too_old(clock, cast, item, overview):
    clock.hours = 100 * DAY
    log_period(cast.maker, item, start=hour(0), end=hour(100 * DAY), amount=1700)
    # 500 h more at 17 h a day end on day 129.4, which is 9 May.
    words = overview(110)
    assert "Passes about 9 May if nothing fails." in words
    assert "an estimate: it assumes that use goes on at 17 h a day" in words
    assert "from 11 January 2024 to 10 April 2024" in words
    assert "Undecided. The latest logs may settle it." in overview(130)
    assert "Undecided. No time is logged after 10 April 2024." in overview(191)


def test_the_api_gives_the_same_date_months_and_types(clock, cast, item, fail, signed_in):
    clock.hours = 40 * DAY
    log_period(cast.maker, item, start=hour(0), end=hour(40 * DAY), amount=400)
    fail(35 * DAY, failure_type="Fan")
    answer = signed_in(cast.auditor).get(f"/api/v1/campaigns/{item.campaign_id}/result/")
    [finding] = answer.json()["findings"]
    months = [
        (each["first_day"], round(each["time"]), each["failures"]) for each in finding["months"]
    ]
    assert months == [("2024-01-01", 310, 0), ("2024-02-01", 90, 1)]
    assert finding["failure_types"] == [{"failure_type": "Fan", "count": 1}]
    # At 10 h a day, 2,890 h take 289 days.
    assert finding["forecast"]["passes_at"].startswith("2024-10-16T00:00")
    assert finding["forecast"]["is_estimate"]


def test_an_unconfirmed_acceptance_is_not_green(cast, item, overview):
    log_period(cast.maker, item, start=hour(0))
    words = overview(100)
    assert words.startswith("continue Not yet confirmed")
    assert "Provisionally accepted. Decided on 1 April 2024." in words
    assert "Reservation" in words


def test_a_date_comes_with_a_warning_if_passing_is_unlikely(clock, cast, item, fail, overview):
    clock.hours = 10 * DAY
    log_period(cast.maker, item, start=hour(0))
    assert "chance of passing" not in overview(10)
    fail(100, stopped=False), fail(200, stopped=False)
    # An MTBF of 120 h is under a quarter of m1, at which the plan accepts one time in eight.
    assert "the chance of passing is &lt; 1 %." in overview(10)


def test_a_rejection_gives_its_day_and_figures(clock, cast, item, fail, overview):
    clock.hours = 100
    log_period(cast.maker, item, start=hour(0), end=hour(50))
    for at in (10, 20, 30):
        fail(at)
    words = overview(5)
    assert words.startswith("reject Provisionally rejected. Decided on 2 January 2024.")
    assert "30 h, with 3 failures that count" in words


def test_a_campaign_closed_early_promises_no_date(clock, cast, campaign, item, overview):
    clock.hours = 1000
    log_period(cast.maker, item, start=hour(0), end=hour(1000))
    close_campaign(cast.buyer, Campaign.objects.get(), logs_complete_through=hour(1000))
    words = overview(50)
    assert "No verdict. Closed before the test could decide." in words
    assert "another 1,200 h" in words


def test_among_several_requirements_the_last_date_leads(clock, cast, signed_in):
    """At m0 = 2,000 h the plan needs 4,400 h, which are 183 days and 8 hours."""
    campaign = cast.draft()
    add_field_requirement(cast.buyer, campaign, catalogue_plan("4:2", 2000), title="Stricter")
    start_campaign(cast.buyer, campaign)
    log_period(cast.maker, add_items(cast.maker, campaign, ["A"])[0], start=hour(0))
    clock.hours = 100 * DAY
    headline = signed_in(cast.buyer).get(campaign.get_absolute_url()).context["view"].headline
    assert headline.lead == "Passes about 2 July if nothing fails."
    assert "has met 1 of its 2 requirements" in headline.details[0]


def test_the_year_is_left_out_only_of_a_day_that_comes_soon():
    now, paris = hour(0).timestamp(), ZoneInfo("Europe/Paris")
    days = [day_in_words(hour(at).timestamp(), paris, now) for at in (-2, 23, 200 * DAY)]
    assert days == ["31 December 2023", "2 January", "19 July 2024"]


def test_the_charts_place_the_figures_in_proportion():
    evaluation = evaluate(one_item([1000], 1500), catalogue_plan("4:2", 1000))
    chart = boundary_chart(evaluation)
    across = {tick.label: float(tick.at) for tick in chart.across}
    up = {tick.label: tick.at for tick in chart.up}
    assert float(chart.now.x) == pytest.approx(1.5 / 5 * across["5,000"], abs=0.02)
    end_x, end_y = chart.ahead.split()[-1].split(",")
    assert float(end_x) == pytest.approx(2.89 / 5 * across["5,000"], abs=0.02)
    assert float(end_y) == pytest.approx(0.8 * float(up["0"]) + 0.2 * float(up["5"]), abs=0.02)
    heights = [float(column.height) for column in month_chart(evaluation.months).columns]
    assert [round(744 * height / heights[0]) for height in heights] == [744, 672, 84]

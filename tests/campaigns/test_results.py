from datetime import timedelta

import pytest
from django.utils import timezone

from campaigns.results import result_of
from campaigns.services.periods import log_period
from tests.cast import hour


@pytest.fixture
def set_clock(monkeypatch):
    return lambda instant: monkeypatch.setattr(timezone, "now", lambda: instant)


def test_a_second_look_costs_no_query(campaign, django_assert_num_queries):
    result_of(campaign)
    with django_assert_num_queries(0):
        result_of(campaign)


def test_a_write_shows_at_once(campaign, fail, evaluated):
    assert evaluated(campaign).relevant_failures == 0
    fail(5)
    assert evaluated(campaign).relevant_failures == 1


def test_running_items_accept_on_time_with_no_write(cast, campaign, item, evaluated, set_clock):
    log_period(cast.maker, item, start=hour(0))
    set_clock(hour(2200) - timedelta(seconds=1))
    assert evaluated(campaign).decision.outcome == "continue"
    set_clock(hour(2200))
    assert evaluated(campaign).decision.outcome == "accept"


def test_the_figures_follow_the_clock(cast, campaign, item, evaluated, set_clock):
    log_period(cast.maker, item, start=hour(0))
    for hours in (10, 11):
        set_clock(hour(hours))
        assert evaluated(campaign).total_time == hours

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.utils import timezone

from accounts.errors import Conflict
from campaigns.models import Correction, Item, OperatingPeriod
from campaigns.services import periods
from campaigns.services.approvals import approve
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period, return_to_service, start_items, stop_items
from campaigns.services.readings import log_reading
from plans.text import InputError
from tests.cast import hour


def test_periods_add_up_across_items(cast, campaign, item, fail, evaluated):
    [other] = add_items(cast.maker, campaign, ["B"], quantity=3)
    log_period(cast.maker, item, start=hour(0), end=hour(10))
    log_period(cast.maker, item, start=hour(10), end=hour(20), relevant=False)
    log_period(cast.maker, other, start=hour(4), end=hour(24), amount=10)
    fail(8)
    result = evaluated(campaign)
    assert result.failure_times == pytest.approx([8 + 3 * 2])
    assert result.total_time == pytest.approx(10 + 3 * 10)


def test_a_clock_change_day_has_23_hours(cast, campaign, item, evaluated):
    midnight = datetime(2024, 3, 31, tzinfo=ZoneInfo("Europe/Paris"))
    log_period(cast.maker, item, start=midnight, end=midnight + timedelta(days=1))
    assert evaluated(campaign).total_time == 23


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"start": hour(15), "end": hour(30)}, "period of A from 2024-01-01 10:00 .* overlaps"),
        ({"start": hour(0)}, "overlaps"),
        ({"start": hour(5), "end": hour(4)}, "before its start"),
        ({"start": hour(0), "end": hour(5), "amount": 6}, "lasts only 5 h"),
        ({"start": hour(0), "end": hour(5), "amount": float("nan")}, "finite"),
        ({"start": hour(30), "amount": 1}, "needs an end"),
        ({"start": hour(30), "quantity": 2}, "number of units in A is 1"),
        ({"start": hour(30), "end": hour(1e6)}, "future"),
    ],
)
def test_an_impossible_period_is_refused_with_its_cause(cast, item, values, cause):
    log_period(cast.maker, item, start=hour(10), end=hour(20))
    with pytest.raises(InputError, match=cause):
        log_period(cast.maker, item, **values)
    assert OperatingPeriod.objects.count() == 1


def test_a_period_in_kilometres_needs_its_amount(cast):
    [van] = add_items(cast.maker, cast.running(unit="km"), ["Van"])
    with pytest.raises(InputError, match="counts in km"):
        log_period(cast.maker, van, start=hour(0), end=hour(5))


def test_a_replaced_meter_keeps_what_the_old_one_earned(cast, campaign, item, evaluated):
    for at, value, reset in [
        (0, 4000, False),
        (400, 4350, False),
        (400, 20, True),
        (600, 120, False),
    ]:
        log_reading(cast.maker, item, at=hour(at), value=value, reset=reset)
    assert evaluated(campaign).total_time == 450


@pytest.mark.parametrize(
    ("at", "value", "cause"),
    [
        (200, 90, "backwards"),
        (50, 101, "backwards"),
        (100, 101, "two values"),
        (110, 500, "more than"),
    ],
)
def test_an_impossible_reading_is_refused(cast, item, at, value, cause):
    log_reading(cast.maker, item, at=hour(100), value=100)
    with pytest.raises(InputError, match=cause):
        log_reading(cast.maker, item, at=hour(at), value=value)


def test_time_is_not_counted_by_both_meter_and_period(cast, item):
    log_reading(cast.maker, item, at=hour(0), value=0)
    log_reading(cast.maker, item, at=hour(100), value=80)
    with pytest.raises(InputError, match="twice"):
        log_period(cast.maker, item, start=hour(50), end=hour(150))
    log_period(cast.maker, item, start=hour(100), end=hour(150))
    with pytest.raises(InputError, match="twice"):
        log_reading(cast.maker, item, at=hour(120), value=90)


def test_a_suppliers_reading_between_two_others_waits(cast, campaign, item, fail, evaluated):
    log_reading(cast.maker, item, at=hour(0), value=0)
    log_reading(cast.maker, item, at=hour(200), value=100)
    fail(100)
    log_reading(cast.maker, item, at=hour(100), value=95)
    assert evaluated(campaign).failure_times == (50,)
    approve(cast.buyer, Correction.objects.get(), reason="It is on the repair ticket.")
    assert evaluated(campaign).failure_times == (95,)


def test_many_items_start_and_stop_at_once(cast, campaign, item, evaluated):
    add_items(cast.maker, campaign, ["B", "C"], quantity=5)
    add_items(cast.maker, cast.running(), ["Of another campaign"])
    log_period(cast.maker, item, start=hour(0))
    assert start_items(cast.maker, campaign, Item.objects.all(), at=hour(10)).changed == 2
    assert stop_items(cast.maker, campaign, Item.objects.all(), at=hour(30)).changed == 3
    assert evaluated(campaign).total_time == 30 + 2 * 5 * 20


def test_one_overlap_stops_the_whole_start(cast, campaign, item):
    add_items(cast.maker, campaign, ["B"])
    log_period(cast.maker, item, start=hour(0), end=hour(20))
    with pytest.raises(InputError, match="period of A"):
        start_items(cast.maker, campaign, Item.objects.all(), at=hour(10))
    assert OperatingPeriod.objects.count() == 1


def test_a_failure_ends_the_period_and_one_click_restarts_it(cast, item, fail):
    log_period(cast.maker, item, start=hour(0))
    fail(7, end_period=True)
    assert OperatingPeriod.objects.get().end == hour(7)
    period = return_to_service(cast.maker, item)
    assert period.end is None
    assert timezone.now() - period.start < timedelta(minutes=2)
    with pytest.raises(Conflict, match="already running"):
        return_to_service(cast.maker, item)


@pytest.mark.parametrize("repairable", [True, False])
def test_a_failure_stops_one_unit_of_a_batch(cast, evaluated, repairable):
    campaign = cast.running(repairable=repairable)
    [batch] = add_items(cast.maker, campaign, ["Cards"], quantity=10)
    log_period(cast.maker, batch, start=hour(0))
    log_failure(cast.maker, batch, at=hour(4), end_period=True)
    stop_items(cast.maker, campaign, Item.objects.all(), at=hour(10))
    assert evaluated(campaign).total_time == 10 * 4 + 9 * 6


def test_a_failed_item_that_cannot_be_repaired_does_not_return(cast):
    [tube] = add_items(cast.maker, cast.running(repairable=False), ["Tube"])
    log_failure(cast.maker, tube, at=hour(4))
    with pytest.raises(Conflict, match="not repairable"):
        return_to_service(cast.maker, tube)


def test_a_meter_cannot_run_through_time_that_does_not_count(cast, campaign, item, evaluated):
    log_reading(cast.maker, item, at=hour(0), value=0)
    log_reading(cast.maker, item, at=hour(100), value=80)
    with pytest.raises(InputError, match="burn-in"):
        log_period(cast.maker, item, start=hour(5), end=hour(9), relevant=False)
    log_period(cast.maker, item, start=hour(100), end=hour(110), relevant=False)
    with pytest.raises(InputError, match="burn-in"):
        log_reading(cast.maker, item, at=hour(120), value=90)
    assert evaluated(campaign).total_time == 80


def test_a_unit_that_rejoins_a_batch_does_not_end_its_burn_in(cast, campaign):
    [batch] = add_items(cast.maker, campaign, ["Cards"], quantity=10)
    log_period(cast.maker, batch, start=hour(0), relevant=False)
    log_failure(cast.maker, batch, at=hour(4), end_period=True)
    period = return_to_service(cast.maker, batch)
    assert (period.quantity, period.relevant) == (10, False)


def test_a_period_that_overlaps_a_running_one_is_told_since_when(cast, item):
    periods.log_period(cast.maker, item, start=hour(2))
    with pytest.raises(InputError, match="A has been running since 2024-01-01 02:00"):
        periods.log_period(cast.maker, item, start=hour(5), end=hour(6))


def test_starting_all_items_leaves_out_one_that_failed_for_good(cast):
    campaign = cast.running(repairable=False)
    failed, sound = add_items(cast.maker, campaign, ["A", "B"])
    log_failure(cast.maker, failed, at=hour(1))
    assert periods.start_items(cast.maker, campaign, Item.objects.all(), at=hour(2)).changed == 1
    assert periods.open_periods(campaign).get().item == sound


def test_a_failure_cannot_stop_a_period_that_began_after_it(cast, campaign, item, fail):
    periods.log_period(cast.maker, item, start=hour(5))
    with pytest.raises(InputError, match="began later, at 2024-01-01 05:00"):
        fail(1, end_period=True)
    assert periods.open_periods(campaign).exists()

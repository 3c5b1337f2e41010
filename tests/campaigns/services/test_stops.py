"""A and B run from hour 0, and S is a spare. It is hour 100, so T* is 200 if nothing stops."""

import pytest

from accounts.errors import Conflict
from campaigns.models import Correction, Item, OperatingPeriod
from campaigns.services.approvals import approve
from campaigns.services.corrections import correct, void
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period, return_to_service, start_items, stop_items
from campaigns.services.sign_offs import sign_off
from campaigns.services.stops import restore, swap_back
from campaigns.stops import down_failures, open_stops
from plans.text import InputError
from tests.campaigns.imports.support import standing
from tests.cast import hour
from tests.clock import clock  # noqa: F401


class Fleet:
    def __init__(self, cast, **settings):
        self.cast, self.campaign = cast, cast.running(**settings)
        self.a, self.b, self.s, self.t = add_items(cast.maker, self.campaign, list("ABST"))
        self.switch(start_items, 0, "AB")

    def switch(self, service, at, names):
        items = Item.objects.filter(name__in=list(names))
        return service(self.cast.maker, self.campaign, items, at=hour(at)).changed

    def fail(self, item, at, restored=None, **stop):
        if restored is not None:
            stop["restored_at"] = hour(restored)
        return log_failure(self.cast.maker, item, at=hour(at), **stop)

    def correct(self, failure, **values):
        return correct(self.cast.buyer, failure, values, reason="Misread")

    def void(self, failure):
        void(self.cast.buyer, failure, reason="Never happened")

    def agree(self, through):
        for party in (self.cast.maker, self.cast.buyer):
            sign_off(party, self.campaign, through=hour(through))

    @property
    def time(self):
        return standing(self.campaign)[0]

    def earned(self, evaluated):
        self.campaign.refresh_from_db()
        return [round(time) for time in evaluated(self.campaign).item_times]


@pytest.fixture
def fleet(cast, clock):  # noqa: F811
    clock.hours = 100
    return Fleet(cast)


def test_an_item_earns_nothing_until_the_time_at_which_it_was_restored(cast, fleet):
    failure = fleet.fail(fleet.a, 10, stopped=True)
    assert (fleet.time, down_failures(fleet.campaign).get()) == (110, failure)
    assert restore(cast.maker, failure, restored_at=hour(25)) is None
    assert (fleet.time, open_stops(fleet.campaign).count()) == (185, 0)
    with pytest.raises(Conflict, match="already restored"):
        restore(cast.maker, failure, restored_at=hour(11))


@pytest.mark.parametrize("stop", [{"stopped": True}, {"end_period": True}])
def test_the_stop_follows_corrections_and_goes_with_a_voiding(cast, fleet, evaluated, stop):
    failure = fleet.fail(fleet.a, 10, **stop)
    fleet.correct(failure, item=fleet.b)
    assert fleet.earned(evaluated) == [100, 10, 0, 0]
    fleet.correct(failure, at=hour(30))
    assert fleet.earned(evaluated) == [100, 30, 0, 0]
    return_to_service(cast.maker, fleet.b, hour(45))
    assert fleet.earned(evaluated) == [100, 85, 0, 0]
    fleet.void(failure)
    assert fleet.earned(evaluated) == [100, 100, 0, 0]


def test_an_ended_period_that_was_restarted_late_is_mended_on_its_failure(cast, fleet):
    failure = fleet.fail(fleet.a, 10, end_period=True)
    return_to_service(cast.maker, fleet.a, hour(90))
    assert fleet.time == 120
    fleet.correct(failure, description="Fuse")
    assert fleet.time == 120
    fleet.correct(failure, restored_at=hour(12))
    assert fleet.time == 198


def test_a_period_that_something_else_ended_stays_ended(fleet):
    fleet.switch(stop_items, 10, "A")
    fleet.void(fleet.fail(fleet.a, 10, end_period=True))
    assert fleet.time == 110


@pytest.mark.parametrize("stop", [{"stopped": True}, {"end_period": True}])
def test_each_failure_of_a_batch_owns_one_unit(cast, fleet, stop):
    [batch] = add_items(cast.maker, fleet.campaign, ["Cards"], quantity=10)
    log_period(cast.maker, batch, start=hour(0))
    first, second = fleet.fail(batch, 10, **stop), fleet.fail(batch, 20, **stop)
    assert fleet.time == 1200 - 90 - 80
    fleet.correct(first, at=hour(5))
    assert fleet.time == 1200 - 95 - 80
    fleet.void(second)
    assert fleet.time == 1200 - 95


def test_a_spare_is_swapped_in_and_back_by_one_action_each(cast, fleet, evaluated):
    failure = fleet.fail(fleet.a, 10, stopped=True)
    restore(cast.maker, failure, restored_at=hour(14), replaced_by=fleet.s)
    assert fleet.earned(evaluated) == [10, 100, 86, 0]
    swap_back(cast.maker, failure, swapped_back_at=hour(60))
    assert fleet.earned(evaluated) == [50, 100, 46, 0]
    fleet.correct(failure, restored_at=hour(20), swapped_back_at=hour(70))
    assert fleet.earned(evaluated) == [40, 100, 50, 0]
    fleet.correct(failure, replaced_by=fleet.t, item=fleet.b)
    assert fleet.earned(evaluated) == [100, 40, 0, 50]
    fleet.correct(failure, swapped_back_at=None)
    assert fleet.earned(evaluated) == [100, 10, 0, 80]
    fleet.void(failure)
    assert fleet.earned(evaluated) == [100, 100, 0, 0]


def test_swapping_back_also_shelves_the_spare_of_the_spare(cast, fleet, evaluated):
    failure = fleet.fail(fleet.a, 10, replaced_by=fleet.s)
    fleet.fail(fleet.s, 30, replaced_by=fleet.t)
    swap_back(cast.maker, failure, swapped_back_at=hour(60))
    assert fleet.earned(evaluated) == [50, 100, 20, 30]


def test_a_mended_item_can_be_the_next_spare(fleet, evaluated):
    fleet.fail(fleet.a, 10, replaced_by=fleet.s)
    fleet.fail(fleet.b, 40, 42, replaced_by=fleet.a)
    assert fleet.earned(evaluated) == [10 + 58, 40, 90, 0]


def test_an_item_that_cannot_be_repaired_takes_a_spare_but_never_returns(cast, clock, evaluated):  # noqa: F811
    clock.hours = 100
    fleet = Fleet(cast, repairable=False)
    fleet.fail(fleet.a, 10, 15, replaced_by=fleet.s)
    assert fleet.earned(evaluated) == [10, 100, 85, 0]
    with pytest.raises(InputError, match="not repaired"):
        fleet.fail(fleet.b, 20, 25)


def test_an_item_that_is_down_sits_out_a_restart_of_the_fleet(cast, fleet):
    failure = fleet.fail(fleet.a, 10, stopped=True)
    fleet.switch(stop_items, 20, "AB")
    assert fleet.switch(start_items, 30, "AB") == 1
    restore(cast.maker, failure, restored_at=hour(50))
    assert fleet.time == (10 + 50) + (20 + 70)


def test_an_item_is_down_through_months_that_follow_on_until_its_log_restarts(cast, fleet):
    for start in (0, 20):
        log_period(cast.maker, fleet.s, start=hour(start), end=hour(start + 20))
    fleet.fail(fleet.s, 5, stopped=True)
    assert (fleet.time, open_stops(fleet.campaign).count()) == (205, 1)
    log_period(cast.maker, fleet.s, start=hour(50), end=hour(60))
    assert (fleet.time, open_stops(fleet.campaign).count()) == (215, 0)


@pytest.mark.parametrize(
    ("stop", "field", "words"),
    [
        (lambda f: {"restored": 9}, "restored_at", "cannot have been restored before"),
        (lambda f: {"restored": 101}, "restored_at", "future"),
        (lambda f: {"replaced_by": f.a}, "replaced_by", "cannot replace itself"),
        (lambda f: {"replaced_by": f.b}, "replaced_by", "B was already running"),
    ],
)
def test_an_impossible_stop_is_refused_whole(fleet, stop, field, words):
    with pytest.raises(InputError, match=words) as refusal:
        fleet.fail(fleet.a, 10, **stop(fleet))
    assert (refusal.value.field, standing(fleet.campaign)) == (field, (200, 0))


def test_a_supplier_cannot_shorten_a_stop_alone(cast, fleet):
    failure = fleet.fail(fleet.a, 10, 40)
    proposal = correct(cast.maker, failure, {"restored_at": hour(11)}, reason="Earlier")
    assert fleet.time == 170
    approve(cast.buyer, proposal, reason="Seen")
    assert fleet.time == 199


def test_in_agreed_time_the_failure_counts_at_once_and_its_stop_waits(cast, fleet):
    fleet.agree(50)
    failure = fleet.fail(fleet.a, 10, stopped=True)
    proposal = restore(cast.maker, failure, restored_at=hour(14), replaced_by=fleet.s)
    assert (standing(fleet.campaign), OperatingPeriod.objects.count()) == ((200, 1), 2)
    assert Correction.objects.get(state="proposed") == proposal
    approve(cast.buyer, proposal, reason="Seen")
    assert fleet.time == 196


@pytest.mark.parametrize(("restored", "waits", "time"), [(49, True, 110), (50, False, 160)])
def test_a_restoration_waits_only_if_it_falls_in_agreed_time(cast, fleet, restored, waits, time):
    failure = fleet.fail(fleet.a, 10, stopped=True)
    fleet.agree(50)
    assert bool(restore(cast.maker, failure, restored_at=hour(restored))) == waits
    assert fleet.time == time


def test_a_ticket_that_is_sent_again_may_add_its_restoration_but_not_change_it(fleet):
    for stop in ({"stopped": True}, {"restored": 20}, {"restored": 20}, {"stopped": True}):
        fleet.fail(fleet.a, 10, reference="T1", **stop)
    assert standing(fleet.campaign) == (190, 1)
    with pytest.raises(Conflict, match="other values"):
        fleet.fail(fleet.a, 10, 11, reference="T1")

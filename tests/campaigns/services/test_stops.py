"""A and B run from hour 0, and S is a spare. It is hour 100, so T* is 200 if nothing stops."""

import pytest

from accounts.errors import Conflict
from campaigns.fleet.states import note_states
from campaigns.models import Campaign, Correction, Item, OperatingPeriod
from campaigns.services.approvals import approve
from campaigns.services.corrections import correct, void
from campaigns.services.failures import log_failure
from campaigns.services.item_details import mark_items
from campaigns.services.items import add_items
from campaigns.services.periods import log_period, return_to_service, start_items, stop_items
from campaigns.services.readings import log_reading
from campaigns.services.sign_offs import sign_off
from campaigns.services.stops import restore, swap_back
from campaigns.stops import down_failures, open_stops
from importing.values.item_details import ItemStatus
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


def states(fleet):
    items = list(Item.objects.all())
    note_states(Campaign.objects.get(), items)
    return {item.name: item.state for item in items}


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


@pytest.mark.parametrize("pause_first", [False, True])
@pytest.mark.parametrize(
    ("stop", "earned"),
    [
        (lambda f: {"stopped": True}, [10, 90, 0, 0]),
        (lambda f: {"restored": 25}, [80, 90, 0, 0]),
        (lambda f: {"restored": 50}, [60, 90, 0, 0]),
        (lambda f: {"replaced_by": f.s}, [10, 90, 80, 0]),
    ],
)
def test_a_pause_of_the_fleet_may_be_logged_before_or_after(
    fleet, evaluated, pause_first, stop, earned
):
    def pause():
        fleet.switch(stop_items, 20, "AB")
        fleet.switch(start_items, 30, "AB")

    steps = [pause, lambda: fleet.fail(fleet.a, 10, **stop(fleet))]
    for step in steps if pause_first else reversed(steps):
        step()
    assert fleet.earned(evaluated) == earned


def test_a_spare_holds_the_place_of_a_retired_item_and_stops_and_starts_it(cast, fleet, evaluated):
    failure = fleet.fail(fleet.a, 10, replaced_by=fleet.s)
    retired = Item.objects.filter(name="A")
    mark_items(cast.maker, fleet.campaign, retired, ItemStatus.RETIRED, at=hour(15))
    fleet.switch(stop_items, 20, "S")
    assert states(fleet)["S"] == "stopped"
    fleet.switch(start_items, 30, "S")
    assert (fleet.earned(evaluated), states(fleet)["S"]) == ([10, 100, 80, 0], "running")
    with pytest.raises(InputError, match="A is retired"):
        swap_back(cast.maker, failure, swapped_back_at=hour(50))


def test_voiding_the_first_failure_of_a_chain_takes_both_spares_out(fleet, evaluated):
    failure = fleet.fail(fleet.a, 10, replaced_by=fleet.s)
    fleet.fail(fleet.s, 30, replaced_by=fleet.t)
    fleet.void(failure)
    assert fleet.earned(evaluated) == [100, 100, 0, 0]


@pytest.mark.parametrize(
    ("item", "at", "spare", "words"),
    [
        ("a", 50, "t", "already put a spare"),
        ("a", 5, "t", "already put a spare"),
        ("b", 5, "s", "stands in for another"),
    ],
)
def test_a_place_takes_one_spare_and_a_spare_one_place(fleet, item, at, spare, words):
    fleet.fail(fleet.a, 50, replaced_by=fleet.s)
    with pytest.raises(InputError, match=words):
        fleet.fail(getattr(fleet, item), at, replaced_by=getattr(fleet, spare))


def test_a_spare_ends_the_stop_of_every_cause_of_the_event(cast, fleet):
    first, _second = (fleet.fail(fleet.a, 10, stopped=True) for _ in range(2))
    restore(cast.maker, first, restored_at=hour(11), replaced_by=fleet.s)
    swap_back(cast.maker, first, swapped_back_at=hour(30))
    assert (fleet.time, states(fleet)["A"]) == (199, "running")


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


@pytest.mark.parametrize("stops_by_hand", [False, True])
def test_a_spare_that_was_started_by_hand_stops_when_it_is_swapped_back(
    cast, fleet, evaluated, stops_by_hand
):
    if stops_by_hand:
        fleet.switch(stop_items, 10, "A")
    fleet.switch(start_items, 10, "S")
    failure = fleet.fail(fleet.a, 10, replaced_by=fleet.s)
    fleet.switch(stop_items, 20, "ABS")
    fleet.switch(start_items, 30, "ABS")
    assert fleet.earned(evaluated) == [10, 90, 80, 0]
    swap_back(cast.maker, failure, swapped_back_at=hour(50))
    assert fleet.earned(evaluated) == [60, 90, 30, 0]


def test_an_item_that_was_stopped_at_its_failure_runs_again_when_it_is_restored(cast, fleet):
    fleet.switch(stop_items, 10, "A")
    restore(cast.maker, fleet.fail(fleet.a, 10, stopped=True), restored_at=hour(15))
    assert fleet.time == 195


def test_a_first_reading_leaves_a_spares_earlier_time_alone(cast, fleet):
    fleet.fail(fleet.a, 10, replaced_by=fleet.s)
    fleet.agree(80)
    for at, value in ((90, 500), (100, 504)):
        log_reading(cast.buyer, fleet.s, at=hour(at), value=value)
    assert fleet.time == 110 + 80 + 4


def test_retiring_an_item_that_is_down_ends_its_period(cast, fleet):
    failure = fleet.fail(fleet.a, 10, stopped=True)
    chosen = Item.objects.filter(name="A")
    mark_items(cast.maker, fleet.campaign, chosen, ItemStatus.RETIRED, at=hour(20))
    assert states(fleet)["A"] == "retired"
    fleet.void(failure)
    assert fleet.time == 120


def test_stopping_one_unit_never_stops_another(cast, fleet):
    fleet.fail(fleet.a, 10, replaced_by=fleet.s)
    with pytest.raises(Conflict, match="S runs in its place"):
        fleet.switch(stop_items, 11, "A")
    (batch,) = add_items(cast.maker, fleet.campaign, ["L"], quantity=10)
    fleet.switch(start_items, 0, "L")
    fleet.fail(batch, 10, replaced_by=fleet.t)
    with pytest.raises(Conflict, match="runs whenever that batch does"):
        fleet.switch(stop_items, 20, "T")
    assert fleet.time == 1200


def test_a_unit_that_went_on_to_be_a_spare_cannot_be_put_back_in_its_place(fleet):
    failure = fleet.fail(fleet.a, 10, replaced_by=fleet.s)
    fleet.fail(fleet.b, 20, replaced_by=fleet.a)
    with pytest.raises(InputError, match="failure #2"):
        fleet.correct(failure, item=fleet.t)


def test_a_finished_loan_of_a_spare_can_be_logged_late(fleet, evaluated):
    fleet.fail(fleet.b, 80, replaced_by=fleet.s)
    fleet.fail(fleet.a, 10, replaced_by=fleet.s, swapped_back_at=hour(20))
    assert fleet.earned(evaluated) == [90, 80, 30, 0]


def test_the_states_follow_lists_by_serial_number(cast, fleet):
    fleet.switch(stop_items, 30, "A")
    fleet.fail(fleet.a, 10, replaced_by=fleet.s)
    log_period(cast.maker, fleet.s, start=hour(30), end=hour(100))
    assert states(fleet)["A"] == "replaced"
    log_period(cast.maker, fleet.a, start=hour(60))
    assert (states(fleet)["A"], fleet.time) == ("running", 240)


def test_a_retired_item_is_not_swapped_back_into_a_running_place(cast, fleet):
    failure = fleet.fail(fleet.a, 10, replaced_by=fleet.s)
    mark_items(cast.maker, fleet.campaign, Item.objects.filter(name="A"), ItemStatus.RETIRED)
    with pytest.raises(InputError, match="A is retired"):
        swap_back(cast.maker, failure, swapped_back_at=hour(20))

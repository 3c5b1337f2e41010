import pytest

from campaigns.fleet.facts import down_now, live_items
from campaigns.fleet.figures import ItemFigures
from campaigns.fleet.states import in_state, note_states, state_counts
from campaigns.models import Failure
from campaigns.services.campaigns import close_campaign
from campaigns.services.corrections import correct
from campaigns.services.failures import log_failure
from campaigns.services.item_details import mark_items
from campaigns.services.items import add_items
from campaigns.services.ledger_access import as_party_while_running
from campaigns.services.periods import log_period, return_to_service, stop_items
from campaigns.services.readings import log_reading
from importing.values.item_details import ItemDetails, ItemStatus
from tests.cast import hour


def states(campaign):
    campaign.refresh_from_db()
    note_states(campaign, items := list(live_items(campaign)))
    return {item.name: item.state for item in items}


def counts(campaign):
    campaign.refresh_from_db()
    return dict(state_counts(campaign))


def stored(user, campaign, record, **values):
    """Write a record as it is, whatever today's services would make of it."""
    with as_party_while_running(user, campaign, "set up") as ledger:
        return ledger.change(record, **values) if record.pk else ledger.add(record)


def test_each_state_follows_from_the_log(cast, campaign):
    names = ["running", "down", "down in 1.0.0", "replaced", "stopped", "in_service", "not_started"]
    items = {i.name: i for i in add_items(cast.maker, campaign, [*names, "spare", "retired"])}
    for name in ("running", "down", "replaced", "stopped"):
        log_period(cast.maker, items[name], start=hour(0))
    log_period(cast.maker, items["down in 1.0.0"], start=hour(0), end=hour(4))
    log_reading(cast.maker, items["in_service"], at=hour(0), value=0)
    stop_items(cast.maker, campaign, live_items(campaign).filter(name="stopped"), at=hour(9))
    for failure in (
        Failure(item=items["down in 1.0.0"], at=hour(4)),
        Failure(item=items["down"], at=hour(5), stopped=True),
        Failure(item=items["running"], at=hour(5), stopped=True, restored_at=hour(6)),
        Failure(item=items["replaced"], at=hour(5), stopped=True, replaced_by=items["running"]),
    ):
        stored(cast.maker, campaign, failure)
    for name, mark in (("spare", "spare"), ("running", "spare"), ("retired", "retired")):
        stored(cast.maker, campaign, items[name], **{mark: True})

    assert states(campaign) == {name: name.split()[0] for name in items}
    assert [failure.item.name for failure in down_now(campaign)] == ["down in 1.0.0", "down"]
    assert counts(campaign)["down"] == 2
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(10))
    assert counts(campaign).keys().isdisjoint({"running", "in_service"})


def test_a_fleet_logged_by_the_month_is_in_service_but_for_an_item_left_out(cast, campaign):
    kept, late, dropped = add_items(cast.maker, campaign, ["kept", "late", "dropped"])
    for item, start, end in ((dropped, 0, 744), (late, 744, 1440), (kept, 1440, 2184)):
        log_period(cast.maker, item, start=hour(start), end=hour(end))
    assert states(campaign) == {"kept": "in_service", "late": "in_service", "dropped": "stopped"}


@pytest.mark.parametrize(("repairable", "lost"), [(True, "down"), (False, "failed")])
def test_a_batch_is_counted_by_its_units(cast, repairable, lost):
    campaign = cast.running(repairable=repairable)
    [batch] = add_items(cast.maker, campaign, ["lot"], quantity=41)
    log_period(cast.maker, batch, start=hour(0), quantity=40)
    for at in (1, 2):
        stored(cast.maker, campaign, Failure(item=batch, at=hour(at), stopped=True))
    assert counts(campaign) == {"running": 38, lost: 2, "stopped": 1}
    for state in ("running", lost):
        assert list(in_state(campaign, live_items(campaign), state)) == [batch]


@pytest.mark.parametrize("stated", [8, 6])
def test_a_batchs_stopped_units_come_off_once_whatever_its_period_states(cast, campaign, stated):
    [batch] = add_items(cast.maker, campaign, ["lot"], quantity=10)
    log_period(cast.maker, batch, start=hour(0), end=hour(9), quantity=8)
    log_period(cast.maker, batch, start=hour(9), quantity=stated)
    for _unit in range(2):
        stored(cast.maker, campaign, Failure(item=batch, at=hour(5), stopped=True))
    assert counts(campaign) == {"running": 6, "down": 2, "stopped": 2}
    for _unit in range(2):
        return_to_service(cast.maker, batch, hour(20))
    assert counts(campaign) == {"running": 8, "stopped": 2}


def test_each_item_has_its_share_of_the_test(cast, campaign):
    one, idle, two = add_items(cast.maker, campaign, ["A", "B", "C"], quantity=2)
    log_period(cast.maker, one, start=hour(0), end=hour(10), quantity=1)
    log_period(cast.maker, two, start=hour(0), end=hour(30))
    log_failure(cast.maker, two, at=hour(5))
    campaign.refresh_from_db()
    times, failures = ItemFigures.of(campaign).take([two.pk, idle.pk, one.pk, two.pk + 1])
    assert (times.tolist(), failures.tolist()) == ([60, 0, 10, 0], [1, 0, 0, 0])


def test_a_swap_and_its_end_move_both_items_but_a_repair_restarts_no_retired_one(cast, campaign):
    radio, other = add_items(cast.maker, campaign, ["radio", "other"])
    [spare] = add_items(cast.maker, campaign, ["S"], details=ItemDetails(status=ItemStatus.SPARE))
    for item in (radio, other):
        log_period(cast.maker, item, start=hour(0))
    swap = log_failure(cast.maker, radio, at=hour(5), replaced_by=spare)
    assert states(campaign) == {"radio": "replaced", "other": "running", "S": "running"}
    correct(cast.buyer, swap, {"swapped_back_at": hour(9)}, reason="It is back")
    assert states(campaign) == {"radio": "running", "other": "running", "S": "spare"}

    last = log_failure(cast.maker, radio, at=hour(10), stopped=True)
    chosen = live_items(campaign).filter(pk=radio.pk)
    mark_items(cast.maker, campaign, chosen, ItemStatus.RETIRED, at=hour(11))
    correct(cast.buyer, last, {"restored_at": hour(12)}, reason="Mended at the works")
    assert states(campaign)["radio"] == "retired"

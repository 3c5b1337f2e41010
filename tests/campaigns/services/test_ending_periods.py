import pytest

from campaigns.models import Correction, Item, OperatingPeriod
from campaigns.services.corrections import correct
from campaigns.services.failures import log_failure
from campaigns.services.imports.withdrawals import withdraw_import
from campaigns.services.items import add_items
from campaigns.services.periods import log_period, return_to_service, start_items, stop_items
from tests.campaigns.imports.support import approve_all, bring, standing
from tests.cast import hour

ENDINGS = {
    "stop": lambda user, item, at: stop_items(user, item.campaign, Item.objects.all(), at=hour(at)),
    "failure": lambda user, item, at: log_failure(user, item, at=hour(at), end_period=True),
    "import": lambda user, item, at: bring(
        user,
        item.campaign,
        f"item,start,end,relevant\nA,@0,@{at},{'yes' if is_counted() else 'no'}\n",
    ),
}
by_any_route = pytest.mark.parametrize("end", ENDINGS.values(), ids=ENDINGS)


def is_counted():
    return OperatingPeriod.objects.earliest("pk").relevant


def first_end():
    return OperatingPeriod.objects.earliest("pk").end


@by_any_route
def test_a_supplier_cannot_end_the_administrations_burn_in_alone(cast, item, end):
    log_period(cast.buyer, item, start=hour(0), relevant=False)
    end(cast.maker, item, 10)
    assert first_end() is None
    approve_all(cast.buyer)
    assert first_end() == hour(10)


def test_its_own_is_its_own_until_the_administration_has_corrected_it(cast, campaign, item):
    log_period(cast.maker, item, start=hour(0), relevant=False)
    assert stop_items(cast.maker, campaign, Item.objects.all(), at=hour(5)) == (1, 0)
    period = log_period(cast.maker, item, start=hour(5))
    correct(cast.buyer, period, {"relevant": False}, reason="Still burning in")
    assert stop_items(cast.maker, campaign, Item.objects.all(), at=hour(9)) == (0, 1)


def test_a_batchs_burn_in_cannot_be_made_the_suppliers_by_adding_a_unit(cast, campaign):
    (batch,) = add_items(cast.maker, campaign, ["B"], quantity=3)
    log_period(cast.buyer, batch, start=hour(0), quantity=2, relevant=False)
    assert return_to_service(cast.maker, batch).voided
    approve_all(cast.buyer)
    at = OperatingPeriod.objects.latest("pk").start
    assert stop_items(cast.maker, campaign, Item.objects.all(), at=at) == (0, 1)


def test_the_test_time_that_follows_waits_with_the_ending(cast, campaign, item, clock):
    clock.hours = 30
    (other,) = add_items(cast.maker, campaign, ["B"])
    for each in (item, other):
        log_period(cast.buyer, each, start=hour(0), relevant=False)
    bring(cast.maker, campaign, "item,start,end,relevant\nA,@0,@10,no\nA,@10,@25,yes\n")
    only_b = Item.objects.filter(name="B")
    stop_items(cast.maker, campaign, only_b, at=hour(10))
    assert start_items(cast.maker, campaign, only_b, at=hour(10)) == (0, 1)
    assert standing(campaign) == (0, 0)
    approve_all(cast.buyer)
    assert standing(campaign) == (15 + 20, 0)


@by_any_route
@pytest.mark.parametrize(
    ("who", "hours_back", "printed"), [("buyer", 169, 1), ("buyer", 168, 0), ("maker", 169, 0)]
)
def test_ending_the_other_partys_period_over_a_week_back_is_a_correction(
    cast, item, clock, end, who, hours_back, printed
):
    clock.hours = 10 + hours_back
    log_period(cast.maker, item, start=hour(0))
    end(getattr(cast, who), item, 10)
    assert first_end() == hour(10)
    assert [each.old for each in Correction.objects.filter(state="approved")] == [
        {"end": None}
    ] * printed


def test_withdrawing_the_import_takes_such_an_ending_back(cast, item):
    log_period(cast.maker, item, start=hour(0))
    withdraw_import(cast.buyer, ENDINGS["import"](cast.buyer, item, 10), reason="Wrong file")
    assert (first_end(), Correction.objects.get().state) == (None, "revoked")

"""Whatever the services accept, analysis must too: otherwise no page could show the verdict."""

import random
from contextlib import suppress

import pytest

from analysis.conflicts import check_log
from campaigns.models import Item, MeterReading, OperatingPeriod
from campaigns.results import take_snapshot
from campaigns.services.corrections import correct, void
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period, start_items, stop_items
from campaigns.services.readings import log_reading
from plans.text import InputError
from tests.cast import hour


def act_at_random(user, item, chance):
    at = hour(chance.randrange(12))
    end = chance.choice([None, hour(chance.randrange(12))])
    value, flag = chance.randrange(6), chance.random() < 0.4
    amount = None if item.campaign.unit_seconds else value
    reading, period = (
        chance.choice(list(model.objects.filter(item=item, voided=False)) or [None])
        for model in (MeterReading, OperatingPeriod)
    )
    actions = [
        *[lambda: log_reading(user, item, at=at, value=value, reset=flag)] * 3,
        lambda: log_period(user, item, start=at, end=end, amount=amount, relevant=flag),
        lambda: log_failure(user, item, at=at, end_period=True),
        lambda: start_items(user, item.campaign, Item.objects.filter(pk=item.pk), at=at),
        lambda: stop_items(user, item.campaign, Item.objects.filter(pk=item.pk), at=at),
    ]
    for record, changes in (
        (reading, [{"at": at}, {"at": at, "reset": flag}, {"value": value}]),
        (period, [{"start": at}, {"end": end}, {"relevant": flag}]),
    ):
        if record:
            actions += [lambda r=record, c=c: correct(user, r, c, reason="A slip") for c in changes]
            actions.append(lambda r=record: void(user, r, reason="A slip"))
    chance.choice(actions)()


@pytest.mark.parametrize("unit", ["h", "km"])
def test_no_sequence_of_entries_and_corrections_contradicts_itself(cast, unit):
    campaign, chance = cast.running(unit=unit), random.Random(unit)
    for item in add_items(cast.buyer, campaign, list("ABC"), quantity=2):
        for _ in range(30):
            with suppress(InputError):
                act_at_random(cast.buyer, item, chance)
            log = take_snapshot(campaign.pk).case.log
            check_log(log)
    assert len(log.readings.at) + len(log.periods.start) > 5

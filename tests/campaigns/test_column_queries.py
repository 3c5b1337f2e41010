import math
import random
from contextlib import suppress

import numpy as np
import pytest
from django.db import transaction

from campaigns.models import Campaign, OperatingPeriod
from campaigns.results import column_queries, result_of
from campaigns.results.column_queries import live_columns, updated_columns
from campaigns.services.corrections import correct, void
from campaigns.services.periods import log_period
from tests.cast import hour

NAMES = ["start", "end", "amount", "relevant"]


def row_by_row(campaign):
    periods = OperatingPeriod.objects.filter(campaign=campaign, voided=False).order_by("pk")
    rows = [(p.pk, micro(p.start), micro(p.end), p.amount, p.relevant) for p in periods]
    return np.array(rows, float).reshape(-1, 5).T


def micro(instant):
    return instant and round(instant.timestamp() * 1e6)


def check(campaign):
    campaign = Campaign.objects.get(pk=campaign.pk)
    for read in (live_columns, updated_columns):
        np.testing.assert_array_equal(read(campaign, OperatingPeriod, NAMES), row_by_row(campaign))


def test_nulls_old_dates_and_every_digit_of_a_float_come_through(cast, campaign, item):
    check(campaign)
    log_period(cast.maker, item, start=hour(-600_000), end=hour(0), amount=0.1 + 0.2)
    log_period(cast.maker, item, start=hour(0), end=hour(9), amount=math.pi, relevant=False)
    log_period(cast.maker, item, start=hour(9))
    check(campaign)


@pytest.mark.parametrize("most_rows", [1, 900])
def test_kept_columns_follow_new_corrected_and_voided_rows(
    cast, campaign, item, monkeypatch, most_rows
):
    monkeypatch.setattr(column_queries, "MAX_ROWS_UPDATED", most_rows)
    chance, live = random.Random(605), []
    for step in range(40):
        action = chance.choice(["log", "log", "correct", "void"]) if live else "log"
        if action == "log":
            live.append(log_period(cast.maker, item, start=hour(step), end=hour(step + 1)))
        elif action == "correct":
            correct(cast.buyer, chance.choice(live), {"amount": chance.random()}, reason="Misread")
        else:
            void(cast.buyer, live.pop(chance.randrange(len(live))), reason="Never ran")
        if chance.random() < 0.6:
            check(campaign)


def test_what_was_read_in_a_transaction_that_failed_is_forgotten(cast, campaign, item, evaluated):
    with suppress(InterruptedError), transaction.atomic():
        for start in (0, 100):
            log_period(cast.maker, item, start=hour(start), end=hour(start + 100))
        assert evaluated(campaign).total_time == 200
        raise InterruptedError
    log_period(cast.maker, item, start=hour(0), end=hour(7))
    assert evaluated(campaign).total_time == 7


def test_a_reader_who_is_behind_is_given_the_latest_result(cast, campaign, item):
    behind = Campaign.objects.get(pk=campaign.pk)
    for hours in (1, 2):
        log_period(cast.maker, item, start=hour(hours), end=hour(hours + 1))
        assert result_of(behind).assessment.evaluations[0].total_time == hours

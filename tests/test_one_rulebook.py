"""The same log gives the same figures, or the same refusal, by every route."""

from contextlib import suppress
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis import evaluate
from campaigns.results import result_of
from campaigns.services.items import add_items
from importing import Options, UnreadableError, read_logs
from plans.catalogue import catalogue_plan
from tests.campaigns.imports.support import bring
from tests.cast import NEW_YEAR, hour
from tests.importing.support import sources

REFUSED = "refused"
SOON = (timezone.now() + timedelta(hours=2) - NEW_YEAR) // timedelta(hours=1)
FIELDS = {
    "period": ("item", "start", "end", "amount"),
    "reading": ("item", "at", "value", "reset"),
    "failure": ("item", "at"),
}
HEADERS = {
    "period": "item,start,end,amount",
    "reading": "item,at,reading,event",
    "failure": "item,at",
}


def when(hours):
    return "" if hours is None else f"{hour(hours):%Y-%m-%d %H:%M:%S}"


def period(start, end, amount="", item="A"):
    return "period", item, when(start), when(end), amount


def reading(at, value, reset="", item="A"):
    return "reading", item, when(at), value, reset


def failure(at, item="A"):
    return "failure", item, when(at)


def as_files(log):
    rows = {kind: [",".join(map(str, row[1:])) for row in log if row[0] == kind] for kind in FIELDS}
    return ["\n".join([HEADERS[kind], *lines]) for kind, lines in rows.items() if lines]


def values_of(row):
    values = {
        name: value for name, value in zip(FIELDS[row[0]], row[1:], strict=True) if value != ""
    }
    return values | ({"reset": True} if "reset" in values else {})


def figures(evaluation):
    return round(evaluation.total_time, 6), [round(time, 6) for time in evaluation.failure_times]


@pytest.fixture
def by_every_route(cast, api, signed_in):
    client = signed_in(cast.buyer)

    def by_import(campaign, log):
        with suppress(UnreadableError):
            return bring(cast.buyer, campaign, *as_files(log))

    def by_api(campaign, log):
        post = api(cast.buyer, campaign).post
        return all(_took(post(f"{row[0]}s/", values_of(row)), 201, 400) for row in log)

    def by_forms(campaign, log):
        def post(row):
            address = reverse(f"campaigns:log-{row[0]}", args=[campaign.pk])
            return client.post(address, values_of(row) | {"relevant": "on"})

        return all(_took(post(row), 302, 200) for row in log)

    def outcomes(log, zone="UTC"):
        found = {"evaluate": REFUSED}
        with suppress(UnreadableError):
            read = read_logs(sources(*as_files(log)), Options(time_zone=zone)).log
            found["evaluate"] = figures(evaluate(read, catalogue_plan("4:2", 1000)))
        for route in (by_import, by_api, by_forms):
            campaign = cast.running(time_zone=zone)
            add_items(cast.buyer, campaign, ["A", "B 1"])
            found[route.__name__] = REFUSED
            if route(campaign, log):
                campaign.refresh_from_db()
                (evaluation,) = result_of(campaign).assessment.evaluations
                assert evaluation.broken_rules == ()
                found[route.__name__] = figures(evaluation)
        return found

    return outcomes


def _took(response, taken, refused):
    assert response.status_code in (taken, refused)
    return response.status_code == taken


CASES = {
    "a plain log": ([period(1, 11), failure(5)], (10, [4])),
    "an end in the future": ([period(1, SOON)], REFUSED),
    "a placeholder for an end": ([("period", "A", when(1), "2099-12-31 00:00", "")], REFUSED),
    "a failure in the future": ([period(1, 2), failure(SOON)], REFUSED),
    "a reading in the future": ([reading(1, 0), reading(SOON, 5)], REFUSED),
    "an end before the start": ([period(5, 4)], REFUSED),
    "an overlap": ([period(1, 11), period(10, 12)], REFUSED),
    "9,000 h in 10": ([period(1, 11, 9000)], REFUSED),
    "11 h in 10": ([period(1, 11, 11)], REFUSED),
    "25 h from midnight to midnight": ([period(0, 24, 25)], REFUSED),
    "an hour in a minute": ([period(1, 1 + 1 / 60, 1)], REFUSED),
    "an amount rounded to the hour": ([period(8, 15 + 2 / 3, 8)], (8, [])),
    "an amount rounded to the tenth": ([period(8, 15 + 2 / 3, 7.7)], (7.7, [])),
    "an earlier reading that runs the meter through a period": (
        [period(3, 4), reading(9, 5), reading(1, 0)],
        REFUSED,
    ),
    "a meter that falls": ([reading(1, 9), reading(5, 8)], REFUSED),
    "a meter ahead of the clock": ([reading(1, 0), reading(11, 11)], REFUSED),
    "a meter rounded to the hour": ([reading(1, 0), reading(10.5, 10)], (10, [])),
    "rounding that adds up": ([reading(1 + n / 2, n) for n in range(3)], REFUSED),
    "a day in a second": ([reading(0, 0), reading(1 / 3600, 24)], REFUSED),
    "a meter dated to the day": ([reading(0, 0), reading(24, 48), reading(48, 72)], (72, [])),
    "a day of slack twice": ([reading(0, 0), reading(24, 40), reading(48, 80)], REFUSED),
    "slack again after a reset": (
        [reading(0, 0), reading(24, 40), reading(24, 0, "reset"), reading(48, 40)],
        REFUSED,
    ),
    "slack kept past its day": ([reading(0, 0), reading(24, 44), reading(34, 54)], REFUSED),
    "two values at once": ([reading(1, 5.1), reading(1, 6)], REFUSED),
    "a period on a running meter": ([reading(1, 0), reading(9, 4), period(2, 3)], REFUSED),
    "a period on a resting meter": ([reading(1, 4), reading(9, 4), period(2, 3)], (1, [])),
    "a serial with hidden characters": (
        [period(1, 3, item="B\u00a01"), period(3, 4, item="\u200bB 1"), failure(2, "B  1\u2060")],
        (3, [1]),
    ),
    "an overlap behind them": ([period(1, 3, item="B 1"), period(2, 4, item="B\u200b 1")], REFUSED),
}


@pytest.mark.parametrize(("log", "expected"), CASES.values(), ids=CASES)
def test_a_case_ends_alike_by_every_route(by_every_route, log, expected):
    found = by_every_route(log)
    assert found == dict.fromkeys(found, expected)


def test_hours_by_the_wall_clock_pass_on_the_day_that_it_goes_forward(by_every_route):
    log = [("period", "A", "2024-03-30 12:00", "2024-03-31 12:00", 24)]
    assert list(by_every_route(log, "Europe/Paris").values()) == [(24, [])] * 4


@st.composite
def logs(draw):
    """In order of time, so that each part of a sound log is sound."""
    hours = sorted(
        draw(st.sets(st.sampled_from([0, 1, 2.5, 9, 24, 25, 48, 50, 72]), min_size=2, max_size=4))
    )
    log, meter = [], 0
    for start, end in zip(hours, [*hours[1:], 80], strict=True):
        item = draw(st.sampled_from(["A", "A", "A\u200b", "B 1"]))
        if draw(st.booleans()):
            meter += draw(st.sampled_from([0, 1, 2, 8, 23, 40, -1]))
            log.append(reading(start, abs(meter), draw(st.sampled_from(["", "", "reset"])), item))
        else:
            amount = draw(st.sampled_from(["", 1, 2, 7, 24]))
            log.append(period(start, end + draw(st.sampled_from([0, 0, 1])), amount, item))
    return [*log, failure(draw(st.sampled_from(hours)))]


@settings(max_examples=12)
@given(logs())
def test_any_log_ends_alike_by_every_route(by_every_route, log):
    first, *others = by_every_route(log).values()
    assert others == [first] * 3


@pytest.mark.parametrize("at", ["0001-01-01T00:00:00Z", "9999-12-31T23:59:59Z"])
@pytest.mark.parametrize("zone", ["Asia/Tokyo", "America/Lima"])
def test_the_ends_of_the_calendar_are_refused_in_words(cast, api, at, zone):
    campaign = cast.running(time_zone=zone)
    add_items(cast.buyer, campaign, ["A"])
    sent = api(cast.buyer, campaign).post("periods/", {"item": "A", "start": at, "end": at})
    assert sent.status_code == 400

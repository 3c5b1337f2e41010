"""The conditions beside a plan. All logs are made up, and the figures worked out by hand."""

from dataclasses import replace
from datetime import UTC, date, datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.acceptance import assess
from analysis.availability import availability_from
from analysis.case import Case
from analysis.kinds.availability import AvailabilityTarget
from analysis.kinds.item_time import LeastItemTime
from analysis.kinds.monitoring import NoCriterion
from analysis.kinds.pattern import PatternLimit
from analysis.kinds.windows import WindowRule, WindowTarget
from analysis.month_span import MonthSpan
from analysis.requirement import Requirement
from analysis.reservations import Circumstances
from analysis.sentences import fine_percent
from importing import Options, read_logs
from plans.acceleration import arrhenius_factor, parse_factor
from plans.catalogue import catalogue_plan
from plans.text import InputError
from plans.window_risks import window_chances
from tests.importing.support import sources

JANUARY = "item,start,end\nA,2024-01-01 08:00,2024-02-01 08:00"
TICKETS = """item,failed at,restored
A,2024-01-03 09:00,2024-01-10 09:00
A,2024-01-19 02:00,2024-01-19 14:00"""
HALF_YEAR = "item,start,end\n" + "\n".join(f"{item},2025-01-01,2025-07-01" for item in "ABC")
FANS = (
    "item,at,failure type\nA,2025-02-01,fan\nB,2025-02-20,Fan\nC,2025-03-05,fuse\nA,2025-06-01,fan"
)


def judged(criterion, *texts, running=False, as_of=None, factor=1, **options):
    """The finding, from a case that has been through its stored form."""
    log = read_logs(sources(*texts), Options(**{"time_zone": "UTC"} | options)).log
    instant = as_of and datetime.fromisoformat(as_of).replace(tzinfo=UTC).timestamp()
    log = replace(log, as_of=instant or log.as_of, acceleration=factor)
    case = Case(log, (Requirement("1", "Clause", criterion),), running=running)
    assessment = assess(Case.from_json(case.to_json()))
    (finding,) = assessment.findings
    judged.codes = [each.code for each in assessment.reservations(Circumstances())]
    return finding


def state(finding):
    return "met so far" if finding.is_provisional else str(finding.verdict)


@pytest.mark.parametrize(
    "texts",
    [
        (JANUARY, TICKETS),
        (JANUARY, TICKETS + "\nA,2024-01-03 09:00,"),  # a second cause
        (
            "item,start,end,event\nA,2024-01-01 08:00,2024-01-03 09:00,failure\n"
            "A,2024-01-10 09:00,2024-01-19 02:00,failure\nA,2024-01-19 14:00,2024-02-01 08:00,",
        ),
        (
            "item,in service,end,down from,down to,event\n"
            "A,2024-01-01 08:00,2024-02-01 08:00,2024-01-03 09:00,2024-01-10 09:00,failure\n"
            "A,2024-01-01 08:00,2024-02-01 08:00,2024-01-19 02:00,2024-01-19 14:00,failure",
        ),
    ],
)
def test_every_way_of_logging_the_worked_example_gives_its_availability(texts):
    found = judged(NoCriterion(), *texts, factor=10).result.availability
    assert (found.up_time, found.down_time, found.outages) == pytest.approx((564, 180, 2))
    assert (found.value, found.lower, found.upper) == pytest.approx(
        (0.758065, 0.432746, 0.927899), abs=1e-6
    )
    assert (found.mean_down_time, found.median_down_time, found.longest_down_time) == (90, 90, 168)


def test_the_limits_of_availability_cover_the_truth_as_often_as_they_claim():
    random, truth = np.random.default_rng(13), 100 / 105
    found = [
        availability_from(random.exponential(100, 4).sum(), random.exponential(5, 4), 0.8)
        for _ in range(4000)
    ]
    assert np.mean([each.lower > truth for each in found]) == pytest.approx(0.1, abs=0.015)
    assert np.mean([each.upper < truth for each in found]) == pytest.approx(0.1, abs=0.015)


def test_an_excluded_failures_downtime_is_neither_up_nor_down():
    tickets = TICKETS.replace("restored", "restored,class,evidence").replace(
        "10 09:00", "10 09:00,misuse,Dropped"
    )
    finding = judged(AvailabilityTarget(0.97), JANUARY, tickets + ",,")
    assert (finding.result.measured.value, state(finding)) == (pytest.approx(564 / 576), "accept")
    assert judged.codes == ["rests_on_exclusions"]


def test_an_item_that_is_still_down_is_so_until_the_as_of_instant():
    tickets = TICKETS.removesuffix("2024-01-19 14:00")
    found = judged(NoCriterion(), JANUARY, tickets, as_of="2024-01-20 02:00").result.availability
    assert (found.up_time, found.down_time) == pytest.approx((49 + 209, 168 + 24))


def test_failures_with_no_downtime_put_an_accepted_availability_in_doubt():
    finding = judged(AvailabilityTarget(0.99), JANUARY, "item,failed at\nA,2024-01-03 09:00")
    assert (state(finding), judged.codes) == ("accept", ["downtime_unrecorded"])


@pytest.mark.parametrize(
    ("target", "running", "expected"),
    [
        (AvailabilityTarget(0.75), False, "accept"),
        (AvailabilityTarget(0.76), False, "reject"),
        (AvailabilityTarget(0.75), True, "met so far"),
        (AvailabilityTarget(0.76), True, "continue"),  # It may yet recover.
        (AvailabilityTarget(0.75, 168), False, "accept"),
        (AvailabilityTarget(0.75, 167), True, "reject"),
        (AvailabilityTarget(0.76, span=MonthSpan(date(2024, 1, 1), 1)), True, "reject"),
        (AvailabilityTarget(0.75, span=MonthSpan(date(2024, 1, 1), 2)), False, "continue"),
        (AvailabilityTarget(1, span=MonthSpan(date(2024, 2, 1))), False, "accept"),
    ],
)
def test_availability_is_decided_when_its_span_is_over(target, running, expected):
    assert state(judged(target, JANUARY, TICKETS, running=running)) == expected


@pytest.mark.parametrize(
    ("mtbf", "rule", "span", "running", "expected", "decided"),
    [
        # The windows of three months have T/r = 2160, 2136, 6624 and 6552.
        (3000, "every", None, False, "reject", "2025-04-01"),
        (2150, "every", None, True, "reject", "2025-05-01"),
        (2136, "every", None, False, "accept", None),
        (2136, "every", None, True, "met so far", None),
        (2136, "every", 6, True, "accept", "2025-07-01"),
        (2136, "every", 7, False, "continue", None),
        (2160, "every", 3, False, "accept", "2025-04-01"),
        (6600, "any", None, True, "accept", "2025-06-01"),
        (6700, "any", None, True, "continue", None),
        (6700, "any", None, False, "reject", None),
        (6600, "any", 4, True, "reject", "2025-05-01"),
    ],
)
def test_windows(mtbf, rule, span, running, expected, decided):
    target = WindowTarget(mtbf, 3, WindowRule(rule), MonthSpan(months=span))
    finding = judged(target, HALF_YEAR, FANS, running=running)
    at = finding.to_json()["result"]["decided_at"]
    assert (state(finding), at and at[:10]) == (expected, decided)
    assert [round(each.mtbf) for each in finding.result.windows] == [2160, 2136, 6624, 6552][
        : (span or 6) - 2
    ]


def test_a_window_waits_for_its_months_time_and_leaves_out_a_broken_first_month():
    time = "item,start,end\nA,2025-01-15,2025-03-01"
    finding = judged(
        WindowTarget(600, 1),
        time,
        "item,failed at\nA,2025-01-16\nA,2025-03-05",
        running=True,
        as_of="2025-04-02",
    )
    assert [(str(w.first_day), w.time, w.passes) for w in finding.result.windows] == [
        ("2025-02-01", 672, True)
    ]
    assert state(finding) == "met so far"


def test_a_late_closing_adds_no_window_beyond_the_log():
    files = "item,start,end\nA,2024-01-01,2024-04-03", "item,failed at\nA,2024-04-02"
    finding = judged(WindowTarget(500, 3), *files, as_of="2024-12-01")
    assert [(str(w.last_day), w.time) for w in finding.result.windows] == [("2024-03-31", 2184)]
    assert (state(finding), judged.codes) == ("accept", [])


@pytest.mark.parametrize(
    ("time", "day", "mtbf"),
    [("2024-01-02,2024-04-01", "2024-01", "360 h"), ("2024-01-01,2024-04-11", "2024-04", "120 h")],
)
def test_a_miss_in_a_month_that_is_not_whole_is_a_reservation(time, day, mtbf):
    failures = f"item,failed at\nA,{day}-05\nA,{day}-06"
    finding = judged(WindowTarget(500, 1), f"item,start,end\nA,{time}", failures)
    assert (state(finding), judged.codes) == ("accept", ["partial_window"])
    assert mtbf in finding.reservations[0]


QUARTER = MonthSpan(date(2025, 1, 1), 3)


@pytest.mark.parametrize(
    ("target", "periods", "named"),
    [
        (AvailabilityTarget(0.99, span=QUARTER), "A,2025-01-01,2025-02-02", ": 2025-02, 2025-03."),
        (WindowTarget(500, 1, span=QUARTER), "A,2025-01-01,2025-03-01", ": 2025-03."),
        (WindowTarget(5, 1, monthly_time=8000), "A,2025-01-01,2025-02-01", ": 2025-01."),
        (
            WindowTarget(5000, 1, WindowRule.ANY),
            "A,2025-01-01,2025-01-02\nA,2025-02-01,2025-04-01",
            ": 2025-01.",
        ),
        (AvailabilityTarget(0.99, span=QUARTER), "A,2025-01-20,2025-04-01", None),
        (WindowTarget(500, 1, span=QUARTER, monthly_time=2000), "A,2025-01-01,2025-04-01", None),
    ],
)
def test_a_verdict_on_months_with_little_time_is_a_reservation(target, periods, named):
    finding = judged(target, f"item,start,end\n{periods}", as_of="2025-05-01")
    assert (state(finding), judged.codes) == ("accept", ["months_without_time"] if named else [])
    assert all(named in text for text in finding.reservations)


def test_a_clause_names_its_months_and_says_why_it_is_undecided():
    target = AvailabilityTarget(0.99, span=MonthSpan(date(2024, 1, 1), 12))
    finding = judged(target, JANUARY, TICKETS)
    assert finding.specified.endswith(", from 2024-01-01 to 2024-12-31")
    assert finding.sentence.endswith("so it stays undecided.")
    assert judged(target, JANUARY, TICKETS, running=True).sentence.endswith("months are over.")


def test_months_are_those_of_the_logs_zone():
    time, failure = "item,start,end\nA,2025-03-01,2025-05-01", "item,failed at\nA,2025-03-31T22:30Z"
    windows = judged(WindowTarget(1, 1), time, failure, time_zone="Europe/Paris").result.windows
    assert [(round(each.time), each.failures) for each in windows] == [(743, 0), (720, 1)]


def test_the_worked_risks_of_a_twelve_month_window():
    chances = window_chances(2, 12, 24)
    assert chances.one == pytest.approx(0.554, abs=5e-4)
    assert (chances.any, chances.every) == pytest.approx((0.896, 0.189), abs=0.006)


@pytest.mark.parametrize(
    ("limit", "expected"),
    [
        (PatternLimit(3), "reject"),
        (PatternLimit(4), "accept"),
        (PatternLimit(3, days=120), "reject"),  # from 1 February to 1 June
        (PatternLimit(3, days=119), "accept"),
        (PatternLimit(share=0.6), "reject"),
        (PatternLimit(share=0.7), "accept"),  # A's second fan is no third unit.
    ],
)
def test_pattern(limit, expected):
    assert (state(judged(limit, HALF_YEAR, FANS)), judged.codes) == (expected, [])


def test_a_failure_with_no_type_is_a_reservation():
    finding = judged(PatternLimit(4), HALF_YEAR, FANS + "\nC,2025-06-02,", running=True)
    assert (state(finding), judged.codes) == ("met so far", ["untyped_failures"])


@settings(max_examples=25)
@given(
    st.sets(
        st.tuples(st.sampled_from("ABC"), st.integers(1, 28), st.sampled_from("xXy")),
        min_size=1,
        max_size=9,
    ),
    st.integers(1, 20),
    st.booleans(),
)
def test_a_pattern_is_found_wherever_trying_every_span_finds_one(failures, days, by_units):
    rows = "".join(f"\n{item},2025-02-{day:02},{kind}" for item, day, kind in sorted(failures))
    limit = PatternLimit(share=1, days=days) if by_units else PatternLimit(3, days=days)
    spans = (
        [
            item
            for item, day, kind in failures
            if kind.lower() == name and first <= day <= first + days
        ]
        for first in range(29)
        for name in "xy"
    )
    expected = any(len(set(items) if by_units else items) >= 3 for items in spans)
    finding = judged(limit, HALF_YEAR, "item,failed at,failure type" + rows)
    assert (state(finding) == "reject") == expected


@pytest.mark.parametrize(
    ("rows", "repairable", "short"),
    [
        ("A,2150,end\nB,5,end\nC,5,end", True, 2),
        ("A,300,end\nB,300,end", True, 0),
        ("A,300,end\nB,5,failure", True, 1),
        ("A,300,end\nB,5,failure", False, 0),
    ],
)
def test_least_time_per_item(rows, repairable, short):
    finding = judged(LeastItemTime(300), f"item,time,event\n{rows}", repairable=repairable)
    assert (finding.result.short, state(finding)) == (short, "continue" if short else "accept")


def test_the_least_time_says_when_no_item_is_left_or_one_is_down():
    time = "item,start,end,event\nA,2025-01-01,2025-01-02,failure"
    gone = judged(LeastItemTime(5000), time, repairable=False).sentence
    assert gone.startswith("Accept. No item is left that must run 5,000 h")
    down = judged(LeastItemTime(5000), time + "\nB,2025-01-01,2025-01-03,").sentence
    assert "2 of 2" in down
    assert "down since a failure: 1. Such an item must be restored" in down


@pytest.mark.parametrize(
    ("back", "spare_until", "held"), [("", "2025-03-01", "S"), ("2025-01-03", "2025-01-03", "A")]
)
def test_neither_a_replaced_item_nor_a_shelved_spare_needs_the_time(back, spare_until, held):
    time = f"item,start,end\nA,2025-01-01,2025-03-01\nS,2025-01-02,{spare_until}"
    ticket = f"item,failed at,restored,replaced by,swapped back\nA,2025-01-02,2025-01-02,S,{back}"
    assert [each.item for each in judged(LeastItemTime(9000), time, ticket).result.shortest] == [
        held
    ]


@pytest.mark.parametrize(
    ("times", "noted"), [((2150, 5, 5), True), ((60, 20, 20), False), ((99, 1), False)]
)
def test_one_item_that_gave_most_of_a_fleets_time_is_noted(times, noted):
    rows = "".join(f"\nU{number},{time},end" for number, time in enumerate(times))
    warnings = judged(NoCriterion(), "item,time,event" + rows).result.warnings
    assert ("dominant_item" in [each.code for each in warnings]) == noted


def test_the_worked_accelerations():
    assert arrhenius_factor(1.2, 60, 100) == pytest.approx(88.296, abs=5e-4)
    factor = arrhenius_factor(0.7, 55, 125)
    assert factor == pytest.approx(77.645, abs=5e-4)
    oven = "item,start,end,quantity\nLot,2025-01-01 00:00,2025-02-11 16:00,231"
    log = replace(read_logs(sources(oven), Options()).log, acceleration=factor)
    # One-sided 60 % is the lower limit of a two-sided 20 %.
    figures = assess(Case(log, (Requirement("1", "Oven", NoCriterion()),), confidence=0.2)).figures
    assert figures.real_time == pytest.approx(231_000)
    assert 1e9 * figures.estimate_all_data.rate_upper == pytest.approx(51.09, abs=0.005)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: AvailabilityTarget(99), "like 0.995 or 99.5 %"),
        (lambda: WindowTarget(100, 0), "from 1 to 360"),
        (lambda: WindowTarget(100, 12, span=MonthSpan(months=6)), "shorter than one window"),
        (lambda: PatternLimit(1), "at least 2"),
        (lambda: PatternLimit(share=5), "not at 500 %. Write five per cent as 0.05"),
        (lambda: parse_factor("nan"), "^Write the acceleration factor as a number"),
        (lambda: arrhenius_factor(0.7, 328, 398), "328 K is 54.85 °C"),
        (lambda: PatternLimit(3, 0.1), "not both"),
        (lambda: arrhenius_factor(0.7, 125, 55), "not swapped"),
        (lambda: arrhenius_factor(700, 55, 125), "electronvolts"),
        (lambda: judged(WindowTarget(1, 1), "item,time,event\nA,5,end"), "needs a log with dates"),
    ],
)
def test_a_bad_value_is_told_what_to_change(make, words):
    with pytest.raises(InputError, match=words):
        make()


@pytest.mark.parametrize(
    ("value", "target", "shown"),
    [
        (564 / 744, 0.99, "75.8 %"),
        (0.99951234, None, "99.9512 %"),
        (0.98999996123, 0.99, "98.999996 %"),
    ],
)
def test_an_availability_that_misses_never_looks_like_its_target(value, target, shown):
    assert fine_percent(value, target).replace("\xa0", " ").replace("\u202f", " ") == shown


def test_the_outlook_accelerates_meters_as_it_does_running_items():
    running = "item,start,end\nA,2024-01-01,"
    meter = "item,at,reading\nB,2024-01-01,0\nB,2024-01-11,60"
    plan = catalogue_plan("4:2", 100_000, "h")
    finding = judged(plan, running, meter, as_of="2024-01-11", factor=10)
    assert finding.result.outlook.pace_per_day == pytest.approx(10 * (24 + 6))


def test_the_least_time_is_met_when_the_last_item_reaches_it():
    time = "item,start,end\nA,2025-01-01,2025-03-01\nB,2025-01-10,2025-03-01"
    result = judged(LeastItemTime(480), time, factor=10).to_json()["result"]
    assert result["decided_at"] == "2025-01-12T00:00:00+00:00"

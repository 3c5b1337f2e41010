from analysis import evaluate
from plans.catalogue import catalogue_plan
from tests.analysis.logs import codes, failure, make_log, one_item, period

PLAN = catalogue_plan("5:3", 10_000)


def test_a_failure_outside_its_periods_counts_with_a_warning():
    periods = [period("A", 0, 10), period("A", 20, 30), period("B", 0, 30)]
    evaluation = evaluate(make_log(periods, [failure("A", at) for at in (10, 15, 20)]), PLAN)
    assert evaluation.relevant_failures == 3
    assert [dict(notice.values) for notice in evaluation.warnings] == [{"count": 1, "items": "A"}]


def test_records_after_the_as_of_instant_are_left_out():
    evaluation = evaluate(one_item([5, 8, 9], 10, as_of=8), PLAN)
    assert (evaluation.relevant_failures, round(evaluation.total_time, 9)) == (2, 8)
    assert "Failures left out: 1" in str(evaluation.warnings[0])


def test_items_whose_log_stops_before_the_last_failure_are_named():
    periods = [period("A", 0, 50), period("late", 0, 10), period("broken", 0, 20)]
    periods.append(period("running", 0, None))
    log = make_log(periods, [failure("broken", 20), failure("A", 40)], as_of=50)
    (notice,) = evaluate(log, PLAN).warnings
    assert (notice.code, notice.values["items"]) == ("lagging_items", "late")


def test_open_periods_run_to_the_last_record_if_no_date_is_given():
    evaluation = evaluate(one_item([7], None), PLAN)
    assert (evaluation.total_time, codes(evaluation)) == (7, ["open_periods"])


def test_an_open_period_earns_no_distance():
    plan = catalogue_plan("5:3", 10_000, "km")
    evaluation = evaluate(one_item([], None, unit="km", as_of=9), plan)
    assert (evaluation.total_time, codes(evaluation)) == (0, ["open_without_amount"])


def test_an_undated_log_says_that_its_items_start_together_and_gives_no_dates():
    log = make_log([period("A", 0, 90_000), period("B", 0, 10)], dated=False)
    evaluation = evaluate(log, PLAN)
    assert (evaluation.decision.outcome, evaluation.decision.at) == ("accept", None)
    assert codes(evaluation) == ["undated"]

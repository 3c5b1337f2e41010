from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis import evaluate
from analysis.log import Log, Standing
from analysis.sentences import headline
from plans.catalogue import catalogue_plan
from plans.plan import Method, Plan
from tests.analysis.logs import HOUR, codes, failure, make_log, one_item, period


def fixed(time, c, m0=100, **more):
    return Plan(
        "fixed", Method.CONTRACT, m0, 2, 0.1, 0.1, "h", (time,) * (c + 1), (None,) * (c + 1), **more
    )


def summary(decision):
    at = None if decision.at is None else round(decision.at / HOUR, 6)
    return decision.outcome, round(decision.time, 6), decision.failures, at


def test_acceptance_falls_between_failures():
    periods = [period("A", 0, 100), period("B", 10, 100, quantity=3)]
    log = make_log(periods, [failure("A", 20), failure("A", 90)])
    assert summary(evaluate(log, fixed(100, 1)).decision) == ("accept", 100, 1, 32.5)


def test_acceptance_is_dated_at_the_start_of_a_standstill():
    log = make_log([period("A", 0, 220), period("A", 500, 600)])
    assert summary(evaluate(log, catalogue_plan("4:2", 100)).decision) == ("accept", 220, 0, 220)


def test_a_failure_at_the_accepting_instant_counts_first():
    assert summary(evaluate(one_item([50], 50), fixed(50, 0)).decision) == ("reject", 50, 1, 50)


def test_a_failure_after_the_accept_time_stood_still_changes_nothing():
    assert summary(evaluate(one_item([60], 50), fixed(50, 0)).decision) == ("accept", 50, 0, 50)


def test_a_rejection_counts_only_the_failures_up_to_its_instant():
    log = one_item([20, 30, 30, 40], 10)
    assert summary(evaluate(log, fixed(50, 1)).decision) == ("reject", 10, 3, 30)


@given(
    st.sets(st.integers(0, 39), max_size=30),
    st.lists(st.integers(0, 40), max_size=8),
)
def test_agrees_with_stepping_through_the_calendar(running_hours, failure_hours):
    accept, reject = (6, 10, 14, 18, 18), (None, None, 2, 6, 10)
    expected, time = None, 0
    for hour in range(41):
        r = sum(at <= hour for at in failure_hours)
        if hour in failure_hours and (r > 4 or (reject[r] is not None and time <= reject[r])):
            expected = expected or ("reject", time, r, hour)
        elif r <= 4 and time >= accept[r]:
            expected = expected or ("accept", time, r, hour)
        time += hour in running_hours
    log = make_log(
        [period("A", hour, hour + 1) for hour in running_hours],
        [failure("A", at) for at in failure_hours],
    )
    plan = Plan("made up", Method.CONTRACT, 5, 2, 0.1, 0.1, "h", accept, reject)
    decision = evaluate(log, plan).decision
    assert summary(decision) == (expected or ("continue", time, len(failure_hours), None))


def test_the_verdict_is_also_given_with_proposals_approved_and_without_exclusions():
    failures = [failure("A", 10, Standing.EXCLUDED), failure("A", 20, Standing.PROPOSED)]
    evaluation = evaluate(make_log([period("A", 0, 60)], failures), fixed(50, 0))
    assert summary(evaluation.decision) == ("reject", 20, 1, 20)
    assert summary(evaluation.decision_if_approved) == ("accept", 50, 0, 50)
    assert summary(evaluation.decision_without_exclusions) == ("reject", 10, 1, 10)
    assert (evaluation.proposed_failures, evaluation.excluded_failures) == (1, 1)


def test_a_functional_rate_counts_only_the_named_consequences():
    failures = [
        failure("A", 5, consequences=("one line",)),
        failure("A", 6, consequences=("one line", "Group")),
        failure("A", 7),
    ]
    log = make_log([period("A", 0, 10)], failures)
    evaluation = evaluate(log, fixed(50, 5), consequences=["group"])
    assert evaluation.failure_times == pytest.approx((6,))
    assert codes(evaluation) == ["no_consequence"]


def test_the_breakdown_gives_each_interval():
    log = make_log([period("A", 0, 10), period("B", 4, 10)], [failure("B", 7), failure("A", 2)])
    evaluation = evaluate(log, fixed(50, 5))
    lines = [(line.k, line.row, line.item) for line in evaluation.breakdown]
    assert lines == [(1, 1, "A"), (2, 0, "B")]
    assert [line.interval for line in evaluation.breakdown] == pytest.approx([2, 8])
    assert evaluation.time_since_last_failure == pytest.approx(6)


def test_a_plan_in_another_unit_is_converted():
    assert evaluate(one_item([], 60, unit="d"), fixed(48, 0)).decision.time == 2


def test_an_empty_log_continues():
    evaluation = evaluate(Log([]), fixed(1240, 2))
    assert headline(evaluation) == (
        "Continue: the equipment is accepted after 1,240 more hours without a failure, "
        "and rejected if 3 more failures occur."
    )


def test_a_decided_sentence_gives_the_local_date():
    evaluation = evaluate(one_item([30], 60, time_zone="Europe/Paris"), fixed(50, 0))
    assert headline(evaluation) == (
        "Reject: decided on 1970-01-02 07:00, after 30 hours with 1 relevant failure."
    )


class TestEndOnTimePerItem:
    plan = fixed(300, 1, m0=2000, items=3, time_per_item=100, ends_per_item=True)
    periods = (period("A", 0, None), period("B", 0, None), period("C", 50, None))

    def test_ends_when_each_item_has_run_or_failed(self):
        log = make_log(self.periods, [failure("A", 40)], as_of=400, repairable=False)
        evaluation = evaluate(log, self.plan)
        assert summary(evaluation.decision) == ("accept", 240, 1, 150)
        assert evaluation.item_end.nominal_time == 300

    def test_waits_for_the_slowest_item_and_says_until_when(self):
        log = make_log(self.periods, [failure("A", 40)], as_of=120, repairable=False)
        evaluation = evaluate(log, self.plan)
        assert summary(evaluation.decision) == ("continue", 210, 1, None)
        assert evaluation.accepts_at == pytest.approx(150 * HOUR)

    def test_failures_after_an_item_has_finished_do_not_count(self):
        log = make_log(self.periods, [failure("A", 110), failure("B", 120)], as_of=400)
        evaluation = evaluate(log, self.plan)
        assert summary(evaluation.decision) == ("accept", 300, 0, 150)
        assert codes(evaluation) == ["beyond_time_per_item"]

    def test_a_batch_finishes_together(self):
        log = make_log([period("A", 0, 500, quantity=3)], [failure("A", 40)], repairable=False)
        assert summary(evaluate(log, self.plan).decision) == ("accept", 240, 1, 100)

    def test_too_few_items_cannot_finish(self):
        evaluation = evaluate(make_log(self.periods[:2], as_of=400), self.plan)
        assert evaluation.decision.outcome == "continue"
        assert "too_few_items" in codes(evaluation)

    def test_falls_back_on_accumulated_time_where_the_standard_forbids_it(self):
        log = make_log(self.periods, [failure("A", 40)], as_of=400, repairable=False)
        evaluation = evaluate(log, replace(self.plan, m0=1000))
        assert summary(evaluation.decision) == ("accept", 300, 1, 155)
        assert codes(evaluation) == ["item_end_not_valid"]

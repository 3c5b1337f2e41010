from dataclasses import replace

import numpy as np
import pytest

from analysis import evaluate
from analysis.acceptance import assess
from analysis.case import Case
from analysis.kinds import reservations_of
from analysis.requirement import Requirement
from analysis.reservations import Circumstances
from plans.catalogue import catalogue_plan
from tests.analysis.logs import failure, make_log, one_item, period

PLAN = catalogue_plan("4:2", 100)  # m1 = 50 h; accepts at 220 h with no failure


def codes(log):
    return [each.code for each in reservations_of(evaluate(log, PLAN))]


def counted(hours, end):
    log = one_item(hours, end)
    return replace(log, failures=replace(log.failures, estimated=np.ones(len(hours), bool)))


def test_an_honest_log_has_none():
    assert codes(one_item([60], 400)) == []


@pytest.mark.parametrize(("stated", "expected"), [((), ["no_consequence"]), (("One line",), [])])
def test_a_failure_with_no_consequence_puts_a_functional_rate_in_doubt(stated, expected):
    log = make_log([period("A", 0, 400)], [failure("A", 60, consequences=stated)])
    functional = evaluate(log, PLAN, consequences=["Whole group"])
    assert [each.code for each in reservations_of(functional)] == expected
    assert codes(log) == []


@pytest.mark.parametrize(("failures", "expected"), [(10, []), (11, ["accept_contradicted"])])
def test_an_acceptance_that_all_the_data_contradict(failures, expected):
    """The upper limit is 2T/χ²(0.1; 2r): 660/12.44 = 53 h for r = 10, and 660/14.04 = 47 h."""
    assert codes(one_item([250 + n for n in range(failures)], 330)) == expected


def test_a_stored_amount_beyond_its_period_counts_with_a_reservation():
    log = make_log([period("A", 0, 10, amount=90)])
    assert (evaluate(log, PLAN).total_time, codes(log)) == (90, ["amount_exceeds_period"])


def test_failures_that_were_spread_support_no_test_of_a_constant_rate():
    evaluation = evaluate(counted([25, 75, 125, 175], 200), PLAN)
    assert (evaluation.validity.outcome, evaluation.validity.governing.chi2) == (
        "not_computable",
        None,
    )
    assert (evaluation.diagnosis.laplace, evaluation.warnings) == (None, ())
    assert "spread" in reservations_of(evaluation)[0].text


def test_a_case_keeps_the_mark_and_is_version_2_only_if_it_has_one():
    requirements = (Requirement("1", "MTBF", PLAN), Requirement("2", "Again", PLAN))
    assert Case(one_item([50], 100), requirements).to_json()["version"] == 1
    document = Case(counted([50], 100), requirements).to_json()
    listed = assess(Case.from_json(document)).reservations(Circumstances(False, 2))
    assert document["version"] == 2
    assert [(each.code, each.requirement) for each in listed] == [
        ("failures_spread", "1"),
        ("failures_spread", "2"),
        ("pending_proposals", None),
        ("provisional", None),
    ]
    assert listed[1].text.startswith("Again: ")

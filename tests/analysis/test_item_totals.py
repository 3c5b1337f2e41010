from analysis import evaluate
from analysis.history import accumulate
from analysis.item_totals import item_times, units_run
from plans.catalogue import catalogue_plan
from tests.analysis.logs import failure, make_log, period, reading


def test_each_item_has_its_time_and_only_those_that_ran_count():
    periods = [
        period("A", 0, 10),
        period("B", 0, 5, quantity=4),
        period("B", 5, 7, quantity=3),
        period("C", 0, 10, relevant=False),
    ]
    readings = [reading("D", 0, 100), reading("D", 9, 107), reading("E", 0, 50)]
    sizes = dict.fromkeys("ABCDEF", 1) | {"B": 10}
    log = make_log(periods, [failure("F", 3), failure("F", 4)], readings, sizes=sizes)
    assert item_times(accumulate(log)).tolist() == [10, 4 * 5 + 3 * 2, 0, 7, 0, 0]
    assert units_run(accumulate(log)).tolist() == [1, 4, 0, 1, 0, 1]
    evaluation = evaluate(log, catalogue_plan("4:2", 100))
    assert (evaluation.units, evaluation.units_run) == (15, 7)

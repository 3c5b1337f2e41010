"""Time the plan designer beside surpyval, and hold optimal plans against their lower bound.

surpyval is needed for this script only, so keep it out of the project's environment:

    python -m venv /tmp/rival && /tmp/rival/bin/pip install surpyval
    /tmp/rival/bin/python -m benchmarks.design
"""

import timeit
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec

from plans.catalogue import catalogue_plan
from plans.oc import true_risks
from plans.optimal import optimal_plan
from plans.terminated import Request, design_terminated
from plans.wald import wald_plan

M0 = 1000.0
CASES = ((2.0, 0.10), (1.25, 0.05))
OPTIMAL_CASES = ((3.0, 0.10), (2.0, 0.10), (1.5, 0.10), (1.5, 0.05), (1.5, 0.01))
# The Lagrangian lower bound on the expected time at m0, over that of plans 4:1 to 4:10.
BOUNDS = (0.972, 0.937, 0.929, 0.942, 0.954, 0.953, 0.992, 0.979, 0.959, 0.943)


def seconds(work: Callable[[], object], repeat: int = 15) -> float:
    """The best of several runs, each with empty caches."""

    def forget() -> None:
        true_risks.cache_clear()
        optimal_plan.cache_clear()

    return min(timeit.repeat(work, setup=forget, number=1, repeat=repeat))


def fixed(d: float, risk: float) -> float:
    plan = design_terminated(Request(M0, d=d, alpha=risk, guarantee=True)).plan
    true_risks(plan)
    return plan.accept[-1]


def wald(d: float, risk: float) -> float:
    """Truncated at the guaranteed fixed test, as surpyval's is, with that design included."""
    return true_risks(wald_plan(M0, d, risk, risk, max_time=fixed(d, risk))).expected_time


def rival_fixed(d: float, risk: float) -> float:
    from surpyval.test_planning import mtbf_demonstration_plan

    return mtbf_demonstration_plan(M0 / d, M0, alpha_ci=risk, producer_risk=risk).test_time


def rival_wald(d: float, risk: float) -> float:
    from surpyval.test_planning import sequential_mtbf_test

    test = sequential_mtbf_test(M0 / d, M0, alpha_ci=risk, producer_risk=risk)
    return test.expected_test_time(M0)


def report(what: str, found: str, target: str, met: bool) -> None:
    print(f"{what:<40}{found:<42}target {target:<10}{'met' if met else 'MISSED'}")


def compare_with_rival() -> None:
    print(f"surpyval {version('surpyval')}")
    contests = (
        ("guaranteed fixed", fixed, rival_fixed, 5),
        ("truncated Wald", wald, rival_wald, 3),
    )
    for name, ours, theirs, target in contests:
        for d, risk in CASES:
            mine, rival = (seconds(partial(work, d, risk)) for work in (ours, theirs))
            found = f"{1e3 * mine:.2f} ms against {1e3 * rival:.1f} ms: {rival / mine:.1f}×"
            report(f"{name}, D {d:g}, {risk:.0%}", found, f"≥ {target}×", rival / mine >= target)
            print(f"  test time {ours(d, risk):.1f} h against {theirs(d, risk):.1f} h")


def time_optimal_designs() -> None:
    for d, risk in OPTIMAL_CASES:
        taken = seconds(partial(optimal_plan, M0, d, risk, risk), repeat=3)
        report(f"optimal, D {d:g}, {risk:.0%}", f"{taken:.2f} s", "< 3 s", taken < 3)


def compare_with_bounds() -> None:
    for number, bound in enumerate(BOUNDS, 1):
        printed = catalogue_plan(f"4:{number}", M0)
        risks = true_risks(printed)
        plan = optimal_plan(M0, printed.d, risks.alpha, risks.beta, max_time=printed.max_time)
        share = true_risks(plan).expected_time / risks.expected_time
        found = f"{share:.4f}, {share / bound - 1:+.2%} from the bound"
        report(f"optimal time over {printed.name}'s", found, "< +1%", share < 1.01 * bound)


if __name__ == "__main__":
    if find_spec("surpyval"):
        compare_with_rival()
    else:
        print("surpyval is not installed, so the comparison with it is left out.")
    time_optimal_designs()
    compare_with_bounds()

"""Published tables, and naive second implementations to hold the real ones against."""

import csv
import math
from pathlib import Path

from plans.decision import decide


def table(name):
    with (Path(__file__).parent / "data" / name).open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return {
        row.pop("plan"): {key: float(value) for key, value in row.items() if value} for row in rows
    }


IEC = table("iec605-7-plans.csv")
LIEBERMAN = table("lieberman-plans.csv")
MIL = table("mil781-plans.csv")


def poisson_cdf(c, mean):
    return math.fsum(math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) for k in range(c + 1))


def simulate(plan, mtbf, random, *, start=0.0, earlier=()):
    """One test with exponential lives, run until the decision rule stops it."""

    def failure_times():
        yield from earlier
        time = start
        while True:
            time += random.expovariate(1 / mtbf)
            yield time

    return decide(plan, failure_times(), math.inf)

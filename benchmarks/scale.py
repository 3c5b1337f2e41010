"""A national fleet behind `reltest serve`: pages, writes, 20 users at once, backup and restore.

Run from the repository root: python -m benchmarks.scale [--database sqlite] [--periods 100000]
There is one item for every 10 periods and one failure for every 100. All of it is made up.
"""

import argparse
import math
import statistics
import tempfile
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import NamedTuple

from requests import Response

from benchmarks.reading import FAILURE_EVERY, GROWTH_TARGET
from benchmarks.scale_fleet import Cost, cost_of, load_fleet, peak_megabytes
from benchmarks.scale_users import CAMPAIGN, PAGES, Crowd, User
from tests.installation import Client, Installation
from tests.postgres import running_cluster

REPEATS = 5


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    target: float | None = None


def measure(new_site: Callable[[str], Installation], periods: int) -> Iterator[Figure]:
    site = new_site("served")
    scratch = site.home.parent
    token, hours, cost = load_fleet(site, periods, scratch / "log.csv")
    yield from _costs("import", cost, 60, 1000)
    with site.serving() as server:
        server.awaited("taking tasks")
        user = User.signed_in(server.url)
        yield Figure("first view after the import", _ms(user.view(CAMPAIGN)), "ms", 2000)
        yield from _alone(user)
        crowd = Crowd().run(server.url)
        quantiles = statistics.quantiles(crowd.seconds, n=20)
        yield Figure("20 users: median", 1000 * quantiles[9], "ms")
        yield Figure("20 users: 95th percentile", 1000 * quantiles[18], "ms")
        yield Figure("20 users: requests", len(crowd.seconds), "")
        yield Figure("20 users: errors", len(crowd.errors), "", 0)
        _require_fresh(
            Client(server.url, token),
            hours + REPEATS + crowd.done.count(User.log_period),
            periods // FAILURE_EVERY + REPEATS + crowd.done.count(User.log_failure),
        )
        server.terminate()
        yield Figure("web server: memory", peak_megabytes(server), "MB")
    yield from _costs("backup", cost_of(site, "backup", scratch / "backup"))
    yield from _costs("restore", cost_of(new_site("restored"), "restore", scratch / "backup"))


def _alone(user: User) -> Iterator[Figure]:
    for name, path in PAGES.items():
        yield Figure(
            name, statistics.median(_ms(user.view(path)) for _ in range(REPEATS)), "ms", 300
        )
    for name, write in (("a failure", user.log_failure), ("a period", user.log_period)):
        turns = [(_ms(write()), _ms(user.view(CAMPAIGN))) for _ in range(REPEATS)]
        writing, viewing = map(statistics.median, zip(*turns, strict=True))
        yield Figure(f"logging {name}", writing, "ms", 200)
        yield Figure(f"first view after {name}", viewing, "ms", 2000)


def _require_fresh(api: Client, hours: float, failures: int) -> None:
    result = api.get(f"/api/v1{CAMPAIGN}result/").json()["findings"][0]["result"]
    found = result["total_time"], result["relevant_failures"]
    if not math.isclose(found[0], hours, abs_tol=0.01, rel_tol=0) or found[1] != failures:
        raise SystemExit(f"The verdict rests on {found}, and should on {hours, failures}.")


def _costs(name: str, cost: Cost, *targets: float) -> Iterator[Figure]:
    yield Figure(f"{name}: time", cost.seconds, "s", *targets[:1])
    yield Figure(f"{name}: memory", cost.megabytes, "MB", *targets[1:])


def _ms(answer: Response) -> float:
    return 1000 * answer.elapsed.total_seconds()


def report(database: str, periods: int, smaller: dict[str, float]) -> dict[str, float]:
    """Print each figure, with its growth over those of a tenth of the size."""
    print(f"\n{database}, {periods:,} periods")
    figures = {}
    cluster = running_cluster() if database == "postgresql" else nullcontext()
    with tempfile.TemporaryDirectory() as folder, cluster as running:

        def new_site(name: str) -> Installation:
            return Installation(Path(folder, name), running and running.new_database())

        for name, value, unit, target in measure(new_site, periods):
            growth = unit and name in smaller and value / smaller[name]
            notes = [] if target is None else [_against(value, target, f"target {target}")]
            if growth:
                notes.append(_against(growth, GROWTH_TARGET, f"×{growth:.1f} of {GROWTH_TARGET}"))
            print(f"  {name:<30}{value:>9,.1f} {unit:<3} {'; '.join(notes)}", flush=True)
            figures[name] = value
    return figures


def _against(value: float, target: float, text: str) -> str:
    return text if value <= target else f"{text} MISSED"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", choices=["sqlite", "postgresql"])
    parser.add_argument("--periods", type=int)
    options = parser.parse_args()
    for database in [options.database] if options.database else ["sqlite", "postgresql"]:
        figures: dict[str, float] = {}
        for periods in [options.periods] if options.periods else [100_000, 1_000_000]:
            figures = report(database, periods, figures)


if __name__ == "__main__":
    main()

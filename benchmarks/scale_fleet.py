"""The installation that scale.py measures: one campaign, imported from a made-up log."""

import json
import os
import time
from dataclasses import dataclass
from pathlib import Path

from benchmarks.reading import write_log
from reltest_site.cli import prepare_environment
from reltest_site.startup import open_database
from tests.installation import Installation, Process

EMAIL, PASSWORD = "maker@example.org", "a made-up password"


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def load_fleet(site: Installation, periods: int, log: Path) -> tuple[str, float, Cost]:
    """Gives an API token, the hours in the log, and what its import cost."""
    token = site.json(module="benchmarks.scale_fleet")
    hours = write_log(log, periods)
    return (
        token,
        hours,
        cost_of(site, "import", log, "--campaign", 1, "--user", EMAIL),
    )


def cost_of(site: Installation, *words: object) -> Cost:
    began = time.perf_counter()
    with site.started(*words) as command:
        return Cost(megabytes=peak_megabytes(command), seconds=time.perf_counter() - began)


def peak_megabytes(process: Process) -> float:
    """Wait for the process to end."""
    _id, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(process.log)
    return usage.ru_maxrss / 1000


def _start_campaign() -> str:
    from accounts.services.tokens import create_token
    from plans.catalogue import catalogue_plan
    from tests.cast import Cast

    cast = Cast.create()
    cast.maker.set_password(PASSWORD)
    cast.maker.save()
    cast.running(plan=catalogue_plan("4:1", 30_000))
    return create_token(cast.maker, "Benchmark").secret


if __name__ == "__main__":
    prepare_environment()
    open_database()
    print(json.dumps(_start_campaign()))

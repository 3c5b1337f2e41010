"""`reltest import` of made-up periods, on SQLite and on a throw-away PostgreSQL cluster.

The bare bulk load puts the same rows into an empty copy of the table, with its indexes.
Run from the repository root: python -m benchmarks.importing_logs [ROWS...]
"""

import multiprocessing
import os
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.reading import run_command, write_log
from tests.installation import Installation
from tests.postgres import running_cluster

SECONDS_TARGET, MEGABYTES_TARGET, GROWTH_TARGET = 60, 1000, 12


def start_campaign() -> None:
    from reltest_site.startup import open_database

    open_database()
    from campaigns.services import campaigns
    from plans.catalogue import catalogue_plan
    from reltest_site.demo.scenario import set_stage

    stage, plan = set_stage(), catalogue_plan("4:1", 50_000)
    campaign = stage.draft(name="Fleet", equipment="Card", plan=plan, time_zone="UTC")
    campaigns.start_campaign(stage.administration, campaign)


def bare_load() -> tuple[int, float]:
    """The periods that were imported, and the seconds that the database alone needs for them."""
    from reltest_site.startup import start_django

    start_django()
    from django.db import connection, transaction

    from campaigns.audit.bulk import insert_rows
    from campaigns.models import OperatingPeriod

    table = OperatingPeriod._meta.db_table
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT * FROM {table} ORDER BY id")
        columns, rows = [column[0] for column in cursor.description], cursor.fetchall()
        cursor.execute(f"{'DELETE FROM' if connection.vendor == 'sqlite' else 'TRUNCATE'} {table}")
    began = time.perf_counter()
    with transaction.atomic():
        insert_rows(OperatingPeriod, columns, rows)
    return len(rows), time.perf_counter() - began


def apart(work: Callable[[], Any]) -> Any:
    """In a new process, since Django reads its database setting only once."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(work)


def measure(label: str, url: str, path: Path, rows: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as home:
        environment = Installation(home, url).environment
        os.environ.clear()
        os.environ.update(environment, DJANGO_SETTINGS_MODULE="reltest_site.settings")
        apart(start_campaign)
        who = ("--campaign", "Fleet", "--user", "supplier@example.org")
        seconds, megabytes, _output = run_command("import", str(path), *who)
        imported, bare = apart(bare_load)
    if imported != rows:
        raise SystemExit(f"{imported} periods were imported, not {rows}")
    print(
        f"{label:<10} {rows:>9,} periods {seconds:5.1f} s (target {SECONDS_TARGET})  "
        f"{megabytes:4.0f} MB (target {MEGABYTES_TARGET})  "
        f"{seconds / bare:.1f} times the bare load of {bare:.1f} s"
    )
    return seconds, megabytes


def main(sizes: list[int]) -> None:
    with tempfile.TemporaryDirectory() as folder, running_cluster() as cluster:
        paths = {rows: Path(folder, f"{rows}.csv") for rows in sizes}
        for rows, path in paths.items():
            write_log(path, rows)
        for label, new_url in (("SQLite", str), ("PostgreSQL", cluster.new_database)):
            figures = [measure(label, new_url(), path, rows) for rows, path in paths.items()]
            if sizes[-1] == 10 * sizes[0]:
                slower, larger = (b / a for a, b in zip(figures[0], figures[-1], strict=True))
                print(
                    f"{label:<10} ten times the rows: {slower:.1f} times the time, "
                    f"{larger:.1f} times the memory (target {GROWTH_TARGET})"
                )


if __name__ == "__main__":
    main([int(word) for word in sys.argv[1:]] or [100_000, 1_000_000])

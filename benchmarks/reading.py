"""`reltest evaluate` on made-up period logs of 100,000 and 1,000,000 rows.

Run from the repository root: python -m benchmarks.reading
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

PERIODS_PER_ITEM = 10
FAILURE_EVERY = 100
SECONDS_TARGET, MEGABYTES_TARGET, GROWTH_TARGET = 10, 1000, 12


def write_log(path: Path, rows: int, *, french: bool = False) -> float:
    """Write shuffled periods with nearly all their instants different. Returns their hours."""
    random = np.random.default_rng(1)
    item, turn = np.divmod(random.permutation(rows), PERIODS_PER_ITEM)
    start = turn * 3_000_000 + random.integers(0, 1_000_000, rows)
    length = random.integers(1, 2_000_000, rows)
    ends = (np.datetime64("2023-01-01T00:00:00") + at for at in (start, start + length))
    with path.open("w", encoding="cp1252" if french else "utf-8") as file:
        file.write("N° de série;Début;Fin;Événement\n" if french else "item,start,end,event\n")
        for row, (number, *instants) in enumerate(zip(item, *ends, strict=True)):
            texts = [str(instant) for instant in instants]
            event = "" if row % FAILURE_EVERY else "failure"
            if french:
                texts = [f"{t[8:10]}/{t[5:7]}/{t[:4]} {t[11:]}" for t in texts]
            file.write(",;"[french].join([f"SN{number:07}", *texts, event]) + "\n")
    return float(length.sum()) / 3600


def run_command(*words: str) -> tuple[float, float, bytes]:
    """The seconds that a `reltest` command took, its peak megabytes, and its output."""
    script = "import sys; from reltest_site.cli import main; sys.exit(main())"
    began = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", script, *words], stdout=subprocess.PIPE) as child:
        assert child.stdout
        output = child.stdout.read()
        _pid, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"reltest {words[0]} failed")
    return time.perf_counter() - began, usage.ru_maxrss / 1000, output


def measure(folder: Path, rows: int, *, french: bool = False) -> float:
    path = folder / "periods.csv"
    hours = write_log(path, rows, french=french)
    zone = "Europe/Paris" if french else "UTC"
    plan = ("--plan", "4:1", "--m0", "50000")
    seconds, megabytes, output = run_command(
        "evaluate", str(path), *plan, "--timezone", zone, "--merge-overlaps", "--json"
    )
    result = json.loads(output)
    # Local times gain or lose an hour at each clock change.
    if abs(result["total_time"] / hours - 1) > (1e-3 if french else 1e-9):
        raise SystemExit(f"T* is {result['total_time']}, and should be {hours}")
    form = "French, local time" if french else "ISO, UTC"
    print(
        f"{rows:>9,} rows, {form:<18} {seconds:5.1f} s (target {SECONDS_TARGET})"
        f"  {megabytes:4.0f} MB (target {MEGABYTES_TARGET})"
    )
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        small, large = (measure(Path(name), rows) for rows in (100_000, 1_000_000))
        measure(Path(name), 1_000_000, french=True)
    print(f"Ten times the rows: {large / small:.1f} times the time (target {GROWTH_TARGET})")


if __name__ == "__main__":
    main()

"""Issuing and verifying a usual report and one on 30,000 items, in a throw-away installation.

Run from the repository root: python benchmarks/report.py [FOLDER to keep the PDFs in]
"""

import os
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

ITEMS, FAILURES = 30_000, 10_000
HOUR = np.timedelta64(3600, "s")


def made_up_fleet() -> dict[str, bytes]:
    """Each item runs for up to two years; a third of them end in a failure."""
    generator = np.random.default_rng(605)
    start = np.datetime64("2020-01-01T00:00:00") + generator.integers(0, 4000, ITEMS) * HOUR
    end = start + generator.integers(100, 17_520, ITEMS) * HOUR
    periods = [f"GPU-{item:05d},{start[item]}Z,{end[item]}Z" for item in range(ITEMS)]
    failures = [f"GPU-{item:05d},{end[item]}Z,Memory error" for item in range(FAILURES)]
    return {
        "periods.csv": "\n".join(["item,start,end", *periods]).encode(),
        "failures.csv": "\n".join(["item,at,description", *failures]).encode(),
    }


def large_campaign(scenario: Any) -> Any:
    """Its plan decides late, so that the tables before and after the decision are both full."""
    from django.core.management import call_command

    from campaigns.services.campaigns import start_campaign
    from campaigns.services.imports.uploads import start_upload
    from importing import Source
    from plans.terminated import Request, design_terminated

    plan = design_terminated(Request(m0=26_000, total_time=2e8, alpha=0.1, beta=0.1)).plan
    campaign = scenario.draft(name="A fleet of 30,000", equipment="Graphics card", plan=plan)
    start_campaign(scenario.administration, campaign)
    sources = [Source(name, content) for name, content in made_up_fleet().items()]
    start_upload(scenario.supplier, campaign, sources, at_once=True)
    call_command("db_worker", batch=True, startup_delay=False, reload=False, verbosity=0)
    return campaign


def measure(label: str, scenario: Any, campaign: Any, target: int) -> bytes:
    """The best of three, password check and signing included; the first warms the process."""
    from reports.issuing import ReportOptions, current_report, issue_report, keyring
    from reports.verification.verify import verify

    user, seconds, busy = scenario.administration, [], []
    for _ in range(3):
        options = ReportOptions(
            "interim", replaces=str(current_report(campaign) or ""), reason="Timed again"
        )
        began, used = time.perf_counter(), time.process_time()
        report = issue_report(user, campaign, options, password=scenario.passwords[user.email])
        seconds.append(time.perf_counter() - began)
        busy.append(time.process_time() - used)
    began = time.perf_counter()
    result = verify(report.content, keyring().certificates())
    if not result.verified or result.assessment is None:
        sys.exit(f"{label}: the report does not verify")
    judged = result.assessment.evaluations[0]
    print(
        f"{label} ({judged.items:,} items, {judged.relevant_failures:,} relevant failures): "
        f"issued in {min(seconds):.1f} s (target: under {target} s; processor {min(busy):.1f} s; "
        f"first run {seconds[0]:.1f} s), "
        f"verified in {time.perf_counter() - began:.1f} s, {report.size / 1000:,.0f} kB"
    )
    return report.content


def main(home: str) -> None:
    for name in [
        name for name in os.environ if name.startswith(("RELTEST_", "DATABASE_", "EMAIL"))
    ]:
        del os.environ[name]
    os.environ.update(RELTEST_HOME=home, DJANGO_SETTINGS_MODULE="reltest_site.settings")
    from reltest_site.startup import open_database

    open_database()
    from reltest_site.demo import radios
    from reltest_site.demo.scenario import set_stage

    scenario = set_stage()
    began = time.perf_counter()
    scenario.administration.check_password("any")
    print(f"each issue includes {time.perf_counter() - began:.1f} s for the password's hash")
    for label, load, target in (("usual", radios.load, 3), ("large", large_campaign, 15)):
        pdf = measure(label, scenario, load(scenario), target)
        for folder in sys.argv[1:]:
            Path(folder, f"{label}.pdf").write_bytes(pdf)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)

"""Command lines with their exit statuses and JSON keys. Only add to these. The data are made up."""

import io
import json
import shlex
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from reltest_site.cli import main
from tests.compatibility.comparing import json_keys, part

FILES = {
    "periods.csv": "item,start,end\nA,2024-01-01,\nB,2024-01-01,2024-02-01\n",
    "failures.csv": "item,failed_at,type\n"
    + "".join(f"A,2024-01-{day:02} 12:00,Fan\n" for day in range(1, 32)),
    "running.csv": "item,time,event\nA,900,failure\nA,9000,end\n",
    "overlap.csv": "item,start,end\nA,2024-01-01,2024-01-09\nA,2024-01-05,2024-01-20\n",
    "more.csv": "item,start,end\nR-01,2024-06-01,2024-06-02\n",
    "table.csv": "0;;890\n1;;1440\n2;120;1500\n",
}
PLANS = (
    "plan show 4:2 --m0 1000",
    "plan show 5:3 --lambda0 900FIT",
    "plan show 2F --m0 500 --unit km",
    "plan terminated --m0 1000 --d 3 --alpha 10% --items 2 --end-per-item",
    "plan sequential --m0 1000 --d 3 --alpha 20% --max-time 2000",
    "plan sequential --m0 1000 --d 3 --alpha 20% --method wald",
    "plan contract table.csv --times-in unit --m0 1000 --d 3",
    "plan success-ratio --p0 0.9 --n 25 --alpha 0.1",
    "plan localisation --p1 0.85 --p2 0.10 --q1 0.65 --q2 0.20 --alpha 0.1",
)
IMPORT = "--campaign Radios --user maker@example.org"
LINES = (
    *("--help", "--version", "no-such-command", "serve --port x", "demo --port x", "worker --x"),
    *(f"{line} --json" for line in PLANS),
    "plan list --json",
    "plan show 5:3 --m0 1000 --oc --json",
    "plan success-ratio --p0 0.9 --n 25 --alpha 0.1 --oc --json",
    "plan show 9:9 --m0 1000",
    "evaluate running.csv --plan 5:3 --m0 1000 --json",
    "evaluate periods.csv --plan 4:2 --m0 5000 --as-of 2024-03-01 --json",
    "evaluate periods.csv failures.csv --plan 4:2 --m0 1000 --as-of 2024-03-01 --json",
    "evaluate periods.csv --plan per-item.json --as-of 2024-01-10 --json",
    "evaluate overlap.csv --plan 4:2 --m0 1000",
    "evaluate overlap.csv --plan 4:2 --m0 1000 --merge-overlaps",
    "evaluate absent.csv --plan 4:2 --m0 1000",
    "verify report.pdf --trust certificate.pem --json",
    "verify periods.csv --trust certificate.pem --json",
    "verify absent.pdf",
    f"import more.csv {IMPORT} --dry-run --json",
    f"import more.csv {IMPORT} --json",
    f"import absent.csv {IMPORT}",
    "account first-run",
    "account unlock maker@example.org",
    "account reset-password maker@example.org",
    "account name-administrator buyer@example.org",
    "account change-email auditor@example.org other@example.org",
    "account unlock nobody@example.org",
    *("key --json", "key rotate --json", "key export", "audit verify --json"),
    "backup backup.zip --json",
    "restore backup.zip",
)


def write_inputs():
    for name, content in FILES.items():
        Path(name).write_text(content)
    Path("per-item.json").write_text(run(f"{PLANS[3]} --json")[1])


def plan_documents():
    return {line: json.loads(run(f"{line} --json")[1]) for line in PLANS}


def describe():
    """Run every line on the open installation, in a folder that holds the inputs and a report."""
    from django.db import connection

    results = {line: run(line) for line in LINES}
    with connection.cursor() as cursor:
        cursor.execute("UPDATE campaigns_failure SET description = 'Behind the trail'")
    results["audit verify --json, after a change in the database"] = run("audit verify --json")
    connection.close()
    connection.settings_dict["NAME"] = "empty.sqlite3"
    results["restore --json, into an empty database"] = run("restore backup.zip --json")
    return {
        line: part([f"status {status}", *json_keys(json.loads(out) if "--json" in line else None)])
        for line, (status, out) in results.items()
    }


def run(line):
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()):
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
    return status, output.getvalue() or "null"

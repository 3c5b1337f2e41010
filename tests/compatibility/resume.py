"""Carries on with a release's database as its users would, and prints what they saw.

The release ran this too, which gave the expected answers. So only add to its steps.
Usage: python -m tests.compatibility.resume FIXTURES, in an empty folder.
"""

import gzip
import json
import shutil
import sys
from collections import defaultdict
from datetime import UTC, datetime
from pathlib import Path

from tests.compatibility.api_user import CAMPAIGN, PASSWORD, api_of, open_site
from tests.compatibility.interfaces import commands

RECORDS = (
    *("", "members/", "requirements/", "items/", "periods/", "readings/", "failures/"),
    *("classifications/", "corrections/", "corrective-actions/", "predictions/", "attachments/"),
    *("parts-lists/", "draws/", "trials/", "imports/", "approvals/", "audit/"),
)
PAGES = ("", "approvals/", "failures/", "uploads/2/", "uploads/3/")


def resume(fixtures):
    Path("home").mkdir()
    database = gzip.decompress((fixtures / "database.sqlite3.gz").read_bytes())
    Path("home", "reltest.sqlite3").write_bytes(database)
    open_site(Path("home"))
    buyer, maker = api_of("buyer"), api_of("maker")
    seen = {
        "records": {path: maker.get(CAMPAIGN + path) for path in RECORDS},
        "uploads": maker.get(CAMPAIGN + "uploads/"),
        "result": maker.get(CAMPAIGN + "result/"),
        "pages": _pages(),
        **_run_tasks(),
    }
    ready = maker.get(CAMPAIGN + "uploads/2/")
    maker.post(CAMPAIGN + "uploads/2/confirm/", revision=ready["revision"])
    for proposal in buyer.get(CAMPAIGN + "approvals/?state=proposed")["results"]:
        path = f"approvals/{proposal['kind']}/{proposal['id']}/approve/"
        buyer.post(CAMPAIGN + path, reason="Agreed")
    seen["after"] = {
        path: maker.get(CAMPAIGN + path) for path in ("uploads/", "approvals/", "result/")
    }
    seen["after"]["trail"] = buyer.get(CAMPAIGN + "audit/check/")
    for name in ("report.pdf", "certificate.pem"):
        shutil.copyfile(fixtures / name, name)
    commands.write_inputs()
    return seen | {"commands": commands.describe()}


def _pages():
    """Signed in with the stored password."""
    from django.test import Client

    client = Client(SERVER_NAME="localhost")
    client.post("/accounts/sign-in/", {"username": "maker@example.org", "password": PASSWORD})
    return {page: client.get(f"/campaigns/1/{page}").status_code for page in PAGES}


def _run_tasks():
    from django.core import mail
    from django.core.management import call_command
    from django_tasks_db.models import DBTaskResult

    queued = DBTaskResult.objects.filter(pk__in=[task.pk for task in DBTaskResult.objects.all()])
    queued.update(run_after=datetime(2024, 1, 1, tzinfo=UTC))  # due, whatever this clock says
    call_command("db_worker", "--batch", "--no-startup-delay", "--no-reload", verbosity=0)
    statuses = defaultdict(set)
    for path, status in queued.values_list("task_path", "status"):
        statuses[path].add(status)
    return {
        "tasks": {path: sorted(found) for path, found in statuses.items()},
        "mail": sorted({f"{message.to[0]}: {message.subject}" for message in mail.outbox}),
    }


if __name__ == "__main__":
    print(json.dumps(resume(Path(sys.argv[1]))))

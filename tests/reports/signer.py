"""A made-up campaign's report, signed and verified with no database."""

from reports import rendering
from reports.verification.verify import verify
from tests.reports.authority import make_key
from tests.reports.cases import case_of

KEY = make_key("Made-up ministry")
REJECTED = case_of()
CAMPAIGN = {
    "id": 1,
    "name": "Radios",
    "equipment": "Radio",
    "description": "",
    "administration": "Buying Office",
    "supplier": "Making Works",
    "is_made_up": False,
    "started_at": "2024-01-01T00:00:00+00:00",
    "counts_from": None,
    "logs_complete_through": "2024-06-01T00:00:00+00:00",
    "further_classes": {},
    "pending_proposals": 0,
    "audit": {"length": 1, "hash": "0" * 64},
}


def signed(case=REJECTED, kind="final", language="en", reservations=(), **names):
    heading = {"number": "RT-1", "kind": kind, "language": language}
    heading |= {"made_at": "2024-06-01T12:00:00+00:00", "approval": None, "supersedes": None}
    record = dict.fromkeys(("exclusions", "corrections", "contributions", "files", "notices"), ())
    record["reservations"] = [{"code": "made_up", "text": text} for text in reservations]
    return rendering.render_report(heading, record | {"campaign": CAMPAIGN | names}, case, KEY).pdf


def faults_of(pdf):
    return [check.detail for check in verify(pdf, [KEY.certificate]).checks if not check.passed]

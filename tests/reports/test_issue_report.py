import hashlib
import json

import pytest
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, connection, transaction
from django.db.models import QuerySet
from django.http import Http404

from accounts.errors import Conflict
from campaigns.audit.verify import campaign_faults
from campaigns.models import AuditEntry
from campaigns.services.campaigns import close_campaign, reopen_campaign
from campaigns.services.classifications import propose_classification
from campaigns.services.failures import log_failure
from plans.text import InputError
from reports import proof, rendering
from reports.anchors import report_faults
from reports.issuing import ReportOptions, draft_report, issue_report, keyring
from reports.models import Report
from reports.verification.verify import verify
from tests.cast import PASSWORD, hour
from tests.reports.cases import eventful_campaign, proof_in
from tests.triggers import triggers_off

pytestmark = pytest.mark.usefixtures("quick_pages")


@pytest.fixture
def issue(cast, campaign):
    def as_buyer(stage="interim", **options):
        return issue_report(
            cast.buyer, campaign, ReportOptions(stage, **options), password=PASSWORD
        )

    return as_buyer


@pytest.fixture
def while_rendering(monkeypatch):
    """Runs an action once, after the snapshot has been read and before the report is stored."""
    actions, real = [], rendering.to_pdf

    def to_pdf(*arguments):
        while actions:
            actions.pop()()
        return real(*arguments)

    monkeypatch.setattr(rendering, "to_pdf", to_pdf)
    return actions.append


def close(cast, campaign):
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(1000))


def test_an_issued_report_is_signed_stored_and_audited(campaign, issue):
    head = {"length": campaign.audit_length, "hash": campaign.audit_head}
    report = Report.objects.get(pk=issue().pk)
    pdf = bytes(report.content)
    assert verify(pdf, keyring().certificates()).verified
    assert report.sha256 == hashlib.sha256(pdf).hexdigest()
    assert proof_in(pdf)["campaign"]["audit"] == head
    assert proof_in(pdf)["report"]["approval"]["name"] == "Buyer"
    assert AuditEntry.objects.filter(campaign=campaign).last().action == "report issued"
    assert list(campaign_faults(campaign)) == []


@pytest.mark.parametrize(
    ("who", "refusal"),
    [("maker", PermissionDenied), ("auditor", PermissionDenied), ("rival", Http404)],
)
def test_only_the_administration_issues(cast, campaign, who, refusal):
    with pytest.raises(refusal):
        issue_report(getattr(cast, who), campaign, ReportOptions("interim"), password=PASSWORD)


def test_the_password_must_be_entered_again(cast, campaign):
    with pytest.raises(InputError, match="not your password"):
        issue_report(cast.buyer, campaign, ReportOptions("interim"), password="guess")
    assert not Report.objects.exists()


def test_a_campaign_that_has_not_started_has_no_report(cast, draft):
    with pytest.raises(Conflict, match="draft"):
        issue_report(cast.buyer, draft, ReportOptions("interim"), password=PASSWORD)


def test_a_final_report_needs_a_closed_campaign_with_nothing_pending(cast, campaign, item, issue):
    failure = log_failure(cast.maker, item, at=hour(5))
    propose_classification(cast.maker, failure, failure_class="misuse", evidence="x", stress="y")
    with pytest.raises(Conflict, match="closed campaign"):
        issue("final")
    close(cast, campaign)
    with pytest.raises(Conflict, match="Pending: 1"):
        issue("final")


def test_a_later_report_names_the_one_it_replaces_and_why(cast, campaign, issue):
    first = issue()
    close(cast, campaign)
    with pytest.raises(Conflict, match=first.number):
        issue("final")
    with pytest.raises(InputError, match="reason"):
        issue("final", replaces=first.number)
    second = issue("final", replaces=first.number, reason="The campaign is closed")
    assert second.number != first.number
    assert proof_in(second.content)["report"]["supersedes"] == {
        "number": first.number,
        "sha256": first.sha256,
        "reason": "The campaign is closed",
    }
    kept = Report.objects.get(pk=first.pk)
    assert (bytes(kept.content), kept.successor) == (first.content, second)


def test_a_verdict_other_than_the_one_seen_is_not_approved(issue):
    with pytest.raises(Conflict, match="verdict has changed"):
        issue(expected_conclusion="accept")


def test_of_two_reports_made_at_once_only_one_is_issued(issue, while_rendering):
    while_rendering(issue)
    with pytest.raises(Conflict, match="has been issued"):
        issue()
    assert Report.objects.count() == 1


def test_an_interim_report_keeps_to_its_snapshot(cast, campaign, item, issue, while_rendering):
    while_rendering(lambda: log_failure(cast.maker, item, at=hour(5)))
    report = issue()
    assert proof_in(report.content)["case"]["log"]["failures"]["item"] == []
    assert report.created_in == report.trail_length + 2
    assert list(report_faults(campaign)) == []


def test_a_final_report_is_refused_if_the_campaign_changed(cast, campaign, issue, while_rendering):
    def reopen_and_close():
        reopen_campaign(cast.buyer, campaign, reason="A late log")
        close(cast, campaign)

    close(cast, campaign)
    while_rendering(reopen_and_close)
    with pytest.raises(Conflict, match="changed while"):
        issue("final")


@pytest.mark.django_db(transaction=True)
def test_rendering_holds_no_lock_and_dying_there_leaves_nothing(campaign, issue, while_rendering):
    def die():
        assert not connection.in_atomic_block
        raise SystemExit

    while_rendering(die)
    with pytest.raises(SystemExit):
        issue()
    assert not Report.objects.exists()
    assert issue().number.endswith("-01")


def test_the_database_refuses_to_change_or_delete_a_report(issue):
    issue()
    for attempt in ("UPDATE reports_report SET size = 1", "DELETE FROM reports_report"):
        with pytest.raises(DatabaseError), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(attempt)


def test_a_trail_rewritten_after_a_report_is_found_out(campaign, issue):
    report = issue()
    with triggers_off():
        QuerySet(AuditEntry).filter(sequence=report.trail_length).update(hash="0" * 64)
        QuerySet(Report).update(trail_head="0" * 64)
    (fault,) = report_faults(campaign)
    assert f"not the one that {report.number} signed" in fault


def test_altered_report_bytes_are_found_out(campaign, issue):
    report = issue()
    with triggers_off():
        QuerySet(Report).update(content=report.content + b"\n")
    (fault,) = report_faults(campaign)
    assert "since it was signed" in fault


def test_a_draft_is_unsigned_and_leaves_no_trace(cast, campaign):
    result = verify(draft_report(cast.auditor, campaign), keyring().certificates())
    assert "not signed" in result.checks[1].detail
    assert not Report.objects.exists()
    with pytest.raises(Http404):
        draft_report(cast.rival, campaign)


def test_a_report_that_would_not_verify_is_not_issued(cast, monkeypatch):
    monkeypatch.setattr(proof, "encode", lambda p: json.dumps(p | {"exclusions": []}).encode())
    campaign = eventful_campaign(cast)
    with pytest.raises(InputError, match=r"would not verify.*with no approved exclusion"):
        issue_report(cast.buyer, campaign, ReportOptions("interim"), password=PASSWORD)
    assert not Report.objects.exists()


@pytest.mark.parametrize(
    ("options", "field"), [({"stage": "draft"}, "stage"), ({"language": "de"}, "language")]
)
def test_an_unknown_stage_or_language_is_refused(issue, options, field):
    with pytest.raises(InputError, match=f"The {field} must be one of"):
        issue(**options)
    assert not Report.objects.exists()

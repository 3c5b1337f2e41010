"""The pages and endpoints for issuing, downloading and verifying reports."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.db.models import QuerySet
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts.models import Organisation
from campaigns.models import AuditEntry, Campaign
from campaigns.services.campaigns import close_campaign, reopen_campaign
from reports.certificates import fingerprint, in_groups, read_certificates, to_pem
from reports.issuing import ReportOptions, current_report, issue_report, keyring
from reports.models import Report
from reports.verification.verify import verify
from tests.api import refusal
from tests.browser import check_accessible
from tests.cast import PASSWORD, hour
from tests.reports.authority import make_key
from tests.reports.cases import case_of, report_on
from tests.triggers import triggers_off

pytestmark = pytest.mark.usefixtures("quick_pages")
FORM = {"stage": "interim", "language": "en", "password": PASSWORD}


@pytest.fixture
def issue(cast, campaign):
    def next_report():
        options = ReportOptions(
            "interim", replaces=str(current_report(campaign) or ""), reason="A late log"
        )
        return issue_report(cast.buyer, campaign, options, password=PASSWORD)

    return next_report


def upload(client, pdf, **files):
    files = {
        name: SimpleUploadedFile(name, data) for name, data in {"report": pdf, **files}.items()
    }
    return client.post(reverse("reports:verify"), files).text


def test_a_form_sent_twice_issues_one_report(cast, campaign, signed_in):
    client, address = signed_in(cast.buyer), reverse("reports:issue", args=[campaign.pk])
    assert client.post(address, FORM).status_code == 302
    assert "has been issued" in client.post(address, FORM).text
    assert Report.objects.count() == 1


def test_guessing_the_password_ends_in_a_lock_out(cast, campaign, signed_in, settings):
    client, address = signed_in(cast.buyer), reverse("reports:issue", args=[campaign.pk])
    for _ in range(settings.AXES_FAILURE_LIMIT):
        client.post(address, FORM | {"password": "guess"})
    assert "Too many wrong passwords" in client.post(address, FORM).text
    assert not Report.objects.exists()


def test_a_superseded_report_is_listed_as_such_and_still_downloads(
    cast, campaign, signed_in, issue
):
    first, second = issue(), issue()
    client = signed_in(cast.auditor)
    listed = client.get(reverse("reports:list", args=[campaign.pk])).text
    assert f"Superseded by {second.number}: A late log" in listed
    download = client.get(reverse("reports:download", args=[campaign.pk, first.pk]))
    assert (download.getvalue(), download["Content-Type"]) == (first.content, "application/pdf")


def test_the_list_makes_as_many_queries_for_three_reports_as_one(cast, campaign, signed_in, issue):
    def queries():
        with CaptureQueriesContext(connection) as made:
            client.get(reverse("reports:list", args=[campaign.pk]))
        return [query["sql"] for query in made]

    client = signed_in(cast.maker)
    issue()
    for_one = queries()
    issue(), issue()
    assert len(queries()) == len(for_one)
    assert not any('"content"' in sql for sql in for_one)


def test_anyone_can_verify_but_only_a_member_learns_of_supersession(cast, client, signed_in, issue):
    first, second = issue(), issue()
    for page in (upload(client, first.content), upload(signed_in(cast.rival), first.content)):
        assert f"Verified: report {first.number}" in page
        assert second.number not in page
    assert f"superseded by {second.number}" in upload(signed_in(cast.maker), first.content)
    assert "has not been superseded" in upload(client, second.content)


def test_a_reopened_campaigns_report_is_not_called_current(cast, campaign, signed_in, api):
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(1))
    report = issue_report(cast.buyer, campaign, ReportOptions("final"), password=PASSWORD)
    client = signed_in(cast.maker)
    assert "current report" in upload(client, report.content)
    reopen_campaign(cast.buyer, campaign, reason="A late log")
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(2))
    listed = client.get(reverse("reports:list", args=[campaign.pk])).text
    for page in (upload(client, report.content), listed):
        assert "was reopened after this report" in page
        assert "campaign's current report" not in page
        assert ">Current<" not in page
    assert api(cast.maker, campaign).get(f"reports/{report.pk}/").json()["reopened_since"] is True


def test_the_page_and_the_api_check_the_trail_against_issued_reports(
    cast, campaign, signed_in, api, issue
):
    report = issue()
    assert api(cast.maker, campaign).get("audit/check/").json()["intact"]
    # The last entry is rewritten too, and the chain sealed again: only the signed PDF can tell.
    head = AuditEntry.objects.get(sequence=report.trail_length - 1).hash
    with triggers_off():
        for entry in AuditEntry.objects.filter(sequence__gte=report.trail_length):
            entry.reason, entry.previous_hash = "Rewritten", head
            entry.hash = head = entry.computed_hash()
            entry.save()
    QuerySet(Campaign).update(audit_head=head)
    fault = f"trail up to entry {report.trail_length} is not the one that {report.number} signed"
    assert api(cast.maker, campaign).get("audit/check/").json()["faults"] == [f"the {fault}"]
    assert (
        fault
        in signed_in(cast.maker).get(reverse("campaigns:audit-check", args=[campaign.pk])).text
    )
    Organisation.objects.filter(name="Making Works").update(name="Other Works")
    renamed = f"is “Other Works”, but was recorded as “Making Works” in {report.number}"
    assert api(cast.maker, campaign).get("audit/check/").json()["faults"][-1].endswith(renamed)


def test_a_foreign_report_needs_its_certificate_and_an_account(cast, client, signed_in):
    key = make_key("Another ministry")
    pdf, pem = report_on(case_of(), key), to_pem(key.certificate)
    as_stranger = upload(client, pdf, certificate=pem)
    assert "Unknown signer" in as_stranger
    assert "Computed again" not in as_stranger
    assert "Verified: report RT-TEST" in upload(signed_in(cast.auditor), pdf, certificate=pem)
    assert "not a certificate" in upload(client, pdf, certificate=b"text")
    assert "not a PDF" in upload(client, b"text")


def test_the_certificate_and_its_fingerprint_are_public(client, issue):
    download = client.get(reverse("reports:certificate")).getvalue()
    certificates = read_certificates(download, "download")
    assert verify(issue().content, certificates).verified
    assert in_groups(fingerprint(certificates[0])) in client.get(reverse("reports:verify")).text


def test_an_unusable_key_stops_issuing_but_no_page(
    cast, campaign, signed_in, monkeypatch, tmp_path
):
    monkeypatch.setenv("RELTEST_SIGNING_PKCS12", str(tmp_path / "absent.p12"))
    client = signed_in(cast.buyer)
    assert "key cannot be read" in client.get(reverse("reports:list", args=[campaign.pk])).text
    assert "absent.p12" in client.post(reverse("reports:issue", args=[campaign.pk]), FORM).text


def test_the_api_issues_lists_downloads_and_verifies(cast, campaign, api):
    buyer = api(cast.buyer, campaign)
    assert refusal(buyer.post("reports/", FORM | {"password": "guess"}))[:2] == (400, "password")
    first = buyer.post("reports/", FORM).json()
    assert refusal(buyer.post("reports/", FORM))[:2] == (409, "replaces")
    second = buyer.post("reports/", FORM | {"replaces": first["number"], "reason": "Late"}).json()
    assert buyer.get("reports/?current=true").json()["results"] == [second]
    assert buyer.get("reports/?current=maybe").status_code == 400

    pdf = buyer.get(f"reports/{first['id']}/download/").getvalue()
    sent = {"report": SimpleUploadedFile("report.pdf", pdf)}
    found = api(cast.maker).post("verify/", sent, format="multipart").json()
    assert (found["verified"], found["issued"]["superseded_by"]) == (True, second["number"])
    current = api(cast.rival).get("certificates/").json()[0]
    assert current["fingerprint"] == first["certificate_fingerprint"]
    draft = buyer.get("reports/draft/?language=fr").getvalue()
    assert "Verdict\u00a0: pas encore" in verify(draft, []).checks[-1].detail


@pytest.mark.browser
def test_issuing_and_verifying_in_a_browser(cast, campaign, open_page, tmp_path):
    page = open_page(cast.buyer, width=390)
    page.goto(reverse("reports:list", args=[campaign.pk]))
    page.get_by_role("link", name="Issue a report").click()
    check_accessible(page)
    page.get_by_label("Your password").fill(PASSWORD)
    page.get_by_role("button", name="Approve and sign").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Interim report").click()
    check_accessible(page)
    download.value.save_as(tmp_path / "report.pdf")
    page.get_by_role("link", name="verify a report here").click()
    page.get_by_label("The report").set_input_files(tmp_path / "report.pdf")
    page.get_by_role("button", name="Verify").click()
    page.get_by_role("heading", name="Verified: report").wait_for()
    check_accessible(page)
    assert verify((tmp_path / "report.pdf").read_bytes(), keyring().certificates()).verified

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from campaigns.services.members import add_member, members_of, remove_member
from reports.issuing import ReportOptions, issue_report
from tests.cast import PASSWORD

pytestmark = pytest.mark.usefixtures("quick_pages")


def test_the_supplier_alone_keeps_issued_reports_and_nothing_else(
    cast, campaign, signed_in, api, mail_set_up, mailoutbox
):
    add_member(cast.buyer, campaign, cast.rival, "supplier")  # as a subcontractor
    for member in members_of(campaign).exclude(user=cast.buyer):
        remove_member(cast.buyer, campaign, member, reason="Done")
    mailoutbox.clear()
    report = issue_report(cast.buyer, campaign, ReportOptions("interim"), password=PASSWORD)
    [message] = mailoutbox
    assert message.to == [cast.maker.email]
    assert report.number in message.body
    assert campaign.audit_head in message.body

    client, listed = signed_in(cast.maker), reverse("reports:list", args=[campaign.pk])
    download = reverse("reports:download", args=[campaign.pk, report.pk])
    assert listed in client.get("/").text
    page = client.get(listed).text
    assert download in page
    assert f'href="{campaign.get_absolute_url()}"' not in page
    assert "draft.pdf" not in page
    assert client.get(download).getvalue() == report.content
    for closed_to_them in ("reports:draft", "campaigns:overview", "campaigns:audit"):
        assert client.get(reverse(closed_to_them, args=[campaign.pk])).status_code == 404

    [found] = api(cast.maker).get("reports/").json()["results"]
    assert (found["campaign"], found["number"]) == (campaign.pk, report.number)
    theirs = api(cast.maker, campaign)
    assert theirs.get(f"reports/{report.pk}/download/").status_code == 200
    assert theirs.get("reports/draft/").status_code == theirs.get("result/").status_code == 404
    sent = {"report": SimpleUploadedFile("report.pdf", report.content)}
    assert api(cast.maker).post("verify/", sent, format="multipart").json()["issued"]

    for other in (cast.rival, cast.auditor):
        assert signed_in(other).get(download).status_code == 404
        assert api(other).get("reports/").json()["count"] == 0

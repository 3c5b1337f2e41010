import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from campaigns.services.campaigns import close_campaign, reopen_campaign, start_campaign
from campaigns.services.members import members_of, remove_member
from campaigns.services.statements import agree_specification, countersign, dissent
from reports.issuing import ReportOptions, current_report, issue_report
from tests.cast import PASSWORD, hour
from tests.reports.cases import pages_of, proof_in

LONG_DISSENT = "<b>Verdict: rejected</b>\n" + "The site was too hot. " * 60 + "That is all."


def close(cast, campaign):
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(1000))


def issue(cast, campaign, stage="final"):
    earlier = current_report(campaign)
    options = ReportOptions(stage, replaces=earlier.number if earlier else "", reason="Again")
    return issue_report(cast.buyer, campaign, options, password=PASSWORD)


def test_a_report_after_reopening_states_the_dissent_on_page_one_and_prints_it_whole(cast, draft):
    agree_specification(cast.maker, draft)
    start_campaign(cast.buyer, draft)
    close(cast, draft)
    dissent(cast.maker, draft, text=LONG_DISSENT)
    reopen_campaign(cast.buyer, draft, reason="To be rid of it")
    remove_member(cast.buyer, draft, members_of(draft).get(user=cast.maker), reason="Troublesome")
    first, *others = pages_of(issue(cast, draft, "interim").content)
    assert "The supplier has entered a statement of dissent (Maker, " in first
    assert "The supplier agreed to the specification (Maker, " in first
    assert "The supplier has no member of its own left" in first
    printed = " ".join(others)
    assert "<b>Verdict: rejected</b>" in printed
    assert (printed.count("hot."), printed.count("That is all.")) == (60, 1)


@pytest.mark.usefixtures("quick_pages")
def test_a_late_statement_shows_beside_the_report_and_goes_into_the_next(
    cast, campaign, signed_in, api
):
    close(cast, campaign)
    report = issue(cast, campaign)
    listed = reverse("reports:list", args=[campaign.pk])
    assert "Enter a statement of dissent" in signed_in(cast.maker).get(listed).text
    dissent(cast.maker, campaign, text="The site was too hot.")
    client, sent = signed_in(cast.auditor), SimpleUploadedFile("report.pdf", report.content)
    page = client.get(listed).text
    assert "The site was too hot." in page
    assert "has changed since" not in page
    assert "The site was too hot." in client.post(reverse("reports:verify"), {"report": sent}).text

    reopen_campaign(cast.buyer, campaign, reason="A late ticket")
    close(cast, campaign)
    countersign(cast.maker, campaign)  # of another closing than the first report's
    carried = proof_in(issue(cast, campaign).content)["supplier_statements"]
    assert [(each["stance"], each["standing"]) for each in carried] == [
        ("dissent", "replaced"),
        ("countersignature", "holds"),
    ]
    reports = api(cast.auditor, campaign).get("reports/").json()["results"]
    beside = [[each["stance"] for each in found["later_statements"]] for found in reports]
    assert beside == [[], ["dissent"]]

"""One campaign from its creation to a verified report, played by its three roles."""

import re

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from tests.browser import check_accessible, go, send
from tests.cast import PASSWORD

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]


def verdict(page):
    go(page, "Overview")
    return expect(page.locator(".verdict"))


def set_up(buyer):
    check_accessible(buyer)
    go(buyer, "New campaign")
    fields = {"Campaign name": "Lot 7", "Equipment type": "Radio", "Supplier": "Making Works"}
    buyer.get_by_text("My contract names a test plan").click()
    buyer.get_by_label("Plan named in the contract").select_option("4:2")
    buyer.get_by_role("radio", name="The MTBF that should pass").check()
    send(buyer, "Create the draft", fields | {"MTBF in the contract": "100"})
    go(buyer, "Review the plan")
    expect(buyer.get_by_text("12.8 %").first).to_be_visible()
    go(buyer, "Start the campaign")
    send(buyer, "Freeze and start")


def invite(buyer, page, user, role):
    go(buyer, "Members")
    go(buyer, "Invite")
    buyer.get_by_role("radio", name=role).check()
    if role == "Auditor":
        buyer.get_by_label("organisation").fill("Audit Bureau")
    send(buyer, "Invite", {"Email address": user.email})
    page.goto(buyer.get_by_role("textbox").input_value())
    check_accessible(page)
    send(page, "Join")
    buyer.goto(page.url)


def log_on_a_phone(maker):
    go(maker, "Items")
    go(maker, "Add items")
    send(maker, "Add the items", {"Serial numbers": "R-001\nR-002\nR-003"})
    maker.get_by_label("Tick all on this page").check()
    maker.get_by_label("R-003").uncheck()
    maker.get_by_label("At", exact=True).fill("2024-01-01T00:00")
    send(maker, "Apply")
    expect(maker.get_by_text("2 items were started.")).to_be_visible()

    go(maker, "Overview")
    go(maker, "Log a failure")
    maker.get_by_label("Item", exact=True).press_sequentially("002")
    expect(maker.locator("datalist option").first).to_have_attribute("value", "R-002")
    maker.get_by_label("Item", exact=True).fill("R-002")
    send(maker, "Log the failure", {"Failed at": "2024-01-02T16:00", "What happened": "Dead"})
    go(maker, "Back in service")
    send(
        maker, "Put it back in service", {"Running again since": f"{timezone.now():%Y-%m-%dT%H:%M}"}
    )
    expect(maker.get_by_text("R-002 has been in service since")).to_be_visible()

    go(maker, "Overview")
    go(maker, "Log a reading")
    maker.get_by_label("Item", exact=True).fill("R-009")
    send(maker, "Log the reading", {"Reading, in hours": "0"})
    expect(maker.get_by_text("No serial number in this campaign contains “R-009”.")).to_be_visible()
    maker.get_by_label("Item", exact=True).fill("R-003")
    send(maker, "Log the reading")
    go(maker, "Operating periods")


def propose(maker):
    go(maker, "Failures")
    go(maker, "#1 R-002")
    go(maker, "Misuse")
    evidence = {"name": "surge.txt", "mimeType": "text/plain", "buffer": b"6 kV at 16:00"}
    maker.get_by_label("Files").set_input_files(evidence)
    send(maker, "Propose", {"The stress": "6 kV against 2 kV", "Evidence": "The surge counter"})
    maker.get_by_role("link", name="Correct", exact=True).click()
    send(maker, "Enter the correction", {"Failed at": "2024-01-02T18:00", "Reason": "A slip"})
    expect(maker.get_by_text("Your change is proposed")).to_be_visible()


def decide(buyer):
    go(buyer, "Campaigns")
    go(buyer, "Decide on 2 proposals")
    go(buyer, "Exclusion: #1 R-002")
    go(buyer, "Approve")
    send(buyer, "Approve", {"Reason": "The counter was read."})
    expect(buyer.get_by_text("Proposal 2 of 2")).to_be_visible()
    send(buyer, "Decline", {"Your reason": "The alarm log says 16:00."})


def close_and_issue(buyer):
    go(buyer, "Close the campaign")
    send(buyer, "Close the campaign", {"The logs are complete": "2024-02-01T00:00"})
    go(buyer, "Go to the reports")
    go(buyer, "Issue")
    buyer.get_by_role("radio", name="Final").check()
    send(buyer, "Approve and sign", {"Your password": PASSWORD})


def audit(auditor, folder):
    go(auditor, "Audit trail")
    go(auditor, "Exclusion approved")
    expect(auditor.get_by_text("The counter was read.").first).to_be_visible()
    audit_report(auditor, folder)


def audit_report(auditor, folder):
    go(auditor, "Audit trail")
    go(auditor, "Check the trail")
    expect(auditor.get_by_role("heading", level=1)).to_contain_text("intact")
    go(auditor, "Reports")
    with auditor.expect_download() as download:
        auditor.get_by_role("link", name="Final report").first.click()
    download.value.save_as(folder / "report.pdf")
    go(auditor, "Verify")
    auditor.locator("input[type=file]").first.set_input_files(folder / "report.pdf")
    send(auditor, "Verify")
    expect(auditor.locator(".verdict.accept")).to_contain_text("Verified")


def test_three_roles_take_a_campaign_to_a_verified_report(cast, open_page, tmp_path):
    buyer, maker = open_page(cast.buyer), open_page(cast.maker, width=390)
    auditor = open_page(cast.auditor)
    set_up(buyer)
    verdict(buyer).to_contain_text("Undecided. No test time is logged yet.")
    invite(buyer, maker, cast.maker, "Supplier")
    invite(buyer, auditor, cast.auditor, "Auditor")

    log_on_a_phone(maker)
    propose(maker)
    # Plan 4:2 accepts one failure at 2.89 m0, and none at 2.2 m0.
    verdict(maker).to_contain_text("run 289 h, with 1 failure that counts")
    decide(buyer)
    verdict(buyer).to_contain_text(re.compile("8 January 2024.*220 h, with no failure", re.DOTALL))

    close_and_issue(buyer)
    verdict(auditor).to_contain_text("Accept")
    expect(auditor.get_by_role("link", name="Log a failure")).to_have_count(0)
    audit(auditor, tmp_path)

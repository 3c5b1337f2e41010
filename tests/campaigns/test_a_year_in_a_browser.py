"""A made-up year of 40 radios, played by the three roles to a T* that is worked out by hand."""

import pytest
from playwright.sync_api import expect

from campaigns.models import Campaign
from plans.catalogue import catalogue_plan
from tests.browser import check_accessible, go, send
from tests.campaigns.imports.support import standing
from tests.campaigns.test_whole_campaign_in_a_browser import audit_report
from tests.cast import PASSWORD

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]

HOURS_DOWN = {
    "R-007, repaired": 48,
    "R-012, until its spare ran": 6,
    "R-031, as corrected": 48,
    "ticket 1": 24,
    "ticket 2, closed a month later": 96,
    "ticket 3": 12,
}
TOTAL = 40 * 366 * 24 - sum(HOURS_DOWN.values())
TICKETS = "Ticket,Serial,Fault date,Restored,Symptom\nINC-1,R-003,2024-09-03,2024-09-04,No sound\n"
SEPTEMBER = TICKETS + "INC-2,R-025,2024-09-28,,Dead\n"
OCTOBER = (
    TICKETS + "INC-2,R-025,2024-09-28,2024-10-02,Dead\n"
    "INC-3,R-040,2024-10-20 06:00,2024-10-20 18:00,Drift\n"
)


def list_the_fleet(maker):
    radios = [f"R-{n:03}\t{'North' if n <= 20 else 'South'}" for n in range(1, 41)]
    go(maker, "Items")
    go(maker, "Add items")
    send(maker, "Add the items", {"Serial numbers": "\n".join(radios)})
    go(maker, "Add items")
    maker.get_by_label("These are spares").check()
    send(maker, "Add the items", {"Serial numbers": "SP-1\nSP-2"})
    maker.get_by_label("Tick all on this page").check()
    maker.get_by_label("SP-1").uncheck()
    maker.get_by_label("SP-2").uncheck()
    maker.get_by_label("At", exact=True).fill("2024-01-01T00:00")
    send(maker, "Apply")
    expect(maker.get_by_text("40 items were started.")).to_be_visible()


def log_failure(maker, serial, at, answer="It is down", fields=None):
    go(maker, "Log a failure")
    maker.get_by_label("Item", exact=True).fill(serial)
    maker.get_by_label(answer).check()
    send(maker, "Log the failure", {"Failed at": at, "What happened": "No output"} | (fields or {}))


def repair_one_and_swap_another(maker):
    log_failure(maker, "007", "2024-01-10T08:00")
    go(maker, "Back in service")
    expect(maker.get_by_label("Running again since")).to_be_empty()  # It is months ago.
    send(maker, "Put it back in service", {"Running again since": "2024-01-12T08:00"})
    spare = {"Replaced by the spare": "SP-1", "Back in service at": "2024-03-05T16:00"}
    log_failure(maker, "012", "2024-03-05T10:00", "A spare took its place", spare)
    go(maker, "Swap back")
    send(maker, "Swap them back", {"Swapped back at": "2024-04-02T09:00"})


def correct_a_slip(maker, buyer):
    restored = {"Back in service at": "2024-06-04T00:00"}
    log_failure(maker, "021", "2024-06-01T00:00", "It is running again", restored)
    go(maker, "Correct")
    maker.get_by_label("Item", exact=True).fill("R-031")
    send(maker, "Enter the correction", {"Failed at": "2024-06-02T00:00", "Reason": "Two slips"})
    go(buyer, "Approvals")
    go(buyer, "Review 1 proposal")
    send(buyer, "Approve", {"Your reason": "The site log agrees."})


def upload(maker, name, text):
    go(maker, "Import and export")
    go(maker, "Import a log")
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    maker.locator("input[type=file]").set_input_files(file)
    send(maker, "Preview")
    expect(maker.get_by_text("Ready to import")).to_be_visible()
    send(maker, "Import")


def close_and_issue(maker, buyer):
    for party in (maker, buyer):
        party.goto(f"{Campaign.objects.get().get_absolute_url()}sign-offs/new/")
        party.locator("[name=through]").fill("2025-01-01T00:00")
        expect(party.get_by_text(f"{TOTAL:,} h")).to_be_visible()
        send(party, "Sign off")
    go(buyer, "Overview")
    go(buyer, "Close the campaign")
    send(buyer, "Close the campaign", {"The logs are complete": "2025-01-01T00:00"})
    go(buyer, "Go to the reports")
    go(buyer, "Issue")
    buyer.get_by_role("radio", name="Final").check()
    send(buyer, "Approve and sign", {"Your password": PASSWORD})


def test_a_year_of_daily_work_gives_the_hand_figure(cast, open_page, tmp_path):
    campaign = cast.running(plan=catalogue_plan("4:2", 50_000))
    maker, buyer, auditor = (
        open_page(cast.maker, 390),
        open_page(cast.buyer),
        open_page(cast.auditor),
    )
    for page in (maker, buyer, auditor):
        page.goto(campaign.get_absolute_url())
    list_the_fleet(maker)
    repair_one_and_swap_another(maker)
    correct_a_slip(maker, buyer)
    upload(maker, "september.csv", SEPTEMBER)
    go(buyer, "Overview")
    expect(buyer.locator(".down-now")).to_contain_text("R-025")
    upload(maker, "october.csv", OCTOBER)
    close_and_issue(maker, buyer)

    assert standing(campaign) == (TOTAL, 6) == (351_126, 6)
    auditor.reload()
    check_accessible(auditor)
    # Plan 4:2 accepts three failures at 4.28 m0, which came before the fourth.
    expect(auditor.locator(".verdict")).to_contain_text("214,000 h, with 3 failures")
    expect(auditor.get_by_text("351,126").first).to_be_visible()
    go(auditor, "Items")
    for serial, hours in (("R-021", "8,784"), ("R-031", "8,736"), ("SP-1", "665"), ("SP-2", "0")):
        expect(auditor.get_by_role("row", name=serial)).to_contain_text(f"{hours} h")
    audit_report(auditor, tmp_path)

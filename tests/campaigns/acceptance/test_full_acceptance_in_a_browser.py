"""A campaign of simulated failures and a prediction, from its draft to a report that verifies."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from analysis.prediction import STATEMENTS
from tests.browser import go, send
from tests.cast import PASSWORD

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]
EXAMPLES = Path(__file__).parents[3] / "examples"
REQUIREMENTS = {
    "Detection probability": {"Required detection probability": "90 %"},
    "Localisation efficiency": {
        f"({name})": share
        for name, share in {"p1": "85 %", "p2": "10 %", "q1": "65 %", "q2": "20 %"}.items()
    },
    "Mean duration": {"Acceptable mean": "30"},
    "Complete unavailability": {"Specified value": "3"},
}


def specify(buyer):
    go(buyer, "Specification")
    for characteristic, fields in REQUIREMENTS.items():
        go(buyer, "Add a requirement")
        go(buyer, characteristic)
        if characteristic == "Mean duration":
            buyer.get_by_label("What is timed").select_option("repair")
        send(buyer, "Add the requirement", fields)
    go(buyer, "Start the campaign")
    send(buyer, "Freeze and start")


def simulate(buyer, maker):
    go(maker, "Simulation")
    go(maker, "Enter the parts list")
    send(maker, "Save the list", {"paste the rows": (EXAMPLES / "parts.csv").read_text()})
    go(buyer, "Simulation")
    go(buyer, "Read it and agree")
    go(buyer, "Agree to the list")
    send(buyer, "Agree")
    go(buyer, "Draw the failures")
    expect(buyer.get_by_label("Failures to draw")).to_have_value("30")
    send(buyer, "Draw")
    go(buyer, "Worksheet")
    expect(buyer.get_by_role("row")).to_have_count(31)

    go(maker, "Simulation")
    go(maker, "Record a trial")
    maker.get_by_label("Yes").check()
    send(maker, "Record the trial", {"How many units": "1", "Minutes to repair": "22"})
    expect(maker.get_by_label("Trial number")).to_have_value("2")
    go(maker, "Cancel")
    expect(maker.get_by_text("29 more observations are needed")).to_be_visible()
    go(maker, "Upload trials")
    maker.get_by_label("File").set_input_files(EXAMPLES / "trials.csv")
    send(maker, "Record the trials")
    expect(maker.get_by_text("29 new trials were recorded")).to_be_visible()
    go(maker, "Detection probability")
    expect(maker.get_by_role("heading", level=1)).to_contain_text("accepted. 2 of 25")


def predict(buyer, maker):
    go(maker, "Overview")
    go(maker, "Complete unavailability")
    go(maker, "Submit the prediction")
    maker.get_by_label("Supporting files").set_input_files(EXAMPLES / "parts.csv")
    maker.get_by_label("Time to repair").check()
    fields = dict.fromkeys(STATEMENTS.values(), "Made up.") | {"Predicted value": "1.9"}
    send(maker, "Submit the prediction", fields)
    expect(maker.get_by_role("heading", level=1)).to_contain_text("agreement to the data sources")
    go(buyer, "Approvals")
    go(buyer, "Prediction: Complete unavailability")
    go(buyer, "Approve")
    send(buyer, "Approve", {"Reason": "The sources are sound."})


def test_a_full_acceptance_ends_in_a_report_that_verifies(cast, open_page, tmp_path):
    campaign = cast.draft(plan=None)
    buyer, maker = open_page(cast.buyer), open_page(cast.maker, width=390)
    buyer.goto(campaign.get_absolute_url())
    specify(buyer)
    maker.goto(campaign.get_absolute_url())
    simulate(buyer, maker)
    predict(buyer, maker)
    go(buyer, "Overview")
    expect(buyer.get_by_role("heading", level=1)).to_have_text(
        "Provisionally accepted. All 4 requirements are met."
    )

    go(buyer, "Close the campaign")
    send(buyer, "Close the campaign")
    go(buyer, "Reports")
    go(buyer, "Issue")
    send(buyer, "Approve and sign", {"Your password": PASSWORD})
    with buyer.expect_download() as download:
        buyer.get_by_role("link", name="Final report").first.click()
    download.value.save_as(report := tmp_path / "report.pdf")
    go(buyer, "Verify")
    buyer.get_by_label("The report").set_input_files(report)
    send(buyer, "Verify")
    expect(buyer.locator(".verdict.accept")).to_contain_text("Verified")
    expect(buyer.get_by_text("all 4 requirements are met").first).to_be_visible()

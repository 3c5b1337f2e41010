import re

import pytest
from django.urls import reverse

from campaigns.models import Campaign
from campaigns.services.campaigns import close_campaign
from reports.issuing import ReportOptions, issue_report, keyring
from reports.verification.verify import verify
from tests.api import refusal
from tests.campaigns.kinds.cases import END, quarter, text_of, url
from tests.cast import PASSWORD
from tests.reports.cases import pages_of

NAMES = {"name": "Radios", "equipment": "Radio", "supplier": "Making Works"}
FORM = NAMES | {"unit": "h", "time_zone": "UTC", "validity_test": "preferred", "confidence": 0.8}
# 2,230 h over 3 failures, and 2,230/(2,230 + 54).
FIGURES = ("2,230 h", "743.3 h", "97.64 %")


def test_it_is_chosen_at_creation_and_takes_no_requirement(cast, signed_in, api):
    signed_in(cast.buyer).post(reverse("campaigns:new"), FORM | {"monitoring": "on"})
    program = api(cast.buyer, Campaign.objects.get())
    assert [each["characteristic"] for each in program.get("requirements/").json()["results"]] == [
        "monitoring"
    ]
    assert (
        "first remove “Monitoring”" in program.post("requirements/pattern/", {"failures": 3}).text
    )
    both = NAMES | {"monitoring": True, "plan": {"name": "4:2", "m0": 1000}}
    assert refusal(api(cast.buyer).post("campaigns/", both))[:2] == (400, "monitoring")


def test_it_gives_figures_and_no_verdict(
    cast, signed_in, api, mail_set_up, mailoutbox, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        campaign = quarter(cast, monitoring=True)
    assert mailoutbox == []
    client = signed_in(cast.buyer)
    pages = [text_of(client.get(url(name, campaign))) for name in ("overview", "close", "items")]
    assert [each for each in (*FIGURES, "February 2024 656 h 1") if each not in pages[0]] == []
    assert "2,130" in pages[2]
    home = text_of(client.get("/"))
    assert "Monitoring The MTBF is about 743.3 h." in home
    assert [re.findall("(?i)verdict|undecided|accept|reject", each) for each in pages] == [[]] * 3
    assert "close the campaign" not in home
    result = api(cast.buyer, campaign).get("result/").json()
    (finding,) = result["findings"]
    assert {result["conclusion"], result["agreed_conclusion"], finding["verdict"]} == {"none"}
    assert finding["result"]["availability"]["value"] == pytest.approx(2230 / 2284)


def test_its_report_states_the_figures_and_verifies(cast, signed_in, api):
    campaign = quarter(cast, monitoring=True)
    close_campaign(cast.buyer, campaign, logs_complete_through=END)
    supplier = signed_in(cast.maker)
    seen = supplier.get(url("countersign", campaign)).context["view"].seen
    supplier.post(url("countersign", campaign), {"seen": seen, "password": PASSWORD})
    options = ReportOptions("final", expected_conclusion="none")
    pdf = bytes(issue_report(cast.buyer, campaign, options, password=PASSWORD).content)
    expected = ("Figures only: no verdict", "has countersigned", *FIGURES)
    assert [each for each in expected if each not in pages_of(pdf)[0]] == []
    found = verify(pdf, keyring().current_and_earlier()).to_json()
    assert (found["verified"], found["recomputed"]["conclusion"]) == (True, None)
    assert api(cast.auditor, campaign).get("reports/").json()["results"][0]["conclusion"] == "none"
    assert "RT-" in text_of(supplier.get(reverse("reports:list", args=[campaign.pk])))

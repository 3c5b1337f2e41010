"""Made-up logs and campaigns for the tests of charts and reports."""

import json
import os
import shutil
import subprocess
from io import BytesIO

import numpy as np
import pytest
from django.core.files.base import ContentFile
from pypdf import PdfReader, PdfWriter

from analysis.case import Case
from analysis.log import Failures, Log, Periods
from analysis.requirement import Requirement
from campaigns.services import classifications, corrections, corrective_actions
from campaigns.services.attachments import attach
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from plans.catalogue import catalogue_plan
from reports.rendering import render_report
from tests.cast import hour


def running_time_log(failure_times, end):
    """One item that runs from 0 to `end`."""
    zeros = np.zeros(len(failure_times), np.int64)
    one = np.ones(1, np.int64)
    return Log(
        items=["A"],
        periods=Periods(one * 0, one * 0.0, one * float(end), one * np.nan, one, one > 0),
        failures=Failures(zeros, np.array(failure_times, np.float64), zeros),
        dated=False,
    )


def case_of(failure_times=(100, 200, 300, 900), end=1000, plan=None):
    """By default plan 4:2 rejects it at the third failure, since 300 h is within 0.35 m0."""
    requirement = Requirement("1", "MTBF", plan or catalogue_plan("4:2", 1000))
    return Case(running_time_log(failure_times, end), (requirement,))


def report_on(case, key, language="en"):
    heading = {
        "number": "RT-TEST",
        "kind": "standalone",
        "language": language,
        "made_at": "2024-06-01T12:00:00+00:00",
        "approval": None,
        "supersedes": None,
    }
    lists = {
        name: [] for name in ("exclusions", "corrections", "contributions", "files", "notices")
    }
    return render_report(heading, {"campaign": None, **lists}, case, key).pdf


def blank_pdf():
    file, writer = BytesIO(), PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write(file)
    return file.getvalue()


def proof_in(pdf):
    return json.loads(PdfReader(BytesIO(pdf)).attachments["reltest-proof.json"][0])


def poppler(program, *arguments, pdf=None):
    if shutil.which(program) is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} (poppler) is missing")
    return subprocess.run([program, *arguments], input=pdf, capture_output=True).stdout.decode()


def pages_of(pdf):
    """Each page's text as poppler reads it, with single spaces."""
    text = poppler("pdftotext", "-raw", "-", "-", pdf=pdf)
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def eventful_campaign(cast, **settings):
    """Four radios run 1,000 h each. Of seven failures one is void and three are excluded, so plan
    4:2 accepts with two at 3,590 h, before the last. With all counted it would continue."""
    maker, buyer = cast.maker, cast.buyer
    campaign = cast.running(**settings)
    items = add_items(maker, campaign, ["R-01", "R-02", "R-03", "R-04"])
    for item in items:
        log_period(maker, item, start=hour(0), end=hour(1000))

    def failure(index, at, text, kind=""):
        return log_failure(maker, items[index], at=hour(at), description=text, failure_type=kind)

    primary = failure(0, 200, "Regulator shorted", "Power supply")
    secondary = failure(0, 200, "Amplifier burnt out")
    struck = failure(1, 400, "Receiver dead after a storm")
    failure(2, 500, "Reboots in a loop", "Watchdog")
    redated = failure(3, 650, "Display blank")
    twice = failure(3, 651, "Display blank again")
    log_failure(buyer, items[1], at=hour(950), description="Fan seized")
    proposals = [
        classifications.propose_classification(
            maker, secondary, failure_class="secondary", evidence="Overvoltage log", primary=primary
        ),
        classifications.propose_classification(
            maker, struck, failure_class="misuse", evidence="Scorched mast", stress="Lightning"
        ),
    ]
    attach(maker, proposals[1], ContentFile(b"made-up photograph", name="mast.jpg"))
    for proposal in proposals:
        classifications.approve_classification(buyer, proposal, reason="Seen on site")
    action = corrective_actions.propose_corrective_action(
        maker,
        campaign,
        failure_type="Watchdog",
        description="Firmware 2.1",
        applied_at=hour(600),
        applied_to_all=True,
        proof="No reboot in the soak test",
    )
    corrective_actions.approve_corrective_action(buyer, action, reason="Agreed at the review")
    corrections.correct(buyer, redated, {"at": hour(640)}, reason="Clock was wrong")
    voiding = corrections.void(maker, twice, reason="Logged twice")
    corrections.approve_correction(buyer, voiding, reason="A duplicate")
    campaign.refresh_from_db()
    return campaign

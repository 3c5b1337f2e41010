"""Has veraPDF validate a report of each kind as PDF/A-3u. Its argument is Java's class path.

One Java process checks each file while the next is being made. All the data are made up.
veraPDF warns about the order of a table in Noto's CJK font, which breaks no rule of PDF/A.
"""
# ruff: noqa: E402  # Models can be imported only once Django has started.

import os
import subprocess
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path

from reltest_site.startup import open_database

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
open_database()

from cryptography.hazmat.primitives.asymmetric import rsa

from analysis.kinds import KINDS
from analysis.kinds.availability import AvailabilityTarget
from analysis.kinds.item_time import LeastItemTime
from reltest_site.cli import main
from reltest_site.demo import radios, switch, trams, tubes
from reltest_site.demo.scenario import set_stage
from reports.issuing import ReportOptions, draft_report, issue_report
from tests.campaigns.kinds.cases import quarter
from tests.cast import Cast
from tests.installation import ROOT
from tests.reports.authority import make_authority, make_key, write_pkcs12
from tests.reports.cases import blank_pdf, proof_in
from tests.reports.time_service import time_service

SCRIPTS = "Жук Ωμέγα 設備 かな 한글 مضخة משאבה पंप ปั๊ม ế ✓ 🔥"


def reports(folder):
    """Each report's description, and its bytes."""
    demo = set_stage()
    cast = Cast(demo.administration, demo.supplier, demo.auditor, rival=None)
    names = {"supplier": demo.supplier.organisation.name, "name": SCRIPTS, "equipment": SCRIPTS}

    def issued(campaign, *options):
        password = demo.passwords[cast.buyer.email]
        report = issue_report(cast.buyer, campaign, ReportOptions(*options), password=password)
        return bytes(report.content)

    yield "final, with simulations and predictions", issued(switch.load(demo), "final")
    yield "interim, in French, with two clauses", issued(trams.load(demo), "interim", "fr")
    yield "final, on items that are not repaired", issued(tubes.load(demo), "final")

    clauses = quarter(cast, AvailabilityTarget(0.99), LeastItemTime(500), **names)
    yield "draft, with two other clauses, in many scripts", draft_report(cast.auditor, clauses)
    yield "monitoring, in many scripts", issued(quarter(cast, monitoring=True, **names), "interim")

    log, pdf = ROOT / "examples/running-time.csv", folder / "standalone.pdf"
    with redirect_stdout(None):
        main(["evaluate", str(log), "--plan", "5:2", "--m0", "1000", "--report", str(pdf)])
    yield "from the command line", pdf.read_bytes()

    key = make_key("Ministère", make_authority(), key=rsa.generate_private_key(65537, 3072))
    with time_service(folder) as service:
        os.environ["RELTEST_SIGNING_PKCS12"] = str(write_pkcs12(folder / "own.p12", key, "secret"))
        os.environ["RELTEST_SIGNING_PASSWORD"] = "secret"
        os.environ["RELTEST_TIMESTAMP_URL"] = f"{service.url}/stamp"
        os.environ["no_proxy"] = "127.0.0.1"
        yield "countersigned, time-stamped, with an RSA key", issued(radios.load(demo), "final")


def validate(class_path, folder):
    command = ["java", "-XX:TieredStopAtLevel=1", "-cp", class_path, ROOT / ".ci/ValidatePdfA.java"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as java:
        expected, kinds = {}, set()

        def submit(name, pdf, verdict):
            (folder / name).write_bytes(pdf)
            print(folder / name, file=java.stdin, flush=True)
            expected[name] = verdict

        submit("a plain PDF, which must fail", blank_pdf(), "invalid")
        for name, pdf in reports(folder):
            submit(name, pdf, "valid")
            kinds |= {each["kind"] for each in proof_in(pdf)["case"]["requirements"]}
        answers = [line.split("\t") for line in java.communicate()[0].splitlines()]

    for name, verdict, broken_rules in answers:
        print(f"{verdict:8} {name}", broken_rules if verdict != expected[name] else "")
    assert {name: verdict for name, verdict, _rules in answers} == expected
    assert not (missing := {kind.name for kind in KINDS} - kinds), f"add a report with {missing}"


with tempfile.TemporaryDirectory() as scratch:
    validate(sys.argv[1], Path(scratch))

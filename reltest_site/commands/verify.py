"""`reltest verify`: check a report. It opens no database, uses no network and writes nothing."""

import argparse
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

from reltest_site.commands.file_arguments import matching_file, matching_files
from reltest_site.commands.output import add_json_flag, print_json
from reltest_site.home import home_folder
from reports.proof import MAX_REPORT_BYTES

if TYPE_CHECKING:
    from cryptography.x509 import Certificate

    from analysis.acceptance import Assessment
    from reports.verification.verify import Verification

NOT_VERIFIED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("report", type=Path, metavar="REPORT.pdf")
    parser.add_argument(
        "--trust",
        type=Path,
        action="append",
        metavar="CERT.pem",
        help="the issuer's certificate, or its authority's; may be repeated "
        "(default: this installation's own certificates)",
    )
    add_json_flag(parser)


def run(options: argparse.Namespace) -> int:
    from reports.verification.verify import verify

    report = _read(matching_file(options.report), MAX_REPORT_BYTES + 1)
    result = verify(report, _trusted(options.trust))
    if options.json:
        print_json(result.to_json())
    else:
        _describe(result)
    return 0 if result.verified else NOT_VERIFIED


def _trusted(paths: list[Path] | None) -> list["Certificate"]:
    from reports.certificates import MAX_CERTIFICATE_BYTES, read_certificates
    from reports.keys import Keyring

    if not paths:
        return Keyring.of_installation(home_folder()).certificates()
    return [
        certificate
        for path in matching_files(paths)
        for certificate in read_certificates(_read(path, MAX_CERTIFICATE_BYTES), str(path))
    ]


def _read(path: Path, most: int) -> bytes:
    with path.open("rb") as file:
        return file.read(most)


def _describe(result: "Verification") -> None:
    for check in result.checks:
        print(
            f"{check.status.upper() if check.status == 'failed' else check.status:<9}{check.claim}"
        )
        _say(check.detail, indent=9)
    if not result.verified:
        print("\nNOT VERIFIED. Do not rely on this file.")
        return
    if result.assessment:
        print("\nComputed here, to compare with the pages:")
        for role, name in result.names.items():
            _say(f"{role.capitalize()}: {name}", indent=2)
        _describe_findings(result.assessment)
    has_verdict = not result.assessment or result.assessment.conclusion
    claim = "its verdict follows" if has_verdict else "its figures follow"
    _say(f"Verified: report {result.number} is intact, and {claim} from its data.", 0)
    if result.is_provisional:
        subject = "that verdict is" if has_verdict else "those figures are"
        _say(f"It is an interim report, so {subject} provisional.", indent=0)
    for warning in result.warnings:
        print()
        _say(f"PLEASE NOTE: {warning}", indent=0)


def _describe_findings(assessment: "Assessment") -> None:
    for finding in assessment.findings:
        _say(f"{finding.title} ({finding.method})", indent=2)
        specified = f"Specified: {finding.specified}. " if finding.verdict else ""
        _say(f"{specified}Found: {finding.found}.", indent=4)
        if not finding.verdict:
            for label, value in finding.requirement.definition.working(finding.result):
                _say(f"{label}: {value}", indent=4)
        for line in (finding.sentence, *finding.reservations):
            _say(line, indent=4)
    print()


def _say(text: str, indent: int) -> None:
    """Words from the file must not be able to redraw the terminal."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    print(textwrap.indent(textwrap.fill(text, 100 - indent), " " * indent))

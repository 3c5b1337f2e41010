"""`reltest doctor`: check an installation in one go, and say what to change."""

import argparse
from collections import Counter

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from reltest_site.commands.output import add_json_flag, print_json, wrapped
from reltest_site.doctor.examination import examine
from reltest_site.doctor.findings import Finding, Status

LABELS = {Status.OK: "OK", Status.FAULT: "FAULT"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "It changes nothing, and exits with status 1 if it finds a fault."
    parser.add_argument(
        "--mail-to", type=_address, metavar="ADDRESS", help="also send a trial message there"
    )
    parser.add_argument("--strict", action="store_true", help="exit with 1 on a warning too")
    add_json_flag(parser)


def run(options: argparse.Namespace) -> int:
    findings = {}
    for name, finding in examine(options.mail_to):
        findings[name] = finding
        if not options.json:
            _print(name, finding)
    counts = Counter(finding.status for finding in findings.values())
    passed = not (counts[Status.FAULT] or (options.strict and counts[Status.WARNING]))
    if options.json:
        checks = [{"name": name, **finding._asdict()} for name, finding in findings.items()]
        print_json({"passed": passed, "checks": checks})
    else:
        print(f"\n{_count(counts, Status.FAULT).capitalize()}, {_count(counts, Status.WARNING)}.")
    return 0 if passed else 1


def _print(name: str, finding: Finding) -> None:
    lead = f"{LABELS.get(finding.status, finding.status):<9}{name:<12}"
    for line in finding.detail.splitlines():
        # An indented line is a command to copy, and must stay whole.
        print(lead + line if line.startswith(" ") else wrapped(lead, line), flush=True)
        lead = " " * len(lead)


def _count(counts: Counter[Status], status: Status) -> str:
    return f"{counts[status] or 'no'} {status}{'' if counts[status] == 1 else 's'}"


def _address(text: str) -> str:
    try:
        validate_email(text)
    except ValidationError:
        raise argparse.ArgumentTypeError(f"{text!r} is not an email address") from None
    return text

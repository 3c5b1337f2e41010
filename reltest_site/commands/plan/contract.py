"""`reltest plan contract`."""

import argparse
import codecs
import sys
from contextlib import nullcontext

from reltest_site.commands.file_arguments import matching_file
from reltest_site.commands.plan.options import (
    Subparsers,
    add_risks,
    add_saving,
    plan_parser,
    ratio,
    stated_mtbf,
)

SUMMARY = "check a contract's table of boundaries and give its exact risks"


def register(subparsers: Subparsers) -> None:
    parser = plan_parser(subparsers, "contract", SUMMARY, check)
    parser.add_argument(
        "table", metavar="FILE", help="lines of failures, reject time, accept time; - for stdin"
    )
    parser.add_argument(
        "--times-in",
        choices=("m0", "m1", "unit"),
        required=True,
        help="the times are multiples of m0 (IEC) or m1 (MIL-HDBK-781), or are in --unit",
    )
    add_risks(parser)
    parser.add_argument("--name", default="", help="what the contract calls the plan")
    add_saving(parser)


def check(options: argparse.Namespace) -> None:
    from plans.contract import Scale, contract_notices, contract_plan_for
    from plans.pasted import LONGEST_TEXT
    from reltest_site.commands.plan.saving import print_with_saving

    plan = contract_plan_for(
        _read(options.table, 4 * LONGEST_TEXT + 4),
        Scale(options.times_in),
        stated_mtbf(options),
        d=ratio(options, "d"),
        alpha=ratio(options, "alpha"),
        beta=ratio(options, "beta"),
        unit=options.unit,
        name=options.name,
    )
    print_with_saving(plan, options, notes=[str(notice) for notice in contract_notices(plan)])


def _read(path: str, most: int) -> str:
    with nullcontext(sys.stdin.buffer) if path == "-" else matching_file(path).open("rb") as file:
        content = file.read(most)
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        return content.decode()
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")

"""`reltest plan demonstrate`."""

import argparse

from plans import units
from reltest_site.commands.plan.options import Subparsers, add_saving, amount, plan_parser

SUMMARY = "design a test that demonstrates an MTBF at a confidence level"


def register(subparsers: Subparsers) -> None:
    parser = plan_parser(subparsers, "demonstrate", SUMMARY, design, takes_mtbf=False)
    parser.epilog = (
        "Give --failures to find the time, or --total-time to find the failures allowed. Add "
        "--time-per-item to find the number of items."
    )
    add = parser.add_argument
    add(
        "--mtbf",
        "--m1",
        required=True,
        metavar="M",
        help="the minimum MTBF to be demonstrated: 1000, '2 years', or a rate such as '900 FIT'",
    )
    add("--confidence", required=True, metavar="C", help="the confidence level: 0.9 or 90%%")
    add("--failures", type=int, metavar="c", help="the failures allowed")
    add("--total-time", metavar="T", help="the accumulated test time T*")
    add("--time-per-item", metavar="T", help="how long each item runs: 4380, or '6 months'")
    add_saving(parser)


def design(options: argparse.Namespace) -> None:
    from plans import demonstration
    from reltest_site.commands.plan.saving import print_with_saving

    request = demonstration.Demonstration(
        mtbf=units.parse_requirement(options.mtbf, options.unit, "mtbf"),
        confidence=units.parse_fraction(options.confidence, "confidence"),
        unit=options.unit,
        failures=options.failures,
        total_time=amount(options, "total_time"),
        items=options.items,
        time_per_item=amount(options, "time_per_item"),
    )
    plan = demonstration.demonstration_plan(request)
    notes = [str(notice) for notice in demonstration.demonstration_notices(plan)]
    print_with_saving(plan, options, notes, demonstration.demonstration_extras(plan))

"""`reltest plan terminated`."""

import argparse

from reltest_site.commands.plan.options import (
    Subparsers,
    add_risks,
    amount,
    plan_parser,
    ratio,
    stated_mtbf,
)

SUMMARY = "design a fixed-length test from two of test time, risk and D (clause 6)"


def register(subparsers: Subparsers) -> None:
    parser = plan_parser(subparsers, "terminated", SUMMARY, design)
    add_risks(parser)
    parser.add_argument("--total-time", metavar="T", help="the accumulated test time T*")
    parser.add_argument("--items", metavar="N", type=int, help="the number of items on test")
    parser.add_argument(
        "--time-per-item", metavar="T", help="how long each item runs: 4380, or '6 months'"
    )
    parser.add_argument(
        "--max-d", metavar="D", help="warn if the true discrimination ratio exceeds this"
    )
    parser.add_argument("--c", type=int, help="allow this many failures, whatever the rule says")
    parser.add_argument(
        "--guarantee", action="store_true", help="never let the true risks exceed those given"
    )
    parser.add_argument(
        "--end-per-item", action="store_true", help="end when each item has run its time"
    )
    parser.add_argument(
        "--no-replacement", action="store_true", help="failed items are not repaired or replaced"
    )


def design(options: argparse.Namespace) -> None:
    from plans.terminated.minimum import design_for
    from plans.terminated.tables import alternative_rows, design_extras, hand_rows
    from reltest_site.commands.plan.printing import print_plan, print_table

    result = design_for(
        stated_mtbf(options),
        unit=options.unit,
        total_time=amount(options, "total_time"),
        items=options.items,
        time_per_item=amount(options, "time_per_item"),
        alpha=ratio(options, "alpha"),
        beta=ratio(options, "beta"),
        d=ratio(options, "d"),
        max_d=ratio(options, "max_d"),
        c=options.c,
        guarantee=options.guarantee,
        ends_per_item=options.end_per_item,
        replaced=not options.no_replacement,
    )
    notes = [str(warning) for warning in result.warnings]
    if options.json:
        print_plan(result.plan, options, notes=notes, more_json=design_extras(result))
        return
    print_plan(result.plan, options, notes=notes)
    print_table("One failure fewer or more (choose with --c)", alternative_rows(result))
    print_table("Check by hand (Annex A)", hand_rows(result))

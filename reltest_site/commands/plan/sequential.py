"""`reltest plan sequential`."""

import argparse

from plans.plan import Method
from plans.text import InputError
from reltest_site.commands.plan.options import (
    Subparsers,
    add_risks,
    amount,
    plan_parser,
    ratio,
    stated_mtbf,
)

SUMMARY = "design a test that stops as soon as the evidence is enough"


def register(subparsers: Subparsers) -> None:
    parser = plan_parser(subparsers, "sequential", SUMMARY, design)
    add_risks(parser)
    parser.add_argument("--max-time", metavar="T", help="the longest accumulated test time")
    parser.add_argument(
        "--method",
        choices=("optimal", "wald"),
        default="optimal",
        help="optimal (default) keeps both risks in the least expected time",
    )
    parser.add_argument(
        "--objective",
        choices=("m0", "mean"),
        default="m0",
        help="shorten the expected time at m0 (default), or its mean at m0 and m1",
    )


def design(options: argparse.Namespace) -> None:
    from plans.optimal import Objective
    from plans.sequential import Request, design_sequential, sequential_notices
    from reltest_site.commands.plan.printing import print_plan

    mtbf = stated_mtbf(options)
    d, alpha, beta = (ratio(options, name) for name in ("d", "alpha", "beta"))
    if d is None or alpha is None:
        raise InputError("a sequential plan needs --d and --alpha; --beta defaults to --alpha.")
    request = Request.stating(
        mtbf,
        d=d,
        alpha=alpha,
        beta=alpha if beta is None else beta,
        max_time=amount(options, "max_time"),
        unit=options.unit,
        method=Method(options.method),
        objective=Objective(options.objective),
    )
    plan = design_sequential(request)
    print_plan(plan, options, notes=[str(notice) for notice in sequential_notices(request, plan)])

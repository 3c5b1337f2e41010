"""`reltest plan success-ratio` and `reltest plan localisation`."""

import argparse
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from plans.figures import percent
from plans.units import parse_fraction
from reltest_site.commands.output import add_json_flag, print_json
from reltest_site.commands.plan.options import Action, Subparsers, ratio

if TYPE_CHECKING:
    from plans.simulation.document import SimulationPlan

SHARES = {
    "p1": "the required share of failures traced to at most k units",
    "p2": "the required share traced to more than k but at most m units",
    "q1": "the unacceptable value of p1",
    "q2": "the unacceptable value of p2",
}


def register(subparsers: Subparsers) -> None:
    summary = "design a test of a detection probability by simulated failures"
    parser = _parser(subparsers, "success-ratio", summary, success_ratio)
    parser.add_argument("--p0", required=True, help="the required detection probability")
    parser.add_argument("--n", type=int, help="the number of simulated failures")
    parser.add_argument("--d", help="or the discrimination ratio q1/q0, to find the least n")
    parser.add_argument(
        "--oc", action="store_true", help="also show the chance of acceptance at each true MTBF"
    )

    summary = "design a test of localisation efficiency by simulated failures"
    parser = _parser(subparsers, "localisation", summary, localisation)
    for name, meaning in SHARES.items():
        parser.add_argument(f"--{name}", required=True, help=meaning)
    parser.add_argument(
        "--k", type=int, default=1, help="units that a precise diagnosis may name (default 1)"
    )
    parser.add_argument(
        "--m", type=int, default=3, help="units that a fair diagnosis may name (default 3)"
    )
    parser.add_argument("--n", type=int, help="the number of trials, if a contract fixes it")
    parser.add_argument(
        "--criterion", metavar="C", help="with --n, the score that a contract fixes"
    )


def success_ratio(options: argparse.Namespace) -> None:
    from plans.simulation.detection import design_detection
    from reltest_site.commands.plan.printing import print_table

    plan = design_detection(
        parse_fraction(options.p0, "p0"),
        parse_fraction(options.alpha, "alpha"),
        n=options.n,
        d=ratio(options, "d"),
        beta=ratio(options, "beta"),
    )
    curve = plan.oc_curve()[::4] if options.oc else []
    points = [{"p": p, "accept_probability": chance} for p, chance in curve]
    _print(plan, options, {"oc": points} if curve else {})
    if curve and not options.json:
        rows = [(percent(p, 2), percent(chance)) for p, chance in curve]
        print_table("Operating characteristic", [("True detection", "Chance to pass"), *rows])


def localisation(options: argparse.Namespace) -> None:
    from plans.simulation.localisation import Shares, design_localisation

    plan = design_localisation(
        Shares(*(parse_fraction(getattr(options, name), name) for name in SHARES)),
        parse_fraction(options.alpha, "alpha"),
        ratio(options, "beta"),
        n=options.n,
        criterion=ratio(options, "criterion"),
    )
    _print(replace(plan, k=options.k, m=options.m), options, {})


def _parser(
    subparsers: Subparsers, name: str, summary: str, action: Action
) -> argparse.ArgumentParser:
    parser = subparsers.add_parser(name, help=summary, description=summary)
    parser.set_defaults(action=action)
    parser.add_argument(
        "--alpha",
        required=True,
        help="the supplier's risk that good equipment is rejected: 0.1 or 10%%",
    )
    parser.add_argument("--beta", help="the administration's risk (default: the same)")
    add_json_flag(parser)
    return parser


def _print(plan: "SimulationPlan", options: argparse.Namespace, more: dict[str, Any]) -> None:
    from plans.simulation.document import to_document
    from plans.simulation.wording import describe_plan
    from reltest_site.commands.plan.printing import print_facts, print_paragraph

    words = describe_plan(plan)
    if options.json:
        print_json({**to_document(plan), "warnings": words.notes, **more})
        return
    print(words.title)
    print_paragraph(words.rule)
    print_facts(words.facts)
    for note in words.notes:
        print_paragraph(f"Note: {note}")

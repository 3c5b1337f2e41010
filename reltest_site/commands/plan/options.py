"""The options that the plan commands share."""

import argparse
from collections.abc import Callable
from typing import Any

from plans import units
from plans.text import InputError
from reltest_site.commands.output import add_json_flag

Subparsers = Any  # argparse keeps the type private
Action = Callable[[argparse.Namespace], None]


def plan_parser(
    subparsers: Subparsers, name: str, summary: str, action: Action
) -> argparse.ArgumentParser:
    """A subcommand that takes a requirement and prints one plan."""
    parser = subparsers.add_parser(name, help=summary, description=summary)
    parser.set_defaults(action=action)
    requirement = parser.add_mutually_exclusive_group()
    requirement.add_argument(
        "--m0",
        metavar="M",
        help="the promised mean time between failures (MTBF): 5000, or '2 years'",
    )
    requirement.add_argument(
        "--lambda0",
        metavar="RATE",
        help="the failure rate, in place of --m0: 9e-7, '900 FIT' or 0.02/year",
    )
    parser.add_argument(
        "--unit", default="h", help="the unit of all times: h (default), d, km, cycles…"
    )
    parser.add_argument(
        "--oc", action="store_true", help="also show the chance of acceptance at each true MTBF"
    )
    add_json_flag(parser)
    return parser


def add_risks(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--d", metavar="D", help="the promised MTBF divided by the unacceptable one, such as 2"
    )
    parser.add_argument(
        "--alpha",
        metavar="A",
        help="the supplier's risk that good equipment is rejected: 0.1 or 10%%",
    )
    parser.add_argument(
        "--beta", metavar="B", help="the administration's risk that poor equipment is accepted"
    )


def required_m0(options: argparse.Namespace) -> float:
    if options.lambda0 is not None:
        return units.parse_rate_as_mtbf(options.lambda0, options.unit)
    if options.m0 is None:
        raise InputError("give the acceptable MTBF with --m0, or the failure rate with --lambda0.")
    return units.parse_amount(options.m0, options.unit, "m0")


def amount(options: argparse.Namespace, name: str) -> float | None:
    text = getattr(options, name)
    return None if text is None else units.parse_amount(text, options.unit, name)


def ratio(options: argparse.Namespace, name: str) -> float | None:
    text = getattr(options, name)
    return None if text is None else units.parse_fraction(text, name)

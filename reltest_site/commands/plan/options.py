"""The options that the plan commands share."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

from plans import units
from plans.plan import Plan
from plans.stated import FIGURES, StatedMtbf
from plans.text import InputError
from reltest_site.commands.output import add_json_flag

Subparsers = Any  # argparse keeps the type private
Action = Callable[[argparse.Namespace], None]


def plan_parser(
    subparsers: Subparsers, name: str, summary: str, action: Action, *, takes_mtbf: bool = True
) -> argparse.ArgumentParser:
    """A subcommand that takes a requirement and prints one plan."""
    parser = subparsers.add_parser(name, help=summary, description=summary)
    parser.set_defaults(action=action)
    if takes_mtbf:
        add_mtbf(parser)
    parser.add_argument(
        "--unit", default="h", help="the unit of all times: h (default), d, km, cycles…"
    )
    parser.add_argument(
        "--oc", action="store_true", help="also show the chance of acceptance at each true MTBF"
    )
    add_json_flag(parser)
    return parser


def add_mtbf(parser: argparse.ArgumentParser) -> None:
    """The contract's figure, which `stated_mtbf` reads."""
    add = parser.add_argument
    add(
        "--m0",
        metavar="M",
        help="the mean time between failures (MTBF) that should pass: 5000, or '2 years'",
    )
    add("--m1", metavar="M", help="in place of --m0, the minimum MTBF to be demonstrated")
    add(
        "--lambda0",
        metavar="RATE",
        help="in place of --m0, the failure rate that should pass: 9e-7, '900 FIT' or 0.02/year",
    )
    add("--lambda1", metavar="RATE", help="in place of --m1, the highest failure rate allowed")


def add_saving(parser: argparse.ArgumentParser) -> None:
    """For a plan that a contract hands down, beside which an optimal one is offered."""
    add = parser.add_argument
    add("--items", type=int, metavar="N", help="how many items run at once")
    add(
        "--daily-use", metavar="USE", help="the use of one item in a day (default: round the clock)"
    )
    add(
        "--saving",
        action="store_true",
        help="say what the optimal plan with the same true risks saves, even if that is slow to "
        "design, or with --json",
    )
    add("--optimal", action="store_true", help="print that optimal plan in place of this one")


def add_risks(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--d", metavar="D", help="the discrimination ratio m0/m1, such as 2")
    parser.add_argument(
        "--alpha",
        metavar="A",
        help="the supplier's risk that good equipment is rejected: 0.1 or 10%%",
    )
    parser.add_argument(
        "--beta", metavar="B", help="the administration's risk that poor equipment is accepted"
    )


def given_mtbfs(options: argparse.Namespace) -> list[str]:
    return [name for name in FIGURES if getattr(options, name) is not None]


def stated_mtbf(options: argparse.Namespace) -> StatedMtbf:
    given = given_mtbfs(options)
    if len(given) != 1:
        clash = " and ".join(f"--{name}" for name in given)
        raise InputError(
            (f"{clash} cannot be given together: " if given else "")
            + "give the one figure that the contract states. Use --m0 for the MTBF that should "
            "pass, or --m1 for the minimum to be demonstrated; for a failure rate, --lambda0 or "
            "--lambda1."
        )
    name = given[0]
    parse = units.parse_rate_as_mtbf if name.startswith("lambda") else units.parse_requirement
    return StatedMtbf(parse(getattr(options, name), options.unit, name), FIGURES[name])


def require_same_mtbf(options: argparse.Namespace, plan: Plan, path: Path) -> None:
    """A plan file has its own m0 and m1, which an option may repeat but not contradict."""
    if given := given_mtbfs(options):
        mtbf = stated_mtbf(options)
        own = plan.m1 if mtbf.is_minimum else plan.m0
        if not math.isclose(mtbf.value, own):
            raise InputError(
                f"{path} is for {mtbf.stated} = {own:g} {plan.unit}. Leave out --{given[0]}."
            )


def amount(options: argparse.Namespace, name: str) -> float | None:
    text = getattr(options, name)
    return None if text is None else units.parse_amount(text, options.unit, name)


def ratio(options: argparse.Namespace, name: str) -> float | None:
    text = getattr(options, name)
    return None if text is None else units.parse_fraction(text, name)

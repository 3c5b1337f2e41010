"""The options of `reltest evaluate` for a contract's further clauses."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from analysis.kinds.availability import AvailabilityTarget
from analysis.kinds.item_time import LeastItemTime
from analysis.kinds.pattern import PatternLimit
from analysis.kinds.windows import WindowRule, WindowTarget
from analysis.requirement import Requirement
from plans import units
from plans.acceleration import Acceleration, Arrhenius, parse_factor
from plans.text import InputError

_OPTION_OF_FIELD = {
    "minimum": "--min-availability",
    "longest_outage": "--max-outage",
    "time": "--min-item-time",
    "failures": "--pattern",
    "share": "--pattern",
    "days": "--pattern-days",
    "months": "--window-months",
    "mtbf": "--window-mtbf",
    "acceleration": "--acceleration",
    **dict.fromkeys(("energy", "use_celsius", "test_celsius"), "--arrhenius"),
}
_NEEDS = (
    ("max_outage", "min_availability"),
    ("pattern_days", "pattern"),
    ("window_months", "window_mtbf"),
    ("window_mtbf", "window_months"),
    ("window_rule", "window_months"),
)


def add_clause_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "further clauses", "Each condition is judged over the whole log, beside any plan."
    )
    add, factor = group.add_argument, group.add_mutually_exclusive_group().add_argument
    add("--min-availability", metavar="A", help="the least measured availability: 0.99 or 99%%")
    add("--max-outage", metavar="T", help="with it, the longest outage allowed: 48, or '2 days'")
    add("--min-item-time", metavar="T", help="the time that each item must have run")
    add(
        "--pattern",
        metavar="N|P%",
        help="reject at N failures of one type, or at one type in P%% of the units",
    )
    add("--pattern-days", type=float, metavar="W", help="count only those within any W days")
    add("--window-months", type=int, metavar="W", help="judge each run of W whole months")
    add("--window-mtbf", metavar="M", help="the MTBF that such a window must reach")
    add(
        "--window-rule",
        choices=list(map(str, WindowRule)),
        help="whether every window must reach it (default), or any one",
    )
    factor("--acceleration", metavar="AF", help="an agreed factor that multiplies the test time")
    factor(
        "--arrhenius",
        nargs=3,
        type=float,
        metavar=("EV", "USE", "TEST"),
        help="work that factor out from an activation energy and two temperatures in °C",
    )


@contextmanager
def naming_options() -> Iterator[None]:
    """Put the option at fault before a clause's refusal."""
    try:
        yield
    except InputError as error:
        if option := _OPTION_OF_FIELD.get(error.field or ""):
            reason = str(error).removeprefix(f"{error.field}: ")
            raise InputError(f"{option}: {reason}", field=error.field) from error
        raise


def acceleration(given: argparse.Namespace, unit: str) -> Acceleration | None:
    if given.arrhenius:
        agreed = Acceleration.by_arrhenius(Arrhenius(*given.arrhenius))
        agreed.require_unit(unit, "energy")
        return agreed
    if given.acceleration is None:
        return None
    return Acceleration(parse_factor(given.acceleration))


def conditions(given: argparse.Namespace, unit: str) -> Iterator[Requirement]:
    """Each has its kind's name as its key."""
    for name, needed in _NEEDS:
        if getattr(given, name) is not None and getattr(given, needed) is None:
            first, second = (f"--{each.replace('_', '-')}" for each in (name, needed))
            raise InputError(f"{first} needs {second} as well.")
    if given.min_availability is not None:
        longest = given.max_outage and units.parse_amount(given.max_outage, unit, "longest_outage")
        minimum = units.parse_fraction(given.min_availability, "minimum")
        yield Requirement("availability", "Availability", AvailabilityTarget(minimum, longest))
    if given.window_months is not None:
        mtbf = units.parse_amount(given.window_mtbf, unit, "mtbf")
        target = WindowTarget(mtbf, given.window_months, WindowRule(given.window_rule or "every"))
        yield Requirement("windows", "Windows", target)
    if given.pattern is not None:
        yield Requirement("pattern", "Pattern", _pattern(given.pattern, given.pattern_days))
    if given.min_item_time is not None:
        least = LeastItemTime(units.parse_amount(given.min_item_time, unit, "time"))
        yield Requirement("item_time", "Time per item", least)


def _pattern(text: str, days: float | None) -> PatternLimit:
    value = units.parse_fraction(text, "failures")
    if "%" in text:
        return PatternLimit(share=value, days=days)
    if not float(value).is_integer():
        message = "give a whole number of failures, such as 3, or a share of the units, such as 5%."
        raise InputError(message, field="failures")
    return PatternLimit(failures=int(value), days=days)

"""`reltest plan recommend`."""

import argparse
import textwrap
from typing import TYPE_CHECKING

from plans import figures, units
from reltest_site.commands.plan.options import (
    Subparsers,
    add_risks,
    amount,
    plan_parser,
    ratio,
    stated_mtbf,
)

if TYPE_CHECKING:
    from plans.comparison import Candidate, Comparison, Need

SUMMARY = "recommend a plan for the items and the time that you have"


def register(subparsers: Subparsers) -> None:
    parser = plan_parser(subparsers, "recommend", SUMMARY, recommend)
    parser.epilog = "The risks are 10% and D is 2, unless you give others."
    parser.add_argument("--items", type=int, metavar="N", help="how many items can run at once")
    parser.add_argument("--days", help="the calendar time available: 365, or '6 months'")
    parser.add_argument(
        "--daily-use", metavar="USE", help="the use of one item in a day (default: round the clock)"
    )
    parser.add_argument(
        "--acceleration", metavar="AF", help="an agreed factor, by which each day earns more time"
    )
    add_risks(parser)
    parser.add_argument(
        "--best-d", action="store_true", help="in place of --d, find the least that the time allows"
    )


def recommend(options: argparse.Namespace) -> None:
    from plans.comparison import compare
    from plans.comparison_document import comparison_to_json
    from reltest_site.commands.plan.printing import print_plan

    found = compare(_need(options))
    if options.json:
        document = comparison_to_json(found)
        more = {key: document[key] for key in ("recommendation", "candidates")}
        print_plan(
            found.recommendation.candidate.plan, options, notes=document["warnings"], more_json=more
        )
    else:
        _print_advice(found)
        print()
        print_plan(found.recommendation.candidate.plan, options)


def _need(options: argparse.Namespace) -> "Need":
    from plans.acceleration import parse_factor
    from plans.need import USUAL_D, USUAL_RISK, Need
    from plans.text import InputError

    d, alpha, beta = (ratio(options, name) for name in ("d", "alpha", "beta"))
    if options.best_d and d is not None:
        raise InputError("give either --d or --best-d, not both.")
    alpha = USUAL_RISK if alpha is None else alpha
    return Need.stating(
        stated_mtbf(options),
        alpha=alpha,
        beta=alpha if beta is None else beta,
        d=USUAL_D if d is None and not options.best_d else d,
        unit=units.canonical_unit(options.unit),
        items=options.items,
        days=None if options.days is None else units.parse_amount(options.days, "d", "days"),
        daily_use=amount(options, "daily_use"),
        acceleration=1.0 if options.acceleration is None else parse_factor(options.acceleration),
    )


def _print_advice(found: "Comparison") -> None:
    from reltest_site.commands.plan.printing import WIDTH, print_paragraph, print_table

    recommendation = found.recommendation
    print(f"Recommended: {recommendation.candidate.title}")
    print_paragraph(" ".join([recommendation.reason, *map(str, found.notices)]))
    if recommendation.changes:
        print_paragraph("To keep your risks and end in time, make any one of these changes:")
        for _change, sentence in recommendation.advice:
            print(textwrap.fill(sentence, WIDTH, initial_indent="  - ", subsequent_indent="    "))
    header = ("Plan", "Rejects good", "Accepts poor", "Average", "Longest")
    print_table("The plans compared", [header, *map(_row, found.candidates)])


def _row(one: "Candidate") -> tuple[str, ...]:
    lengths = (
        figures.amount(span.time, one.plan.unit, 4)
        if span.days is None
        else f"{figures.number(span.days, 3)} days"
        for span in (one.expected_at_m0, one.longest)
    )
    name = f"{one.plan.name}, shortened" if one.shortened else one.plan.name
    return name, figures.percent(one.true_alpha), figures.percent(one.true_beta), *lengths

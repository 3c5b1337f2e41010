"""`reltest plan list` and `reltest plan show`."""

import argparse
from typing import Any

from plans import figures
from plans.text import InputError
from reltest_site.commands.file_arguments import matching_file
from reltest_site.commands.output import add_json_flag, print_json
from reltest_site.commands.plan.options import (
    Subparsers,
    add_saving,
    given_mtbfs,
    plan_parser,
    stated_mtbf,
)

HEADER = ("Plan", "D", "α", "β", "α′", "β′", "Expected at m0", "at m1", "Longest", "Rejects at")
TITLES = {
    "4:": "IEC 605-7, sequential plans",
    "5:": "IEC 605-7, time/failure terminated plans",
    "": "Lieberman, untruncated sequential plans",
}


def register(subparsers: Subparsers) -> None:
    listing = subparsers.add_parser("list", help="list the printed plans")
    listing.set_defaults(action=list_plans)
    add_json_flag(listing)
    parser = plan_parser(subparsers, "show", "show a printed plan, or a plan.json", show)
    parser.add_argument(
        "name", metavar="NAME", help="4:2, 5:3, 2F, XVII-D… or the path of a plan.json"
    )
    add_saving(parser)


def list_plans(options: argparse.Namespace) -> None:
    from plans.listing import catalogue_to_json
    from reltest_site.commands.plan.printing import print_paragraph, print_table

    listing = catalogue_to_json()
    if options.json:
        print_json(listing)
        return
    documents = listing["plans"]
    print("Test times are multiples of m0, the acceptable MTBF.")
    for prefix, title in TITLES.items():
        group = [plan for plan in documents if plan["name"].startswith(prefix)]
        documents = documents[len(group) :]
        print_table(title, [HEADER, *map(_row, group)])
    rows = [(*_row(plan), plan["table_origin"]) for plan in listing["mil_plans"]]
    title = "MIL-HDBK-781 plans. These times are multiples of m1, the minimum MTBF"
    print_table(title, [(*HEADER, "Origin"), *rows])
    print_paragraph(listing["mil_note"])
    print_paragraph(
        "α is the supplier's risk of a rejection at m0, β the administration's risk of an "
        "acceptance at m1 = m0/D; α′ and β′ are their true values. "
        "See one plan with `reltest plan show 4:2 --m0 1000` "
        "or `reltest plan show XVII-D --m1 500`."
    )


def show(options: argparse.Namespace) -> None:
    from plans.catalogue import named_plan
    from plans.document import read_plan
    from reltest_site.commands.plan.saving import print_with_saving

    path = matching_file(options.name)
    if path.suffix.lower() == ".json" or path.is_file():
        if given := given_mtbfs(options):
            raise InputError(f"a plan file states its own m0 and m1: leave out --{given[0]}.")
        plan = read_plan(path, unit=options.unit)
    else:
        plan = named_plan(options.name, stated_mtbf(options), options.unit)
    print_with_saving(plan, options)


def _row(plan: dict[str, Any]) -> tuple[str, ...]:
    risks = (plan[key] for key in ("alpha", "beta", "true_alpha", "true_beta"))
    times = (plan[key] for key in ("expected_time", "expected_time_at_m1", "max_time"))
    return (
        plan["name"],
        figures.number(plan["d"]),
        *map(figures.percent, risks),
        *(figures.NO_VALUE if time is None else f"{time:.2f}" for time in times),
        figures.number(len(plan["boundaries"]) or None),
    )

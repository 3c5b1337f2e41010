"""`reltest plan list` and `reltest plan show`."""

import argparse
from pathlib import Path
from typing import Any

from plans import figures
from plans.text import InputError
from reltest_site.commands.output import add_json_flag, print_json
from reltest_site.commands.plan.options import Subparsers, plan_parser, required_m0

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
    parser.add_argument("name", metavar="NAME", help="4:2, 5:3, 2F… or the path of a plan.json")


def list_plans(options: argparse.Namespace) -> None:
    from plans.catalogue import catalogue_names, catalogue_plan
    from plans.document import to_document
    from reltest_site.commands.plan.printing import print_paragraph, print_table

    documents = [to_document(catalogue_plan(name, 1.0, "m0")) for name in catalogue_names()]
    if options.json:
        print_json({"plans": documents})
        return
    print("Test times are multiples of m0, the acceptable MTBF.")
    for prefix, title in TITLES.items():
        group = [plan for plan in documents if plan["name"].startswith(prefix)]
        documents = documents[len(group) :]
        print_table(title, [HEADER, *map(_row, group)])
    print_paragraph(
        "α is the supplier's risk of a rejection at m0, β the administration's risk of an "
        "acceptance at m1 = m0/D; α′ and β′ are their true values. "
        "See one plan with `reltest plan show 4:2 --m0 1000`."
    )


def show(options: argparse.Namespace) -> None:
    from plans.catalogue import catalogue_plan
    from plans.document import read_plan
    from reltest_site.commands.plan.printing import print_plan

    if options.name.lower().endswith(".json") or Path(options.name).is_file():
        if options.m0 or options.lambda0:
            raise InputError("a plan file states its own m0: leave out --m0 and --lambda0.")
        plan = read_plan(Path(options.name), unit=options.unit)
    else:
        plan = catalogue_plan(options.name, required_m0(options), options.unit)
    print_plan(plan, options)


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

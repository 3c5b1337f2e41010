"""A plan on the terminal, for people or as JSON."""

import argparse
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple
from typing import Any

from plans import boundaries, meaning, wording
from plans.characteristic import characteristic_rows, characteristic_to_json
from plans.document import to_document
from plans.mil781 import origin_notices
from plans.plan import Plan
from reltest_site.commands.output import print_json

WIDTH = 80


def print_plan(
    plan: Plan,
    options: argparse.Namespace,
    *,
    notes: Sequence[str] = (),
    more_json: Mapping[str, Any] | None = None,
) -> None:
    if options.json:
        curve = {"oc": characteristic_to_json(plan)} if options.oc else {}
        warnings = [*map(str, origin_notices(plan)), *notes]
        print_json({**to_document(plan), "warnings": warnings, **(more_json or {}), **curve})
        return
    print(wording.title(plan))
    print(textwrap.fill(wording.origin(plan), WIDTH))
    print_paragraph(wording.rule(plan))
    print_facts(wording.facts(plan))
    print_paragraph(f"{meaning.stated_sentence(plan)} {meaning.accept_meaning(plan)}")
    if chances := wording.suppliers_chances(plan):
        print_table("The supplier's chance of passing", chances)
    if plan.c is None:
        header = ("Failures", f"Reject up to ({plan.unit})", f"Accept from ({plan.unit})")
        print_table("Boundaries", [header, *map(astuple, boundaries.rows(plan))])
    if options.oc:
        print_table("Operating characteristic", characteristic_rows(plan))
    for note in notes:
        print_paragraph(f"Note: {note}")


def print_facts(facts: Sequence[wording.Fact]) -> None:
    width = max(len(label) for label, _value in facts)
    print("", *(f"  {label:<{width}}  {value}" for label, value in facts), sep="\n")


def print_paragraph(text: str) -> None:
    print(f"\n{textwrap.fill(text, WIDTH)}")


def print_table(title: str, rows: Iterable[Sequence[str]]) -> None:
    table = list(rows)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    print(f"\n{title}")
    for row in table:
        print("  " + "  ".join(map(str.rjust, row, widths)))

"""A plan that a contract hands down, with the optimal one that could replace it."""

import argparse
from collections.abc import Mapping, Sequence
from typing import Any

from plans import units
from plans.optimal import MOST_ROWS
from plans.plan import Plan
from plans.saving import GIVEN_METHODS, MAX_UNASKED_ROWS, Saving, saving_on
from plans.text import InputError
from reltest_site.commands.plan.printing import print_paragraph, print_plan, print_table


def print_with_saving(
    plan: Plan,
    options: argparse.Namespace,
    notes: Sequence[str] = (),
    more_json: Mapping[str, Any] | None = None,
) -> None:
    saving = _saving(plan, options)
    if options.optimal:
        assert saving
        if saving.optimal is None:
            raise InputError(f"{saving.sentence} Leave out --optimal.")
        print_plan(saving.optimal, options)
        return
    offer = {"saving": saving.to_json()} if saving else {}
    print_plan(plan, options, notes=notes, more_json={**(more_json or {}), **offer})
    if options.json:
        return
    if saving:
        print_paragraph(saving.sentence)
        if saving.optimal:
            print_table("Add --optimal to get that plan, if the contract allows it", saving.rows)
    elif plan.method in GIVEN_METHODS:
        print_paragraph("Add --saving to see what an optimal plan with the same risks would save.")


def _saving(plan: Plan, options: argparse.Namespace) -> Saving | None:
    """Unless it is asked for, it is worked out only for people, and only where that is quick."""
    is_asked = options.saving or options.optimal
    if not is_asked and (options.json or plan.method not in GIVEN_METHODS):
        return None
    use = options.daily_use
    daily_use = None if use is None else units.parse_amount(use, plan.unit, "daily_use")
    most_rows = MOST_ROWS if is_asked else MAX_UNASKED_ROWS
    try:
        return saving_on(plan, items=options.items, daily_use=daily_use, most_rows=most_rows)
    except InputError as error:
        if is_asked or error.field != "plan":
            raise
        return None

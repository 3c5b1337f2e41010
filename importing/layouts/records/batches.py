"""An amount beside a number of units: each unit's, or that of all of them together."""

import re

import numpy as np

from analysis.log import Flags, Floats, Integers
from importing.columns.headers import PER_SYSTEM
from importing.columns.vocabulary import Concept
from importing.findings import Setting, confirmation, shortened
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.rows import UNSTATED
from importing.options import Role, Statement
from importing.values.words import plain
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import seconds_per

_PER_UNIT = re.compile(
    r"\b(per (unit|item|device)|each|average|avg|mean|par unite|je|pro einheit)\b"
)


def per_unit(
    table: MappedTable, amount: Floats, failures: Integers, longest: Floats
) -> tuple[Integers, Floats]:
    """Each row's units, and what each of them earns. No unit can earn more than `longest`."""
    quantity, repairable = table.quantity, table.options.repairable
    replaced = not repairable and bool((failures[quantity == UNSTATED] > 1).any())
    if not (_is_pooled(table, amount > longest) or replaced):
        return quantity, amount
    # Units that fail for good leave, on average, half-way through. The total allows for that.
    lost = 0 * failures if repairable else failures
    needed = np.ceil(np.nan_to_num(amount / longest) + lost / 2).astype(np.int64)
    units = np.where(quantity > 0, quantity, np.maximum(needed, lost + 1))
    template = N_("%(place)s: “%(header)s” was read as the total of all the units together.")
    column = table[Role.AMOUNT]
    table.findings.warn("pooled_amounts", template, column.place(), header=column.header)
    allow_for_replacements(table, units, failures)
    return units, amount / np.maximum(units - lost / 2, 0.5)


def with_fitted_units(table: MappedTable, quantity: Integers) -> Integers:
    """Two pumps to an aircraft earn two hours for each that it flies."""
    for profile in table.mapping.unused():
        if not (PER_SYSTEM.search(profile.column.header) and profile.holds_counts):
            continue
        if ((fitted := table.whole_of(profile.column, 1)) <= 1).all():
            continue
        if table.clues.confirms(Statement.EACH_FITTED_UNIT_COUNTS):
            table.mapping.further[profile] = Role.QUANTITY
            return np.where(quantity == UNSTATED, 1, quantity) * fitted
        table.clues.ask(
            Setting.CONFIRMED,
            _("did each of these units run for the time on its row?"),
            confirmation(
                _("Yes: multiply the time by the number of units"),
                Statement.EACH_FITTED_UNIT_COUNTS,
            ),
            table.clues.found.answer(_("No: count that time once"), Role.IGNORE, profile),
            place=profile.column.place(),
        )
    return quantity


def allow_for_replacements(table: MappedTable, units: Integers, failures: Integers) -> None:
    """The units in service are those left after earlier failures, so the batch must hold both."""
    if not table.options.repairable and len(table):
        sizes = np.bincount(table.item, failures).astype(np.int64)
        np.maximum.at(sizes, table.item, units + sizes[table.item])
        items = np.unique(table.item)
        table.records.batch_sizes.update(zip(items.tolist(), sizes[items].tolist(), strict=True))


def _is_pooled(table: MappedTable, excessive: Flags) -> bool:
    clues, profile = table.clues, table.mapping.columns[Role.AMOUNT]
    meaning, batches = profile.meaning, bool((table.quantity > 1).any())
    if clues.confirms(Statement.AMOUNTS_ARE_POOLED):
        return True
    per_unit_header = _PER_UNIT.search(plain(profile.column.header))
    daily = meaning.per == "d" and seconds_per(meaning.unit) and not excessive.any()
    if clues.confirms(Statement.AMOUNTS_ARE_PER_UNIT) or per_unit_header or daily:
        return False
    headed = meaning.has(Concept.TOTAL) or "fleet" in meaning.words
    if excessive.any() and (batches or headed or table.mapping.unnamed):
        return True
    pooled = confirmation(_("It is the total of several units"), Statement.AMOUNTS_ARE_POOLED)
    if excessive.any():
        row = int(excessive.argmax())
        message = _("%(item)s has more time here than the period lasts. What is this figure?")
        meter = clues.found.answer(_("It is a meter's reading"), Role.READING, profile)
        answers = (meter, pooled) if (clues.steps(profile) >= 0).all() else (pooled, meter)
        text = message % {"item": shortened(table[Role.ITEM].cells[row])}
        clues.ask(Setting.COLUMN, text, *answers, place=profile.column.place(row))
    elif batches and (headed or meaning.has(Concept.THING)):
        return True
    elif batches and not (meaning.has(Concept.TIME, Concept.DURATION) or "test" in meaning.words):
        message = _("is this the figure of each unit, or of all the “%(units)s” together?")
        each = confirmation(_("Each unit ran that much"), Statement.AMOUNTS_ARE_PER_UNIT)
        text = message % {"units": table[Role.QUANTITY].header}
        answers = (pooled, each) if meaning.has(Concept.USAGE) else (each, pooled)
        clues.ask(Setting.CONFIRMED, text, *answers, place=profile.column.place())
    return False

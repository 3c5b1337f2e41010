"""Each item's total of hours or distance, with how many failures it had: item, amount, failed."""

from dataclasses import replace

import numpy as np

from analysis.log import Floats
from importing.columns.best_match import fits_unit
from importing.columns.clues import Clues
from importing.columns.item_names import ask_about_shared_names, unnamed_items
from importing.columns.layout import Chosen, Fit
from importing.columns.mapping import ColumnMapping
from importing.columns.profile import ColumnProfile
from importing.columns.role_match import RoleMatch
from importing.columns.vocabulary import (
    CALENDAR_WORDS,
    PASSED_WORDS,
    PERIOD_WORDS,
    SAMPLE_WORDS,
    Concept,
)
from importing.files.grid import TEXT
from importing.findings import Answer, Setting, confirmation
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.batches import per_unit, with_fitted_units
from importing.layouts.records.blank_counts import ask_about_blank_counts
from importing.layouts.records.failures import add_failures, counted_over_span, failure_counts
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.net_time import net, over_its_count
from importing.layouts.records.periods import added_up, present
from importing.layouts.records.relevance import burn_in_of
from importing.layouts.records.rows import PeriodRows
from importing.options import INSTANT_ROLES, Layout, Options, Role, Statement
from importing.values.words import plain, word_set
from plans.text import gettext as _

_TABLES_ADD_UP = "tables-add-up"
_ASIDE = word_set("last latest derniere letzter")  # `Last failure` dates none of the others


class TotalsLayout(TableLayout):
    name = Layout.TOTALS
    roles = (Role.ITEM, Role.AMOUNT, Role.FAILED, Role.QUANTITY, Role.UNIT)
    required = (Role.ITEM, Role.AMOUNT)

    def describe(self) -> Description:
        return Description(
            _("Totals for each item"),
            "item,amount,failures",
            "RX-1,4200,3",
            _("The failures have no times, so they are spread evenly over the item's total."),
        )

    def fit(self, clues: Clues) -> Fit:
        dates = clues.found.of(Role.PERIOD, *INSTANT_ROLES)
        if (
            any(m.profile.meaning.words.isdisjoint(_ASIDE) for m in dates)
            or clues.options.intervals
        ):
            return Fit.NONE
        if clues.found.stated(Role.AMOUNT):
            return Fit.SPECIFIC
        if not (clues.failure_counts and _amounts(clues)):
            return Fit.NONE
        amount, counts = _amounts(clues)[0].profile, clues.failure_counts[0].profile
        if amount.meaning.has(Concept.FAILURE, Concept.GAP):
            return Fit.NONE
        if len(steps := clues.steps(amount)):
            rising = bool((steps > 0).all())
            running_total = amount.meaning.has(Concept.METER, Concept.TOTAL, Concept.TIME)
            return (
                Fit.NONE if rising and (running_total or not _is_labelled(clues)) else Fit.SPECIFIC
            )
        lives = amount.meaning.concepts == {Concept.TIME} and not (counts.first_numbers > 1).any()
        return Fit.NONE if lives else Fit.SPECIFIC

    def assign_roles(self, clues: Clues, mapping: ColumnMapping) -> None:
        clues.take_counts_and_amounts(_amounts(clues))

    def complete(self, mapping: ColumnMapping) -> tuple[Role, ...]:
        if Role.ITEM not in mapping.columns:
            table = mapping.table
            names = None if _is_labelled(mapping.clues) else table.rows.astype(TEXT)
            if mapping.clues.alone and not any(p.may_hold_names for p in _spare(mapping)):
                mapping.columns[Role.ITEM] = unnamed_items(table, names)
        if Role.QUANTITY not in mapping.columns:
            _ask_about_units(mapping)
        return ()

    def confirm(self, clues: Clues, mapping: ColumnMapping, chosen: Chosen) -> None:
        if Role.ITEM not in mapping.columns or clues.found.stated(Role.AMOUNT):
            return
        repeats = len(clues.steps(mapping.columns[Role.AMOUNT])) and not _is_labelled(clues)
        if repeats and ask_about_shared_names(mapping):
            return
        counts = mapping.columns[Role.FAILED].first_numbers
        lives = not clues.options.repairable and Role.QUANTITY not in chosen and (counts > 1).any()
        if lives or (repeats and not mapping.further):
            message = _("does each row give an amount of use and the failures during it?")
            at_once = _("No: the failures happened when the running time was that figure")
            clues.ask(
                Setting.LAYOUT,
                message,
                clues.as_layout(_("Yes, and the rows add up"), Layout.TOTALS),
                clues.as_layout(at_once, Layout.RUNNING_TIME),
            )

    def read(self, table: MappedTable) -> None:
        totals, counts = table.measure(Role.AMOUNT), failure_counts(table, by_default=False)
        table.require(Role.AMOUNT, totals.empty & (counts > 0))
        table.skip_empty(Role.AMOUNT, totals.empty & (counts == 0))
        ask_about_blank_counts(table, totals.values > 0, table.origin)
        used = net(table, over_its_count(table, totals.values))
        quantity, amount = per_unit(table, used, counts, table.filled(np.inf))
        quantity = with_fitted_units(table, quantity)
        end = added_up(table.item, amount) + _in_earlier_tables(table)
        start, stated = end - amount, table.filled(np.nan)
        if (since := table.options.in_service_from) is not None:
            start, end = _on_calendar(table, since, start, end)
            table.dated, stated = True, amount
        add_failures(table, end, counts, np.where(counted_over_span(table, counts), start, np.nan))
        periods = PeriodRows.elapsed(table.item, table.origin, start, end, quantity)
        table.records.periods.append(replace(periods, amount=stated).take(amount > 0))
        table.records.totals.append(table.records.periods[-1])


LAYOUT = TotalsLayout()


def _amounts(clues: Clues) -> list[RoleMatch]:
    """Beside a column of hours, one called Month only numbers the rows."""
    amounts = [match for match in clues.measures if not _is_label(match.profile)]
    fitting = [match for match in amounts if fits_unit(match.profile, clues.options)]
    return fitting or amounts


def _is_label(profile: ColumnProfile) -> bool:
    return plain(profile.column.header).removesuffix(" no") in PERIOD_WORDS | CALENDAR_WORDS


def _is_labelled(clues: Clues) -> bool:
    phases = (burn_in_of(profile) is not None for profile in clues.found.unmatched())
    return any(map(_is_label, clues.found.profiles)) or any(phases)


def _spare(mapping: ColumnMapping) -> list[ColumnProfile]:
    return [profile for profile in mapping.unused() if not _is_label(profile)]


def _ask_about_units(mapping: ColumnMapping) -> None:
    """A lot of 77 that ran for 1,000 h has earned 77,000 h."""
    found = mapping.clues.found
    for profile in mapping.unused():
        meaning = profile.meaning
        other = meaning.unit or meaning.has(Concept.FAILURE, Concept.UNRELATED, Concept.DOWN)
        if other or not (profile.holds_counts and (profile.first_numbers > 1).any()):
            continue
        sample = meaning.words & SAMPLE_WORDS and not meaning.concepts - {Concept.ID, Concept.COUNT}
        if meaning.words & PASSED_WORDS:
            label = _("Yes: those that did not fail")
            lives = confirmation(label, Statement.EACH_ROW_IS_A_LIFE).options
            yes = Answer(label, lives.updated(found.answer("", Role.CENSORED, profile).options))
        elif sample or meaning.has(Concept.QUANTITY):
            yes = found.answer(_("Yes"), Role.QUANTITY, profile)
        else:
            continue
        message = _("is this the number of units that the row stands for?")
        no = found.answer(_("No"), Role.IGNORE, profile)
        mapping.clues.ask(Setting.COLUMN, message, yes, no, place=profile.column.place())
        return


def _in_earlier_tables(table: MappedTable) -> Floats:
    """What each row's item has run already, as where there is a sheet for each year."""
    records, clues = table.records, table.clues
    earlier = PeriodRows.joined(records.totals)
    again = earlier.take(np.isin(earlier.item, table.item))
    so_far = np.zeros(len(records.items) + 1)
    if not len(again):
        return so_far[table.item]
    other, dated = records.place(again.origin[0]).table, table.options.in_service_from is not None
    if _TABLES_ADD_UP in table.options.confirmed and not dated:
        np.maximum.at(so_far, again.item, again.end)
        return so_far[table.item]
    answers = [
        Answer(_("This one includes the other"), Options(layouts={other: Layout.IGNORE})),
        clues.as_layout(_("The other includes this one"), Layout.IGNORE),
    ]
    message = _("%(other)s has totals for the same items. Does one table include the other?")
    if dated:
        message += " " + _(
            "If they should be added together, give each a column with its year or month."
        )
    else:
        answers.insert(0, confirmation(_("Add them together"), _TABLES_ADD_UP))
    clues.ask(Setting.CONFIRMED, message % {"other": other}, *answers)
    return so_far[table.item]


def _on_calendar(
    table: MappedTable, since: float, start: Floats, end: Floats
) -> tuple[Floats, Floats]:
    """Each item's total, spread from its entry into service to the as-of instant."""
    totals = np.zeros(len(table.records.items) + 1)
    np.fmax.at(totals, table.item, end)
    length = present(table.options) - since
    pace = length / np.where(totals > 0, totals, np.inf)[table.item]
    return since + start * pace, since + end * pace

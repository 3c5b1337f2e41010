"""Hours, distance or units in service by month, week or day, with a count of failures."""

from dataclasses import replace

import numpy as np

from analysis.log import Floats, Integers
from importing.columns.best_match import fits_unit
from importing.columns.clues import Clues, has_event, steps_by_item
from importing.columns.item_names import (
    ask_about_shared_names,
    each_table_is_an_item,
    unnamed_items,
)
from importing.columns.layout import Chosen, Fit
from importing.columns.mapping import DETAILS, GROUNDS, ColumnMapping
from importing.columns.profile import ColumnProfile, Content
from importing.columns.role_match import Rank, RoleMatch
from importing.columns.vocabulary import PERIOD_WORDS, SHIPMENT_WORDS, Concept
from importing.findings import Place, Setting, confirmation
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.batches import allow_for_replacements, per_unit, with_fitted_units
from importing.layouts.records.blank_counts import ask_about_blank_counts
from importing.layouts.records.calendar import row_spans
from importing.layouts.records.failures import add_failures, failure_counts
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.net_time import less_downtime, net, over_its_span, share_run
from importing.layouts.records.overlaps import sort_keys
from importing.layouts.records.periods import added_up
from importing.layouts.records.rows import UNSTATED, PeriodRows
from importing.layouts.records.running_totals import rises
from importing.options import Event, Layout, Role, Statement
from importing.values.calendar_spans import MAX_MONTH_HOURS
from importing.values.event_words import FAILURE_WORDS, EventContext
from importing.values.units import factor
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import seconds_per

_MIN_RISES = 5  # so many in a row are hardly chance


class UsageLayout(TableLayout):
    name = Layout.USAGE
    roles = (
        Role.ITEM,
        Role.PERIOD,
        Role.AT,
        Role.AMOUNT,
        Role.START_READING,
        Role.QUANTITY,
        Role.ADDED,
        Role.FAILED,
        Role.COUNT,
        Role.EVENT,
        Role.UNIT,
        *DETAILS,
        *GROUNDS,
    )
    required = (Role.ITEM,)
    event_context = EventContext(optional=True)

    def describe(self) -> Description:
        return Description(
            _("Use by month, week or day"),
            "item,month,amount,failures",
            "RX-1,2025-01,610,1",
            _(
                "If you only know how many units were in service, give a column “quantity” in "
                "place of the amount."
            ),
        )

    def fit(self, clues: Clues) -> Fit:
        found = clues.found
        if found.of(Role.START, Role.END, Role.DOWN_FROM) or _are_readings(clues):
            return Fit.NONE
        if found.of(Role.PERIOD):
            timed = any(m.profile.content == Content.DATE for m in clues.dates)
            return Fit.NONE if timed or _is_attribute(clues) else Fit.SPECIFIC
        return Fit.SPECIFIC if found.of(Role.AT) and _dates_are_periods(clues) else Fit.NONE

    def assign_roles(self, clues: Clues, mapping: ColumnMapping) -> None:
        found = clues.found
        if found.of(Role.PERIOD):
            found.drop(Role.AT)
        elif not found.of(Role.AT):
            found.rename(Role.START if found.of(Role.START) else Role.END, Role.AT)
        if found.of(Role.START_READING) and not found.of(Role.AMOUNT):
            found.rename(Role.END_READING, Role.AMOUNT)  # less the reading before it
        else:
            found.drop(Role.START_READING)
        fitting = [match for match in clues.measures if fits_unit(match.profile, clues.options)]
        own = [
            match
            for match in fitting
            if not (match.profile.is_cumulative or "lifetime" in match.profile.meaning.words)
        ]
        clues.take_counts_and_amounts(own or fitting or clues.measures)
        if found.of(Role.FAILED):
            found.drop(Role.EVENT)
        if not found.of(Role.FAILED) and found.of(Role.COUNT):
            found.drop(Role.COUNT)  # of what? That is asked
        about_failures = any(m.profile.meaning.has(Concept.FAILURE) for m in found.of(Role.PERIOD))
        counted = found.of(Role.AMOUNT, Role.QUANTITY, Role.ADDED, Role.FAILED)
        mapping.lists_failures = not counted and (about_failures or clues.lists_failures)

    def holds_events(self, match: RoleMatch, words: set[str]) -> bool:
        return not FAILURE_WORDS.isdisjoint(words)

    def complete(self, mapping: ColumnMapping) -> tuple[Role, ...]:
        columns, unused = mapping.columns, mapping.unused()
        if Role.ITEM not in columns and not any(p.may_hold_names for p in unused):
            columns[Role.ITEM] = unnamed_items(mapping.table)
        measured = columns.keys() & {Role.AMOUNT, Role.QUANTITY, Role.ADDED}
        if not (measured or mapping.lists_failures or _is_roll_call(mapping)):
            for profile in [p for p in unused if p.content == Content.NUMBER][:1]:
                _ask_what_it_counts(mapping, profile)
        return () if Role.AT in columns else (Role.PERIOD,)

    def confirm(self, clues: Clues, mapping: ColumnMapping, chosen: Chosen) -> None:
        match = chosen.get(Role.AMOUNT)
        if not match or match.rank == Rank.STATED or Role.START_READING in chosen:
            return
        if match.profile.is_cumulative:
            _ask_if_from_zero(clues, match.profile)
            return
        if _fits_in_a_month(match.profile, clues):
            return
        steps, numbers = clues.steps(match.profile), match.profile.first_numbers
        if len(steps) >= _MIN_RISES and (steps > 0).all() and Role.QUANTITY not in chosen:
            meter = clues.found.answer(_("It is a meter's reading"), Role.READING, match.profile)
            used = clues.found.answer(_("It is the use in each period"), Role.AMOUNT, match.profile)
            message = _(
                "this number only ever rises. Is it a meter's reading, or the use in each period?"
            )
            answers = (used, meter) if mapping.unnamed and np.nanmin(numbers) else (meter, used)
            clues.ask(Setting.COLUMN, message, *answers, place=match.profile.column.place())

    def read(self, table: MappedTable) -> None:
        start, end = row_spans(table)
        counts = failure_counts(table, by_default=table.mapping.lists_failures, at=start)
        add_failures(table, end, counts, start)
        if _is_roll_call(table.mapping) or any(
            role in table for role in (Role.AMOUNT, Role.QUANTITY, Role.ADDED)
        ):
            quantity, amount = _use(table, start, end, counts)
            quantity = with_fitted_units(table, quantity)
            periods = PeriodRows.elapsed(table.item, table.origin, start, end, quantity)
            running = (quantity != 0) & (amount != 0) & ~np.isnan(start)
            table.left_out[_("no use and no failure")] = ~running
            ask_about_blank_counts(table, running, sort_keys(table.item, start))
            periods = replace(periods, amount=amount).take(running)
            _ask_if_one_item(table, periods)
            table.records.periods.append(_one_for_each_period(table, periods))


LAYOUT = UsageLayout()


def _is_roll_call(mapping: ColumnMapping) -> bool:
    """A row for each day on which an item was in service, saying whether it failed."""
    flag = mapping.columns.get(Role.FAILED)
    measured = mapping.columns.keys() & {Role.AMOUNT, Role.QUANTITY, Role.ADDED}
    marked = flag or Role.EVENT in mapping.columns
    counts = flag and flag.counts_failures and flag.words - {"0", "1"}
    listed = flag and flag.counts_failures and "0" not in flag.words
    return mapping.stated and bool(marked) and not (measured or counts or listed)


def _are_readings(clues: Clues) -> bool:
    """A running total is read as a meter, unless it seems to start with the table."""
    if clues.has_meter:
        return True
    totals = [match.profile for match in clues.measures if match.profile.is_cumulative]
    others = [match.profile for match in clues.measures if not match.profile.is_cumulative]
    if not totals or not clues.found.of(Role.PERIOD):
        return bool(totals)
    if any(fits_unit(profile, clues.options) and not profile.meaning.unknown for profile in others):
        return False
    first, steps = totals[0].first_numbers[:1], clues.steps(totals[0])
    return not (len(steps) and 0 < first[0] <= 2 * steps.max())


def _ask_if_from_zero(clues: Clues, profile: ColumnProfile) -> None:
    clues.ask(
        Setting.COLUMN,
        _("did this running total start at zero with each item's first period?"),
        clues.found.answer(_("Yes: count the first period too"), Role.AMOUNT, profile),
        clues.found.answer(_("No: count only its rise from then on"), Role.READING, profile),
        place=profile.column.place(),
    )


def _ask_if_one_item(table: MappedTable, periods: PeriodRows) -> None:
    """Sheets that name no item, and have the same months, are as a rule one for each item."""
    if not table.mapping.unnamed or table.clues.confirms(Statement.ONE_ITEM):
        return
    earlier = PeriodRows.joined(table.records.periods)
    if np.isin(
        sort_keys(periods.item, periods.start), sort_keys(earlier.item, earlier.start)
    ).any():
        table.clues.ask(
            Setting.CONFIRMED,
            _(
                "this table names no item, and an earlier table has the same periods. Which item "
                "are these rows about?"
            ),
            each_table_is_an_item(),
            confirmation(_("The same item or fleet as in that table"), Statement.ONE_ITEM),
        )


def _is_attribute(clues: Clues) -> bool:
    """Beside running times and events, a month or a year tells when the item was made."""
    found = clues.found
    if not clues.measures:
        return False
    if found.of(Role.CENSORED) or has_event(found.of(Role.EVENT), Event.FAILURE):
        return not _has_a_state_each_month(clues)
    period = found.of(Role.PERIOD)[0].profile
    once = found.of(Role.ITEM) and not len(clues.steps(clues.measures[0].profile))
    marked = found.of(Role.EVENT, Role.FAILED) and not clues.failure_counts
    return bool(once and (marked or period.meaning.unit == "y"))


def _has_a_state_each_month(clues: Clues) -> bool:
    """`OK` or `Failed`, beside hours that do not rise as a running time does."""
    events, amount = clues.found.of(Role.EVENT), clues.measures[0].profile
    steps = clues.steps(amount)
    if has_event(events, Event.END) or not (len(steps) and _fits_in_a_month(amount, clues)):
        return False
    level = (steps < 0).any() or steps.max() < np.nanmin(amount.first_numbers) / 2
    sound = has_event(events, Event.RUNNING) or any("" in m.profile.first_cells for m in events)
    return bool(level) and sound


def _dates_are_periods(clues: Clues) -> bool:
    """By the header, or by being the first or last of each month beside a count of failures."""
    date = clues.found.of(Role.AT)[0].profile
    if date.content != Content.DATE or clues.event_columns:
        return False
    counted = clues.found.of(Role.QUANTITY, Role.ADDED) or clues.failure_counts
    if clues.found.stated(Role.AMOUNT, Role.ADDED):
        return True
    if date.meaning.words & PERIOD_WORDS:
        return bool(counted or clues.measures or clues.found.unmatched())
    if not (clues.failure_counts and date.holds_month_bounds):
        return False
    if not clues.measures:
        shipped = any(p.meaning.words & SHIPMENT_WORDS for p in clues.found.unmatched())
        return shipped or bool(clues.found.of(Role.QUANTITY))
    amount = clues.measures[0].profile
    steps = clues.steps(amount)
    return bool(len(steps) > 2 and (steps < 0).mean() >= 0.25 and (steps > 0).mean() >= 0.25)


def _fits_in_a_month(profile: ColumnProfile, clues: Clues) -> bool:
    hours = factor(profile.meaning.unit or clues.options.unit, "h")
    numbers = profile.first_numbers
    return (
        hours is not None and not (numbers * hours > MAX_MONTH_HOURS).any() and 0 not in numbers[:1]
    )


def _ask_what_it_counts(mapping: ColumnMapping, profile: ColumnProfile) -> None:
    found = mapping.clues.found
    labels = {
        Role.FAILED: _("Failures or returns"),
        Role.QUANTITY: _("The units in service"),
        Role.ADDED: _("The units newly put into service"),
        Role.AMOUNT: _("The time or distance run"),
        Role.IGNORE: _("Something else"),
    }
    roles = [role for role in labels if role not in mapping.columns]
    if profile.meaning.words & SHIPMENT_WORDS:
        roles.sort(key=lambda role: role != Role.ADDED)
    answers = (found.answer(labels[role], role, profile) for role in roles)
    message = _("what does this column count in each period?")
    mapping.clues.ask(Setting.COLUMN, message, *answers, place=profile.column.place())


def _use(
    table: MappedTable, start: Floats, end: Floats, failures: Integers
) -> tuple[Integers, Floats]:
    """The units that ran, and what each earned: NaN for the period's whole length."""
    seconds = seconds_per(table.options.unit)
    length = (end - start) / (seconds or np.nan)
    if Role.AMOUNT in table:
        amounts = table.measure(Role.AMOUNT)
        periods, missing = sort_keys(table.item, start), amounts.empty
        if missing.any():  # the search is slow
            missing = missing & ~np.isin(periods, periods[~missing])
        table[Role.AMOUNT].warn(
            missing,
            "no_amount",
            N_("Periods with no figure, which earn nothing: %(count)d (first: %(place)s)."),
        )
        used = amounts.values
        if Role.START_READING in table:
            before = table.measure(Role.START_READING)
            table.require(Role.START_READING, before.empty & ~amounts.empty)
            used = used - before.values
            table[Role.AMOUNT].fault(
                used < 0, _("the meter is lower at the end than at the start.")
            )
        elif table.mapping.columns[Role.AMOUNT].is_cumulative:
            used = rises(table, Role.AMOUNT, used, start)
        used = net(table, over_its_span(table, used, end - start))
        # People take every day to have 24 hours, whatever the clocks did.
        longest = np.where(np.isnan(length), np.inf, length)
        whole = np.where(used <= longest + 3600 / (seconds or 1), longest, np.inf)
        return per_unit(table, np.fmin(np.nan_to_num(used), whole), failures, longest)
    if seconds is None:
        message = _("an amount in %(unit)s is needed: it cannot be worked out from the dates.")
        table.findings.fault(
            Place(table.mapping.table.name),
            message % {"unit": table.options.unit},
            cure=Setting.COLUMN,
        )
    if _is_roll_call(table.mapping):
        return table.quantity, table.filled(np.nan)
    if Role.QUANTITY in table:
        quantity = np.maximum(table.quantity, 0)
        if table.mapping.unnamed or steps_by_item(table.item, quantity * 1.0).any():
            allow_for_replacements(table, quantity, failures)
        uptime = less_downtime(table, length, quantity) * share_run(table)
        return quantity, np.where(uptime < length, uptime, np.nan)
    added, order = table.whole(Role.ADDED, 0), np.argsort(start, kind="stable")
    quantity = table.filled(0)
    quantity[order] = added_up(table.item[order], added[order].astype(np.float64))
    template = N_("%(place)s: new units were taken to run for half of their first period.")
    table.findings.warn("added_units", template, table[Role.ADDED].place())
    return quantity, length * (1 - added / np.maximum(2 * quantity, 1))


def _one_for_each_period(table: MappedTable, periods: PeriodRows) -> PeriodRows:
    keys = sort_keys(periods.item, periods.start)
    _keys, first, group = np.unique(keys, return_index=True, return_inverse=True)
    if len(first) == len(periods) or (table[Role.ITEM].cells == "").any():
        return periods
    if not table.clues.confirms(Statement.REPEATED_ROWS_ADD_UP):
        if not ask_about_shared_names(table.mapping):
            again = periods.origin[np.setdiff1d(np.arange(len(periods)), first)[0]]
            message = _("an earlier row has this item and period. Remove the row if it is a copy.")
            answer = confirmation(
                _("They are not copies: add them together"), Statement.REPEATED_ROWS_ADD_UP
            )
            table.clues.ask(Setting.CONFIRMED, message, answer, place=table.records.place(again))
        return periods.take(first)
    units = np.maximum(periods.quantity, 1)
    total, merged = (
        np.bincount(group, periods.amount * units).astype(np.float64),
        periods.take(first),
    )
    quantity = np.bincount(group, units).astype(np.int64)
    if (periods.quantity == UNSTATED).all():
        return replace(merged, amount=total)
    return replace(merged, quantity=quantity, amount=total / quantity)

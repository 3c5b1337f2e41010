"""A row that gives an item's whole service, with the times of its failures beside it."""

import re
from dataclasses import replace

import numpy as np

from importing.columns.best_match import fits_unit
from importing.columns.clues import Clues
from importing.columns.mapping import ColumnMapping
from importing.columns.profile import ColumnProfile, Content
from importing.columns.role_match import Rank
from importing.columns.vocabulary import FAILURE_PLURALS, Concept
from importing.files.table import Column
from importing.findings import Setting, confirmation
from importing.layouts.records.failures import add_failures
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.rows import PeriodRows
from importing.options import Role, Statement
from importing.values.words import plain
from plans.text import gettext as _

_ORDINAL = re.compile(
    r"\b(\d\d?(st|nd|rd|th|e|ere|eme)?|first|second|third|erste[rs]?|zweite[rs]?|dritte[rs]?"
    r"|premiere|deuxieme|troisieme)\b|(?<=[a-z])\d$"
)
_OF_THE_ROW = {Role.ITEM, Role.ZONE}
_TIMES = (Concept.TIME, Concept.METER, Concept.DISTANCE, Concept.AT)


def find_further_dates(clues: Clues, mapping: ColumnMapping) -> None:
    """`Failure 1`, `Failure 2`: each column has a failure of its own."""
    matches = clues.found.of(Role.FAILED_AT)
    numbered = all(_is_numbered(match.profile) and match.rank != Rank.STATED for match in matches)
    if numbered and matches and matches[0].profile.content == Content.DATE:
        _set_aside(mapping, [match.profile for match in matches[1:]])


def add_further_dates(table: MappedTable) -> None:
    options = replace(table.options, date_order=table.times.date_order)
    for profile in table.mapping.further_in(Role.FAILED_AT):
        kept = {role: each for role, each in table.mapping.columns.items() if role in _OF_THE_ROW}
        mapping = replace(table.mapping, columns={**kept, Role.FAILED_AT: profile})
        at = MappedTable(mapping, options, table.records).times[Role.FAILED_AT]
        add_failures(table, at.values, (~at.empty).astype(np.int64))


def find_failure_times(clues: Clues, mapping: ColumnMapping) -> None:
    """`Hours at failure` beside `Total hours`, which is the same on each row of an item."""
    found = clues.found
    if found.stated(Role.TIME, Role.EVENT, Role.FAILED) or clues.event_columns:
        return
    times = [p for p in found.profiles if p not in found.ignored and _times_failures(p, clues)]
    totals = [
        match.profile
        for match in clues.measures
        if match.profile not in times and fits_unit(match.profile, clues.options)
    ]
    if not times or len(totals) != 1 or found.of(Role.FAILED, Role.CENSORED, Role.COUNT):
        return
    total = totals[0]
    alike = all(each.meaning.unit in ("", total.meaning.unit) for each in times)
    within = not any((each.first_numbers > total.first_numbers).any() for each in times)
    whole = _is_service(total) and total.content == Content.NUMBER
    steady = bool(found.of(Role.ITEM)) and not clues.steps(total).any()
    if (alike or not total.meaning.unit) and within and whole and steady:
        _set_aside(mapping, times)


def add_service_with_failures(table: MappedTable) -> None:
    total, columns = table.measure(Role.TIME), table.mapping.columns
    table.require(Role.TIME, total.empty)
    table.records.can_hold_failures = True
    profiles, end = table.mapping.further_in(Role.FAILED_AT), total.values
    counts = table.filled(0)
    for profile in profiles:
        if not profile.meaning.unit:  # then it is in the unit of the total
            profile = replace(profile, stated_unit=columns[Role.TIME].meaning.unit)
        at = table.measure_of(profile, table.options.unit)
        profile.column.fault(
            at.values > total.values, _("this comes after the item stopped running.")
        )
        add_failures(table, at.values, (~at.empty).astype(np.int64))
        counts, end = counts + ~at.empty, np.fmin(end, at.values)
    single = np.bincount(table.item, counts).max(initial=0) == 1 and Role.QUANTITY not in table
    if not (single and table.clues.confirms(Statement.EACH_ROW_IS_A_LIFE)):
        repaired = table.clues.confirms(Statement.ITEMS_ARE_REPAIRED)
        if single and table.options.repairable and (end < total.values).any() and not repaired:
            _ask_if_repaired(table, profiles[0].column)
        end = total.values
    lives = PeriodRows.elapsed(table.item, table.origin, table.filled(0.0), end, table.quantity)
    repeated = replace(lives, repeatable=table.filled(True))
    table.records.periods.append(repeated.take(end > 0))


def _ask_if_repaired(table: MappedTable, column: Column) -> None:
    table.clues.ask(
        Setting.CONFIRMED,
        _("no item fails twice. Did the items that failed go on running, up to their “%s”?")
        % table[Role.TIME].header,
        confirmation(_("No: each ran only until it failed"), Statement.EACH_ROW_IS_A_LIFE),
        confirmation(_("Yes: they were repaired"), Statement.ITEMS_ARE_REPAIRED),
        place=column.place(),
    )


def _is_service(profile: ColumnProfile) -> bool:
    """As against `Rated life` or `Burn-in hours`."""
    meaning = profile.meaning
    headed = meaning.has(Concept.TOTAL, Concept.USAGE, Concept.METER, Concept.DISTANCE)
    return headed and not meaning.has(Concept.GAP) and set(meaning.unknown) <= {"current"}


def _is_numbered(profile: ColumnProfile) -> bool:
    return bool(_ORDINAL.search(plain(profile.column.header)))


def _times_failures(profile: ColumnProfile, clues: Clues) -> bool:
    meaning = profile.meaning
    other = meaning.has(Concept.GAP, Concept.DOWN, Concept.UNRELATED, Concept.TYPE, Concept.ID)
    if other or meaning.words & FAILURE_PLURALS or not meaning.has(Concept.FAILURE):
        return False
    timed = meaning.unit or meaning.has(*_TIMES) or _is_numbered(profile)
    return bool(timed) and profile.content == Content.NUMBER and fits_unit(profile, clues.options)


def _set_aside(mapping: ColumnMapping, profiles: list[ColumnProfile]) -> None:
    found = mapping.clues.found
    found.matches = [match for match in found.matches if match.profile not in profiles]
    mapping.further |= dict.fromkeys(profiles, Role.FAILED_AT)

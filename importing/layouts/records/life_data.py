"""Life data: each row is a unit, or a group of them, that ran until it failed or was last seen."""

from pathlib import PurePath

import numpy as np

from analysis.log import Flags, Floats, Integers
from importing.columns.clues import steps_by_item
from importing.columns.item_names import ask_about_shared_names, unnamed_items
from importing.columns.mapping import ColumnMapping
from importing.columns.role_match import Rank
from importing.columns.vocabulary import LIFE_WORDS, Concept
from importing.files.grid import TEXT, distinct
from importing.findings import Answer, Place, Setting, confirmation
from importing.layouts.records.failures import add_failures, failure_counts
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.rows import PeriodRows
from importing.options import Event, Options, Role, Statement
from importing.values.words import plain, word_set
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_FREQUENCIES = word_set("freq frequence haufigkeit number-in-state")
_LIKELY_FREQUENCIES = word_set("frequency n number weight weights")


def find_frequency(mapping: ColumnMapping) -> None:
    """Only beside running times and events is `Freq` a number of units, and not megahertz."""
    found, columns = mapping.clues.found, mapping.columns
    if columns.keys() & {Role.COUNT, Role.QUANTITY}:
        return
    weak_item = [m.profile for m in found.of(Role.ITEM) if m.rank == Rank.WEAK]
    for profile in (*mapping.unused(), *weak_item):
        header, numbers = plain(profile.column.header), profile.first_numbers
        if not profile.holds_counts or not (numbers > 1).any():
            continue
        mostly_one = header in _LIKELY_FREQUENCIES and (numbers == 1).mean() > 0.5
        if header in _FREQUENCIES or (header == "frequency" and mostly_one):
            columns[Role.COUNT] = profile
        elif mostly_one:
            role = Role.ITEM if profile in weak_item else Role.IGNORE
            mapping.clues.ask(
                Setting.COLUMN,
                _("is this the number of units that the row stands for?"),
                found.answer(_("Yes"), Role.COUNT, profile),
                found.answer(_("No"), role, profile),
                place=profile.column.place(),
            )


def item_codes(table: MappedTable) -> Integers:
    """A number for each name, before it is settled that the names are those of items."""
    return distinct(table[Role.ITEM].cells.tolist())[1]


def holds_lives(table: MappedTable, times: Floats) -> bool:
    """As against the histories of repaired items. Asks where either is possible."""
    clues, mapping, events = table.clues, table.mapping, table.events
    if clues.confirms(Statement.EACH_ROW_IS_A_LIFE):
        return True
    if events is not None and (events == Event.START).any():
        return False
    item = item_codes(table)
    steps = steps_by_item(item, times)
    if (mapping.unnamed and not table.options.repairable) or _is_life_table(table, steps):
        return True
    subsets = any(m.rank == Rank.WEAK for m in clues.found.of(Role.ITEM)) and _is_coded(table)
    if _is_coded(table) and (mapping.unnamed or subsets or not len(steps)):
        return mapping.unnamed or bool(len(steps)) or bool((_units(table) > 1).any())
    failed, ended = _outcomes(table)
    first_end = np.full(len(item), np.inf)
    np.fmin.at(first_end, item[ended], times[ended])
    after_end = (failed | ended) & (times > first_end[item])
    runs_on = bool(after_end.any() or (mapping.unnamed and ended.sum() > 1))
    groups = (_units(table) if _counts_survivors(table, ended) else table.whole(Role.COUNT, 1)) > 1
    if (groups & ended).any() or (groups.any() and not len(steps)):
        in_doubt = mapping.unnamed or runs_on or (not len(steps) and (groups & failed).any())
        if in_doubt and table.options.repairable:
            _ask_if_repaired(table)
        return False
    final = Role.CENSORED in table if events is None else Event.RUNNING not in events
    if runs_on and mapping.unnamed and final:
        return True
    if runs_on and not mapping.unnamed and ask_about_shared_names(mapping):
        return False
    if runs_on or (events is None and _may_be_no_history(table, steps)):
        _ask_what_the_times_are(table, steps, int(after_end.argmax()) if after_end.any() else None)
    return False


def add_lives(table: MappedTable, times: Floats) -> None:
    """Each row becomes an item of its own, which ends at its time."""
    source, names = table.mapping.table, table.mapping.table.rows.astype(TEXT)
    at_risk = _counts_units_at_risk(table)
    if not table.mapping.unnamed:
        table.mapping.further[table.mapping.columns[Role.ITEM]] = Role.ITEM
        given = table[Role.ITEM].cells
        unique = len(set(given.tolist())) == len(given)
        names = given if unique else np.strings.strip(given + " #" + names)
    elif not table.clues.alone:
        names = f"{PurePath(source.name).name} #" + names
    template = N_("%(place)s: each row was read as the life of its own unit, or group of units.")
    table.findings.warn("unnamed_items", template, Place(source.name))
    table.mapping.columns[Role.ITEM] = unnamed_items(source, names)
    failures, units = failure_counts(table, by_default=True), _units(table)
    if at_risk:
        units = -np.diff(table.quantity, append=0)
    elif Role.FAILED in table and Role.CENSORED in table:
        units = failures + _withdrawn(table, failures)
    elif Role.FAILED in table:
        units = np.maximum(units, failures)
    else:
        failures = np.where(failures > 0, units, 0)
    add_failures(table, times, failures)
    counted = (times > 0) & (units > 0)
    if table.events is not None:
        counted &= table.events != Event.IGNORE
    lives = PeriodRows.elapsed(table.item, table.origin, table.filled(0.0), times, units)
    table.records.periods.append(lives.take(counted))


def _counts_survivors(table: MappedTable, ended: Flags) -> bool:
    """A quantity beside `Survived` leaves out the units that failed. Beside `end` it does not."""
    if not table.mapping.unnamed or Role.EVENT not in table or ended.sum() != 1:
        return False
    return (
        table.mapping.columns[Role.EVENT].names_survivors and len(set(table.quantity.tolist())) > 1
    )


def _is_life_table(table: MappedTable, steps: Floats) -> bool:
    """Each row counts the units that failed, and those that did not or were still on test."""
    both = Role.FAILED in table and Role.CENSORED in table and not len(steps)
    return _counts_units_at_risk(table) or bool(both and (table.whole(Role.CENSORED, 0) > 1).any())


def _counts_units_at_risk(table: MappedTable) -> bool:
    """The units that reach each time, which are fewer by at least the failures before it."""
    profile = table.mapping.columns.get(Role.QUANTITY)
    if not (profile and table.mapping.unnamed and Role.FAILED in table and len(table) > 1):
        return False
    leaving = -np.diff(table.quantity, append=0)
    headed = any("at risk" in words for words in profile.meaning.words)
    return headed and bool((leaving >= table.whole(Role.FAILED, 0)).all())


def _withdrawn(table: MappedTable, failures: Integers) -> Integers:
    """`Survivors` that fall by each row's failures are the units still on test, over again."""
    counts = table.whole(Role.CENSORED, 0)
    left = -np.diff(counts) - failures[1:]
    remaining = "survivors" in table.mapping.columns[Role.CENSORED].meaning.words
    if not (remaining and len(left) and (left == 0).all()):
        return counts
    template = N_("%(place)s: “%(header)s” was read as the units that were still on test.")
    column = table[Role.CENSORED]
    table.findings.warn("survivors_remain", template, column.place(), header=column.header)
    return np.append(left, counts[-1])


def _units(table: MappedTable) -> Integers:
    return table.whole(Role.COUNT if Role.COUNT in table else Role.QUANTITY, 1)


def _is_coded(table: MappedTable) -> bool:
    """As programs for life data keep it: F and S, a frequency, or counts of both outcomes."""
    columns = table.mapping.columns
    count, event = columns.get(Role.COUNT), columns.get(Role.EVENT)
    frequency = count and plain(count.column.header) in _FREQUENCIES | _LIKELY_FREQUENCIES
    both = Role.FAILED in table and Role.CENSORED in table and table.mapping.unnamed
    return bool(frequency or both or (event and event.holds_life_codes))


def _outcomes(table: MappedTable) -> tuple[Flags, Flags]:
    """The rows that hold a failure, and those at which an item was last seen."""
    failed = failure_counts(table, by_default=True) > 0
    if table.events is not None:
        passed = (table.events == Event.RUNNING) & table.mapping.unnamed
        return failed, (table.events == Event.END) | passed
    flag = table.mapping.columns.get(Role.FAILED)
    # Under a name, 0 may be an inspection that found nothing.
    final = Role.CENSORED in table or (flag and table.mapping.unnamed and not flag.counts_failures)
    return failed, ~failed & bool(final)


def _may_be_no_history(table: MappedTable, steps: Floats) -> bool:
    """Times since the start are listed in order. Lives often are too, so names count as well."""
    if len(steps) > 1 and 0.25 <= (steps < 0).mean() <= 0.75:
        return True
    if len(steps) and "uptime" in table.mapping.columns[Role.TIME].meaning.words:
        return True  # which starts again at each failure
    if table.mapping.unnamed and len(steps) and table.mapping.further_in(Role.TIME):
        return True  # `300, 450, 1000+` are three lives, or one item's history
    if not (table.mapping.unnamed and len(steps)) or Role.FAILED in table or Role.CENSORED in table:
        return False
    profile = table.mapping.columns[Role.TIME]
    meaning = profile.meaning
    if meaning.words & LIFE_WORDS or {"to", "failure"} <= meaning.words:
        return True
    named = any(match.rank <= Rank.NAMED for match in table.clues.found.of(Role.TIME))
    return not (named or meaning.has(Concept.TOTAL, Concept.METER, Concept.FAILURE))


def _ask_what_the_times_are(table: MappedTable, steps: Floats, row: int | None) -> None:
    clues = table.clues
    if clues.confirms(Statement.TIMES_ARE_CUMULATIVE):
        return
    lives = confirmation(
        _("The lifetimes of separate units, one on each row"), Statement.EACH_ROW_IS_A_LIFE
    )
    gaps = Answer(_("The gaps between one event and the next"), Options(intervals=True))
    since = confirmation(_("The running time since the start"), Statement.TIMES_ARE_CUMULATIVE)
    message = _("these times can be read in more than one way. What are they?")
    if (
        table.events is not None
        and np.bincount(item_codes(table), table.events == Event.END).max() > 1
    ):
        message = _(
            "this item has already stopped. Add a row for its new start, or say what the times are."
        )
        answers = [lives]
    elif table.mapping.unnamed:
        answers = [lives, gaps, since] if (steps < 0).any() else [lives, since, gaps]
    else:
        answers = [gaps, lives, since]
    clues.ask(Setting.CONFIRMED, message, *answers, place=table[Role.TIME].place(row))


def _ask_if_repaired(table: MappedTable) -> None:
    if table.clues.confirms(Statement.ITEMS_ARE_REPAIRED):
        return
    table.clues.ask(
        Setting.CONFIRMED,
        _("these look like the lifetimes of groups of units. Are the units non-repairable?"),
        confirmation(_("Yes: each ran until the time on its row"), Statement.EACH_ROW_IS_A_LIFE),
        confirmation(_("No: they were repaired, and ran on"), Statement.ITEMS_ARE_REPAIRED),
        place=table[Role.COUNT if Role.COUNT in table else Role.QUANTITY].place(),
    )

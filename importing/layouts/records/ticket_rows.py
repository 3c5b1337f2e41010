"""Dated rows that need not each be one failure, of the item that they seem to name."""

import numpy as np

from analysis.log import Floats, Integers
from importing.columns.item_names import ask_which_item, name_as_confirmed
from importing.columns.layout import Chosen
from importing.columns.mapping import ColumnMapping
from importing.columns.profile import ColumnProfile, Content
from importing.columns.role_match import Rank
from importing.columns.vocabulary import PART_WORDS, TICKET_NOUNS, Concept
from importing.files.grid import distinct
from importing.findings import Answer, Setting, confirmation, shortened
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.overlaps import sort_keys
from importing.options import Event, Layout, Options, Role, Statement
from importing.values.event_words import OPERATING_WORDS, STOPPED_WORDS, event_key, known_event
from importing.values.words import NO, plain
from plans.text import gettext as _


def ask_about_ticket_numbers(mapping: ColumnMapping, chosen: Chosen) -> None:
    """Were each ticket taken for an item, each would earn the whole time in service."""
    item = chosen.get(Role.ITEM)
    if not item or item.rank != Rank.WEAK or mapping.clues.options.in_service_from is None:
        return
    names = item.profile.first_cells
    others = any(p.content == Content.TEXT or p.holds_counts for p in mapping.unused())
    if others and item.profile.meaning.concepts == {Concept.ID} and len(set(names)) == len(names):
        del mapping.columns[Role.ITEM]
        name_as_confirmed(mapping)
        if Role.ITEM not in mapping.columns:
            ask_which_item(mapping)


def ask_about_parts(mapping: ColumnMapping, chosen: Chosen) -> None:
    """Eight screws used in a repair are not eight failures."""
    count, found = chosen.get(Role.COUNT), mapping.clues.found
    if not count or count.rank != Rank.WEAK or not (count.profile.first_numbers > 1).any():
        return
    parts = PART_WORDS | {"parts", "spare", "spares", "material", "piece", "ersatzteil", "teil"}
    if any(profile.meaning.words & parts for profile in mapping.unused()):
        mapping.clues.ask(
            Setting.COLUMN,
            _("is this a number of failures, or of the parts used in one repair?"),
            found.answer(_("Of parts: the row is one failure"), Role.IGNORE, count.profile),
            found.answer(_("Of failures"), Role.COUNT, count.profile),
            place=count.profile.column.place(),
        )


def ask_about_codes(mapping: ColumnMapping, chosen: Chosen) -> None:
    """12 and 47 under `Fault` are hardly 59 failures."""
    match, found = chosen.get(Role.FAILED), mapping.clues.found
    if not match or match.rank == Rank.STATED:
        return
    profile, words = match.profile, match.profile.meaning.words
    if words <= TICKET_NOUNS and (profile.first_numbers > 1).mean() > 0.5:
        mapping.clues.ask(
            Setting.COLUMN,
            _("is this a code, or a number of failures?"),
            found.answer(_("A code: the row is one failure"), Role.FAILURE_TYPE, profile),
            found.answer(_("A number of failures"), Role.FAILED, profile),
            place=profile.column.place(),
        )


def ask_about_meter(mapping: ColumnMapping, chosen: Chosen) -> None:
    """A remark tells of no failure if it never changes, nor need it if no time would be left."""
    clues = mapping.clues
    details = [chosen[role].profile for role in (Role.DESCRIPTION, Role.CLASS) if role in chosen]
    faults = any(p.meaning.words & {"problem", "probleme", "symptom"} for p in details)
    if mapping.lists_failures or Concept.FAILURE in clues.called or faults or not details:
        return
    options = clues.options
    timeless = clues.alone and options.in_service_from is None and not options.in_campaign
    marked = chosen.keys() & {Role.EVENT, Role.FAILED, Role.FAILURE_TYPE, Role.REFERENCE}
    if not timeless and (marked or not all(map(clues.describes_items, details))):
        return
    meters = (m.profile for m in clues.measures if not m.profile.meaning.has(Concept.DURATION))
    rising = [p for p in meters if len(steps := clues.steps(p)) > 1 and (steps >= 0).all()]
    if rising and Role.EVENT not in chosen:
        clues.ask(
            Setting.LAYOUT,
            _("is each row a reading of “%s”, or a failure?") % rising[0].column.header,
            clues.as_layout(_("A meter's reading"), Layout.READINGS),
            clues.found.answer(_("A failure, at that running time"), Role.TIME, rising[0])
            if timeless
            else clues.as_layout(_("A failure"), Layout.FAILURES),
        )


def ask_about_states(mapping: ColumnMapping) -> bool:
    """Running, stopped, running: a controller's log, in which most rows are no failures."""
    clues = mapping.clues
    for match in [] if mapping.lists_failures else clues.found.of(Role.EVENT):
        words = {event_key(cell): cell for cell in match.profile.words}
        running = sorted(OPERATING_WORDS & words.keys())
        if "mode" in match.profile.meaning.words and not clues.alone:
            continue  # what the item was doing when it failed
        if match.rank != Rank.STATED and running and STOPPED_WORDS & words.keys():
            states = Options(
                columns=clues.found.answer("", Role.EVENT, match.profile).options.columns,
                layouts={clues.table.name: Layout.EVENTS},
                events={words[word]: Event.START for word in running},
            )
            clues.ask(
                Setting.LAYOUT,
                _("does each row give the state in which the item was from then on?"),
                Answer(_("Yes: it runs from each “%s”") % words[running[0]], states),
                clues.as_layout(_("No: it is a list of failures"), Layout.FAILURES),
                place=match.profile.column.place(),
            )
            return True
    return False


def ask_about_roll_call(mapping: ColumnMapping) -> bool:
    """Some fleets list every item every day, with whether it failed."""
    clues = mapping.clues
    mark = mapping.columns.get(Role.FAILED) or mapping.columns.get(Role.EVENT)
    if not (clues.alone and mark and _mostly_sound(mark)) or mapping.lists_failures:
        return False
    dates, items = mapping.columns[Role.AT].first_cells, clues.item_codes.tolist()
    once_a_date = len(set(zip(items, dates, strict=True))) == len(items)
    called_together = len(set(dates)) < len(dates) or len(set(items)) == 1
    if once_a_date and called_together:
        clues.ask(
            Setting.LAYOUT,
            _("most rows hold no failure. Is there a row for each day or month in service?"),
            clues.as_layout(
                _("Yes: count each row's whole day, week or month as operating time"), Layout.USAGE
            ),
            clues.as_layout(_("No: count only the failures"), Layout.FAILURES),
        )
    return once_a_date and called_together


def _mostly_sound(mark: ColumnProfile) -> bool:
    cells = mark.first_cells
    sound = {c for c in set(cells) if plain(c) in NO | {"0"} or known_event(c) == Event.RUNNING}
    return sum(cell in sound for cell in cells) * 2 > len(cells)


def _follows_its_tickets(table: MappedTable) -> bool:
    """Whether there is a row for each change of a ticket's status."""
    references = table.mapping.columns[Role.REFERENCE].first_cells
    tickets = list(zip(references, table.item[: len(references)].tolist(), strict=True))
    for profile in table.mapping.unused():
        if profile.meaning.has(Concept.STATUS) and "" not in references:
            states = set(zip(tickets, profile.first_cells, strict=True))
            return len(states) == len(tickets) > len(set(tickets))
    return False


def once_for_each_reference(table: MappedTable, at: Floats, counts: Integers) -> Integers:
    """An export may repeat a ticket for each part, task, technician or status."""
    if Role.REFERENCE not in table or table.clues.confirms(Statement.EVERY_ROW_IS_A_FAILURE):
        return counts
    rows = np.flatnonzero((counts > 0) & ~np.isnan(at))
    if history := _follows_its_tickets(table):
        rows, at = rows[np.argsort(at[rows], kind="stable")], np.zeros_like(at)
    if len(np.unique(at[rows])) == len(rows):
        return counts
    # Only rows that share their item and time can be one failure, and they are few.
    _keys, group, sizes = np.unique(
        sort_keys(table.item[rows], at[rows]), return_inverse=True, return_counts=True
    )
    rows = rows[sizes[group] > 1]
    references, codes = distinct(table.texts(Role.REFERENCE, rows))
    if len(references) == len(rows):
        return counts
    # One report may describe several failures.
    described = 0 if history else distinct(table.texts(Role.DESCRIPTION, rows))[1]
    reports = np.unique(codes * len(rows) + described, return_inverse=True)[1]
    tickets = sort_keys(table.item[rows] * len(rows) + reports, at[rows])
    again = table.filled(False)
    again[rows] = np.array(list(map(bool, references)), np.bool_)[codes]
    again[rows[np.unique(tickets, return_index=True)[1]]] = False
    again &= ~table[Role.REFERENCE].continues
    if table.clues.confirms(Statement.ONE_FAILURE_PER_REFERENCE):
        table.left_out[_("a further row of one ticket")] = again
        return np.where(again, 0, counts)
    if again.any():
        column, row = table[Role.REFERENCE], int(again.argmax())
        message = _("%s has several rows for one item. How many failures is that?")
        table.clues.ask(
            Setting.CONFIRMED,
            message % shortened(column.cells[row]),
            confirmation(_("One"), Statement.ONE_FAILURE_PER_REFERENCE),
            confirmation(_("One for each row"), Statement.EVERY_ROW_IS_A_FAILURE),
            place=column.place(row),
        )
    return counts

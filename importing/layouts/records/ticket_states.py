"""Tickets that may stand for no failure: cancelled, duplicate, no fault found."""

import re
from collections import Counter

from analysis.log import Flags
from importing.columns.clues import Clues
from importing.columns.mapping import ColumnMapping
from importing.columns.profile import ColumnProfile, Content
from importing.columns.vocabulary import Concept
from importing.files.table import Column
from importing.findings import Question, Setting, event_meanings, shortened
from importing.layouts.records.mapped_table import MappedTable
from importing.options import Event, Role
from importing.values.event_words import event_key, may_void_ticket
from importing.values.words import YES, plain, word_set
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_STATE_HEADERS = word_set("resolution disposition type kind category statut")
# Under any other header, `Invalid checksum` and `Duplicate address` are symptoms.
_PLAINLY_VOID = re.compile(r"cancell?ed|duplicate( of .*)?|no fault found|nff|false alarm")
_ROUTINE = re.compile(r"preventi(ve|f)|(preventive|preventative|planned|scheduled) maintenance")
_TYPE_ENDINGS = ("type", "typ", "sart")  # WORKTYPE, Auftragsart
_MAX_QUESTIONS = 10
_RAISED = word_set("raised active set came gekommen apparition")
_AFTER_RAISED = word_set("cleared clear ack acknowledged went gegangen quittiert disparition")


def find_ticket_states(mapping: ColumnMapping) -> None:
    taken = [mapping.columns.get(role) for role in (Role.ITEM, Role.EVENT, Role.EVIDENCE)]
    found = mapping.clues.found
    stated = [match.profile for match in found.of(Role.STATE)]
    for profile in found.profiles:
        free = profile not in taken and profile not in found.ignored
        if profile in stated or (free and _doubtful_words(profile, mapping.clues)):
            mapping.further[profile] = Role.STATE


def void_tickets(table: MappedTable) -> Flags:
    """The rows whose state the user has said to ignore. A doubtful state is asked about."""
    stated = {event_key(word): event for word, event in table.options.events.items()}
    void = table.filled(False)
    for profile in table.mapping.further_in(Role.STATE):
        doubtful = _doubtful_words(profile, table.clues)
        named = {cell: cell for cell in profile.words if event_key(cell) in stated}
        for cell, word in (doubtful | named).items():
            rows = profile.column.cells == cell
            if (event := stated.get(event_key(word))) is not None:
                void |= rows & (event != Event.FAILURE)
                table.mapping.events[word] = event
            elif len(table.findings.questions) < _MAX_QUESTIONS:
                _ask(profile.column, word, rows)
    template = N_("Tickets left out for their state: %(count)d (first: %(place)s).")
    table[Role.ITEM].warn(void, "void_tickets", template)
    table.left_out[_("the ticket's state")] = void
    return void


def _doubtful_words(profile: ColumnProfile, clues: Clues) -> dict[str, str]:
    """For each cell that puts its ticket in doubt, the word under which it is asked about."""
    header, meaning = profile.column.header, profile.meaning
    if profile.content in (Content.FLAG, Content.NUMBER):  # `Duplicate: yes`
        marks = profile.words if _PLAINLY_VOID.fullmatch(plain(header).removeprefix("is ")) else ()
        return {cell: header for cell in marks if plain(cell) in YES | {"1"}}
    if profile.content != Content.TEXT:
        return {}
    typed = meaning.words & _STATE_HEADERS or header.lower().endswith(_TYPE_ENDINGS)
    typed = typed and not meaning.has(Concept.FAILURE)
    if typed or meaning.has(Concept.STATUS):
        echoes = _echoes(profile, clues)
        return {c: c for c in sorted(profile.words) if may_void_ticket(c) or c in echoes}
    plainly = (_PLAINLY_VOID,) if meaning.has(Concept.DESCRIPTION) else (_PLAINLY_VOID, _ROUTINE)
    cells = (cell for each in plainly for cell in profile.words if each.fullmatch(cell.lower()))
    return {cell: cell for cell in sorted(cells)}


def _echoes(profile: ColumnProfile, clues: Clues) -> set[str]:
    """A controller logs each fault as it is raised, and again as it is cleared."""
    rows = Counter(zip(clues.item_codes.tolist(), profile.first_cells, strict=True))
    raised = {item: count for (item, cell), count in rows.items() if cell.lower() in _RAISED}
    later = [(item, cell) for item, cell in rows if cell.lower() in _AFTER_RAISED]
    paired = all(rows[item, cell] == raised.get(item) for item, cell in later)
    return {cell for _item, cell in later if paired}


def _ask(column: Column, word: str, rows: Flags) -> None:
    message = _("is a ticket marked “%(word)s” a failure? Rows that have it: %(count)d.")
    answers = (
        event_meanings(_("No: leave these rows out"), {word: Event.IGNORE}),
        event_meanings(_("Yes: count them"), {word: Event.FAILURE}),
    )
    text = message % {"word": shortened(word), "count": rows.sum()}
    column.findings.ask(
        Question(Setting.EVENT, column.place(int(rows.argmax())), text, word, answers)
    )

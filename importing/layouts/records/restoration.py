"""Columns that may tell how long a failure kept its item down, without saying so."""

import re

import numpy as np

from importing.columns.mapping import ColumnMapping
from importing.columns.profile import ColumnProfile, Content
from importing.columns.vocabulary import CLOSING_WORDS, RECOVERY_WORDS, REPAIR_TIME_WORDS, Concept
from importing.findings import MAX_ANSWERS, Place, Question, Setting
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.overlaps import sort_keys
from importing.layouts.records.rows import FailureRows, PeriodRows, Records
from importing.options import Options, Role
from importing.values.words import plain, word_set
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_RUN_TOGETHER = re.compile(r"(finish|closed?|compl(eted?)?)(date|time)?$")  # ACTFINISH
_NOT_THE_ITEMS_TIME = word_set(
    "planned scheduled due expected target warranty labour labor cost prevu prevue geplant soll"
)


def find_restoration(mapping: ColumnMapping) -> None:
    for profile in mapping.unused():
        words, dated = profile.meaning.words, profile.content == Content.DATE
        repaired = "repair" in words and ("completed" in words or profile.meaning.has(Concept.END))
        if dated and (repaired or words & RECOVERY_WORDS):
            mapping.columns[Role.DOWN_TO] = profile
            return


def note_possible_downtime(table: MappedTable) -> None:
    """A ticket may be closed long after its item runs again, and a repair be only part of that."""
    if Role.DOWN_TO in table or Role.DURATION in table:
        return
    found = table.clues.found
    roles = {p: role for p in table.mapping.unused() if (role := _possible_role(p, table.options))}
    if not roles:
        return
    labels = {Role.DOWN_TO: _("Until “%s”"), Role.DURATION: _("For as long as “%s” says")}
    answers = [found.answer(labels[r] % p.column.header, r, p) for p, r in roles.items()]
    never = found.answer(_("The table does not say: subtract no downtime"), Role.IGNORE, *roles)
    message = _("an item earns no time while it is down. How long was it down after each failure?")
    place = Place(table.mapping.table.name)
    table.records.downtime_questions[len(table.records.tables) - 1] = Question(
        Setting.COLUMN, place, message, "downtime", (*answers[:MAX_ANSWERS], never)
    )
    template = N_(
        "%(place)s: no downtime was taken off for “%(header)s”. If it tells when the item ran "
        "again, have it read as the end of the outage (--column %(role)s=HEADER)."
    )
    for profile, role in roles.items():
        column = profile.column
        table.findings.warn(
            "downtime_possible", template, column.place(), header=column.header, role=role
        )


def ask_about_downtime(periods: PeriodRows, failures: FailureRows, records: Records) -> None:
    """Only where an item goes on earning the clock's time after a failure does it matter."""
    if not records.downtime_questions:
        return
    periods = periods.take(np.isnan(periods.amount) & periods.relevant)
    if _shows_stops(periods):
        periods = periods.take(periods.in_service)
    at = sort_keys(failures.item, failures.at)
    begun, ended = (
        np.searchsorted(np.sort(sort_keys(periods.item, bound)), at, "right")
        for bound in (periods.start, periods.until)
    )
    for table, question in records.downtime_questions.items():
        if (failures.table[begun > ended] == table).any():
            records.findings.ask(question)


def _shows_stops(periods: PeriodRows) -> bool:
    """A log with gaps between an item's periods says by itself when the item was down."""
    periods = periods.take(np.lexsort((periods.start, periods.item)))
    return bool(((np.diff(periods.item) == 0) & (periods.start[1:] > periods.until[:-1])).any())


def _possible_role(profile: ColumnProfile, options: Options) -> Role | None:
    meaning = profile.meaning
    if meaning.words & _NOT_THE_ITEMS_TIME:
        return None
    repair = meaning.words & REPAIR_TIME_WORDS
    if profile.content == Content.DATE:
        ends = meaning.has(Concept.END) or _RUN_TOGETHER.search(plain(profile.column.header))
        mended = repair and not meaning.has(Concept.START)
        return Role.DOWN_TO if ends or mended or meaning.words & CLOSING_WORDS else None
    if profile.content not in (Content.NUMBER, Content.CLOCK):
        return None
    timed = meaning.is_duration or meaning.has(Concept.TIME) or "ttr" in meaning.words
    lasting = repair or meaning.words & (CLOSING_WORDS | {"resolve", "restore", "lost"})
    # Beside a log of time, bare `Hours` are likelier the item's age.
    bare = not meaning.concepts and options.in_service_from is not None
    plainly = bare or meaning.concepts in ({Concept.DURATION}, {Concept.UP, Concept.TIME})
    return Role.DURATION if timed and (lasting or plainly) else None

"""Columns about an item, or about its upkeep, that could be taken for a record of failures."""

import re

import numpy as np

from importing.columns.mapping import ColumnMapping
from importing.columns.profile import ColumnProfile, Content
from importing.columns.vocabulary import CIRCUMSTANCE_WORDS, REPLACED_WORDS, Concept
from importing.findings import Setting, shortened
from importing.layouts.records.missing_failures import describes_troubles, reads_like_trouble
from importing.options import Event, Layout, Role
from importing.values.event_words import SURVIVOR_WORDS, event_key, known_event
from importing.values.words import plain, word_set
from plans.text import gettext as _

_LIFECYCLE = word_set(
    "active inactive in-service operational operating working retired decommissioned actif "
    "en-service aktiv in-betrieb"
)
_UPKEEP = re.compile(
    r"\b((oil|filters?|belts?|tyres?|tires?) change|changed? (the )?(oil|filter)|lubricat|greas"
    r"|calibration$|vidange|graissage|etalonnage|olwechsel|kalibrierung"
    r"|(annual|yearly|quarterly|monthly|weekly|routine|periodic|\d+ ?(h|hr|hour|km))"
    r" (service|inspection|check|maintenance))"
    r"|^(service|inspection|cleaning|overhaul|maintenance|entretien|revision|wartung|inspektion)$"
)
# These are upkeep only under such a header. Under `Action`, they are a failure's remedy.
_WORK_HEADERS = word_set("task work job activity intervention travaux tatigkeit")
_WORK = re.compile(r"(replac|chang|tighten|adjust|clean|inspect|check|top|remplac|nettoy|regl)")
# `Found by: inspection` says how a failure came to light.
_ASIDE = CIRCUMSTANCE_WORDS | word_set("detected detection found discovered during phase mode")


def ask_about_item_status(mapping: ColumnMapping) -> bool:
    """An export repeats `Asset status: Active` beside each of the asset's past failures."""
    clues, columns = mapping.clues, mapping.columns
    status = columns.get(Role.EVENT)
    if not status or clues.found.stated(Role.EVENT) or Role.FAILED in columns:
        return False
    outcome = status.meaning.has(Concept.EVENT, Concept.CENSORED) or status.holds_life_codes
    if outcome or mapping.table.findings.questions:
        return False
    rows = list(zip(clues.item_codes.tolist(), map(event_key, status.first_cells), strict=True))
    sound = [row for row in rows if row[1] and known_event(row[1]) != Event.FAILURE]
    words = {word for _item, word in sound}
    if not words or len(set(rows)) > len(dict(rows)):  # it changes along an item's history
        return False
    of_item = status.meaning.has(Concept.THING)
    lasting = of_item or words & _LIFECYCLE
    if not (lasting or any(map(known_event, words))):  # each such word is asked about
        return False
    repeated = len(set(sound)) < len(sound)
    time, kind = columns.get(Role.TIME), columns.get(Role.FAILURE_TYPE)
    listed = (
        mapping.lists_failures
        or Concept.FAILURE in clues.called
        or (time and time.meaning.has(Concept.FAILURE))
        or (kind and kind is not status and all(map(event_key, kind.first_cells)))
        or describes_troubles(mapping)
    )
    # Life data, too, have `Time to failure` beside `Failed` and `Running`.
    lives = time and (len(sound) < len(rows) or (not lasting and words <= SURVIVOR_WORDS))
    if not ((lasting and repeated) or (listed and not lives and (time or of_item))):
        return False
    clues.ask(
        Setting.COLUMN,
        _("does this say what happened on each row, or only how the item is today?"),
        clues.found.answer(_("Only how it is today: leave the column out"), Role.IGNORE, status),
        clues.found.answer(_("What happened on each row"), Role.EVENT, status),
        place=status.column.place(),
    )
    return True


def ask_about_replacements(mapping: ColumnMapping) -> bool:
    """Beside a running time, `Number replaced` may be several failures, or none."""
    found, marked = mapping.clues.found, Role.EVENT in mapping.columns
    if not mapping.columns.keys().isdisjoint((Role.FAILED, Role.COUNT)):
        return False
    for profile in mapping.unused():
        meaning, numbers = profile.meaning, profile.first_numbers
        if not (meaning.words & REPLACED_WORDS and profile.holds_counts) or meaning.unit:
            continue
        several = (numbers > 1).any() and "parts" not in meaning.words
        none = not marked and (np.nan_to_num(numbers) == 0).any()
        if (several or none) and not meaning.has(Concept.UNRELATED, Concept.ID, Concept.SERIAL):
            mapping.clues.ask(
                Setting.COLUMN,
                _("is this the number of failures on each row?"),
                found.answer(_("Yes"), Role.FAILED, profile),
                found.answer(_("No"), Role.IGNORE, profile),
                place=profile.column.place(),
            )
            return True
    return False


def upkeep_column(mapping: ColumnMapping, share: float) -> ColumnProfile | None:
    """A column in which at least this share of the rows name routine work."""
    notes = map(mapping.columns.get, (Role.DESCRIPTION, Role.FAILURE_TYPE, Role.CLASS))
    for profile in (*filter(None, notes), *mapping.unused()):
        if profile.content == Content.TEXT and profile.meaning.words.isdisjoint(_ASIDE):
            routine = sum(_upkeep_rows(profile))
            if routine >= share * len(profile.first_cells) and profile not in mapping.further:
                return profile
    return None


def _upkeep_rows(profile: ColumnProfile) -> list[bool]:
    headed = profile.meaning.words & _WORK_HEADERS
    return [
        bool(_UPKEEP.search(text) or (headed and _WORK.match(text)))
        and not reads_like_trouble(text)
        for text in map(plain, profile.first_cells)
    ]


def ask_about_upkeep(mapping: ColumnMapping) -> bool:
    """Nothing calls these dated rows failures, and some are oil changes."""
    clues = mapping.clues
    listed = mapping.lists_failures or Concept.FAILURE in clues.called
    settled = listed or Role.EVENT in mapping.columns or clues.table.findings.questions
    if settled or not (work := upkeep_column(mapping, 0.2)):
        return False
    row = _upkeep_rows(work).index(True)
    clues.ask(
        Setting.LAYOUT,
        _("“%s” sounds like routine work. Which rows are failures?")
        % shortened(work.first_cells[row]),
        clues.found.answer(_("Some: ask what each entry means"), Role.EVENT, work),
        clues.as_layout(_("None: leave the table out"), Layout.IGNORE),
        clues.as_layout(_("Every row"), Layout.FAILURES),
        place=work.column.place(row),
    )
    return True

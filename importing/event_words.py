"""Event words. One that is not plainly a failure, a start or an end is asked about."""

from collections.abc import Mapping

import numpy as np

from analysis.log import Integers
from importing.findings import Question, Setting, shortened
from importing.grid import distinct
from importing.headers import meaning_of
from importing.options import Event, Layout
from importing.tables import Column
from importing.vocabulary import Idea
from importing.words import is_nothing, listed, plain
from plans.text import gettext as _

FAILURE_WORDS = listed(
    "failure failures fail failed fails fault faulty breakdown broken defect defective "
    "malfunction corrective corrective-maintenance panne en-panne defaillance defaillant defaut "
    "avarie ausfall ausgefallen storung stoerung defekt fehler"
)
# A repair stands for its failure, unless the log has a row for each.
REPAIR_WORDS = listed("repair repaired reparation repare reparatur repariert instandsetzung")
# In a meter log it may be the meter that was replaced.
REPLACEMENT_WORDS = listed(
    "replacement replaced replace remplacement remplace austausch ausgetauscht tausch ersetzt"
)
_WORDS = {
    Event.FAILURE: FAILURE_WORDS | REPAIR_WORDS | REPLACEMENT_WORDS,
    Event.START: listed(
        "start started begin on power-on switched-on startup start-up restart restarted resume "
        "resumed install installed installation commissioned back-in-service restored up "
        "start-of-test debut demarrage marche mise-en-service remise-en-service beginn anfang "
        "ein inbetriebnahme einbau"
    ),
    Event.END: listed(
        "end ended stop stopped off power-off switched-off finish finished censored censor "
        "censoring right-censored suspended suspension survived survivor removed removal retired "
        "complete completed termine beendet "
        "withdrawn decommissioned end-of-test test-end end-of-observation fin arret censure "
        "retrait fin-d-essai ende stopp aus zensiert ausbau testende"
    ),
    Event.RUNNING: listed(
        "ok no-failure no-fault running still-running operating working in-service active normal "
        "pass passed "
        "reading ras en-service en-cours releve in-betrieb lauft kein-ausfall i-o ablesung"
    ),
    Event.RESET: listed(
        "reset meter-reset counter-reset new-meter meter-replaced meter-replacement meter-change "
        "meter-changed raz remise-a-zero nouveau-compteur compteur-remplace "
        "changement-de-compteur remplacement-du-compteur zahlerwechsel zaehlerwechsel "
        "zahlertausch neuer-zahler zuruckgesetzt"
    ),
}
_MEANINGS = {word: event for event, words in _WORDS.items() for word in words}
# The state of a record, not of its item. Where a row needs no event, these are none.
_PAPERWORK_WORDS = listed(
    "open closed done approved validated verified confirmed ouvert ferme clos cloture valide "
    "offen geschlossen abgeschlossen erledigt freigegeben"
)
_ROLLOVER_WORDS = listed("rollover roll-over")
_MOST_QUESTIONS = 25
BLANK_IS_USUAL = (Layout.PERIODS, Layout.READINGS, Layout.DOWNTIME)


def event_key(cell: str) -> str:
    """The form under which a word is looked up; empty for a cell with no word."""
    return "" if is_nothing(cell) else plain(cell) or cell


def known_event(cell: str) -> Event | None:
    return _MEANINGS.get(event_key(cell))


def read_events(
    column: Column, layout: Layout, stated: Mapping[str, Event]
) -> tuple[Integers, dict[str, Event]]:
    """Each row's Event, and the first words' meanings. A word in question is IGNORE meanwhile."""
    texts, codes = distinct(column.cells.tolist())
    keys = [event_key(text) for text in texts]
    meanings = _meanings(layout, set(keys), column.header) | {
        event_key(w): e for w, e in stated.items()
    }
    unknown = [index for index, key in enumerate(keys) if key not in meanings]
    asked = {keys[index]: index for index in reversed(unknown[:_MOST_QUESTIONS])}
    for key, index in sorted(asked.items(), key=lambda entry: entry[1]):
        rows = np.array([other == key for other in keys])[codes]
        word = shortened(texts[index]) if key else ""
        message = (
            _("what does the event “%(word)s” mean? Rows that have it: %(count)d.")
            if key
            else _("what does an empty event mean? Rows that have it: %(count)d.")
        ) % {"word": word, "count": rows.sum()}
        subject = texts[index] if key else ""
        place = column.place(int(rows.argmax()))
        column.findings.ask(Question(Setting.EVENT, place, message, subject))
    events = np.array([meanings.get(key, Event.IGNORE) for key in keys], np.int64)[codes]
    spellings = dict(zip(keys[:_MOST_QUESTIONS], texts, strict=False))
    return events, {
        text: meanings[key] for key, text in spellings.items() if key and key in meanings
    }


def _meanings(layout: Layout, present: set[str], header: str) -> dict[str, Event]:
    doubtful: frozenset[str] = frozenset()
    # Under `Status` or `Action`, a repair tells what became of a failure that is logged elsewhere.
    of_events = meaning_of(header).has(Idea.EVENT)
    if layout != Layout.RUNNING_TIME and (present & FAILURE_WORDS or not of_events):
        doubtful = REPAIR_WORDS if layout == Layout.READINGS else REPAIR_WORDS | REPLACEMENT_WORDS
    if layout != Layout.READINGS:
        doubtful |= _WORDS[Event.RESET]
    meanings = {word: event for word, event in _MEANINGS.items() if word not in doubtful}
    if layout == Layout.READINGS:
        meanings |= dict.fromkeys(_ROLLOVER_WORDS, Event.RUNNING)
    if layout in BLANK_IS_USUAL:
        meanings |= dict.fromkeys(_PAPERWORK_WORDS | {""}, Event.RUNNING)
    return meanings

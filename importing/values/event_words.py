"""Event words. One that is not plainly a failure, a start or an end is asked about."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from analysis.log import Integers
from importing.files.grid import distinct
from importing.files.table import Column
from importing.findings import Question, Setting, event_meanings, shortened
from importing.options import Event
from importing.values.words import is_blank, plain, word_set
from plans.text import gettext as _

FAILURE_WORDS = word_set(
    "failure failures fail failed fails fault faulty breakdown broken defect defective "
    "malfunction corrective corrective-maintenance panne en-panne defaillance defaillant defaut "
    "avarie ausfall ausgefallen storung stoerung defekt fehler"
)
# A repair stands for its failure, unless the log has a row for each.
REPAIR_WORDS = word_set("repair repaired reparation repare reparatur repariert instandsetzung")
# In a meter log it may be the meter that was replaced.
REPLACEMENT_WORDS = word_set(
    "replacement replaced replace remplacement remplace austausch ausgetauscht tausch ersetzt"
)
_WORDS = {
    Event.FAILURE: FAILURE_WORDS | REPAIR_WORDS | REPLACEMENT_WORDS,
    Event.START: word_set(
        "start started begin on power-on switched-on startup start-up restart restarted resume "
        "resumed install installed installation commissioned back-in-service restored up "
        "start-of-test debut demarrage marche mise-en-service remise-en-service beginn anfang "
        "ein inbetriebnahme einbau"
    ),
    Event.END: word_set(
        "end ended stop stopped off power-off switched-off finish finished censored censor "
        "censoring right-censored suspended suspension survived survivor removed removal retired "
        "complete completed termine beendet run-out runout did-not-fail "
        "withdrawn decommissioned end-of-test test-end end-of-observation fin arret censure "
        "retrait fin-d-essai ende stopp aus zensiert ausbau testende"
    ),
    Event.RUNNING: word_set(
        "ok no-failure no-fault running still-running operating working in-service active normal "
        "pass passed "
        "reading ras en-service en-cours releve in-betrieb lauft kein-ausfall i-o ablesung"
    ),
    Event.RESET: word_set(
        "reset meter-reset counter-reset new-meter meter-replaced meter-replacement meter-change "
        "meter-changed raz remise-a-zero nouveau-compteur compteur-remplace "
        "changement-de-compteur remplacement-du-compteur zahlerwechsel zaehlerwechsel "
        "zahlertausch neuer-zahler zuruckgesetzt"
    ),
}
_MEANINGS = {word: event for event, words in _WORDS.items() for word in words}
# The state of a record, not of its item. Where a row needs no event, these are none.
_PAPERWORK_WORDS = word_set(
    "open closed done approved validated verified confirmed ouvert ferme clos cloture valide "
    "offen geschlossen abgeschlossen erledigt freigegeben"
)
# States that last, as against events.
OPERATING_WORDS = word_set(
    "running run operating operation production producing up online marche en-marche "
    "fonctionnement betrieb in-betrieb lauft produktion"
)
STOPPED_WORDS = word_set(
    "stopped stop down tripped trip offline idle standby arret a-l-arret stillstand"
)
IDLE_WORDS = word_set("idle standby maintenance down offline storage veille stillstand wartung")
_ROLLOVER_WORDS = word_set("rollover roll-over")
SURVIVOR_WORDS = word_set(
    "pass passed ok no-failure running still-running censored right-censored suspended suspension "
    "survived survivor end-of-test run-out runout did-not-fail"
)
LIFE_CODES = {"f": Event.FAILURE, "s": Event.END, "c": Event.END}
# A ticket in one of these states may stand for no failure.
_VOID_STATES = re.compile(
    r"\b(cancell?ed|duplicate|dup|rejected|void|voided|invalid|withdrawn|deleted|draft|merged"
    r"|no (fault|failure|trouble|defect)|nff|ntf|not (a )?(fault|failure|reproducible)"
    r"|cannot (reproduce|duplicate)|false (alarm|positive)|in error|preventive|preventative|planned"
    r"|scheduled|annulee?|doublon|rejetee?|sans suite|preventif|preventive|storniert|abgelehnt"
    r"|duplikat|dublette|fehlalarm|geplant)\b|^(test|pm|inspection)$"
)
_MAX_STATE_LENGTH = 40
_MAX_QUESTIONS = 25


@dataclass(frozen=True)
class EventContext:
    """What a word's meaning depends on, beside the word."""

    optional: bool = False  # a row needs no event
    meters: bool = False  # the rows are meter readings
    undated: bool = False  # the rows are running times, where a repair is always a failure


def event_key(cell: str) -> str:
    """The form under which a word is looked up; empty for a cell with no word."""
    return "" if is_blank(cell) else plain(cell) or cell


def known_event(cell: str) -> Event | None:
    return _MEANINGS.get(event_key(cell))


def may_void_ticket(cell: str) -> bool:
    return len(cell) <= _MAX_STATE_LENGTH and bool(_VOID_STATES.search(plain(cell)))


def tells_events_apart(words: set[str]) -> bool:
    """Whether some of these keys mean a failure, or there are both starts and ends."""
    return bool(words & FAILURE_WORDS) or {Event.START, Event.END} <= set(map(known_event, words))


def names_types(cells: Iterable[str], stated: Mapping[str, Event]) -> bool:
    """Whether the words stated to be failures, such as `fan` and `relay`, tell their types too.

    A single such word among other events, like `CM` beside `PM`, only marks the failures.
    """
    meanings = _MEANINGS | {event_key(word): event for word, event in stated.items()}
    keys = set(map(event_key, cells)) - {""}
    failures = {key for key in keys if meanings.get(key) == Event.FAILURE}
    return bool(failures - _MEANINGS.keys()) and (len(failures) > 1 or failures == keys)


def read_events(
    column: Column, context: EventContext, stated: Mapping[str, Event], *, headed_event: bool
) -> tuple[Integers, dict[str, Event]]:
    """Each row's Event, and the first words' meanings. A word in question is IGNORE meanwhile."""
    texts, codes = distinct(column.cells.tolist())
    keys = [event_key(text) for text in texts]
    meanings = _meanings(context, set(keys), headed_event) | {
        event_key(w): e for w, e in stated.items()
    }
    unknown = [index for index, key in enumerate(keys) if key not in meanings]
    asked = {keys[index]: index for index in reversed(unknown[:_MAX_QUESTIONS])}
    if context.undated and len(asked) == len(keys) == 2 and all(keys):
        _ask_which_failed(column, texts)
        asked = {}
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
    spellings = dict(zip(keys[:_MAX_QUESTIONS], texts, strict=False))
    return events, {
        text: meanings[key] for key, text in spellings.items() if key and key in meanings
    }


def _ask_which_failed(column: Column, words: list[str]) -> None:
    """Life data mark survivors with the lower code, as a rule: 0 and 1, or 1 and 2."""
    low, high = sorted(words, key=lambda word: (word.lower().startswith(("f", "d")), word))
    label = _("“%(failed)s” is a failure, and “%(survived)s” an item that had not failed by then")
    answers = tuple(
        event_meanings(
            label % {"failed": shortened(failed), "survived": shortened(survived)},
            {failed: Event.FAILURE, survived: Event.END},
        )
        for failed, survived in ((high, low), (low, high))
    )
    message = _("which of the events “%(low)s” and “%(high)s” means a failure?")
    text = message % {"low": shortened(low), "high": shortened(high)}
    column.findings.ask(Question(Setting.EVENT, column.place(), text, high, answers))


def _meanings(context: EventContext, present: set[str], headed_event: bool) -> dict[str, Event]:
    doubtful: frozenset[str] = frozenset()
    # Under `Status` or `Action`, a repair tells what became of a failure that is logged elsewhere.
    if not context.undated and (present & FAILURE_WORDS or not headed_event):
        doubtful = REPAIR_WORDS if context.meters else REPAIR_WORDS | REPLACEMENT_WORDS
    if not context.meters:
        doubtful |= _WORDS[Event.RESET]
    meanings = {word: event for word, event in _MEANINGS.items() if word not in doubtful}
    if context.meters:
        meanings |= dict.fromkeys(_ROLLOVER_WORDS, Event.RUNNING)
    if context.undated and present <= LIFE_CODES.keys():
        meanings |= LIFE_CODES
    if context.optional:
        meanings |= dict.fromkeys(_PAPERWORK_WORDS | {""}, Event.RUNNING)
    return meanings

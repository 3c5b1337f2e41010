"""The role that one column suggests, from its header and its content."""

import re
from dataclasses import dataclass
from enum import IntEnum

from importing.content import Candidate, Content
from importing.event_words import known_event
from importing.headers import Meaning
from importing.options import CLOCK_OF, Options, Role
from importing.units import is_unit_label
from importing.vocabulary import AMOUNT_WORDS, VALUE_WORDS, Idea
from importing.words import plain
from plans.units import seconds_per

_MEASURES = (Idea.METER, Idea.USAGE, Idea.DISTANCE, Idea.DURATION, Idea.GAP, Idea.TIME)
_WHEN = (Idea.DATE, Idea.AT, Idea.CLOCK, Idea.START, Idea.END)
_BY_NAME = {plain(role): role for role in Role if role not in (Role.UNIT, Role.IGNORE)} | {
    "date": Role.AT
}
_INSTANT_NAMES = ("start", "end", "at", "failed at")
_WORDY_ROLES = (
    (Idea.EVIDENCE, Role.EVIDENCE),
    (Idea.STRESS, Role.STRESS),
    (Idea.CONSEQUENCE, Role.CONSEQUENCES),
    (Idea.DESCRIPTION, Role.DESCRIPTION),
    (Idea.REFERENCE, Role.REFERENCE),
    (Idea.CLASS, Role.CLASS),
    (Idea.CENSORED, Role.CENSORED),
    (Idea.RELEVANT, Role.RELEVANT),
    (Idea.ZONE, Role.ZONE),
    (Idea.UNIT, Role.UNIT),
)


class Rank(IntEnum):
    STATED = 0
    NAMED = 1  # the header is the role's own name
    CLEAR = 2
    LIKELY = 3
    WEAK = 4


@dataclass(frozen=True, eq=False)
class Guess:
    """Role.TIME stands for any measure here: only the layout tells a reading from an amount."""

    candidate: Candidate
    role: Role
    rank: Rank


def guess_role(candidate: Candidate, options: Options) -> Guess | None:
    meaning = candidate.meaning
    if meaning.has(Idea.UNRELATED):
        return None
    if meaning.has(Idea.PRIMARY) and not meaning.unknown:
        role = Role.PRIMARY_AT if meaning.has(*_WHEN, Idea.TIME) else Role.PRIMARY
        return Guess(candidate, role, Rank.CLEAR)
    found = (
        _instant(candidate, options)
        or _wordy(candidate)
        or _measure(candidate, options)
        or _count(candidate)
        or _event(candidate)
        or _item(candidate)
        or _faulty(candidate)
    )
    if not found:
        return None
    role, rank = found
    if _BY_NAME.get(plain(candidate.column.header.split(" #")[0])) == role:
        rank = Rank.NAMED
    elif meaning.unknown and role != Role.TIME:
        rank = Rank.WEAK
    return Guess(candidate, role, rank)


def holds_dates(candidate: Candidate, options: Options) -> bool:
    meaning = candidate.meaning
    if candidate.content != Content.NUMBER:
        return candidate.content == Content.DATE
    if meaning.has(Idea.DATE):
        return True
    if meaning.unit or not meaning.has(*_WHEN, Idea.TIME) or meaning.has(*_MEASURES[:-1]):
        return False
    if candidate.could_be_serial_dates:
        if options.number_dates is not None:
            return options.number_dates
        # No meter is read to five decimals, but 08:00 is .33333 of a day.
        timed = any(re.search(r"[.,]\d{5}", cell) for cell in candidate.sample)
        header = plain(candidate.column.header)
        on_calendar = options.time_zone and options.started_at is None and seconds_per(options.unit)
        return timed or header == "in service" or bool(on_calendar and header in _INSTANT_NAMES)
    return candidate.could_be_timestamps and seconds_per(options.unit) is not None


def _moment(meaning: Meaning) -> Role | None:
    outage = meaning.has(Idea.DOWN)
    if meaning.has(Idea.UP) or (meaning.has(Idea.END) and (outage or meaning.has(Idea.FAILURE))):
        return Role.DOWN_TO
    if outage:
        return Role.DOWN_FROM
    if meaning.has(Idea.FAILURE):
        return Role.FAILED_AT
    if meaning.has(Idea.START) or meaning.words == {"power on"}:
        return Role.START
    return Role.END if meaning.has(Idea.END) else None


def _instant(candidate: Candidate, options: Options) -> tuple[Role, Rank] | None:
    meaning, content = candidate.meaning, candidate.content
    moment = _moment(meaning)
    if holds_dates(candidate, options):
        general = meaning.has(*_WHEN, Idea.TIME, Idea.METER, Idea.EVENT) or meaning.unit == "d"
        return (moment or Role.AT, Rank.CLEAR) if moment or general else None
    if meaning.has(Idea.ZONE, Idea.GAP, Idea.DURATION, Idea.TYPE, Idea.STATUS, Idea.EVIDENCE):
        return None
    timed = meaning.has(Idea.TIME, Idea.CLOCK) or meaning.unit == "h"
    if content == Content.CLOCK and moment and (timed or meaning.has(*_WHEN)):
        return CLOCK_OF[moment], Rank.CLEAR
    if content not in (Content.EMPTY, Content.NUMBER) or not meaning.has(*_WHEN, Idea.UP):
        return None
    measured = meaning.unit or meaning.has(Idea.METER, Idea.DISTANCE)
    if moment in (Role.START, Role.END) and measured and not meaning.has(Idea.DATE):
        return Role(f"{moment}_reading"), Rank.CLEAR
    if measured and not meaning.has(Idea.DATE):
        return None
    if content == Content.NUMBER and meaning.has(Idea.FAILURE, Idea.TOTAL, Idea.USAGE) and timed:
        return None
    if timed and not meaning.has(Idea.DATE):
        return (CLOCK_OF[moment], Rank.LIKELY) if moment else None
    return moment or Role.AT, Rank.LIKELY


def _wordy(candidate: Candidate) -> tuple[Role, Rank] | None:
    meaning = candidate.meaning
    if candidate.content == Content.DATE and meaning.words != {"evidence"}:
        return None
    if candidate.sample and meaning.words & {"unit", "units", "unite", "einheit"}:
        units = all(map(is_unit_label, candidate.sample))
        if units and not any(cell.isupper() and len(cell) == 1 for cell in candidate.sample):
            return Role.UNIT, Rank.CLEAR
    for idea, role in _WORDY_ROLES:
        if idea in meaning.ideas and not meaning.has(Idea.THING, Idea.SERIAL, *_MEASURES):
            return role, Rank.CLEAR
    if meaning.has(Idea.FAILURE, Idea.EVENT) and meaning.has(Idea.ID):
        numbered = "code" not in plain(candidate.column.header)
        return (Role.REFERENCE, Rank.CLEAR) if numbered else None
    return None


def _measure(candidate: Candidate, options: Options) -> tuple[Role, Rank] | None:
    meaning = candidate.meaning
    if candidate.content not in (Content.NUMBER, Content.CLOCK, Content.EMPTY):
        return None
    if meaning.has(Idea.ID, Idea.SERIAL, Idea.TYPE) and not meaning.unit:
        return None
    if meaning.unit or names_own_unit(candidate, options):
        return Role.TIME, Rank.LIKELY if meaning.unknown else Rank.CLEAR
    if meaning.has(*_MEASURES, Idea.CLOCK, Idea.DOWN) and not meaning.has(Idea.QUANTITY):
        vague = meaning.ideas <= {Idea.THING, Idea.USAGE} and meaning.words.isdisjoint(
            AMOUNT_WORDS | VALUE_WORDS
        )
        return None if vague else (Role.TIME, Rank.WEAK if meaning.unknown else Rank.CLEAR)
    return None


def names_own_unit(candidate: Candidate, options: Options) -> bool:
    """Whether the header names a unit that only this log knows, such as landings."""
    return f" {plain(options.unit)} " in f" {plain(candidate.column.header)} "


def _count(candidate: Candidate) -> tuple[Role, Rank] | None:
    meaning = candidate.meaning
    # `Number of visits` and `Failure severity` count something else, and must multiply nothing.
    if meaning.unknown or candidate.content not in (Content.NUMBER, Content.FLAG, Content.EMPTY):
        return None
    if meaning.has(Idea.START, Idea.END, Idea.DOWN) and meaning.has(Idea.COUNT):
        return None
    if meaning.has(Idea.FAILURE) and not meaning.has(Idea.TYPE, Idea.ID, Idea.TOTAL):
        return Role.FAILED, Rank.CLEAR
    if meaning.has(Idea.QUANTITY) or {Idea.COUNT, Idea.THING} <= meaning.ideas:
        return Role.QUANTITY, Rank.CLEAR
    if meaning.has(Idea.COUNT):
        return Role.COUNT, Rank.CLEAR
    return None


def _event(candidate: Candidate) -> tuple[Role, Rank] | None:
    meaning = candidate.meaning
    if meaning.has(Idea.FAILURE) and not meaning.has(Idea.THING, Idea.SERIAL, Idea.STATUS):
        return Role.FAILURE_TYPE, Rank.CLEAR if meaning.has(Idea.TYPE) else Rank.LIKELY
    if meaning.has(Idea.EVENT):
        return Role.EVENT, Rank.CLEAR
    if meaning.has(Idea.STATUS) or (meaning.has(Idea.TYPE) and meaning.has(Idea.END)):
        return Role.EVENT, Rank.LIKELY
    if meaning.has(Idea.TYPE) and not meaning.has(Idea.THING):
        return Role.EVENT, Rank.WEAK
    unnamed = not meaning.has(Idea.THING, Idea.SERIAL, Idea.ID)
    if unnamed and candidate.content == Content.TEXT and _has_events(candidate):
        return Role.EVENT, Rank.WEAK
    return None


def _has_events(candidate: Candidate) -> bool:
    return any(known_event(cell) is not None for cell in candidate.sample)


def _item(candidate: Candidate) -> tuple[Role, Rank] | None:
    meaning = candidate.meaning
    if candidate.content == Content.DATE and not meaning.has(Idea.SERIAL, Idea.THING):
        return None
    if not meaning.ideas - {Idea.SERIAL, Idea.THING, Idea.ID, Idea.USAGE, Idea.METER}:
        if meaning.has(Idea.SERIAL):
            return Role.ITEM, Rank.CLEAR
        if meaning.has(Idea.THING):
            return Role.ITEM, Rank.CLEAR if meaning.has(Idea.ID) else Rank.LIKELY
        named = meaning.ideas == {Idea.METER} and candidate.content == Content.TEXT
        if meaning.has(Idea.ID) or (named and plain(candidate.column.header) != "reading"):
            return Role.ITEM, Rank.WEAK
    return None


def _faulty(candidate: Candidate) -> tuple[Role, Rank] | None:
    """A clear header keeps its role over unreadable cells, so that they are reported."""
    meaning = candidate.meaning
    if meaning.unknown or candidate.content != Content.TEXT:
        return None
    if meaning.has(*_WHEN) and not meaning.unit:
        return _moment(meaning) or Role.AT, Rank.WEAK
    if meaning.has(Idea.QUANTITY, Idea.COUNT):
        return Role.COUNT if meaning.has(Idea.COUNT) else Role.QUANTITY, Rank.WEAK
    return (
        (Role.TIME, Rank.WEAK)
        if meaning.unit or meaning.ideas & {*_MEASURES} - {Idea.USAGE}
        else None
    )

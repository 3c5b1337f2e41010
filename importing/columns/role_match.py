"""The role that one column suggests, from its header and its content."""

import re
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from importing.columns.headers import Meaning
from importing.columns.profile import ColumnProfile, Content
from importing.columns.vocabulary import (
    AMOUNT_WORDS,
    FAILURE_PLURALS,
    LIFE_WORDS,
    NOT_RUN_WORDS,
    PERIOD_WORDS,
    RETURN_WORDS,
    TICKET_NOUNS,
    VALUE_WORDS,
    Concept,
)
from importing.options import CLOCK_OF, Options, Role
from importing.values.calendar_spans import parse_span
from importing.values.event_words import known_event
from importing.values.item_details import has_attribute_prefix
from importing.values.units import is_unit_label
from importing.values.words import NO, YES, plain, word_set
from plans.units import seconds_per

_MEASURES = (
    Concept.METER,
    Concept.USAGE,
    Concept.DISTANCE,
    Concept.DURATION,
    Concept.GAP,
    Concept.TIME,
)
_WHEN = (Concept.DATE, Concept.AT, Concept.CLOCK, Concept.START, Concept.END)
_BY_NAME = {
    plain(role): role for role in Role if role not in (Role.UNIT, Role.STATE, Role.IGNORE)
} | {"date": Role.AT}
_ONLY_BY_HEADER = {
    header: role
    for role, headers in {
        Role.ESTIMATED_WITHIN: "estimated-within",
        Role.STOPPED: "item-stopped",
        Role.REPLACED_BY: "replaced-by replaced-with replaced-by-spare replaced-by-a-spare "
        "spare-fitted spare-serial spare-serial-no spare-serial-number replacement-serial "
        "replacement-serial-no replacement-serial-number remplace-par remplacee-par "
        "spare-s-n spare-sn swapped-with materiel-de-remplacement ersetzt-durch",
        Role.SWAPPED_BACK: "swapped-back swapped-back-at swapped-back-on",
    }.items()
    for header in word_set(headers)
}
_INSTANT_NAMES = ("start", "end", "at", "failed at")
_LOWEST_TICKET_NUMBER = 100
_MANUFACTURE = word_set("build mfg")
_TEXT_ROLES = (
    (Concept.EVIDENCE, Role.EVIDENCE),
    (Concept.STRESS, Role.STRESS),
    (Concept.CONSEQUENCE, Role.CONSEQUENCES),
    (Concept.DESCRIPTION, Role.DESCRIPTION),
    (Concept.REFERENCE, Role.REFERENCE),
    (Concept.CLASS, Role.CLASS),
    (Concept.CENSORED, Role.CENSORED),
    (Concept.RELEVANT, Role.RELEVANT),
    (Concept.ZONE, Role.ZONE),
    (Concept.UNIT, Role.UNIT),
)


class Rank(IntEnum):
    STATED = 0
    NAMED = 1  # the header is the role's own name
    CLEAR = 2
    LIKELY = 3
    WEAK = 4


@dataclass(frozen=True, eq=False)
class RoleMatch:
    """Role.TIME stands for any measure here: only the layout tells a reading from an amount."""

    profile: ColumnProfile
    role: Role
    rank: Rank


def match_role(profile: ColumnProfile, options: Options) -> RoleMatch | None:
    meaning = profile.meaning
    if named := _ONLY_BY_HEADER.get(plain(profile.column.header)):
        return RoleMatch(profile, named, Rank.NAMED)
    if has_attribute_prefix(profile.column.header):
        return RoleMatch(profile, Role.ATTRIBUTE, Rank.NAMED)
    names_spares = not any(plain(cell) in YES | NO | {"x"} for cell in profile.sample)
    if plain(profile.column.header) in ("spare", "rechange") and profile.sample and names_spares:
        return RoleMatch(profile, Role.REPLACED_BY, Rank.NAMED)
    if meaning.has(Concept.UNRELATED):
        return None
    if meaning.has(Concept.PRIMARY) and not meaning.unknown:
        role = Role.PRIMARY_AT if meaning.has(*_WHEN, Concept.TIME) else Role.PRIMARY
        return RoleMatch(profile, role, Rank.CLEAR)
    found = (
        _period(profile)
        or _life_codes(profile)
        or _instant(profile, options)
        or _text_role(profile)
        or _measure(profile, options)
        or _count(profile)
        or _event(profile)
        or _item(profile)
        or _unreadable(profile)
    )
    if not found:
        return None
    role, rank = found
    if _BY_NAME.get(plain(profile.column.header.split(" #")[0])) == role:
        rank = Rank.NAMED
    elif meaning.unknown and role not in (Role.TIME, Role.PERIOD):
        rank = Rank.WEAK
    return RoleMatch(profile, role, rank)


def holds_dates(profile: ColumnProfile, options: Options) -> bool:
    meaning = profile.meaning
    if profile.content != Content.NUMBER:
        return profile.content == Content.DATE
    if meaning.has(Concept.DATE):
        return True
    if meaning.unit or not meaning.has(*_WHEN, Concept.TIME) or meaning.has(*_MEASURES[:-1]):
        return False
    if profile.could_be_serial_dates:
        if options.number_dates is not None:
            return options.number_dates
        # No meter is read to five decimals, but 08:00 is .33333 of a day.
        timed = any(re.search(r"[.,]\d{5}", cell) for cell in profile.sample)
        header = plain(profile.column.header)
        on_calendar = options.time_zone and options.started_at is None and seconds_per(options.unit)
        return timed or header == "in service" or bool(on_calendar and header in _INSTANT_NAMES)
    return profile.could_be_timestamps and seconds_per(options.unit) is not None


def _period(profile: ColumnProfile) -> tuple[Role, Rank] | None:
    meaning = profile.meaning
    if meaning.has(Concept.SERIAL, Concept.THING, Concept.REFERENCE, Concept.START, Concept.END):
        return None
    if meaning.words & _MANUFACTURE:
        return None
    headed = meaning.words & PERIOD_WORDS and profile.sample
    if headed and all(parse_span(cell, headed=True) for cell in profile.sample):
        return Role.PERIOD, Rank.CLEAR
    named = meaning.has(Concept.ID) and not meaning.words & PERIOD_WORDS
    return (Role.PERIOD, Rank.LIKELY) if profile.content == Content.SPAN and not named else None


def _life_codes(profile: ColumnProfile) -> tuple[Role, Rank] | None:
    """`Censor` may hold words or letters in place of yes and no."""
    if profile.meaning.has(Concept.CENSORED) and profile.content == Content.TEXT:
        return Role.EVENT, Rank.CLEAR
    if profile.holds_life_codes and not profile.meaning.concepts - {Concept.FAILURE}:
        return Role.EVENT, Rank.WEAK
    return None


def _instant_role(meaning: Meaning) -> Role | None:
    outage = meaning.has(Concept.DOWN)
    if meaning.has(Concept.UP) or (
        meaning.has(Concept.END) and (outage or meaning.has(Concept.FAILURE))
    ):
        return Role.DOWN_TO
    if outage:
        return Role.DOWN_FROM
    if meaning.has(Concept.FAILURE):
        return Role.FAILED_AT
    if meaning.has(Concept.START) or meaning.words == {"power on"}:
        return Role.START
    return Role.END if meaning.has(Concept.END) else None


def _instant(profile: ColumnProfile, options: Options) -> tuple[Role, Rank] | None:
    meaning, content = profile.meaning, profile.content
    moment = _instant_role(meaning)
    if holds_dates(profile, options):
        general = (
            meaning.has(*_WHEN, Concept.TIME, Concept.METER, Concept.EVENT) or meaning.unit == "d"
        )
        return (moment or Role.AT, Rank.CLEAR) if moment or general else None
    if meaning.has(
        Concept.ZONE, Concept.GAP, Concept.DURATION, Concept.TYPE, Concept.STATUS, Concept.EVIDENCE
    ):
        return None
    timed = meaning.has(Concept.TIME, Concept.CLOCK) or meaning.unit == "h"
    if content == Content.CLOCK and moment and (timed or meaning.has(*_WHEN)):
        return CLOCK_OF[moment], Rank.CLEAR
    if meaning.words & FAILURE_PLURALS and profile.holds_counts and not timed:
        return None  # `Failures to start`
    if content not in (Content.EMPTY, Content.NUMBER) or not meaning.has(*_WHEN, Concept.UP):
        return None
    measured = meaning.unit or meaning.has(Concept.METER, Concept.DISTANCE)
    if moment in (Role.START, Role.END) and measured and not meaning.has(Concept.DATE):
        return Role(f"{moment}_reading"), Rank.CLEAR
    if measured and not meaning.has(Concept.DATE):
        return None
    if (
        content == Content.NUMBER
        and meaning.has(Concept.FAILURE, Concept.EVENT, Concept.TOTAL, Concept.USAGE)
        and timed
    ):
        return None
    if timed and not meaning.has(Concept.DATE):
        return (CLOCK_OF[moment], Rank.LIKELY) if moment else None
    return moment or Role.AT, Rank.LIKELY


def _text_role(profile: ColumnProfile) -> tuple[Role, Rank] | None:
    meaning = profile.meaning
    if profile.content == Content.DATE and meaning.words != {"evidence"}:
        return None
    if profile.sample and meaning.words & {"unit", "units", "unite", "einheit"}:
        units = all(map(is_unit_label, profile.sample))
        if units and not any(cell.isupper() and len(cell) == 1 for cell in profile.sample):
            return Role.UNIT, Rank.CLEAR
    for concept, role in _TEXT_ROLES:
        if concept in meaning.concepts and not meaning.has(
            Concept.THING, Concept.SERIAL, *_MEASURES
        ):
            return role, Rank.CLEAR
    if _numbers_the_rows(profile):
        return Role.REFERENCE, Rank.CLEAR
    # `No. failures` counts them, and `RMA no.` does not.
    counted = meaning.words & FAILURE_PLURALS - TICKET_NOUNS and profile.holds_counts
    reported = meaning.has(Concept.FAILURE, Concept.EVENT) or meaning.words & RETURN_WORDS
    if reported and meaning.has(Concept.ID) and not counted:
        numbered = "code" not in plain(profile.column.header)
        return (Role.REFERENCE, Rank.CLEAR) if numbered else None
    return None


def _numbers_the_rows(profile: ColumnProfile) -> bool:
    """1, 2, 3 under `Incident` are three incidents, and not six."""
    if plain(profile.column.header) not in TICKET_NOUNS or not profile.holds_counts:
        return False
    numbers = profile.first_numbers
    if (numbers >= _LOWEST_TICKET_NUMBER**2).all():
        return True
    in_turn = (np.abs(np.diff(numbers)) == 1).all() and (not profile.position or len(numbers) > 3)
    counting = in_turn or (numbers >= _LOWEST_TICKET_NUMBER).all()
    return bool(counting and numbers.min() >= 1 and len(set(numbers.tolist())) == len(numbers) > 1)


def _measure(profile: ColumnProfile, options: Options) -> tuple[Role, Rank] | None:
    meaning = profile.meaning
    if profile.content not in (Content.NUMBER, Content.CLOCK, Content.EMPTY):
        return None
    if meaning.has(Concept.ID, Concept.SERIAL, Concept.TYPE) and not meaning.unit:
        return None
    up_to = meaning.has(Concept.GAP, Concept.METER, Concept.START, Concept.END, Concept.AT)
    known = up_to or meaning.has(Concept.DOWN, Concept.USAGE) or meaning.words & LIFE_WORDS
    if meaning.words & NOT_RUN_WORDS and not known:
        return None  # unlike `Hours to wear out` and `Wear life`
    if meaning.unit or names_own_unit(profile, options):
        return Role.TIME, Rank.LIKELY if meaning.unknown else Rank.CLEAR
    if meaning.words & FAILURE_PLURALS and not meaning.has(*set(_MEASURES) - {Concept.USAGE}):
        return None  # `Failures in service` is a count
    if meaning.has(*_MEASURES, Concept.CLOCK, Concept.DOWN) and not meaning.has(Concept.QUANTITY):
        vague = meaning.concepts <= {Concept.THING, Concept.USAGE} and meaning.words.isdisjoint(
            AMOUNT_WORDS | VALUE_WORDS
        )
        return None if vague else (Role.TIME, Rank.WEAK if meaning.unknown else Rank.CLEAR)
    return None


def names_own_unit(profile: ColumnProfile, options: Options) -> bool:
    """Whether the header names a unit that only this log knows, such as landings."""
    return f" {plain(options.unit)} " in f" {plain(profile.column.header)} "


def _count(profile: ColumnProfile) -> tuple[Role, Rank] | None:
    meaning = profile.meaning
    # `Number of visits` and `Failure severity` count something else, and must multiply nothing.
    unknown = set(meaning.unknown) - RETURN_WORDS
    if unknown or profile.content not in (Content.NUMBER, Content.FLAG, Content.EMPTY):
        return None
    if meaning.has(Concept.START, Concept.END, Concept.DOWN) and meaning.has(Concept.COUNT):
        return None
    if meaning.has(Concept.FAILURE) or meaning.words & RETURN_WORDS:
        named = meaning.has(Concept.TYPE, Concept.ID) and not meaning.words & FAILURE_PLURALS
        if not named:
            return Role.FAILED, Rank.LIKELY if meaning.has(Concept.TOTAL) else Rank.CLEAR
    if meaning.has(Concept.QUANTITY) or {Concept.COUNT, Concept.THING} <= meaning.concepts:
        return Role.QUANTITY, Rank.CLEAR
    if meaning.has(Concept.COUNT):
        return Role.COUNT, Rank.CLEAR
    return None


def _event(profile: ColumnProfile) -> tuple[Role, Rank] | None:
    meaning = profile.meaning
    if meaning.has(Concept.FAILURE) and not meaning.has(
        Concept.THING, Concept.SERIAL, Concept.STATUS
    ):
        return Role.FAILURE_TYPE, Rank.CLEAR if meaning.has(Concept.TYPE) else Rank.LIKELY
    if meaning.has(Concept.EVENT):
        return Role.EVENT, Rank.CLEAR
    if meaning.has(Concept.STATUS) or (meaning.has(Concept.TYPE) and meaning.has(Concept.END)):
        return Role.EVENT, Rank.LIKELY
    if meaning.has(Concept.TYPE) and not meaning.has(Concept.THING):
        return Role.EVENT, Rank.WEAK
    unnamed = not meaning.has(Concept.THING, Concept.SERIAL, Concept.ID)
    if unnamed and profile.content == Content.TEXT and _has_events(profile):
        return Role.EVENT, Rank.WEAK
    return None


def _has_events(profile: ColumnProfile) -> bool:
    return any(known_event(cell) is not None for cell in profile.sample)


def _item(profile: ColumnProfile) -> tuple[Role, Rank] | None:
    meaning = profile.meaning
    if profile.content == Content.DATE and not meaning.has(Concept.SERIAL, Concept.THING):
        return None
    if not meaning.concepts - {
        Concept.SERIAL,
        Concept.THING,
        Concept.ID,
        Concept.USAGE,
        Concept.METER,
    }:
        if meaning.has(Concept.SERIAL):
            return Role.ITEM, Rank.CLEAR
        if meaning.has(Concept.THING):
            return Role.ITEM, Rank.CLEAR if meaning.has(Concept.ID) else Rank.LIKELY
        named = meaning.concepts == {Concept.METER} and profile.content == Content.TEXT
        if meaning.has(Concept.ID) or (named and plain(profile.column.header) != "reading"):
            return Role.ITEM, Rank.WEAK
    return None


def _unreadable(profile: ColumnProfile) -> tuple[Role, Rank] | None:
    """A clear header keeps its role over unreadable cells, so that they are reported."""
    meaning = profile.meaning
    if meaning.unknown or profile.content != Content.TEXT:
        return None
    if meaning.has(*_WHEN) and not meaning.unit:
        return _instant_role(meaning) or Role.AT, Rank.WEAK
    if meaning.has(Concept.QUANTITY, Concept.COUNT):
        return Role.COUNT if meaning.has(Concept.COUNT) else Role.QUANTITY, Rank.WEAK
    return (
        (Role.TIME, Rank.WEAK)
        if meaning.unit or meaning.concepts & {*_MEASURES} - {Concept.USAGE}
        else None
    )

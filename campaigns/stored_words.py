"""Our own sentences are stored in English, and translated when someone reads them.

Stored text is final: it is hashed, signed and given out by the API. So the message that made it is
found again in the catalogue, and filled with the same values. What no message fits stays as it is.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from django.conf import settings
from django.utils.translation import get_language, gettext, ngettext

from accounts.catalogue import messages_of
from plans.figures import localised

MAX_LENGTH = 1000
_MAX_SENTENCES = 4
_PLACEHOLDER = re.compile(r"%(?:\((\w+)\))?[\d.]*([sdgfr%])")
_FIGURE = re.compile(r"(?:[<>] )?-?\d[\d,]*(?:\.\d+)?(?: \S+)?|\d{4}-\d\d-\d\d[ \d:+-]*")
_PLACE = re.compile(r"(?<=, )(?:row \d+|column “.*”)")
_SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z“])")
# Placeholders for what came from a file or a person, which is never translated.
_VERBATIM = re.compile(
    r"(?:.*_)?(?:item|name|serial|reference|table|file|sheet|header|column|word|value|text)s?"
)


class _Message(NamedTuple):
    forms: tuple[str, ...]  # the singular, and the plural if it has one
    english: str  # the one of them that this stands for
    longest_part: str


def translate_stored(text: str) -> str:
    """For text that is all ours, such as an import's warning."""
    if get_language() == settings.LANGUAGE_CODE or not 0 < len(text) <= MAX_LENGTH:
        return text
    # Two messages may have been joined, and the first one's last value would swallow the second.
    for gap in islice(_SENTENCE_END.finditer(text), _MAX_SENTENCES):
        if (second := _message(text[gap.end() :])) and (first := _message(text[: gap.start()])):
            return f"{first} {second}"
    return _message(text) or _PLACE.sub(lambda part: _message(part[0]) or part[0], text)


def translate_if_ours(text: str, ours: tuple[str, ...]) -> str:
    """For text that a person may have typed instead: only the messages in `ours` are translated."""
    is_ours = len(text) <= MAX_LENGTH and any(_pattern(each).fullmatch(text) for each in ours)
    return translate_stored(text) if is_ours else text


def _message(text: str) -> str | None:
    if (whole := gettext(text)) != text:
        return whole
    if text.istitle() and (word := gettext(text.lower())) != text.lower():
        return word.capitalize()  # such as a unit's name, offered as an answer
    for message in _messages(get_language()):
        if message.longest_part in text and (found := _pattern(message.english).fullmatch(text)):
            return _filled(message, found.groups())
    return None


@cache
def _messages(language: str) -> list[_Message]:
    """Those with placeholders and some words, the most telling first."""
    found = [
        _Message(forms, english, max(_PLACEHOLDER.split(english)[::3], key=len))
        for forms in messages_of(language)
        for english in forms
        if _is_telling(english)
    ]
    return sorted(found, key=lambda message: -len(_PLACEHOLDER.sub("", message.english)))


def _is_telling(english: str) -> bool:
    """“%s and %s” would fit sentences that it never made."""
    words = _PLACEHOLDER.sub("", english)
    least = 20 if english.startswith("%") and english.rstrip(".").endswith((")s", "%s")) else 4
    return words != english and len(words) >= least


@cache
def _pattern(english: str) -> re.Pattern[str]:
    def parts() -> Iterator[str]:
        pieces = _PLACEHOLDER.split(english)
        for literal, kind in zip(pieces[::3], [*pieces[2::3], ""], strict=True):
            yield re.escape(literal)
            yield {"": "", "%": "%", "d": r"(-?\d+)"}.get(kind, "(.*?)")

    return re.compile("".join(parts()), re.DOTALL)


def _filled(message: _Message, values: tuple[str, ...]) -> str:
    places = [each for each in _PLACEHOLDER.finditer(message.english) if each[2] != "%"]
    shown = [(place[1], _value(place, value)) for place, value in zip(places, values, strict=True)]
    named, in_order = dict(shown), (value for _name, value in shown)
    if len(message.forms) == 1:
        template = gettext(message.english)
    else:
        one, many = message.forms
        template = ngettext(one, many, 1 if message.english == one else 2)

    def fill(place: re.Match[str]) -> str:
        return "%" if place[2] == "%" else named[place[1]] if place[1] else next(in_order)

    return _PLACEHOLDER.sub(fill, template)


def _value(place: re.Match[str], value: str) -> str:
    is_quoted = place.string[: place.start()].endswith("“")
    if is_quoted or _VERBATIM.fullmatch(place[1] or ""):
        return value
    return localised(value) if _FIGURE.fullmatch(value) else translate_stored(value)

"""Users' text as a chart or a report can draw it."""

import re
import unicodedata
from collections.abc import Collection

# Embeddings, overrides and isolates: one left open would reorder the words after it.
_DIRECTION_CONTROLS = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
_LAST_OF_BASIC_PLANE = 0xFFFF
_LEFT_TO_RIGHT, _RIGHT_TO_LEFT = "\u200e", "\u200f"
_FIGURE = re.compile(r"(?<![\w&#.,:/-])(?=[0-9]+[-/][0-9])")


def drawable(text: str) -> str:
    """Markup, with what no font can be counted on for by its number, and each direction apart."""
    return _isolated(by_number(text, {letter for letter in set(text) if _is_unfit(letter)}))


def by_number(text: str, letters: Collection[str]) -> str:
    """Spell these letters out, as [U+0007]."""
    codes = {ord(letter): f"[U+{ord(letter):04X}]" for letter in letters}
    return text.translate(codes) if codes else text


def _is_unfit(letter: str) -> bool:
    category = unicodedata.category(letter)
    if category in ("Cc", "Cs", "Co", "Cn", "Zl", "Zp"):
        return letter not in "\t\n\r"
    is_pictograph = category in ("So", "Sk") and (
        ord(letter) > _LAST_OF_BASIC_PLANE or unicodedata.east_asian_width(letter) == "W"
    )
    return is_pictograph or letter in _DIRECTION_CONTROLS


def _isolated(markup: str) -> str:
    """End each right-to-left passage with a mark, or it would turn a date after it around.

    WeasyPrint ignores <bdi>, and forgets an isolate at a line break. Marks hold wherever they fall.
    """
    directions = {letter: unicodedata.bidirectional(letter) for letter in set(markup)}

    def letters(*kinds: str) -> str:
        return "".join(re.escape(letter) for letter, kind in directions.items() if kind in kinds)

    if not (leftward := letters("R", "AL", "AN")):
        return markup
    between = rf"(?:&#?\w+;|[^{letters('L')}&<>\n→·])"
    marks = f"[{letters('NSM')}]*" if letters("NSM") else ""
    passage = re.compile(rf"[{leftward}](?:{between}*[{leftward}])?{marks}")
    # After Arabic letters, the parts of a date within the passage would change places too.
    return passage.sub(lambda found: _FIGURE.sub(_RIGHT_TO_LEFT, found[0]) + _LEFT_TO_RIGHT, markup)

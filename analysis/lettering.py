"""Users' text as a chart or a report can draw it."""

import unicodedata

_DIRECTION_OVERRIDES = "\u202a\u202b\u202c\u202d\u202e"
_LAST_OF_BASIC_PLANE = 0xFFFF


def drawable(text: str) -> str:
    """Spell out, as [U+0007], what no font can be counted on for or could reorder other words.

    Otherwise one stray control code or emoji in a description would stop every report.
    """
    codes = {ord(letter): f"[U+{ord(letter):04X}]" for letter in set(text) if _is_unfit(letter)}
    return text.translate(codes) if codes else text


def _is_unfit(letter: str) -> bool:
    category = unicodedata.category(letter)
    if category in ("Cc", "Cs", "Co", "Cn"):
        return letter not in "\t\n\r"
    is_pictograph = category in ("So", "Sk") and (
        ord(letter) > _LAST_OF_BASIC_PLANE or unicodedata.east_asian_width(letter) == "W"
    )
    return is_pictograph or letter in _DIRECTION_OVERRIDES

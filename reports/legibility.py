"""Which letters a program can read back from a PDF, whatever stands beside them.

These have one glyph each. In scripts that join or stack their letters, a glyph's text is a guess.
"""

import re

_LEGIBLE = re.compile(
    "["
    "\x20-\x7e\xa0-\xac\xae-\u017e\u01a0\u01a1\u01af\u01b0\u0218-\u021b\u1ea0-\u1ef9"  # Latin
    "\u0386\u0388-\u03ce\u0400-\u045f\u0490\u0491"  # Greek and Cyrillic
    "\u05d0-\u05ea"  # Hebrew without its points
    "\u2013\u2014\u2018\u2019\u201c\u201d\u2026\u2032\u2080"  # punctuation
    "\u3041-\u3096\u30a1-\u30fc\u4e00-\u9fff\uac00-\ud7a3"  # kana, ideographs and Hangul
    "]*"
)


def is_legible(text: str) -> bool:
    return _LEGIBLE.fullmatch(text) is not None

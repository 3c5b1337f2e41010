"""Whether text that was read back from a page has given words, in whatever script."""

import re
import unicodedata
from collections import Counter
from itertools import takewhile

from reports.verification.glyphs import is_legible
from reports.verification.parties import spelling

_SIGNS = ".,<>%"  # They change what a figure means.


def reads(printed: str, words: str) -> bool:
    """Whether `printed` is these words and no more."""
    return _has(printed, words, r"\A", r"\Z")


def holds(printed: str, words: str) -> bool:
    """Whether `printed` has these words, with no digit added to a last figure."""
    return _has(printed, words, "", "(?![.,]?[0-9])")


def begins(printed: str, words: str, most: int) -> bool:
    """Whether `printed` has the beginning of these words, up to `most` letters."""
    head = takewhile(_keeps_its_place, _split(words))
    return _letters("".join(head))[:most] in _letters(printed)


def _has(printed: str, words: str, before: str, after: str) -> bool:
    """From the first word that cannot be read in order to the last, letters are only counted."""
    text, parts = _letters(printed), _split(words)
    odd = [place for place, word in enumerate(parts) if not _keeps_its_place(word)]
    if not odd:
        return re.search(before + re.escape(_letters(words)) + after, text) is not None
    head, tail = (_letters("".join(each)) for each in (parts[: odd[0]], parts[odd[-1] + 1 :]))
    start = re.search(before + re.escape(head), text)
    if start is None or not re.search(re.escape(tail) + after, text[start.end() :]):
        return False
    return Counter(spelling("".join(filter(is_legible, parts)))) <= Counter(text)


def _keeps_its_place(word: str) -> bool:
    return is_legible(word) and all(unicodedata.bidirectional(each) != "R" for each in word)


def _split(words: str) -> list[str]:
    return unicodedata.normalize("NFC", words).split()


def _letters(text: str) -> str:
    return spelling(text, keeping=_SIGNS)

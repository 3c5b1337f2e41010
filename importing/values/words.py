"""Comparing words whatever their case, accents and punctuation."""

import re
import unicodedata

_ACCENTS = re.compile("[\u0300-\u036f]")
_NOT_A_WORD = re.compile(r"[\W_]+")

# What people and programs write in a cell that has no value.
BLANKS = frozenset(
    {"", "-", "--", "---", "–", "—", "/", ".", "n/a", "n.a.", "na", "nan", "nat", "null", "none"}
    | {"nil", "\\n", "s/o", "k.a."}
)


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFKD", text)))


def plain(text: str) -> str:
    """`Défaillance.` and `DEFAILLANCE` both give `defaillance`."""
    return _NOT_A_WORD.sub(" ", unaccented(text).casefold()).strip()


def is_blank(cell: str) -> bool:
    return cell.lower() in BLANKS


def word_set(words: str) -> frozenset[str]:
    """A set written as running text, with hyphens in place of the spaces of a phrase."""
    return frozenset(word.replace("-", " ") for word in words.split())


YES = word_set("yes y true t x oui o vrai ja j wahr")
NO = word_set("no n false non faux nein falsch")

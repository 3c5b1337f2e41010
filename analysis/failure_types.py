"""When two names are one type of failure, and when they only look as if they were (ours)."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches

_FILLER = re.compile(
    "(failure|fail|failed|fault|faulty|defect|defective|broken|breakdown|problem|issue|error"
    "|malfunction|panne|defaillance|defaillant|defaut|defectueux|probleme|avarie|erreur)s?"
    "|of|the|in|hs|des?|du|d|les?|la|l|en"
)
_MAX_SPELLINGS_COMPARED = 100  # Each is set against all the others.
_LIKENESS = 0.85


def type_key(name: str) -> str:
    """The same whatever the case, the spacing and the way in which Unicode writes a letter."""
    folded = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).casefold())
    return " ".join("".join(c for c in folded if unicodedata.category(c) != "Cf").split())


def look_alikes(keys: Sequence[str]) -> list[list[str]]:
    """The groups of two or more keys that may mean one thing. Give the commonest keys first."""
    groups: dict[str, list[str]] = {}
    for key in keys:
        groups.setdefault(_stem(key), []).append(key)
    known: list[str] = []
    for stem in list(groups)[:_MAX_SPELLINGS_COMPARED]:
        # Codes such as E1041 and E1042 are no misspellings of each other.
        rivals = [other for other in known if _digits(other) == _digits(stem)]
        if near := get_close_matches(stem, rivals, 1, _LIKENESS):
            groups[near[0]] += groups.pop(stem)
        else:
            known.append(stem)
    return [group for group in groups.values() if len(group) > 1]


def _stem(key: str) -> str:
    """Without accents, punctuation, plurals, word order, and words such as “failure”."""
    letters = (c for c in unicodedata.normalize("NFD", key) if not unicodedata.combining(c))
    words = re.findall(r"[^\W_]+", "".join(letters))
    telling = [word for word in words if not _FILLER.fullmatch(word)]
    singular = (re.sub(r"(?<=\w\w)s$", "", word) for word in telling or words)
    return "".join(sorted(singular))[:60] or key


def _digits(stem: str) -> list[str]:
    return re.findall(r"\d+", stem)

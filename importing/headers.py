"""What a header says, whatever its case, spacing and language."""

import re
from dataclasses import dataclass
from functools import lru_cache

from importing.units import unit_of
from importing.vocabulary import FOREIGN, IDEAS, Idea
from importing.words import plain, unaccented

_LONGEST = 80
_PHRASES = re.compile(
    r"\b({})\b|(\S+)".format("|".join(sorted((w for w in IDEAS if " " in w), key=len)[::-1]))
)
BRACKETED = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_ZONE = re.compile(
    r"(?<![a-z])(?:(?:utc|gmt)(?: ?[-+]\d\d?(?::?\d\d)?)?|zulu)(?![a-z]| offset|_offset)"
    r"|(?:africa|america|asia|atlantic|australia|europe|pacific)/\w+",
    re.IGNORECASE,
)
_THOUSANDS = re.compile(r"[x×*] ?1[,. ]?000\b|\b1[,. ]?000s?\b|\b000s\b|thousands?|milliers|tsd")
_SHARE_OR_MONEY = re.compile(r"%|[€£]|\$(?!\w)")
_SHORT_ENDINGS = ("no", "nr", "id", "at", "to", "km")
# After another word these only join it to its value: `failed on`, `time in hours`.
_JOINERS = ("on", "in", "du")
_BEFORE_A_START = (Idea.DATE, Idea.TIME, Idea.CLOCK, Idea.FILLER)  # `date in`, `période du`
_ASIDES = (Idea.START, Idea.END, Idea.TOTAL, Idea.METER, Idea.UNRELATED)
_FOREIGN_UNITS = ("heures", "jours", "stunden", "std", "tage", "zyklen")


@dataclass(frozen=True)
class Meaning:
    ideas: frozenset[Idea] = frozenset()
    words: frozenset[str] = frozenset()
    unknown: tuple[str, ...] = ()  # words that are not in the vocabulary
    unit: str = ""
    scale: float = 1.0
    zone: str = ""
    foreign: bool = False

    def has(self, *ideas: Idea) -> bool:
        return not self.ideas.isdisjoint(ideas)


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning:
    if len(header) > _LONGEST:
        return Meaning()
    zone = match[0].replace("zulu", "UTC") if (match := _ZONE.search(header)) else ""
    text = _ZONE.sub(" ", re.sub(r" #\d+$", "", header))
    text, thousands = _THOUSANDS.subn(" ", _CAMEL.sub(" ", unaccented(text)).lower())
    if _SHARE_OR_MONEY.search(text):
        return Meaning(ideas=frozenset({Idea.UNRELATED}))
    asides = BRACKETED.findall(text)
    units = [unit for aside in asides if (unit := unit_of(aside))]
    words = _words(BRACKETED.sub(" ", text).replace("#", " no ")) or _words(" ".join(asides))
    words += [plain(aside) for aside in asides if IDEAS.get(plain(aside)) in _ASIDES]
    ideas = {IDEAS[word] for word in words if word in IDEAS}
    if words not in (["y"], ["s"], ["j"]):  # alone, such a letter is just a name
        units += [unit for word in words if word not in IDEAS and (unit := unit_of(word))]
    return Meaning(
        ideas=frozenset(ideas - {Idea.FILLER}),
        words=frozenset(words),
        unknown=tuple(word for word in words if word not in IDEAS and not unit_of(word)),
        unit=units[0] if units else "",
        scale=1000.0 if thousands else 1.0,
        zone=zone,
        foreign=any(word in FOREIGN or word in _FOREIGN_UNITS for word in words),
    )


def is_known_header(cell: str) -> bool:
    meaning = meaning_of(cell)
    return bool(meaning.ideas or meaning.unit) and len(meaning.unknown) <= len(meaning.ideas)


def same_header(one: str, other: str) -> bool:
    return one == other or plain(one).replace(" ", "") == plain(other).replace(" ", "") != ""


def _words(text: str) -> list[str]:
    found = [phrase or word for phrase, word in _PHRASES.findall(plain(text))]
    words = [part for word in found for part in _compound(word) or (word,)]
    if len(words) < 2 or not any(word in _JOINERS for word in words):
        return words
    others = [word for word in words if word not in _JOINERS]
    return words if all(IDEAS.get(word) in _BEFORE_A_START for word in others) else others


def _compound(word: str) -> tuple[str, ...]:
    """The known words that a word is made of: Seriennummer, starttime."""
    if word in IDEAS or unit_of(word):
        return (word,)
    for cut in range(len(word) - 2, 2, -1):
        head, tail = word[:cut], word[cut:]
        if (head in IDEAS or unit_of(head)) and (len(tail) > 2 or tail in _SHORT_ENDINGS):
            rest = _compound(tail)
            if rest:
                return (head, *rest)
    return ()

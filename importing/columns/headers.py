"""What a header says, whatever its case, spacing and language."""

import re
from dataclasses import dataclass
from functools import lru_cache

from importing.columns.vocabulary import CONCEPTS, FOREIGN, Concept
from importing.values.item_details import has_attribute_prefix
from importing.values.units import scaled_unit, unit_of
from importing.values.words import plain, unaccented
from plans.units import seconds_per

_MAX_LENGTH = 80
_PHRASES = re.compile(
    r"\b({})\b|(\S+)".format("|".join(sorted((w for w in CONCEPTS if " " in w), key=len)[::-1]))
)
BRACKETED = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_ZONE = re.compile(
    r"(?<![a-z])(?:(?:utc|gmt)(?: ?[-+]\d\d?(?::?\d\d)?)?|zulu)(?![a-z]| offset|_offset)"
    r"|(?:africa|america|asia|atlantic|australia|europe|pacific)/\w+",
    re.IGNORECASE,
)
_THOUSANDS = re.compile(r"[x×*] ?1[,. ]?000\b|\b1[,. ]?000s?\b|\b000s\b|thousands?|milliers|tsd")
_MILLIONS = re.compile(
    r"\b(millions?|millionen|mio)\b|[x×*]? ?\b1[,. ]?000[,. ]?000s?\b|\(e\+?0?6\)"
)
_POWER_OF_TEN = re.compile(r"[x×*]? ?(?:10 ?(?:\^|\*\*)|(?<![\w.])1e\+?) ?(\d)(?!\d)")
_SUPERSCRIPTS = {ord(raised): f"^{digit}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
# In `Failures to date` there is neither an end nor a date.
_SO_FAR = re.compile(r"\b(failures|faults|breakdowns|hours|miles|km|cycles)[ _-]to[ _-]date\b")
_THIS_PERIOD = re.compile(r"(?<=\w)[ _]this[ _](week|month|quarter|year|period)\b")
_EVERY = {"daily": "d", "weekly": "wk", "monthly": "mo", "yearly": "y", "annual": "y"}
_RATE = re.compile(rf"(?:[ _](?:per|par|pro|je|a)[ _]|/ ?)(?P<span>[a-z]+)|{'|'.join(_EVERY)}")
_SHARE_OR_MONEY = re.compile(r"%|duty[ _-]?cycle(?![a-z])|[€£]|\$(?!\w)")
# Such a figure is neither a batch's size nor an item's name.
PER_SYSTEM = re.compile(
    r"\bqp[aes]\b|\b(qty|quantity|number|no|units|items|engines|qte|quantite|nombre|anzahl|menge)"
    r"\.?([ _](per|par|pro|je)[ _]| ?/ ?)(aircraft|a/?c\b|system|assembly|assy|vehicle|ship|train"
    r"|machine|end item|avion|vehicule|anlage|fahrzeug|flugzeug)",
    re.IGNORECASE,
)
_HOW_MANY = re.compile(r"^(?:number|num|no\.?|#)[ _]?(?=replace|removals|repairs)")
_SHORT_ENDINGS = ("no", "nr", "id", "at", "to", "km")
# After another word these only join it to its value: `failed on`, `time in hours`.
_JOINERS = ("on", "in", "du")
_BEFORE_A_START = (
    Concept.DATE,
    Concept.TIME,
    Concept.CLOCK,
    Concept.FILLER,
)  # `date in`, `période du`
_KEPT_FROM_BRACKETS = (Concept.START, Concept.END, Concept.TOTAL, Concept.METER, Concept.UNRELATED)
METRES = ("m", "meters")  # unless the test counts time, or the header means a meter
_FOREIGN_UNITS = ("heures", "jours", "stunden", "std", "tage", "zyklen")


@dataclass(frozen=True)
class Meaning:
    concepts: frozenset[Concept] = frozenset()
    words: frozenset[str] = frozenset()
    unknown: tuple[str, ...] = ()  # words that are not in the vocabulary
    unit: str = ""
    scale: float = 1.0
    unclear_unit: str = ""  # what stands where a unit would, and is not understood
    per: str = ""  # the span for which a figure is given, as the day in `Hours per day`
    zone: str = ""
    foreign: bool = False

    def has(self, *concepts: Concept) -> bool:
        return not self.concepts.isdisjoint(concepts)

    @property
    def is_duration(self) -> bool:
        return self.has(Concept.DURATION, Concept.DOWN) or seconds_per(self.unit) is not None


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning:
    if len(header) > _MAX_LENGTH:
        return Meaning()
    zone = match[0].replace("zulu", "UTC") if (match := _ZONE.search(header)) else ""
    text = _ZONE.sub(" ", re.sub(r" #\d+$", "", header))
    text, multiple = _multiple(_CAMEL.sub(" ", unaccented(text.translate(_SUPERSCRIPTS))).lower())
    text = _SO_FAR.sub(r"total \1", text)
    text = _THIS_PERIOD.sub(" ", text).replace("lifetime failures", "cumulative failures")
    text, per = _rate(_HOW_MANY.sub("count ", text))
    if _SHARE_OR_MONEY.search(text) or PER_SYSTEM.search(text):
        return Meaning(concepts=frozenset({Concept.UNRELATED}))
    bracketed = BRACKETED.findall(text)
    units = [unit for inside in bracketed if (unit := unit_of(inside))]
    words = _words(BRACKETED.sub(" ", text).replace("#", " no ")) or _words(" ".join(bracketed))
    words += [
        plain(inside) for inside in bracketed if CONCEPTS.get(plain(inside)) in _KEPT_FROM_BRACKETS
    ]
    scaled = [found for text in (*bracketed, *words[1:][-1:]) if (found := scaled_unit(text))]
    size, scaled_in = scaled[0] if scaled else (1.0, "")
    unclear = [inside.strip() for inside in bracketed if _may_be_unit(inside)]
    if len(words) > 1 and (words[-1] == "m" or scaled_unit(words[-1])):
        unclear += [word for word in [words.pop()] if word == "m"]
    units += [scaled_in] * bool(scaled_in)
    concepts = {CONCEPTS[word] for word in words if word in CONCEPTS}
    if _is_length_of_stop(words, concepts):
        concepts = {Concept.DOWN, Concept.DURATION}
    if words not in (["y"], ["s"], ["j"]):  # alone, such a letter is just a name
        units += [unit for word in words if word not in CONCEPTS and (unit := unit_of(word))]
    return Meaning(
        concepts=frozenset(concepts - {Concept.FILLER}),
        words=frozenset(words),
        unknown=tuple(word for word in words if word not in CONCEPTS and not unit_of(word)),
        unit=units[0] if units else "",
        scale=multiple or size,
        unclear_unit=unclear[0] if unclear and not units else "",
        per=per,
        zone=zone,
        foreign=any(word in FOREIGN or word in _FOREIGN_UNITS for word in words),
    )


def _multiple(text: str) -> tuple[str, float | None]:
    """The header without its `thousands of` or `10^6`, and that number."""
    if power := _POWER_OF_TEN.search(text):
        return _POWER_OF_TEN.sub(" ", text), 10.0 ** int(power[1])
    for pattern, size in ((_MILLIONS, 1e6), (_THOUSANDS, 1e3)):
        if pattern.search(text):
            return pattern.sub(" ", text), size
    return text, None


def _rate(text: str) -> tuple[str, str]:
    """`hours per day` as `hours` and `d`."""
    for match in _RATE.finditer(text):
        per = _EVERY.get(match[0]) or unit_of(match["span"] or "") or ""
        rest = f"{text[: match.start()]} {text[match.end() :]}"
        units = {unit_of(word) for word in _words(rest) if word not in CONCEPTS}
        if per in _EVERY.values() and units - {None, *_EVERY.values()}:
            return rest, per
    return text, ""


def _is_length_of_stop(words: list[str], concepts: set[Concept]) -> bool:
    """`Breakdown duration` and `Durée d'arrêt`, but not `Duration to failure`."""
    stopped = Concept.FAILURE in concepts or not {"stop", "arret"}.isdisjoint(words)
    others = [word for word in words if word not in ("stop", "arret") and not unit_of(word)]
    allowed = (Concept.DURATION, Concept.FAILURE, Concept.FILLER)
    return (
        stopped and Concept.DURATION in concepts and all(CONCEPTS.get(w) in allowed for w in others)
    )


def _may_be_unit(text: str) -> bool:
    """An abbreviation or a plural that is no known word, as in `Odometer (m)` or `Age (laps)`."""
    word = plain(text)
    if not word.isalpha() or unit_of(text) or scaled_unit(text):
        return False
    return word in METRES or (word not in CONCEPTS and (len(word) <= 3 or word.endswith("s")))


def is_known_header(cell: str) -> bool:
    if has_attribute_prefix(cell):
        return True
    meaning = meaning_of(cell)
    return bool(meaning.concepts or meaning.unit) and len(meaning.unknown) <= len(meaning.concepts)


def same_header(one: str, other: str) -> bool:
    return one == other or plain(one).replace(" ", "") == plain(other).replace(" ", "") != ""


def _words(text: str) -> list[str]:
    found = [phrase or word for phrase, word in _PHRASES.findall(plain(text))]
    words = [part for word in found for part in _compound(word) or (word,)]
    if len(words) < 2 or not any(word in _JOINERS for word in words):
        return words
    others = [word for word in words if word not in _JOINERS]
    starts = all(CONCEPTS.get(word) in _BEFORE_A_START and word != "read" for word in others)
    return words if starts else others


def _compound(word: str) -> tuple[str, ...]:
    """The known words that a word is made of: Seriennummer, starttime."""
    if word in CONCEPTS or unit_of(word):
        return (word,)
    for cut in range(len(word) - 2, 2, -1):
        head, tail = word[:cut], word[cut:]
        if head not in CONCEPTS and head.endswith("ungs"):  # Störungsbeginn
            head = head[:-1]
        if (head in CONCEPTS or unit_of(head)) and (len(tail) > 2 or tail in _SHORT_ENDINGS):
            rest = _compound(tail)
            if rest:
                return (head, *rest)
    return ()

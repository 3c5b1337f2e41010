"""The grammar of dates, applied to a cell's shape: its text with every digit written as 9.

A column of a million dates has a handful of shapes. Each is parsed once, and its digits are then
picked out of all its cells together.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

from importing.values.words import unaccented

_MONTH_NAMES = (
    "jan january janv janvier januar janner",
    "feb february fev fevr fevrier februar",
    "mar march mars marz maerz mrz",
    "apr april avr avril",
    "may mai",
    "jun june juin juni",
    "jul july juil juill juillet juli",
    "aug august aou aout",
    "sep sept september septembre",
    "oct october octobre okt oktober",
    "nov november novembre",
    "dec december decembre dez dezember",
)
MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
# Hours from UTC. Names that several countries use differently (CST, IST) are left out.
_ZONES = {
    **dict.fromkeys(("z", "ut", "utc", "gmt", "wet"), 0),
    **dict.fromkeys(("cet", "mez", "bst", "west"), 1),
    **dict.fromkeys(("cest", "mesz", "eet"), 2),
    "eest": 3,
    "jst": 9,
    "edt": -4,
    "est": -5,
    "cdt": -5,
    "mdt": -6,
    "mst": -7,
    "pdt": -7,
    "pst": -8,
}
_WEEKDAY = (
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun|lun|mar|mer|jeu|ven|sam|dim|mo|di|mi|do|fr|sa|so)"
    r"[a-z]*\.?,? +)??(?:le |den )?"
)
_NAME = rf"(?P<name>{'|'.join(sorted(MONTHS, key=len, reverse=True))})\.?"
_DAY = r"(?P<day>99?)(?:st|nd|rd|th|er)?"
_YEAR = r"'?(?P<year>9999|99)"
_TIME = (
    r"(?P<hour>99?)(?:(?:[:.]| ?h ?)?(?P<minute>99)"
    r"(?:[:.]?(?P<second>99)(?:[.,:](?P<fraction>9{1,9}))?)?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|h|uhr|hrs)?"
)
_ZONE = (
    rf"(?: *\(?(?P<zone>{'|'.join(_ZONES)})\)?)?"
    r"(?: ?(?P<sign>[-+])(?P<zone_hour>99?)(?::?(?P<zone_minute>99))?"
    r"(?: ?[\[(][a-z_/ ]+[\])])?)?"
)
_THEN_TIME = rf"(?:(?:t|_|:|,? +(?:at |a |um |- )?|,){_TIME}{_ZONE}|z)?"
_FORMS = [
    re.compile(f"'?{_WEEKDAY}{form}'?")
    for form in (
        rf"(?P<year>9999)(?:[-/.] ?)(?P<month>99?)[-/.] ?(?P<day>99?)\.?{_THEN_TIME}",
        rf"(?P<day>99?)(?P<mark>[-/.]) ?(?P<month>99?)(?P=mark) ?{_YEAR}{_THEN_TIME}",
        rf"{_DAY}\.?[-/ ]?(?:of )?{_NAME},?[-/ ]?{_YEAR}{_THEN_TIME}",
        rf"{_NAME}[-/ ]+{_DAY}(?:, ?|[-/ ]){_YEAR}{_THEN_TIME}",
        rf"(?=99?:){_TIME},? (?P<day>99?)(?P<mark>[-/.])(?P<month>99?)(?P=mark){_YEAR}",
        rf"(?P<year>9999)[-/ ]{_NAME}[-/ ]{_DAY}{_THEN_TIME}",
        rf"{_NAME} +{_DAY} {_TIME}{_ZONE} (?P<year>9999)",
        rf"(?P<year>9999)(?P<month>99)(?P<day>99)(?:[t _]?(?=9999){_TIME}{_ZONE})?",
    )
]
_TO_ASCII = str.maketrans("年月日–−‑\n\r\t", "-- ---   ")
_TO_SHAPE = bytes.maketrans(b"012345678", b"999999999")
_MAX_LENGTH = 80


@dataclass(frozen=True)
class Shape:
    digits: dict[str, tuple[int, int]]  # where each field's digits lie
    month: int  # if it is spelled out
    mark: str  # between day and month, if they may stand in either order
    half: str  # a or p, on a twelve-hour clock
    zone_hours: int | None  # of a named zone
    sign: int  # of a written offset


def as_ascii(text: str) -> bytes:
    if not text.isascii() or "\n" in text or "\t" in text:
        text = unaccented(text).translate(_TO_ASCII)
    return text.encode("ascii", "replace").lower()


def shapes_of(text: bytes) -> bytes:
    return text.translate(_TO_SHAPE)


@lru_cache(maxsize=4096)
def parse_shape(shape: bytes) -> Shape | None:
    if len(shape) > _MAX_LENGTH:
        return None
    text = shape.decode().rstrip()
    match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if not match:
        return None
    parts = {name: value for name, value in match.groupdict().items() if value}
    return Shape(
        digits={name: match.span(name) for name, value in parts.items() if value[0] == "9"},
        month=MONTHS.get(parts.get("name", ""), 0),
        mark=parts.get("mark", ""),
        half=parts.get("half", ""),
        zone_hours=_ZONES.get(parts.get("zone", "")),
        sign={"+": 1, "-": -1}.get(parts.get("sign", ""), 0),
    )


def looks_like_date(cell: str) -> bool:
    return not cell.isdigit() and parse_shape(shapes_of(as_ascii(cell))) is not None


def looks_like_clock(cell: str) -> bool:
    if cell.startswith(("1899-12-3", "1900-01-01 ", "1970-01-01 ")):  # a time with a dummy date
        return True
    shape = parse_shape(b"9999-99-99 " + shapes_of(as_ascii(cell)))
    if shape is None:
        return False
    return bool(shape.half or re.match(r"\d+(:| ?h ?\d)", cell) or cell.lower().endswith("uhr"))

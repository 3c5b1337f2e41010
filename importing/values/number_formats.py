"""The ways in which one number can be written."""

import re
import unicodedata
from functools import lru_cache

from importing.values.units import unit_of
from plans.units import SECONDS

POINT, COMMA = ".", ","

_GROUPED = r"\d+|[1-9]\d{0,2}(?:[ ']\d{3})+|[1-9]\d{0,2}(?:%(group)s\d{2,3})*%(group)s\d{3}"
_FORM = rf"[-+]?(?:(?:{_GROUPED})(?:%(mark)s\d*)?|%(mark)s\d+)(?:e[-+]?\d{{1,3}})?"
_FORMS = {
    POINT: re.compile(_FORM % {"group": ",", "mark": r"\."}, re.ASCII),
    COMMA: re.compile(_FORM % {"group": r"\.", "mark": ","}, re.ASCII),
}
_DIGITS_ONLY = {
    POINT: str.maketrans("", "", " ',"),
    COMMA: str.maketrans(",", ".", " '."),
}
_CLOCK = re.compile(r"(?:(\d+) ?(?:d|j|days?),? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_PARTS = re.compile(
    r"p?(?:(\d+) ?(?:d|j|days?) ?)?t?(?:(\d+) ?(?:h|hrs?|hours?|std) ?)?"
    r"(?:(\d+) ?(?:m|mn|mins?|minutes?|(?<=h\d\d)|(?<=h \d\d)) ?)?(?:(\d+) ?(?:s|secs?))?"
)
_SUFFIX = re.compile(r"(.*[\d.,]) ?([^\W\d]+)\.?")
_MAX_LENGTH = 60


@lru_cache(maxsize=4096)
def number_and_unit(cell: str) -> tuple[dict[str, float], str]:
    """The value by each decimal mark that can read the cell, and the word after it.

    `1,5` has one reading, `1,500` two different ones, `12:30` is 12.5 h by either.
    """
    if len(cell) > _MAX_LENGTH:
        return {}, ""
    text = unicodedata.normalize("NFKC", cell).lower().replace("’", "'").replace("−", "-")
    if readings := _readings(text):
        return readings, ""
    if (suffixed := _SUFFIX.fullmatch(text)) and (readings := _readings(suffixed[1])):
        return readings, unit_of(suffixed[2]) or suffixed[2]
    parts = _CLOCK.fullmatch(text.removesuffix("h").strip()) or _PARTS.fullmatch(text)
    if parts and any(parts.groups()):
        sizes = (SECONDS[unit] for unit in ("d", "h", "min", "s"))
        amounts = (float(part.replace(",", ".")) for part in parts.groups("0"))
        hours = sum(map(float.__mul__, amounts, sizes)) / SECONDS["h"]
        return {POINT: hours, COMMA: hours}, "h"
    return {}, ""


def number_readings(cell: str) -> dict[str, float]:
    return number_and_unit(cell)[0]


def _readings(text: str) -> dict[str, float]:
    return {
        mark: float(text.translate(_DIGITS_ONLY[mark]))
        for mark, form in _FORMS.items()
        if form.fullmatch(text)
    }

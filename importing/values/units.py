"""Units as headers and cells write them."""

import re

from importing.values.words import plain, word_set
from plans.text import InputError
from plans.units import convert, known_unit

_SHORT_FORMS = {"j": "d", "mn": "min", "hh mm": "h", "h mm": "h", "hh mm ss": "h", "h mm ss": "h"}
_FRACTIONS = {
    word: size
    for size, words in {
        (1e-6, "s"): "μs usec microseconds",
        (1e-3, "s"): "ms msec msecs millis milliseconds millisecondes millisekunden",
        (1e-3, "km"): "metres",
        (0.3048e-3, "km"): "ft feet",
        (0.9144e-3, "km"): "yd yards",
        (1.852, "km"): "nmi nautical-miles",
    }.items()
    for word in word_set(words)
}
_MULTIPLE = re.compile(r"[x×*]? ?(?:1/(?P<part>10+)|(?P<size>10+|0[.,]0*1)) ?(?P<unit>[^\W\d]*)")


def unit_of(label: str) -> str | None:
    words = plain(label).removeprefix("in ").removeprefix("en ")
    return _SHORT_FORMS.get(words) or known_unit(words)


def is_unit_label(cell: str) -> bool:
    return unit_of(cell) is not None


def factor(unit: str, to_unit: str) -> float | None:
    """What one `unit` is in `to_unit`; None if they measure different things."""
    try:
        return convert(1.0, unit, to_unit)
    except InputError:
        return None


def scaled_unit(label: str) -> tuple[float, str] | None:
    """A unit that no test is kept in, as a multiple of one that is: `ms`, `100 h`, `x10`.

    The unit is empty if the label gives only a multiple.
    """
    label = label.strip().lower()
    if multiple := _MULTIPLE.fullmatch(label):
        size = (
            1 / float(multiple["part"])
            if multiple["part"]
            else float(multiple["size"].replace(",", "."))
        )
        unit = unit_of(multiple["unit"]) if multiple["unit"] else ""
        return None if unit is None else (size, unit)
    return _FRACTIONS.get(plain(label).removeprefix("in ").removeprefix("en "))

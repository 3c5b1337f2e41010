"""Units as headers and cells write them."""

from importing.values.words import plain
from plans.text import InputError
from plans.units import convert, known_unit

_SHORT_FORMS = {"j": "d", "mn": "min", "hh mm": "h", "h mm": "h", "hh mm ss": "h", "h mm ss": "h"}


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

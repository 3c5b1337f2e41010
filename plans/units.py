"""Units of test time, and the ways in which people write amounts, rates and risks."""

import re

from plans.checks import require_amount
from plans.text import InputError
from plans.text import gettext as _

HOUR = 3600.0
FIT = 1e-9  # failures per hour
LONGEST_UNIT_NAME = 30
SECONDS = {
    "s": 1.0,
    "min": 60.0,
    "h": HOUR,
    "d": 24 * HOUR,
    "wk": 168 * HOUR,
    "mo": 730 * HOUR,
    "kh": 1000 * HOUR,
    "y": 8760 * HOUR,
}
_KILOMETRES = {"km": 1.0, "mi": 1.609344}
_CYCLES = {"cycles": 1.0, "kcycles": 1000.0}
_SPELLINGS = {
    "s": "sec secs second seconds seconde secondes sekunde sekunden",
    "min": "mins minute minutes minuten",
    "h": "hr hrs hour hours heure heures std stunde stunden",
    "d": "day days jour jours tag tage tagen",
    "wk": "wks week weeks semaine semaines woche wochen",
    "mo": "month months mois monat monate",
    "kh": "khr khrs khours kilohour kilohours kiloheures kilostunden",
    "y": "yr yrs year years an ans année années annee annees jahr jahre",
    "km": "kms kilometre kilometres kilometer kilometers kilomètre kilomètres",
    "mi": "mile miles meile meilen",
    "cycles": "cycle zyklus zyklen",
    "kcycles": "kilocycle kilocycles",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}
_NUMBER = re.compile(
    r"([-+]?(?:[1-9]\d{0,2}(?:[, _\u00a0\u202f]\d{3})+(?:\.\d*)?|\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)"
    r"\s*([^\d.,]*)",
    re.IGNORECASE | re.ASCII,
)
_FIT_WORDS = ("fit", "fits")
_PER = re.compile(r"(?:failures?\s*)?(?:/|per[\s-])\s*(.+)", re.IGNORECASE)


def known_unit(word: str) -> str | None:
    """The symbol for a unit's name in English, French or German: `Days` gives `d`."""
    return _UNITS.get(word.strip().casefold())


def canonical_unit(word: str) -> str:
    """The symbol of a known unit; any other name (`landings`) stands for itself."""
    name = word.strip()
    if not name or len(name) > LONGEST_UNIT_NAME or not name.isprintable():
        message = _("A unit is a name of at most %(most)d characters, such as h, km or cycles.")
        raise InputError(message % {"most": LONGEST_UNIT_NAME}, field="unit")
    return known_unit(name) or name


def seconds_per(unit: str) -> float | None:
    """The length of a unit of time; None for distance, cycles and the like."""
    return SECONDS.get(known_unit(unit) or "")


def convert(amount: float, unit: str, to_unit: str) -> float:
    source, target = canonical_unit(unit), canonical_unit(to_unit)
    if source.casefold() == target.casefold():
        return amount
    for sizes in (SECONDS, _KILOMETRES, _CYCLES):
        if source in sizes and target in sizes:
            return amount * sizes[source] / sizes[target]
    message = _("An amount in %(unit)s cannot be converted to %(to_unit)s.")
    raise InputError(message % {"unit": source, "to_unit": target}, field="unit")


def rate_in_fit(rate: float, unit: str) -> float | None:
    """A rate per `unit` as failures in 10⁹ hours; None unless the unit is one of time."""
    seconds = seconds_per(unit)
    return seconds and rate * HOUR / seconds / FIT


def rate_per_year(rate: float, unit: str) -> float | None:
    seconds = seconds_per(unit)
    return seconds and rate * SECONDS["y"] / seconds


def parse_fraction(text: str, field: str) -> float:
    """Read `0.1` or `10%`."""
    number, suffix = _split(text, field)
    if suffix not in ("", "%") or "," in text:
        raise _unreadable(text, field)
    return float(f"{number / 100:.15g}") if suffix else number


def parse_amount(text: str, unit: str, field: str) -> float:
    """Read `4380`, `4,380 h` or `6 months` as an amount in `unit`."""
    number, suffix = _split(text, field)
    return _converted(number, suffix or unit, unit, field)


def parse_rate_as_mtbf(text: str, unit: str, field: str = "lambda0") -> float:
    """Read a failure rate (`9e-7`, `900 FIT`, `0.02/year`, `2%/year`) as an MTBF in `unit`."""
    rate, suffix = _split(text, field)
    if suffix.startswith("%"):
        rate, suffix = rate / 100, suffix[1:].strip()
    if suffix.casefold() in _FIT_WORDS:
        rate, per = rate * FIT, "h"
    elif match := _PER.fullmatch(suffix):
        per = match[1]
    elif suffix:
        raise _unreadable(text, field)
    else:
        per = unit
    require_amount(rate, field)
    return float(f"{_converted(1 / rate, per, unit, field):.15g}")


def parse_requirement(text: str, unit: str, field: str = "m0") -> float:
    """Read an MTBF, or a failure rate if it is written in FIT or per something, as an MTBF."""
    suffix = _split(text, field)[1].removeprefix("%").strip()
    is_rate = suffix.casefold() in _FIT_WORDS or _PER.fullmatch(suffix)
    return (parse_rate_as_mtbf if is_rate else parse_amount)(text, unit, field)


def _converted(amount: float, unit: str, to_unit: str, field: str) -> float:
    try:
        return convert(amount, unit, to_unit)
    except InputError as error:
        raise InputError(f"{field}: {error}", field=field) from None


def _split(text: str, field: str) -> tuple[float, str]:
    match = _NUMBER.fullmatch(text.strip()) if len(text) < 100 else None
    if not match:
        raise _unreadable(text, field)
    return float(re.sub(r"[,\s_]", "", match[1])), match[2].strip()


def _unreadable(text: str, field: str) -> InputError:
    message = _(
        "%(name)s: cannot read %(text)r as a finite number. Write it like 2500, 0.1, 10%%, "
        "6 months or 900 FIT, with a point for decimals."
    )
    return InputError(message % {"name": field, "text": text[:40]}, field=field)

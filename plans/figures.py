"""Amounts and percentages as people read them. Every page, command and report formats here."""

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, Context

from plans.text import gettext as _
from plans.text import gettext_noop, localised
from plans.units import known_unit, rate_in_fit

NO_VALUE = "–"
MOST_FIT = 1000  # From an MTBF of a million hours up, people think in FIT.
_UNIT_NAMES = {
    "s": gettext_noop("seconds"),
    "min": gettext_noop("minutes"),
    "h": gettext_noop("hours"),
    "d": gettext_noop("days"),
    "wk": gettext_noop("weeks"),
    "mo": gettext_noop("months"),
    "kh": gettext_noop("kilohours"),
    "y": gettext_noop("years"),
    "mi": gettext_noop("miles"),
    "cycles": gettext_noop("cycles"),
}


def number(value: float | None, digits: int = 6, *, up: bool = False) -> str:
    """At most `digits` significant digits, never rounding whole units away: 9,875.91; 1,240.

    `up` rounds upwards, for an amount that is still needed.
    """
    if value is None:
        return NO_VALUE
    if value == 0:
        return "0"
    if not math.isfinite(value):
        return str(value)
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    if not 1e-4 <= abs(value) < 1e15:
        rounding = Context(prec=digits, rounding=ROUND_CEILING if up else None)
        return localised(f"{float(rounding.create_decimal(f'{value:.15g}')):.{digits}g}")
    if up:
        value = math.ceil(round(value * 10**decimals, 6)) / 10**decimals
    text = f"{value:,.{decimals}f}"
    return localised(text.rstrip("0").rstrip(".") if decimals else text)


def amount(value: float | None, unit: str, digits: int = 6, *, up: bool = False) -> str:
    """A number with its unit: 9,875.91 h."""
    return NO_VALUE if value is None else f"{number(value, digits, up=up)} {unit}"


def in_fit(mtbf: float | None, unit: str) -> str:
    """The failure rate of a very large MTBF: 51.09 FIT. Empty for any other."""
    fit = mtbf and rate_in_fit(1 / mtbf, unit)
    return amount(fit, "FIT", 4) if fit and round(fit, 6) <= MOST_FIT else ""


def percent(fraction: float | None, decimals: int = 1) -> str:
    """12.8 %, or 10 % if that is exact. A possible event never shows as 0 % or 100 %."""
    if fraction is None:
        return NO_VALUE
    points, step = 100 * fraction, 10.0**-decimals
    if 0 < points < 1e-3:
        return f"< {localised('0.001')} %"
    if 0 < points < 10 * step:
        return f"{number(points, 2)} %"
    if 100 - step < points < 100:
        return f"> {localised(f'{100 - step:.{decimals}f}')} %"
    shown = 0 if abs(points - round(points)) < 1e-7 else decimals
    return f"{localised(f'{points:.{shown}f}')} %"


def confidence_percent(level: float) -> str:
    """A confidence level as a contract writes it, however many its nines: 99.95 %."""
    return f"{number(100 * level)} %"


def unit_name(unit: str) -> str:
    """A unit as a plural word, for sentences: hours."""
    name = _UNIT_NAMES.get(known_unit(unit) or "")
    return _(name) if name else unit


def first_few(values: Sequence[object], most: int) -> str:
    """A list for a sentence, cut after `most`: 3, 8, 11, …"""
    shown = ", ".join(map(str, values[:most])) or NO_VALUE
    return f"{shown}, …" if len(values) > most else shown


def decimal_mark() -> str:
    return localised("0.5")[1]

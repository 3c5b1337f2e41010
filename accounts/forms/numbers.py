"""Numbers as people type them, in either language. Every form takes its number fields from here.

They are text inputs: given 0,1 in a number input, an English browser silently sends 01.
"""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from accounts.languages import browser_preference
from plans.figures import decimal_mark

MAX_LENGTH = 100
_LEADING = re.compile(r"([-+]?)([0-9.,](?:[0-9.,\s]*[0-9])?)(.*)", re.DOTALL)
_GROUPED = r"[1-9][0-9]{0,2}(?:%s[0-9]{3})+"
# Thousands to some readers, and a decimal to others.
_TWO_READINGS = re.compile(r"([1-9][0-9]{0,2})([.,])([0-9]{3})")


def with_plain_number(text: str, *, is_small: bool = False) -> str:
    """Rewrite the number that a text begins with as Python would: `1 234,5 h` gives `1234.5 h`.

    What is no number is returned as it is, for the caller to refuse. A number that `is_small`,
    such as a ratio, is unlikely to run to thousands.
    """
    found = _LEADING.fullmatch(text.strip().replace("−", "-")) if len(text) < MAX_LENGTH else None
    if not found:
        return text
    sign, figure, rest = found.groups()
    if doubtful := _TWO_READINGS.fullmatch(figure):
        return sign + _settled(doubtful, is_small) + rest
    for group, marks in ((r"\s", ".,"), (",", "."), (r"\.", ",")):
        pattern = rf"({_GROUPED % group}|[0-9]*)(?:[{marks}]([0-9]+))?"
        if parts := re.fullmatch(pattern, figure):
            whole = re.sub(r"\D", "", parts[1])
            return sign + whole + (f".{parts[2]}" if parts[2] else "") + rest
    return text


def typed_number(value: float) -> str:
    """A number as a field shows it, such that sending it back unchanged gives the same."""
    text = repr(value).removesuffix(".0")
    needs_fourth_decimal = _TWO_READINGS.fullmatch(text.lstrip("-")) and not _writes_english()
    return text.replace(".", decimal_mark()) + ("0" if needs_fourth_decimal else "")


def _writes_english() -> bool:
    return decimal_mark() == "." and browser_preference.get() in ("", "en")


def _settled(figure: re.Match[str], is_small: bool) -> str:
    whole, mark, digits = figure.groups()
    if _writes_english() and not (is_small and mark == ","):
        return whole + digits if mark == "," else f"{whole}.{digits}"
    message = _("%(typed)s can be read in two ways. Write either %(large)s or %(small)s.")
    small = typed_number(float(f"{whole}.{digits}"))
    values = {"typed": whole + mark + digits, "large": whole + digits, "small": small}
    raise forms.ValidationError(message % values)


class NumberInput(forms.TextInput):
    def format_value(self, value: Any) -> str | None:
        return typed_number(value) if isinstance(value, float) else super().format_value(value)


class _Typed(forms.Field):
    widget: Any = NumberInput
    keyboard = "decimal"
    is_small = False

    def to_python(self, value: Any) -> Any:
        is_typed = isinstance(value, str) and not self.widget.is_hidden
        return super().to_python(
            with_plain_number(value, is_small=self.is_small) if is_typed else value
        )

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {} if widget.is_hidden else {"inputmode": self.keyboard, "autocomplete": "off"}


class FloatField(_Typed, forms.FloatField):
    pass


class SmallFloatField(FloatField):
    is_small = True


class IntegerField(_Typed, forms.IntegerField):
    keyboard = "numeric"


class AmountField(forms.CharField):
    """A number with whatever follows it (`6 months`, `2,5 %`), for `plans.units` to read."""

    widget = NumberInput
    is_small = False

    def to_python(self, value: Any) -> str:
        return with_plain_number(super().to_python(value) or "", is_small=self.is_small)


class RatioField(AmountField):
    is_small = True

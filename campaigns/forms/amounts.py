"""A field for an amount that `plans.units` reads."""

from typing import Any

from django import forms

from accounts.forms import numbers

MAX_AMOUNT_LENGTH = 60


def amount_field(
    label: Any,
    help_text: Any = "",
    *,
    kind: type[forms.CharField] = numbers.AmountField,
    **options: Any,
) -> forms.CharField:
    """Text, so that `6 months` and `10%` can be typed."""
    options.setdefault("required", False)
    return kind(label=label, help_text=help_text, max_length=MAX_AMOUNT_LENGTH, **options)

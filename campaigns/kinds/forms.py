"""What the forms of all kinds share."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from plans.figures import unit_name
from plans.text import InputError
from plans.units import parse_amount, parse_fraction


class ShareField(numbers.RatioField):
    """Typed as 90 % or as 0.9."""

    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label=label, max_length=20, **options)

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        try:
            return parse_fraction(text, str(self.label)) if text else None
        except InputError as error:
            raise forms.ValidationError(
                _("Write a percentage such as 90 %, or a fraction such as 0.9.")
            ) from error


class UseField(numbers.AmountField):
    """An amount in the campaign's unit, or in one that converts to it, such as `2 years`."""

    unit = "h"

    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label=label, max_length=60, **options)

    def count_in(self, unit: str) -> None:
        self.unit = unit
        self.label = _("%(label)s, in %(units)s") % {"label": self.label, "units": unit_name(unit)}

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        try:
            return parse_amount(text, self.unit, str(self.label)) if text else None
        except InputError as error:
            raise forms.ValidationError(str(error)) from error


class CriterionForm(forms.Form):
    folded: tuple[str, ...] = ()

    def __init__(
        self, *args: Any, characteristic: str = "", unit: str = "h", **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.characteristic = characteristic
        for field in self.fields.values():
            if isinstance(field, UseField):
                field.count_in(unit)

    def values(self) -> dict[str, Any]:
        """As the API would have them: what was left empty is left out."""
        given = self.cleaned_data.items()
        return {name: value for name, value in given if value is not None and name != "title"}

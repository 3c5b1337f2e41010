"""The form that helps to choose how a failure rate is verified."""

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from plans.checks import LARGEST_AMOUNT


class ExposureForm(forms.Form):
    """What is known of a field test, to tell whether enough failures can be expected."""

    mtbf = numbers.FloatField(label=_("Promised MTBF"), min_value=1e-9, max_value=LARGEST_AMOUNT)
    items = numbers.IntegerField(label=_("Items on test"), min_value=1, max_value=10**9)
    each = numbers.FloatField(
        label=_("Use of each item during the test"), min_value=0, max_value=LARGEST_AMOUNT
    )

    def expected_failures(self) -> float | None:
        if not self.is_valid():
            return None
        return self.cleaned_data["items"] * self.cleaned_data["each"] / self.cleaned_data["mtbf"]

"""Asking for a contract's MTBF, and for what that figure means."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from campaigns.forms.amounts import amount_field
from plans.plan import Stated
from plans.stated import StatedMtbf

UNANSWERED = _(
    "Say what the contract's figure means. The two answers give very different tests, so reltest "
    "does not guess."
)


def confidence_field(**options: Any) -> forms.CharField:
    explanation = _("As the contract states it, such as 0.9 or 90%.")
    return amount_field(_("Confidence required"), explanation, kind=numbers.RatioField, **options)


def failures_field(help_text: Any, **options: Any) -> numbers.IntegerField:
    return numbers.IntegerField(
        label=_("Failures allowed (c)"), help_text=help_text, min_value=0, required=False, **options
    )


class StatedMtbfForm(forms.Form):
    """`m0` takes the contract's figure, and `stated` says whether it is in fact m0 or m1."""

    m0 = amount_field(
        _("MTBF in the contract"),
        _(
            "The mean time between failures in the contract, such as 5000 or 2 years. "
            "A failure rate works too, such as 900 FIT."
        ),
        required=True,
    )
    stated = forms.ChoiceField(  # type: ignore[call-arg]  # the stubs lack template_name
        label=_("What does that figure mean?"),
        choices=[
            (Stated.M1.value, _("The minimum to be demonstrated (m1)")),
            (Stated.M0.value, _("The MTBF that should pass (m0)")),
        ],
        widget=forms.RadioSelect,
        template_name="planner/parts/stated.html",
        error_messages={"required": UNANSWERED},
    )

    def mtbf(self, unit: str) -> StatedMtbf:
        stated = Stated(self.cleaned_data["stated"])
        return StatedMtbf.parse(self.cleaned_data["m0"], unit, stated, "m0")

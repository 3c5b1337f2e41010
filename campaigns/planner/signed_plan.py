"""A plan in a form field, so that the plan adopted is exactly the one that was shown."""

from typing import Any

from django import forms
from django.core import signing
from django.utils.translation import gettext_lazy as _

from plans.document import from_document, to_document
from plans.plan import Plan

SALT = "planner"


def sign_plan(plan: Plan) -> str:
    document = to_document(plan)
    if plan.c is not None:
        document["boundaries"] = None  # c and max_time say the same in far fewer bytes
    return signing.dumps(document, salt=SALT, compress=True)


class SignedPlanField(forms.CharField):
    widget = forms.HiddenInput

    def clean(self, value: Any) -> Plan:
        try:
            return from_document(signing.loads(super().clean(value), salt=SALT))
        except (signing.BadSignature, forms.ValidationError):
            message = _("The plan was damaged on its way. Choose it again in the planner.")
            raise forms.ValidationError(message) from None

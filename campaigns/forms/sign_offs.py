from django import forms
from django.utils.translation import gettext_lazy as _

from campaigns.forms.fields import LocalInstantField, TextField


class SignOffForm(forms.Form):
    through = LocalInstantField(label=_("The log is complete and right up to"))


class FiguresSeenForm(forms.Form):
    total_time = forms.FloatField()
    failures = forms.IntegerField()


class DisputeForm(forms.Form):
    through = LocalInstantField(label=_("The log is wrong or incomplete up to"))
    dispute = TextField(
        label=_("What is wrong"),
        help_text=_("Every member can read it, and the report prints it."),
    )


class AcceptanceForm(forms.Form):
    reason = TextField(label=_("Remarks"), required=False)

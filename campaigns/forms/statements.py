from django import forms
from django.utils.translation import gettext_lazy as _

from campaigns.forms.fields import TextField


class DissentForm(forms.Form):
    text = TextField(
        label=_("Your statement"),
        rows=10,
        help_text=_(
            "Say what you disagree with, and why. You cannot change or delete it afterwards."
        ),
    )

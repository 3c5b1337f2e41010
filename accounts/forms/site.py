from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms.fields import EmailField, NameField
from accounts.models.users import Role


class SiteInvitationForm(forms.Form):
    email = EmailField()
    organisation = NameField(
        label=_("Organisation"), help_text=_("If the name is new, the organisation is created.")
    )
    kind = forms.ChoiceField(
        label=_("Kind of organisation"),
        choices=Role.choices,
        widget=forms.RadioSelect,
        help_text=_("Only an administration's staff can create campaigns."),
    )


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"), max_length=1000, help_text=_("Site administrators can read it.")
    )

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms.fields import EmailField, NameField
from accounts.models.users import Role


class ColleagueForm(forms.Form):
    email = EmailField()


class InvitationForm(ColleagueForm):
    role = forms.ChoiceField(
        label=_("Role"),
        widget=forms.RadioSelect,
        choices=[
            (Role.SUPPLIER, _("Supplier: logs time and failures, and proposes exclusions")),
            (Role.AUDITOR, _("Auditor: reads everything, and changes nothing")),
            (Role.ADMINISTRATION, _("Administration: a colleague, with all your rights")),
        ],
    )
    organisation = NameField(
        label=_("Their organisation"),
        required=False,
        help_text=_("Only for an auditor, or for a subcontractor of the supplier."),
    )

    def clean_organisation(self) -> str:
        name = self.cleaned_data["organisation"]
        if not name and self.cleaned_data.get("role") == Role.AUDITOR:
            raise forms.ValidationError(_("Name the auditor's organisation."))
        return name

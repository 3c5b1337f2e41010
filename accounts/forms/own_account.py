from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from accounts.forms.fields import EmailField, NameField, PasswordField
from accounts.services import tokens
from accounts.services.users import Newcomer


class NameForm(forms.Form):
    name = NameField(
        label=_("Your name"), help_text=_("It is shown beside everything that you log.")
    )


class NewPasswordForm(forms.Form):
    new_password = PasswordField(
        "new-password",
        label=_("New password"),
        help_text=_("At least 12 characters. A few unrelated words make a good one."),
    )
    repeated = PasswordField("new-password", label=_("Type it again"))

    def clean_repeated(self) -> str:
        repeated = self.cleaned_data["repeated"]
        if repeated != self.cleaned_data.get("new_password", repeated):
            raise forms.ValidationError(_("The two passwords differ."))
        return repeated


class ChangePasswordForm(NewPasswordForm):
    field_order = ["password"]


class NewcomerForm(NameForm, NewPasswordForm):
    field_order = ["name"]

    def newcomer(self) -> Newcomer:
        return Newcomer(self.cleaned_data["name"], self.cleaned_data["new_password"])


class FirstAccountForm(NewcomerForm):
    email = EmailField(help_text=_("You sign in with it."))
    organisation = NameField(
        label=_("Your organisation"),
        help_text=_("The administration that buys the equipment, as reports should name it."),
    )
    field_order = ["name", "email", "organisation"]


class ForgottenPasswordForm(forms.Form):
    email = EmailField()


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Name"),
        max_length=tokens.MAX_NAME_LENGTH,
        help_text=_("What will use it, such as “test bench logger”."),
    )
    days = numbers.IntegerField(
        label=_("Days until it expires"),
        initial=tokens.USUAL_DAYS,
        min_value=1,
        max_value=tokens.MAX_DAYS,
    )

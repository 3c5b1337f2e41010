from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.utils.translation import gettext_lazy as _

from accounts.forms.fields import CodeField
from accounts.services.rules import MAX_EMAIL_LENGTH


class SignInForm(AuthenticationForm):
    username = forms.CharField(
        label=_("Email address"),
        max_length=MAX_EMAIL_LENGTH,
        widget=forms.EmailInput({"autocomplete": "username", "autofocus": True}),
    )
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": _("The email address or the password is wrong.")
    }


class CodeForm(forms.Form):
    code = CodeField()
    code.widget.attrs["autofocus"] = True


class NewAppForm(forms.Form):
    new_code = CodeField(
        label=_("Code that the app now shows"),
        help_text=_("Six digits. They change every 30 seconds."),
    )

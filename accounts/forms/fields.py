from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.services.rules import MAX_EMAIL_LENGTH, MAX_NAME_LENGTH

MAX_PASSWORD_LENGTH = 1000
MAX_CODE_LENGTH = 100


class EmailField(forms.EmailField):
    def __init__(self, **options: Any) -> None:
        super().__init__(label=_("Email address"), max_length=MAX_EMAIL_LENGTH, **options)


class NameField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=MAX_NAME_LENGTH, **options)


class PasswordField(forms.CharField):
    def __init__(self, autocomplete: str, **options: Any) -> None:
        widget = forms.PasswordInput({"autocomplete": autocomplete})
        super().__init__(strip=False, max_length=MAX_PASSWORD_LENGTH, widget=widget, **options)


class CodeInput(forms.TextInput):
    def format_value(self, value: object) -> None:
        """A code works once, so a refused form does not show it again."""


class CodeField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        options.setdefault("label", _("Code from your authenticator app"))
        options.setdefault("help_text", _("If you do not have your phone, enter a recovery code."))
        widget = CodeInput({"autocomplete": "one-time-code", "inputmode": "numeric"})
        super().__init__(max_length=MAX_CODE_LENGTH, widget=widget, **options)

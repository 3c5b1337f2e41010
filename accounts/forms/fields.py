from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.services.rules import MAX_EMAIL_LENGTH, MAX_NAME_LENGTH

MAX_PASSWORD_LENGTH = 1000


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

"""Forms that ask the user to confirm that it is them. `accounts.confirmation` has the rule."""

from datetime import timedelta
from typing import Any, TypedDict

from django.forms import BaseForm
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django_stubs_ext import StrOrPromise

from accounts.confirmation import confirm_identity
from accounts.forms.fields import CodeField, PasswordField
from accounts.oidc.trips import Purpose
from accounts.services import provider_links, second_factors
from accounts.sessions import recall, remember
from accounts.views.leaving import leave_for_provider
from accounts.views.service_form import ServiceFormView, show_refusal
from plans.text import InputError

UNFINISHED_FORM, ONE_TIME_PASSWORD = "unfinished form", "one-time password"
FORM_KEPT = timedelta(minutes=30)


class Credentials(TypedDict):
    password: str
    code: str


def keep_one_time_password(request: HttpRequest, path: str, secret: str) -> None:
    """Only the form that asked for it can use it."""
    request.session[ONE_TIME_PASSWORD] = {path: secret}


@method_decorator(sensitive_post_parameters(), name="dispatch")
class CredentialsForm(ServiceFormView):
    """Adds what the account signs in with to the form, and gives `perform` its `credentials`.

    With single sign-on the form is sent twice. The first time leads to the provider, and back to
    the form as it was filled in. So only the user's own click, here, ever signs anything.
    """

    password_label: StrOrPromise = _("Your password")
    password_help: StrOrPromise = ""
    asks_code = True
    confirmation_note = "accounts/confirmation_note.html"
    credentials: Credentials

    def is_offered(self) -> bool:
        """Whether this account has any use for the form."""
        return True

    def check_credentials(self, form: Any) -> None:
        """Raise InputError to refuse them, unless `perform` does. It runs in no transaction."""

    @cached_property
    def uses_provider(self) -> bool:
        return provider_links.link_of(self.user) is not None

    @property
    def awaits_provider(self) -> bool:
        secret = self._one_time_password
        return self.uses_provider and not provider_links.holds_one_time_password(self.user, secret)

    @property
    def _one_time_password(self) -> str:
        return str(self.request.session.get(ONE_TIME_PASSWORD, {}).get(self.request.path, ""))

    def get_initial(self) -> dict[str, Any]:
        unfinished = recall(self.request, UNFINISHED_FORM) or {}
        return super().get_initial() | unfinished.get(self.request.path, {})

    def get_form(self, form_class: Any = None) -> BaseForm:
        if not self.is_offered():
            raise Http404
        form = super().get_form(form_class)
        if not self.uses_provider:
            form.fields["password"] = PasswordField(
                "current-password", label=self.password_label, help_text=self.password_help
            )
        if self.asks_code and second_factors.has_one(self.user):
            form.fields["code"] = CodeField()
        form.order_fields(form.field_order)
        self._leave_codes_for_later(form)
        return form

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        context = super().get_context_data(**context)
        # Again, since a refused form may have used the provider's confirmation up.
        if self._leave_codes_for_later(context["form"]):
            self.submit_label = _("Confirm that it is you")
        return context

    def form_valid(self, form: BaseForm) -> HttpResponse:
        try:
            if self._is_first_sending:
                typed = {name: form[name].data for name in form.fields}
                remember(self.request, UNFINISHED_FORM, {self.request.path: typed}, FORM_KEPT)
                return leave_for_provider(
                    self.request, Purpose.CONFIRM, self.request.get_full_path()
                )
            self.credentials = {
                "password": form.cleaned_data.pop("password", self._one_time_password),
                "code": form.cleaned_data.pop("code", ""),
            }
            self.check_credentials(form)
        except InputError as error:
            show_refusal(form, error)
            return self.form_invalid(form)
        response = super().form_valid(form)
        if not form.errors:
            for key in (UNFINISHED_FORM, ONE_TIME_PASSWORD):
                self.request.session.pop(key, None)
        return response

    def _leave_codes_for_later(self, form: BaseForm) -> bool:
        """A code would be out of date on the way back from the provider."""
        self._is_first_sending = self.awaits_provider
        if self._is_first_sending:
            form.fields = {n: f for n, f in form.fields.items() if not isinstance(f, CodeField)}
        return self._is_first_sending


class AccountForm(ServiceFormView):
    def cancel_url(self) -> str:
        return reverse("accounts:account")


class ConfirmedForm(CredentialsForm, AccountForm):
    """So that an unattended session cannot be made to last."""

    def check_credentials(self, form: Any) -> None:
        confirm_identity(self.request, self.user, **self.credentials)

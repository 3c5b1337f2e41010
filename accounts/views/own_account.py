"""What users see and change of their own account."""

from typing import Any

from django.contrib.auth import update_session_auth_hash
from django.db.models import QuerySet
from django.forms import Form
from django.shortcuts import get_object_or_404
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _
from django.views.generic import TemplateView

from accounts.forms.own_account import ChangePasswordForm, NameForm, TokenForm
from accounts.models import ApiToken
from accounts.services import passwords, second_factors, tokens, users
from accounts.views.base import SignedInView
from accounts.views.confirming import AccountForm, ConfirmedForm


class Account(SignedInView, TemplateView):
    template_name = "accounts/account.html"
    title = _("Your account")

    def tokens(self) -> QuerySet[ApiToken]:
        return tokens.tokens_of(self.user)

    def needs_second_factor(self) -> bool:
        return second_factors.is_required_of(self.user)


class ChangeName(AccountForm):
    form_class = NameForm
    title = _("Change your name")
    intro = _("Audit entries and reports that already exist keep the old one.")

    def get_initial(self) -> dict[str, Any]:
        return {"name": self.user.name}

    def perform(self, form: NameForm) -> str:
        users.change_name(self.user, form.cleaned_data["name"])
        return self.cancel_url()


class ChangePassword(ConfirmedForm):
    form_class = ChangePasswordForm
    title = _("Change your password")
    intro = _("You will be signed out everywhere else. Your API tokens go on working.")
    submit_label = _("Change the password")
    done_message = _("Your password has been changed.")
    password_label = _("Current password")

    def is_offered(self) -> bool:
        return not self.uses_provider

    def perform(self, form: ChangePasswordForm) -> str:
        passwords.change_password(self.user, form.cleaned_data["new_password"])
        update_session_auth_hash(self.request, self.user)
        return self.cancel_url()


class CreateToken(ConfirmedForm):
    form_class = TokenForm
    title = _("Create an API token")
    intro = _(
        "A program that has the token can do everything that you can in your campaigns, under your"
        " name."
    )
    submit_label = _("Create the token")

    def perform(self, form: TokenForm) -> TemplateResponse:
        created = tokens.create_token(self.user, **form.cleaned_data)
        return TemplateResponse(self.request, "accounts/new_token.html", created._asdict())


class RevokeToken(AccountForm):
    intro = _("Programs that use it are refused from now on.")
    submit_label = _("Revoke the token")
    done_message = _("The token has been revoked.")

    def get_form(self, form_class: Any = None) -> Form:
        self.token = get_object_or_404(tokens.tokens_of(self.user), pk=self.kwargs["pk"])
        self.title = _("Revoke the token “%s”?") % self.token
        return super().get_form(form_class)

    def perform(self, form: Form) -> str:
        tokens.revoke_token(self.user, self.token)
        return self.cancel_url()

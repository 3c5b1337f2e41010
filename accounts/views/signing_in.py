from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView, LogoutView
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts import sessions
from accounts.forms.own_account import ForgottenPasswordForm
from accounts.forms.signing_in import SignInForm
from accounts.mail import mail_is_set_up
from accounts.models import User
from accounts.services.passwords import request_reset
from accounts.views.links import PublicForm


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm
    http_method_names = ["get", "head", "post"]
    title = _("Sign in")

    def has_accounts(self) -> bool:
        return User.objects.exists()

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        return redirect(sessions.admit(self.request, form.get_user(), self.get_success_url()))


class SignOut(LogoutView):
    http_method_names = ["post"]
    next_page = "accounts:sign-in"


class ForgottenPassword(PublicForm):
    form_class = ForgottenPasswordForm
    title = _("Reset your password")
    intro = _("We will mail you a link with which to choose a new one.")
    preface = "accounts/reset_preface.html"
    submit_label = _("Send the link")
    done_message = _("If that address has an account, a link is on its way to it.")

    def get_template_names(self) -> list[str]:
        return [self.template_name if mail_is_set_up() else "accounts/reset_without_mail.html"]

    def perform(self, form: ForgottenPasswordForm) -> str:
        request_reset(form.cleaned_data["email"])
        return self.cancel_url()

    def cancel_url(self) -> str:
        return reverse("accounts:sign-in")

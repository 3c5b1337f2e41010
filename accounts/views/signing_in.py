from django.contrib.auth.views import LoginView, LogoutView
from django.utils.translation import gettext_lazy as _

from accounts.forms.signing_in import SignInForm
from accounts.models import User


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm
    http_method_names = ["get", "head", "post"]
    title = _("Sign in")

    def has_accounts(self) -> bool:
        return User.objects.exists()


class SignOut(LogoutView):
    http_method_names = ["post"]
    next_page = "accounts:sign-in"

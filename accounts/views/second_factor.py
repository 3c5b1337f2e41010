"""The second factor: entering its code to sign in, and looking after it."""

from datetime import timedelta
from typing import Any

import segno
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.forms import Form
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django.views.decorators.debug import sensitive_post_parameters

from accounts import sessions, totp
from accounts.codes import CodeKind
from accounts.confirmation import confirm_identity
from accounts.forms.signing_in import CodeForm, NewAppForm
from accounts.models import RecoveryCode
from accounts.services import second_factors
from accounts.views.confirming import ConfirmedForm
from accounts.views.links import PublicForm

NEW_KEY = "new key"
KEY_KEPT = timedelta(hours=1)


@method_decorator(sensitive_post_parameters(), name="dispatch")
class EnterCode(PublicForm):
    form_class = CodeForm
    title = _("Enter your code")
    submit_label = _("Sign in")
    preface = "accounts/code_preface.html"
    in_one_transaction = False  # A wrong code must stay counted.

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if (user := sessions.user_awaiting_code(request)) is None:
            return render(request, "accounts/sign_in_expired.html", status=403)
        self.account = user
        return super().dispatch(request, *args, **kwargs)

    def perform(self, form: CodeForm) -> str:
        kind = sessions.admit_with_code(self.request, self.account, form.cleaned_data["code"])
        if kind == CodeKind.RECOVERY:
            left = RecoveryCode.objects.filter(factor__user=self.account).count()
            news = ngettext(
                "You have %d recovery code left. If your phone is lost, set up another app on "
                "your account page.",
                "You have %d recovery codes left. If your phone is lost, set up another app on "
                "your account page.",
                left,
            )
            messages.warning(self.request, news % left)
        return sessions.next_page(self.request)

    def cancel_url(self) -> str:
        return reverse("accounts:sign-in")


class SetUpSecondFactor(ConfirmedForm):
    form_class = NewAppForm
    title = _("Set up a second factor")
    template_name = "accounts/new_app.html"
    preface = "accounts/new_app_preface.html"
    submit_label = _("Turn the second factor on")

    @cached_property
    def is_compulsory(self) -> bool:
        return second_factors.must_set_up(self.user)

    def provider_would_do(self) -> bool:
        """Whether single sign-on is another way to meet the site's rule."""
        only_passwords = settings.RELTEST_SECOND_FACTOR == "required-with-password"
        return self.is_compulsory and only_passwords and bool(settings.RELTEST_OIDC)

    @cached_property
    def key(self) -> str:
        """The same on each showing, since the app may already have scanned it."""
        key = sessions.recall(self.request, NEW_KEY) or totp.new_key()
        sessions.remember(self.request, NEW_KEY, key, KEY_KEPT)
        return str(key)

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if "code" in form.fields:
            form.fields["code"].label = _("Code from the old app")
        return form

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        address = totp.set_up_address(self.key, self.user.email)
        picture = segno.make_qr(address, error="m").svg_data_uri(light="#fff", scale=4)
        return super().get_context_data(
            address=address, picture=picture, key=totp.in_groups(self.key), **context
        )

    def check_credentials(self, form: NewAppForm) -> None:
        # First, so that a slip here does not use up a recovery code.
        second_factors.checked_step(self.key, form.cleaned_data["new_code"])
        confirm_identity(self.request, self.user, **self.credentials, to_set_up_second_factor=True)

    def perform(self, form: NewAppForm) -> TemplateResponse:
        codes = second_factors.set_up(self.user, self.key, form.cleaned_data["new_code"])
        del self.request.session[NEW_KEY]
        update_session_auth_hash(self.request, self.user)
        return _recovery_codes_page(self.request, codes)

    def cancel_url(self) -> str:
        return "" if self.is_compulsory else super().cancel_url()


class SecondFactorForm(ConfirmedForm):
    def is_offered(self) -> bool:
        return second_factors.has_one(self.user)


class RenewRecoveryCodes(SecondFactorForm):
    title = _("Get new recovery codes")
    intro = _("The ones that you have now will stop working.")
    submit_label = _("Get new codes")

    def perform(self, form: Form) -> TemplateResponse:
        return _recovery_codes_page(self.request, second_factors.renew_recovery_codes(self.user))


class RemoveSecondFactor(SecondFactorForm):
    title = _("Remove your second factor?")
    intro = _("You will no longer be asked for a code, and your recovery codes will stop working.")
    submit_label = _("Remove the second factor")
    done_message = _("The second factor has been removed.")

    def check_credentials(self, form: Form) -> None:
        second_factors.require_removable(self.user)
        super().check_credentials(form)

    def perform(self, form: Form) -> str:
        second_factors.remove(self.user)
        return self.cancel_url()


def _recovery_codes_page(request: HttpRequest, codes: list[str]) -> TemplateResponse:
    """A page, since a redirect would have to store them."""
    context = {
        "codes": "\n".join(codes),
        "next_url": sessions.next_page(request, "accounts:account"),
    }
    return TemplateResponse(request, "accounts/recovery_codes.html", context)
